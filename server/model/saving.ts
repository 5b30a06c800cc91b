import { ConflictError, ForbiddenError, ValidationError } from '../common/errors.ts';
import type { Stored } from '../database/sql.ts';
import { moveAttachments } from '../history/attachments.ts';
import type { Change } from '../history/change.ts';
import { sameStored } from '../history/entries.ts';
import { findColumn, findStamp, type Entity } from '../orm/entity.ts';
import { isMasked } from '../orm/masks.ts';
import { keyOf } from '../orm/items.ts';
import type { Snapshot } from '../orm/reader.ts';
import type { DataModel } from './data-model.ts';
import { filledValues, fofStampsOf, momentIn, stampsOf } from './filling.ts';
import { assertNotLockedByOther, lockColumnsOf } from './locks.ts';
import { rowWrites, type RowWrites } from './row-writes.ts';
import { emptyStored, isRequired, storedValues } from './storing.ts';

export function whyUnwritable({ key, table, name }: Entity): string | undefined {
  if (key.length > 0) return undefined;
  const what = table.isView ? 'is an SQL view with no key' : 'has no primary key';
  return `${name} ${what}, so its rows cannot be told apart or changed. Name a key with the model option tbl_key.`;
}

export function assertWritable(entity: Entity): void {
  const reason = whyUnwritable(entity);
  if (reason) throw new ForbiddenError(reason, 'no_key');
}

/** Sets `created_on` and `created_by`, or their `modified` twins, where the table has them and the code did not. */
export function stamp(model: DataModel, kind: 'created' | 'modified', userId = model.container.user?.id): void {
  const [on, by] = [`${kind}_on`, `${kind}_by`].map((name) => findStamp(model.$entity, name));
  if (!on && !by) return;
  const changes = model.$attributes.changes();
  const now = new Date(Math.floor(model.container.internals.reader.now().epochMilliseconds / 1000) * 1000);
  const canHoldTime = on && !on.generated && ['date', 'datetime', 'instant', 'integer', 'text'].includes(on.type.kind);
  if (canHoldTime && !changes.get(on)) model.$attributes.set(on, momentIn(on, now));
  if (by?.type.kind === 'integer' && !by.generated && !changes.get(by) && userId !== undefined)
    model.$attributes.set(by, userId);
}

/** The database's refusal may be about a column that this user is not to know of. */
export function withoutHiddenFields({ $entity: entity, container }: DataModel, error: unknown): unknown {
  if (!(error instanceof ValidationError)) return error;
  const fields = Object.entries(error.fields ?? {});
  const shown = fields.filter(([name]) => {
    const column = entity.columns.get(name);
    return !column || entity.secrets.has(name) || container.internals.reader.clearance.mayRead(entity, column);
  });
  if (shown.length === fields.length) return error;
  return new ValidationError(
    shown.length > 0 ? Object.fromEntries(shown) : 'This cannot be saved, because of a field that you may not see.',
  );
}

/** What was typed for the inputs of the application's class. */
const inputsOf = ({ $entity, $extras }: DataModel) =>
  new Map([...$extras].filter(([name, value]) => $entity.application?.inputs.has(name) && (value ?? '') !== ''));

export const writesOf = (model: DataModel, change: Change): RowWrites =>
  rowWrites(change, model.$entity, { inputs: inputsOf(model), user: model.container.user });

/** The place after the last row. */
async function nextOrdering(change: Change, entity: Entity): Promise<[string, Stored][]> {
  const column = findColumn(entity, 'ordering');
  if (column?.type.kind !== 'integer' || column.generated) return [];
  return [[column.name, BigInt(Math.floor(await change.highest(entity, column)) + 1)]];
}

/** What can only be written once the row has its key. */
function valuesFromKey(entity: Entity, row: Snapshot): Snapshot {
  const derived = [...entity.meanings].filter(([name, { fromKey }]) => fromKey && !row.get(name));
  return new Map(derived.map(([name, { fromKey = '' }]) => [name, fromKey.replace('{id}', keyOf(entity, row).join())]));
}

/** Renaming a secret option to something harmless would be a way to read it. */
function assertKeepsMasks({ masks }: Entity, before: Snapshot, wanted: Snapshot): void {
  const after = new Map([...before, ...wanted]);
  const lifted = masks.find(
    (mask) => isMasked(mask, before) && !isMasked(mask, after) && !wanted.has(mask.column.name),
  );
  if (lifted?.key)
    throw new ValidationError({ [lifted.key.name]: 'This would show its secret value. Give a new value too.' });
}

