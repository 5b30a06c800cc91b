import type { Json, JsonObject } from '../../shared/values.ts';
import type { Stored } from '../database/sql.ts';
import { packStored, unpackStored } from '../database/wire.ts';
import type { Entity } from '../orm/entity.ts';
import { keyOf } from '../orm/items.ts';
import type { Snapshot } from '../orm/reader.ts';
import { digestOf } from '../system/system-database.ts';

/**
 * How a row came to change: through its own model, as a many-to-many link of the record being saved,
 * by a foreign key's action, or as bookkeeping that keeps a tree, an ordering or a circle of links whole.
 */
export type Cause = 'direct' | 'link' | 'cascade' | 'upkeep';

/** One row's part in a change. It is stored as JSON, so its shape only ever grows. */
export interface Entry {
  table: string;
  /** The model that wrote it, or whose record it is a link or a dependant of. */
  component: string;
  model: string;
  cause: Cause;
  /** The key's columns and packed values, as the row has them afterwards, or had them when it was deleted. */
  key: JsonObject;
  /** Packed values: every column for an insert or a delete, the changed ones for an update. */
  before: JsonObject | null;
  after: JsonObject | null;
  /** Digests of the whole row, by which later changes to it are noticed. */
  digests: [before: string | null, after: string | null];
  /** Its secret values, encrypted. Once it has been read, this is only there if our key does not open them. */
  sealed?: string;
  /** How many columns the table had. The digests say nothing of those added since. */
  width?: number;
  /** Columns that the digests leave out, such as the lock. */
  ignored?: string[];
  /** For a link: the record that was being saved, its relation, and the id at the far end. */
  owner?: { record: string; id: string | null; relation: string; target: Json };
}

export interface Attribution extends Pick<Entry, 'owner'> {
  cause?: Cause;
  /** The model to answer for the row, where that is not the row's own. */
  by?: Entity;
}

export function packRow(row: Snapshot, names: Iterable<string> = row.keys()): JsonObject {
  return Object.fromEntries([...names].map((name) => [name, packStored(row.get(name) ?? null)]));
}

export function unpackRow(packed: JsonObject): Map<string, Stored> {
  return new Map(Object.entries(packed).map(([name, value]) => [name, unpackStored(value)]));
}

export function sameStored(one: Stored | undefined, other: Stored | undefined): boolean {
  return Buffer.isBuffer(one) && Buffer.isBuffer(other) ? one.equals(other) : one === other;
}

/** NULL columns are left out, so that adding a column to the table does not look like an edit. */
export function rowDigest(row: Snapshot | undefined, ignored: readonly string[] = []): string | null {
  if (!row) return null;
  const kept = [...row].filter(([name, value]) => value !== null && !ignored.includes(name));
  return digestOf(
    kept.toSorted(([one], [other]) => (one < other ? -1 : 1)).map(([name, value]) => [name, packStored(value)]),
  );
}

/** Whether a row is as a change left it, but for the columns that have been added to its table since. */
export function isAsLeft(row: Snapshot | undefined, { is, ignored, width }: Effect): boolean {
  return (
    rowDigest(row, ignored) === is ||
    (row !== undefined && rowDigest(new Map([...row].slice(0, width)), ignored) === is)
  );
}

/** Names a record in the system database, whichever model it is reached through. */
export function addressOf(table: string, key: JsonObject): string | null {
  const values = Object.entries(key).toSorted(([one], [other]) => (one < other ? -1 : 1));
  return values.length === 0 ? null : digestOf(table, values);
}

export function packKey(entity: Entity, row: Snapshot): JsonObject {
  const values = keyOf(entity, row);
  return Object.fromEntries(entity.key.map(({ name }, index) => [name, packStored(values[index] ?? null)]));
}

export const recordAddress = (entity: Entity, row: Snapshot): string =>
  addressOf(entity.table.id, packKey(entity, row)) ?? '';

/** The key that the row had before this entry. */
export function keyBefore({ key, before }: Entry): JsonObject {
  return Object.fromEntries(
    Object.entries(key).map(([name, value]) => [name, before && name in before ? (before[name] ?? null) : value]),
  );
}

/** What a change did to a row in the end, however many times it touched it. */
export type Effect = Pick<Entry, 'table' | 'key' | 'ignored' | 'width'> & { was: string | null; is: string | null };

/** By address. */
export type Effects = Map<string, Effect>;

/** Takes in entries that are later than those before. */
export function addEffects(
  effects: Effects,
  entries: readonly Entry[],
  isWanted: (address: string) => boolean = () => true,
): Effects {
  const note = (entry: Entry, key: JsonObject, was: string | null, is: string | null) => {
    const address = addressOf(entry.table, key);
    const earlier = effects.get(address ?? '');
    if (address && isWanted(address))
      effects.set(address, {
        table: entry.table,
        key,
        ignored: entry.ignored,
        width: entry.width,
        was: earlier ? earlier.was : was,
        is,
      });
  };
  for (const entry of entries) {
    const [was, is] = entry.digests;
    const isRekeyed = JSON.stringify(keyBefore(entry)) !== JSON.stringify(entry.key);
    if (isRekeyed) note(entry, keyBefore(entry), was, null);
    note(entry, entry.key, isRekeyed ? null : was, is);
  }
  return effects;
}

/** The record in whose history an entry stands. */
export const recordOf = ({ owner, table, key }: Entry): string | null => owner?.record ?? addressOf(table, key);

/** How many records a change was about, leaving out what followed from it. */
export function countRecords(blocks: Iterable<readonly Entry[]>): number {
  const records = new Set<string | null>();
  for (const entries of blocks)
    for (const entry of entries) if (entry.cause === 'direct' || entry.cause === 'link') records.add(recordOf(entry));
  return records.size;
}
