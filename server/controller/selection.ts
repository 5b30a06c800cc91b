import { ignoredWrite } from '../database/refusals.ts';
import { columnOf } from '../database/schema.ts';
import { BadRequestError, ConflictError } from '../common/errors.ts';
import { Input } from '../common/input.ts';
import { chunks, uniqueBy } from '../common/lists.ts';
import { storedKey, unpackStored } from '../database/wire.ts';
import { Change } from '../history/change.ts';
import { keyName } from '../history/entries.ts';
import { Rows } from '../history/rows.ts';
import { ROWS_PER_SET } from '../history/write-set.ts';
import { Collection } from '../model/collection.ts';
import { DataModel, type RecordOf } from '../model/data-model.ts';
import { TreeModel } from '../model/tree-model.ts';
import type { Entity } from '../orm/entity.ts';
import { idOf } from '../orm/items.ts';
import { amongValues, parseId, KEYS_PER_QUERY } from '../orm/keys.ts';
import { keyPages } from '../orm/paging/cursors.ts';
import { emptyQuery, type Condition } from '../orm/query.ts';
import type { Snapshot } from '../orm/reader.ts';
import type { Controller } from './controller.ts';
import { canonicalTask } from './guard.ts';
import { queryIn, recordFor, visibleRows } from './reading.ts';

/** The records that a request names, in its order, each as its `storedKey`: there may be half a million. */
export type Selection = string[];

async function byIds(controller: Controller, task: string, ids: Input[]): Promise<Selection> {
  const entity = controller.newRecord().$entity;
  const { key } = entity;
  const types = key.map(({ type }) => type);
  const wanted = uniqueBy(
    ids.map((id) => ({ id, tuple: parseId(types, id.json()) })),
    ({ id, tuple }) => JSON.stringify(tuple ?? id.value),
  );
  const found = new Set<string>();
  for (const batch of chunks(wanted, KEYS_PER_QUERY)) {
    const tuples = batch.flatMap(({ tuple }) => (tuple ? [tuple] : []));
    const among: Condition = (gate) =>
      amongValues(
        gate.dialect,
        key.map((column) => columnOf(gate.root.alias, column)),
        tuples,
      );
    const byId = new Map(
      (await visibleRows(controller, emptyQuery({ conditions: [among] }))).map((each) => [each.item.$id, each]),
    );
    // In the order given. An id that is spelt otherwise than its row spells it, or that finds none, is asked for alone.
    for (const { id } of batch) {
      const value = id.json();
      const text = typeof value === 'string' ? value : JSON.stringify(value);
      const { snapshot } = byId.get(text) ?? (await recordFor(controller, task, Array.isArray(value) ? value : text));
      found.add(keyName(entity, snapshot));
    }
  }
  return [...found];
}

async function byQuery(controller: Controller, description: Input, limit: number): Promise<Selection> {
  controller.container.guard.assert(controller.view, 'browse');
  // The same model and defaults as the list that the user saw, so that exactly its matches are taken.
  const query = { ...queryIn(controller, description), relations: new Map(), aggregates: [], pagination: {} };
  const model = controller.getModel().savestate(false).$narrow(query);
  const selection: Selection = [];
  for await (const keys of keyPages(await model.$plan('list'), { limit: limit + 1 }))
    for (const key of keys) selection.push(storedKey(key));
  return selection;
}

/**
 * Whether the task can be given its records a page at a time. Code that hears of the task as a whole, like a site's own
 * task, gets them all at once.
 */
export function goesInPages(controller: Controller, task: string): boolean {
  return (
    controller.view.tasks.find(canonicalTask(controller.view, task))?.$isPerRecord === true &&
    !controller.$hasListeners()
  );
}

