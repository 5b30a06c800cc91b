import { isDeepStrictEqual } from 'node:util';
import type { JsonObject } from '../../../shared/values.ts';
import { NotFoundError } from '../../common/errors.ts';
import type { Change } from '../../history/change.ts';
import { sameStored } from '../../history/entries.ts';
import { versionsOf, type Version } from '../../history/versions.ts';
import type { DataModel } from '../../model/data-model.ts';
import { stampsOf } from '../../model/filling.ts';
import { columnOfKey } from '../../orm/directives/select.ts';
import { openGate } from '../../orm/plan.ts';
import type { Snapshot } from '../../orm/reader.ts';
import type { Task } from '../controller.ts';
import { editFormOf } from '../form-contexts.ts';
import { editRecord } from '../writing.ts';

/** The difference that takes a relation's links back to before these versions. */
function linksBefore(later: Version[], relation: string): JsonObject | undefined {
  const wasLinked = new Map<string, boolean>();
  for (const { owner, before } of later.flatMap(({ entries }) => entries).toReversed()) {
    if (owner?.relation === relation && typeof owner.target === 'string') wasLinked.set(owner.target, before !== null);
  }
  const ids = (linked: boolean) => [...wasLinked].filter(([, was]) => was === linked).map(([id]) => id);
  return wasLinked.size > 0 ? { add: ids(true), remove: ids(false) } : undefined;
}

/** On its way through the form, JSON loses long numbers and its layout. It gets them back, unless a hook has changed it. */
async function respell(change: Change, record: DataModel, fields: JsonObject, wanted: Snapshot): Promise<void> {
  const [entity, row] = [record.$entity, record.$row()];
  const { dialect } = record.container.internals.reader.database;
  const values = Object.keys(fields).flatMap((key) => {
    const { name, type } = entity.columns.get(columnOfKey(key)) ?? {};
    if (name === undefined || type?.kind !== 'json') return [];
    const [saved = null, stored = null] = [row.get(name), wanted.get(name)];
    const isSame = isDeepStrictEqual(dialect.decode(type, saved), dialect.decode(type, stored));
    return isSame && !sameStored(saved, stored) ? [[name, stored] as const] : [];
  });
  await change.update(entity, row, new Map(values));
}

/** Saves an earlier version's values, as far as this user's edit form offers them. It is a change like any other. */
const loadHistory: Task = {
  rule: '@edit',
  params: { version: { type: 'integer', minimum: 1, required: true } },
  async run({ records, params, controller, change }) {
    const { reader, journal } = controller.container.internals;
    for (const record of records) {
      const [entity, row] = [record.$entity, record.$row()];
      const versions = await versionsOf(journal, openGate(reader, entity), row);
      const wanted = versions.find(({ number }) => number === params.version);
      if (!wanted?.row) throw new NotFoundError('The record has no such version.');
      const { schema } = await editFormOf(controller, { id: record.getId(), row });
      const fields: JsonObject = {};
      for (const [name, { readOnly, writeOnly }] of Object.entries(schema.properties)) {
        const [column, stored] = [entity.columns.get(columnOfKey(name)), wanted.row.get(columnOfKey(name))];
        const links = linksBefore(versions.slice(wanted.number), name);
        if (readOnly || writeOnly || (column && stampsOf(entity).includes(column))) continue;
        if (links) fields[name] = links;
        else if (column && stored !== undefined && !sameStored(stored, row.get(column.name)))
          fields[name] = reader.database.dialect.decode(column.type, stored);
      }
      await editRecord(controller, change, record, fields);
      await respell(change, record, fields, wanted.row);
    }
  },
};

export const restoringTasks: Record<string, Task> = { loadhistory: loadHistory };