export async function insertRecord(model: DataModel, change: Change): Promise<Snapshot> {
  const { $entity: entity, $attributes: attributes, $definition } = model;
  const { reader } = model.container.internals;
  const { dialect } = reader.database;
  const ordering = findColumn(entity, 'ordering');
  const changes = attributes.changes();
  const isPlaced = ordering !== undefined && (changes.get(ordering) ?? null) !== null;
  if (ordering && !isPlaced) changes.delete(ordering);
  const untyped = [...entity.secrets].filter((name) => ![...changes.keys()].some((each) => each.name === name));
  for (const [column, value] of await filledValues(reader, change, entity, changes, { inherited: attributes.row }))
    changes.set(column, value);
  // What a copy takes over goes in as it was stored, never through its wire form.
  const values = new Map([
    ...(attributes.row ?? []),
    ...(isPlaced || !ordering ? [] : await nextOrdering(change, entity)),
    ...storedValues(dialect, changes, undefined, $definition.options.lax),
  ]);
  const stamps = fofStampsOf(entity);
  for (const column of entity.columns.values()) {
    const isOurs = $definition.options.lax ? !entity.key.includes(column) : stamps.includes(column);
    if (isOurs && isRequired(column) && !values.has(column.name)) values.set(column.name, emptyStored(dialect, column));
  }
  const row = await writesOf(model, change).insert(
    values,
    untyped.filter((name) => values.has(name) && !inputsOf(model).size),
  );
  const derived = valuesFromKey(entity, row);
  return derived.size > 0 ? change.update(entity, row, derived) : row;
}

/** Writes the changed fields alone, and refuses if somebody else has changed one of those since it was loaded. */
export async function updateRecord(model: DataModel, change: Change, loaded: Snapshot): Promise<Snapshot> {
  const { $entity: entity } = model;
  const { reader, journal } = model.container.internals;
  const current = await change.lock(entity, loaded);
  const changes = model.$attributes.changes();
  const stored = (values: typeof changes) =>
    storedValues(reader.database.dialect, values, current, model.$definition.options.lax);
  const filled =
    changes.size + inputsOf(model).size > 0
      ? await filledValues(reader, change, entity, changes, { before: current })
      : new Map();
  const wanted = stored(filled.size > 0 ? new Map([...changes, ...filled]) : changes);
  if (wanted.size + inputsOf(model).size === 0) return current;
  if (lockColumnsOf(entity)) await assertNotLockedByOther(model, current);
  if (entity.masks.length > 0 && !model.container.internals.actor.trusted) assertKeepsMasks(entity, current, wanted);
  const contested = [...wanted.keys()].filter(
    (name) => !sameStored(loaded.get(name), current.get(name)) && !stampsOf(entity).some((each) => each.name === name),
  );
  if (contested.length > 0)
    throw new ConflictError(`Someone else has changed ${contested.join(', ')} since this record was loaded.`);
  const row = await writesOf(model, change).update(current, wanted);
  if (entity.key.some(({ name }) => !sameStored(row.get(name), current.get(name)))) {
    change.afterCommit.push(() => moveAttachments(journal.system, entity, current, row));
  }
  return row;
}

/** What a copy takes over: all but what identifies or stamps the original, and its secrets. */
export function copiedValues(entity: Entity, row: Snapshot): Snapshot {
  const stamps = [...stampsOf(entity), findColumn(entity, 'asset_id')];
  const masked = entity.masks.filter((mask) => isMasked(mask, row)).map(({ column }) => column);
  const isFresh = (name: string) => {
    const column = entity.columns.get(name);
    const isOwnKey = column && entity.key.includes(column) && (column.hasDefault || entity.key.length === 1);
    const { generate, fromKey, secret } = entity.meanings.get(name) ?? {};
    const isOwnValue = Boolean(generate ?? fromKey ?? secret) || masked.some((each) => each === column);
    return !column || isOwnValue || column.generated || column.autoIncrement || isOwnKey || stamps.includes(column);
  };
  return new Map([...row].filter(([name]) => !isFresh(name) && name !== findColumn(entity, 'ordering')?.name));
}
