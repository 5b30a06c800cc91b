import { remembered } from '../common/lists.ts';
import { Spool } from '../common/spool.ts';
import { findColumn, type Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { AddressMap } from './address-map.ts';
import { caveats } from './caveats.ts';
import { addressOf, packKey, packRow, rowDigest, sameStored, type Attribution, type Entry } from './entries.ts';

/** Turns entries into the text that the system database keeps, and back. */
export interface EntryCodec {
  textOf(entry: Entry): string;
  entryIn(text: string): Entry;
}

/** An entry as it will be stored. `record` is the one in whose history it stands. */
export type Line = [record: string | null, text: string, role: 'counted' | 'followed', isDeletion: boolean];

const lockColumns = new WeakMap<Entity, string[]>();

const lockColumnsOf = (entity: Entity) =>
  remembered(lockColumns, entity, () =>
    ['locked_on', 'locked_by'].flatMap((name) => findColumn(entity, name)?.name ?? []),
  );

/** What a change has done so far, row by row. It may be more than memory should hold. */
export class ChangeLog {
  /** Why undoing it may not bring everything back. */
  caveat: string | undefined;
  readonly #codec: EntryCodec;
  readonly #lines = new Spool<Line>();
  /** By address: how many entries there were when the row was claimed, and once it was deleted. */
  readonly #claims = new Map<string, number>();
  readonly #deleted = new AddressMap();

  constructor(codec: EntryCodec) {
    this.#codec = codec;
  }

  get size(): number {
    return this.#lines.length;
  }

  /** How many records it was about, leaving out what followed from it. */
  countRecords(): number {
    const records = new AddressMap();
    for (const lines of this.lines())
      for (const [record, , role] of lines) if (role === 'counted') records.set(record ?? '');
    return records.size;
  }

  /** In order, some at a time. */
  *lines(): Generator<Line[]> {
    let index = 0;
    for (const lines of this.#lines.blocks()) {
      yield this.#claims.size === 0 ? lines : lines.map((line, offset) => this.#asClaimed(line, index + offset));
      index += lines.length;
    }
  }

  *entries(): Generator<Entry[]> {
    for (const lines of this.lines()) yield lines.map(([, text]) => this.#codec.entryIn(text));
  }

  /** The addresses of the records that it has deleted. */
  *deletions(): Generator<string[]> {
    for (const lines of this.#deleted.size > 0 ? this.lines() : [])
      yield lines.flatMap(([record, , , isDeletion]) => (isDeletion && record ? record : []));
  }

  hasDeleted(address: string): boolean {
    return this.#deleted.has(address);
  }

  claim(address: string): void {
    this.#claims.set(address, this.size);
  }

  /** Says whether there was anything to record. */
  add(
    entity: Entity,
    before: Snapshot | undefined,
    after: Snapshot | undefined,
    attribution: Attribution = {},
  ): boolean {
    const { cause = 'direct', by = entity, owner } = attribution;
    const ignored = lockColumnsOf(entity);
    const differs = (name: string) => !sameStored(before?.get(name), after?.get(name)) && !ignored.includes(name);
    const changed = before && after ? [...after.keys()].filter(differs) : undefined;
    if (changed?.length === 0) return false;
    if (entity.table.hasTriggers) this.caveat ??= caveats.triggers(by === entity ? entity.table.name : undefined);
    const entry: Entry = {
      table: entity.table.id,
      component: by.component,
      model: by.name,
      cause,
      key: packKey(entity, after ?? before ?? new Map()),
      before: before ? packRow(before, changed) : null,
      after: after ? packRow(after, changed) : null,
      digests: [rowDigest(before, ignored), rowDigest(after, ignored)],
      width: entity.columns.size,
    };
    if (ignored.length > 0) entry.ignored = ignored;
    if (owner) entry.owner = owner;
    const address = addressOf(entry.table, entry.key);
    const role = cause === 'direct' || cause === 'link' ? 'counted' : 'followed';
    this.#lines.push([owner?.record ?? address, this.#codec.textOf(entry), role, !after && !owner]);
    if (!after && address) this.#deleted.set(address, this.size);
    return true;
  }

  /** Keeps the first so many entries. */
  truncate(size: number): void {
    if (size < this.size) this.#deleted.clearAbove(size);
    this.#lines.truncate(size);
    for (const [address, claimedAt] of this.#claims) if (claimedAt > size) this.#claims.delete(address);
  }

  close(): void {
    this.#lines.close();
  }

  #asClaimed(line: Line, index: number): Line {
    const [record, text, , isDeletion] = line;
    if (index >= (this.#claims.get(record ?? '') ?? 0)) return line;
    const entry = this.#codec.entryIn(text);
    return entry.owner ? line : [record, this.#codec.textOf({ ...entry, cause: 'direct' }), 'counted', isDeletion];
  }
}
