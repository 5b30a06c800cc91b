import type { HistoryReply, RecordVersion } from '../../shared/replies.ts';
import { textOf, type Json } from '../../shared/values.ts';
import { Input } from '../common/input.ts';
import { chunks, groupBy } from '../common/lists.ts';
import type { Controller } from '../controller/controller.ts';
import { formContextOf, formOf } from '../controller/form-contexts.ts';
import { recordFor } from '../controller/reading.ts';
import type { Column } from '../database/schema.ts';
import { unpackStored } from '../database/wire.ts';
import { compileReadForm } from '../forms/edit-form.ts';
import { columnLabel, relationLabel } from '../forms/subjects.ts';
import { Rows } from '../history/rows.ts';
import { versionsOf, type Version } from '../history/versions.ts';
import { stampsOf } from '../model/filling.ts';
import { readChoices } from '../orm/choices.ts';
import { relationOfColumn, type Entity } from '../orm/entity.ts';
import type { Gate } from '../orm/gate.ts';
import { formatPath } from '../orm/paths.ts';
import { summaryOf } from './changes.ts';

/** The present labels of an entity's records, by the text of the value that finds them. */
async function labelsOf(gate: Gate, entity: Entity, valuePath: string, values: Json[]): Promise<Map<string, string>> {
  const labels = new Map<string, string>();
  const none = new Input(undefined);
  for (const only of chunks(
    [...new Set(values)].filter((value) => value !== null),
    1000,
  )) {
    const { choices } = await readChoices(gate.open(entity), {
      start: 0,
      value: new Input(valuePath),
      label: none,
      search: none,
      only: new Input(only),
    });
    for (const { value, label } of choices) labels.set(textOf(value), label);
  }
  return labels;
}

function changedValues(gate: Gate, { entries }: Version, column: Column): [before: Json, after: Json] | undefined {
  const touching = entries.filter(
    ({ owner, before, after }) => !owner && (column.name in (before ?? {}) || column.name in (after ?? {})),
  );
  const read = (packed: Json | undefined) => {
    const stored = unpackStored(packed ?? null);
    return Buffer.isBuffer(stored) ? { $size: stored.length } : gate.dialect.decode(column.type, stored);
  };
  const [before, after] = [read(touching[0]?.before?.[column.name]), read(touching.at(-1)?.after?.[column.name])];
  return touching.length === 0 || (before === null && after === null) ? undefined : [before, after];
}

/** A record's versions with their differences, in the words that its screens use. */
export async function historyOf(controller: Controller, id: string): Promise<HistoryReply> {
  const { snapshot } = await recordFor(controller, 'read', id);
  const form = formContextOf(controller, 'some');
  const { gate } = form;
  const { entity } = gate.root;
  const rows = new Rows(gate.reader.database, entity);
  const versions = await versionsOf(
    controller.container.internals.journal,
    gate,
    (await rows.readOne(rows.keyOf(snapshot))) ?? snapshot,
  );
  const { columns: cells } = await compileReadForm(form, formOf(controller, 'read'));
  const described = versions.map((version): RecordVersion => {
    const own = version.entries.filter(({ owner }) => !owner);
    const kind = !version.change
      ? 'original'
      : !version.row
        ? 'deleted'
        : own[0]?.before === null
          ? 'created'
          : 'changed';
    return {
      number: version.number,
      change: version.change && summaryOf(version.change),
      kind,
      differences: [],
      links: [],
    };
  });

  const stamps = stampsOf(entity);
  for (const column of gate.readableColumns().filter((each) => !stamps.includes(each))) {
    const changes = versions.map((version) => changedValues(gate, version, column));
    const cell = cells.find(({ name }) => name === formatPath(column.name));
    const relation = relationOfColumn(entity, column);
    const labels =
      relation?.to[0] && gate.mayFollow(entity, relation)
        ? await labelsOf(
            gate,
            relation.target,
            formatPath(relation.to[0].name),
            changes.flatMap((change) => change ?? []),
          )
        : new Map(cell?.options?.map(({ value, label }) => [textOf(value), label]));
    for (const [index, change] of changes.entries()) {
      const [before = null, after = null] =
        change?.map((value) => (value === null ? null : (labels.get(textOf(value)) ?? value))) ?? [];
      if (change)
        described[index]?.differences.push({
          field: column.name,
          label: cell?.label ?? columnLabel(entity, column),
          before,
          after,
        });
    }
  }

  const links = versions.flatMap(({ entries }, index) =>
    entries.flatMap(({ owner, after }) => (owner ? [{ ...owner, index, isAdded: after !== null }] : [])),
  );
  for (const [name, ofRelation] of groupBy(links, ({ relation }) => relation)) {
    const relation = entity.relations.get(name);
    if (!relation) continue;
    const labels = await labelsOf(
      gate,
      relation.target,
      '$id',
      ofRelation.map(({ target }) => target),
    );
    for (const [index, own] of groupBy(ofRelation, (link) => link.index)) {
      const named = (isAdded: boolean) =>
        own
          .filter((link) => link.isAdded === isAdded)
          .map(({ target }) => labels.get(textOf(target)) ?? textOf(target));
      described[index]?.links.push({
        label: relationLabel(entity, relation),
        added: named(true),
        removed: named(false),
      });
    }
  }
  return { versions: described.toReversed() };
}