/** What a task request names, by `ids` or by `query`, of the records that the user can see. */
export async function selectionOf(controller: Controller, task: string, request: Input): Promise<Selection> {
  const name = goesInPages(controller, task) ? 'taskRows' : 'replyRows';
  const limit = controller.container.internals.reader.limits[name];
  const tooMany = () =>
    new BadRequestError(`A task takes at most ${limit} records at once (${name}). Narrow the selection.`, 'limit');
  const [ids, query] = [request.at('ids'), request.at('query')];
  if (ids.given === query.given || (query.given && query.value === null))
    throw request.problem('Give either "ids" or "query".');
  if (ids.given && ids.blank) throw ids.problem('Choose at least one record.');
  if (ids.list().length > limit) throw tooMany();
  const selection = ids.given ? await byIds(controller, task, ids.list()) : await byQuery(controller, query, limit);
  if (selection.length > limit) throw tooMany();
  return selection;
}

function* keyPagesOf({ key }: Entity, selection: Selection): Generator<Snapshot[]> {
  for (let start = 0; start < selection.length; start += ROWS_PER_SET) {
    const tuples: unknown[][] = JSON.parse(`[${selection.slice(start, start + ROWS_PER_SET).join()}]`);
    yield tuples.map((tuple) => new Map(key.map(({ name }, index) => [name, unpackStored(tuple[index])])));
  }
}

/** The same, held until the change ends. */
export async function lockedSelection(
  controller: Controller,
  change: Change,
  task: string,
  request: Input,
): Promise<Selection> {
  const template = controller.newRecord();
  const rows = change.rows(template.$entity);
  if (template instanceof TreeModel) await change.lockTable(rows.entity.table);
  const chosen = await selectionOf(controller, task, request);
  change.progress.of ||= chosen.length;
  for (const keys of keyPagesOf(rows.entity, chosen)) {
    change.progress.assertWanted();
    await rows.lock(keys);
  }
  // Chosen once more now that the rows are ours: whoever held one before may have changed whether it is meant.
  const again = await selectionOf(controller, task, request);
  if (again.every((name, index) => name === chosen[index])) return again;
  const held = new Set(chosen);
  return again.filter((name) => held.has(name));
}

/** A selection's whole rows, a page at a time. The user must be allowed the task on each. */
export async function* selectedRows(
  controller: Controller,
  task: string,
  selection: Selection,
  change?: Change,
): AsyncGenerator<Snapshot[]> {
  const { container, view } = controller;
  const { database } = container.internals.reader;
  const entity = controller.newRecord().$entity;
  const assertAllowed = container.guard.byKind(view, (target) => container.guard.assert(view, task, target));
  for (const keys of keyPagesOf(entity, selection)) {
    const found = await new Rows(database, entity).readAgain(keys, change !== undefined);
    const rows: Snapshot[] = [];
    for (const key of keys) {
      const row = found.get(keyName(entity, key));
      // A policy may show a row, and yet keep it from being locked.
      if (!row && change && entity.table.unseen?.includes('rows') && !change.hasDeleted(entity, key))
        throw ignoredWrite();
      if (row) rows.push(row);
    }
    for (const row of rows) assertAllowed(row, () => idOf(database.dialect, entity, row));
    yield rows;
  }
}

export async function recordsOf(
  controller: Controller,
  rows: readonly Snapshot[],
): Promise<Collection<RecordOf<DataModel>>> {
  const [records, related] = [new Collection<RecordOf<DataModel>>(), new Map()];
  for (const snapshot of rows) records.push(await controller.newRecord().$fill({ snapshot, related }));
  return records;
}

/** The records with these different ids, in their order and locked, for a user who may run the task on each. */
export async function lockedRecords(
  controller: Controller,
  change: Change,
  task: string,
  ids: string[],
): Promise<DataModel[]> {
  const selection = ids.length > 0 ? await lockedSelection(controller, change, task, new Input({ ids })) : [];
  const records: DataModel[] = [];
  for await (const rows of selectedRows(controller, task, selection, change))
    records.push(...(await recordsOf(controller, rows)));
  if (records.length === ids.length) return records;
  throw new ConflictError('Someone else has changed which records these are. Try again.');
}
