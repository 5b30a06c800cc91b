import { ConflictError } from '../common/errors.ts';
import { momentFor } from '../database/moments.ts';
import type { Column } from '../database/schema.ts';
import { name, type Sql, type Stored } from '../database/sql.ts';
import type { Change } from '../history/change.ts';
import { findColumn, type Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import type { DataModel } from './data-model.ts';
import { emptyStored, storedValues } from './storing.ts';

export function lockColumnsOf(entity: Entity): { on: Column; by: Column } | undefined {
  const [on, by] = ['locked_on', 'locked_by'].map((each) => findColumn(entity, each));
  return on && by?.type.kind === 'integer' && ['datetime', 'instant'].includes(on.type.kind) ? { on, by } : undefined;
}

/** Who holds the record, unless their lock has expired. */
export function holderOf(model: DataModel, row: Snapshot): { userId: number; since: string } | undefined {
  const columns = lockColumnsOf(model.$entity);
  if (!columns) return undefined;
  const { database, now } = model.container.internals.reader;
  const on = database.dialect.decode(columns.on.type, row.get(columns.on.name) ?? null);
  const since = typeof on === 'string' ? on.replace(/Z?$/, 'Z') : '';
  const userId = Number(row.get(columns.by.name));
  const isLive = Date.parse(since) + model.$definition.options.lockMinutes * 60_000 > now().epochMilliseconds;
  return userId > 0 && isLive ? { userId, since } : undefined;
}

export async function assertNotLockedByOther(model: DataModel, row: Snapshot): Promise<void> {
  const { user, internals } = model.container;
  const holder = holderOf(model, row);
  if (!holder || holder.userId === user?.id || (internals.actor.trusted && !user)) return;
  const who = (await internals.directory.find(holder.userId))?.name ?? 'Someone else';
  throw new ConflictError(`${who} is editing this record. Wait for them, or check it in.`, 'locked');
}

/** Takes the lock for a user, or releases it. It changes no other column, and is no part of history. */
export async function writeLock(
  model: DataModel,
  change: Change,
  row: Snapshot,
  userId: number | undefined,
): Promise<Snapshot> {
  const { $entity: entity } = model;
  const columns = lockColumnsOf(entity);
  if (!columns) return row;
  const { database, now } = model.container.internals.reader;
  const since = momentFor(columns.on.type, new Date(Math.floor(now().epochMilliseconds / 1000) * 1000));
  const lock: [string, Stored][] =
    userId === undefined
      ? [columns.on, columns.by].map((column) => [column.name, emptyStored(database.dialect, column)])
      : [
          ...storedValues(
            database.dialect,
            new Map([
              [columns.on, since],
              [columns.by, userId],
            ]),
          ),
        ];
  // Naming a self-updating column in the statement is what keeps it still.
  const held = [...entity.columns.values()].filter((column) => column.selfUpdating);
  const rows = change.rows(entity);
  const values = new Map<string, Stored | Sql>([
    ...held.map((column): [string, Sql] => [column.name, name(column.name)]),
    ...lock,
  ]);
  await rows.update([rows.holding(rows.keyOf(row))], values);
  return (await rows.readOne(rows.keyOf(row))) ?? row;
}
