import { columnOf, type Column } from '../database/schema.ts';
import { anyOf, joinSql, name, sql, type Sql } from '../database/sql.ts';
import { ValidationError } from '../common/errors.ts';
import type { Change } from '../history/change.ts';
import { recordAddress } from '../history/entries.ts';
import { findColumn, type Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import type { DataModel } from './data-model.ts';

export function orderingColumn(entity: Entity): Column {
  const column = findColumn(entity, 'ordering');
  if (column?.type.kind === 'integer') return column;
  throw new ValidationError(`${entity.name} has no ordering column.`);
}

/** The rows in their order, locked. Those with no number come last. */
export async function rowsInOrder(change: Change, entity: Entity, where: Sql[]): Promise<Snapshot[]> {
  const { sql: ordering } = columnOf('a', orderingColumn(entity));
  // Locked first and read again, since a row that was waited for may have moved.
  await change.rows(entity).read(where, { lock: true });
  const terms = [
    sql`case when ${ordering} is null then 1 else 0 end`,
    ordering,
    ...entity.key.map((key) => name('a', key.name)),
  ];
  return change.rows(entity).read(where, { orderBy: joinSql(terms) });
}

/** Gives the rows the numbers 1, 2, 3... and writes those that differ. */
export async function numberRows(
  change: Change,
  entity: Entity,
  rows: Snapshot[],
  moved?: Snapshot,
): Promise<Snapshot | undefined> {
  const column = orderingColumn(entity);
  let result = moved;
  for (const [index, row] of rows.entries()) {
    if (String(row.get(column.name)) === String(index + 1)) continue;
    const numbered = new Map([[column.name, BigInt(index + 1)]]);
    const after = await change.update(entity, row, numbered, { cause: row === moved ? 'direct' : 'upkeep' });
    if (row === moved) result = after;
  }
  return result;
}

function takingPart(entity: Entity): Sql[] {
  const { sql: ordering } = columnOf('a', orderingColumn(entity));
  return [anyOf([sql`${ordering} >= 0`, sql`${ordering} is null`])];
}

export async function renumber({ $entity: entity }: DataModel, change: Change): Promise<void> {
  await numberRows(change, entity, await rowsInOrder(change, entity, takingPart(entity)));
}

/** Renumbers rather than swaps, so that rows with equal numbers move too. */
export async function placeRecord(
  model: DataModel,
  change: Change,
  place: (others: Snapshot[], from: number) => number,
) {
  const { $entity: entity } = model;
  const rows = await rowsInOrder(change, entity, takingPart(entity));
  const from = rows.findIndex((row) => recordAddress(entity, row) === recordAddress(entity, model.$row()));
  const moved = rows[from];
  if (!moved) throw new ValidationError('A record with a negative ordering stays where it is.');
  const others = rows.toSpliced(from, 1);
  const to = Math.min(Math.max(place(others, from), 0), others.length);
  return (await numberRows(change, entity, others.toSpliced(to, 0, moved), moved)) ?? moved;
}

export function moveRecord(model: DataModel, change: Change, places: number): Promise<Snapshot> {
  return placeRecord(model, change, (_others, from) => from + Math.trunc(places));
}
