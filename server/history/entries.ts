import type { Json, JsonObject } from '../../shared/values.ts';
import { readableText } from '../database/odd-text.ts';
import type { Stored } from '../database/sql.ts';
import { packStored, unpackStored, storedKey } from '../database/wire.ts';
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

/** Not by assignment alone, since a column may be called `__proto__`. */
function put(packed: JsonObject, name: string, stored: Stored | undefined): void {
  const value = packStored(stored ?? null);
  if (name === '__proto__') Object.defineProperty(packed, name, { value, enumerable: true });
  else packed[name] = value;
}

export function packRow(row: Snapshot, names: Iterable<string> = row.keys()): JsonObject {
  const packed: JsonObject = {};
  for (const name of names) put(packed, name, row.get(name));
  return packed;
}

export function unpackRow(packed: JsonObject): Map<string, Stored> {
  const row = new Map<string, Stored>();
  for (const name of Object.keys(packed)) row.set(name, unpackStored(packed[name]));
  return row;
}

export function withValues(row: Snapshot, values: Snapshot): Snapshot {
  const merged = new Map(row);
  values.forEach((value, name) => merged.set(name, value));
  return merged;
}

export function sameStored(one: Stored | undefined, other: Stored | undefined): boolean {
  return Buffer.isBuffer(one) && Buffer.isBuffer(other) ? one.equals(other) : one === other;
}

/** NULL columns are left out, so that adding a column to the table does not look like an edit. */
export function rowDigest(row: Snapshot | undefined, ignored: readonly string[] = []): string | null {
  if (!row) return null;
  const kept: Json[] = [];
  for (const name of [...row.keys()].toSorted()) {
    const value = row.get(name) ?? null;
    if (value !== null && !ignored.includes(name)) kept.push([name, packStored(value)]);
  }
  return digestOf(kept);
}

/**
 * Whether a row is as a change left it, but for the columns that have been added to its table since. Older entries know
 * text that is not UTF-8 only as it is shown.
 */
export function isAsLeft(row: Snapshot | undefined, { is, ignored, width }: Effect): boolean {
  if (rowDigest(row, ignored) === is) return true;
  const known = [...(row ?? [])].slice(0, width);
  const shown = known.map(([name, value]) => [name, typeof value === 'string' ? readableText(value) : value] as const);
  return row !== undefined && [known, shown].some((values) => rowDigest(new Map(values), ignored) === is);
}

/** Names a record in the system database, whichever model it is reached through. */
export function addressOf(table: string, key: JsonObject): string | null {
  const values = Object.entries(key).toSorted(([one], [other]) => (one < other ? -1 : 1));
  return values.length === 0 ? null : digestOf(table, values);
}

export function packKey(entity: Entity, row: Snapshot): JsonObject {
  const packed: JsonObject = {};
  for (const { name } of entity.key) put(packed, name, row.get(name));
  return packed;
}

/** Tells a row from the others of its table. */
export const keyName = (entity: Entity, row: Snapshot): string => storedKey(keyOf(entity, row));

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
    const setsKey =
      entry.before && entry.after && Object.keys(entry.before).some((name) => Object.hasOwn(entry.key, name));
    const isRekeyed = setsKey && JSON.stringify(keyBefore(entry)) !== JSON.stringify(entry.key);
    if (isRekeyed) note(entry, keyBefore(entry), was, null);
    note(entry, entry.key, isRekeyed ? null : was, is);
  }
  return effects;
}
