import type { Knex } from 'knex';
import { randomUUID } from 'node:crypto';
import { BackdeskError, ConflictError } from '../common/errors.ts';
import { at, chunks, remembered } from '../common/lists.ts';
import type { Database } from '../database/database.ts';
import { ignoredWrite } from '../database/refusals.ts';
import { columnOf, type Column, type Table } from '../database/schema.ts';
import { name as sqlName, sql, type Sql, type Stored } from '../database/sql.ts';
import type { Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import type { Cascade, CascadeSetting } from './cascade.ts';
import type { ChangeLog } from './change-log.ts';
import { keyName, recordAddress, type Attribution, type Entry, withValues } from './entries.ts';
import { Progress } from './progress.ts';
import { Rows } from './rows.ts';
import { takesSets, WriteSet } from './write-set.ts';
import { mayOverrule, Writer, type Insert, type Write } from './writer.ts';

/** Sees a write's plan before it is applied, and throws to refuse it. */
export type Vet = (cascade: Cascade) => Promise<void>;

/** For a table that some rows may not be saved in: what sees those that have been, and throws to refuse them. */
export type Bounds = (entity: Entity) => ((rows: Snapshot[]) => Promise<void>) | undefined;

const isRowsFault = (error: unknown) =>
  error instanceof BackdeskError && (error.status === 422 || ['in_use', 'limit'].includes(error.code));

/** One transaction's writes. Every row is written here, and so every write is recorded. */
export class Change {
  readonly id = randomUUID();
  /** Its history outlasts the retention period. */
  kept = false;
  vet: Vet | undefined;
  bounds: Bounds | undefined;
  readonly progress = new Progress();
  /** For the system database, once the change is made: work to do, or the address of a new record to clear. */
  readonly afterCommit: ((() => Promise<void>) | string)[] = [];
  readonly #log: ChangeLog;
  /** By table: the column that `highest` was asked about, and its answer. */
  readonly #highest = new Map<Table, { column: string; value: number }>();
  readonly #database: Database;
  readonly #setting: CascadeSetting;
  readonly #writer: Writer;
  /** What the present write has left in tables that have bounds. */
  readonly #bounded = new Map<Entity, Snapshot[]>();
  #savepoints = 0;
  #set: WriteSet | undefined;

  constructor(setting: CascadeSetting, log: ChangeLog) {
    [this.#database, this.#setting, this.#log] = [setting.database, setting, log];
    this.#writer = new Writer(setting, {
      planned: (cascade) => this.#vetted(cascade),
      warn: (caveat) => void (log.caveat ??= caveat),
      record: (entity, before, after, attribution) => this.record(entity, before, after, attribution),
    });
  }

  /** Why undoing this change may not bring everything back. */
  get caveat(): string | undefined {
    return this.#log.caveat;
  }

  set caveat(text: string | undefined) {
    this.#log.caveat = text;
  }

  /** Its transaction, for an application's own hooks. */
  get knex(): Knex {
    return this.#database.knex;
  }

  /** How many entries it has. */
  get size(): number {
    return this.#log.size;
  }

  /** Its entries in order, some at a time. */
  blocks(): Generator<Entry[]> {
    return this.#log.entries();
  }

  rows(entity: Entity): Rows {
    return new Rows(this.#database, entity);
  }

  /** Runs a part of the change, and takes it back if it throws or is not to be kept. The rest of the change goes on. */
  async tentatively<T>(work: () => Promise<T>, isKept: (result: T) => boolean = () => true): Promise<T> {
    const savepoint = sqlName(`backdesk_${(this.#savepoints += 1)}`);
    const [entries, afterCommit] = [this.size, this.afterCommit.length];
    let keeps = false;
    await this.#database.execute(sql`savepoint ${savepoint}`);
    try {
      const result = await work();
      keeps = isKept(result);
      return result;
    } finally {
      if (!keeps) {
        await this.#database.execute(sql`rollback to savepoint ${savepoint}`);
        this.#log.truncate(entries);
        this.#highest.clear();
        this.afterCommit.length = afterCommit;
      }
      await this.#database.execute(sql`release savepoint ${savepoint}`);
    }
  }

  /**
   * Lets the work's updates and deletes of these locked rows be made in sets. Until it ends, the database may not show
   * them, so it is only for work that no application's code takes part in. With `takesInserts`, a new row lacks what
   * the database gives it until then.
   */
  async inSets<T>(entity: Entity, held: readonly Snapshot[], work: () => Promise<T>, takesInserts = false): Promise<T> {
    if (this.#set || !takesSets(entity)) return work();
    this.#set = new WriteSet(this.#setting.catalog, entity, held, takesInserts);
    try {
      const result = await work();
      await this.flush();
      return result;
    } finally {
      this.#set = undefined;
    }
  }

  /** Makes the writes that are waiting in a set, so that the database shows them. */
  async flush(): Promise<void> {
    const set = this.#set;
    if (set) for (const writes of set.take()) await this.#applyAll(set.entity, writes);
  }

  /** Keeps other changes that ask for the same out of this table until this one ends. */
  lockTable(table: Table): Promise<void> {
    return this.#database.lockName(`backdesk ${table.id}`);
  }

  /** Marks a row that was renumbered with others as the one that the change was about. */
  claim(entity: Entity, row: Snapshot): void {
    this.#log.claim(recordAddress(entity, row));
  }

  hasDeleted(entity: Entity, row: Snapshot): boolean {
    return !(this.#set?.entity === entity && this.#set.held(row)) && this.#log.hasDeleted(recordAddress(entity, row));
  }

  /** The greatest number in a column, or 0. Without an index each asking reads the table, so the answer is kept. */
  async highest(entity: Entity, column: Column): Promise<number> {
    const known = this.#highest.get(entity.table);
    if (known?.column === column.name) return known.value;
    await this.flush();
    const { sql: values } = columnOf('a', column);
    const [last] = await this.rows(entity).read([sql`${values} is not null`], {
      orderBy: sql`${values} desc`,
      limit: 1,
    });
    const value = Math.max(0, Number(last?.get(column.name)) || 0);
    if (!entity.table.hasTriggers) this.#highest.set(entity.table, { column: column.name, value });
    return value;
  }

  /** The row with this key, if there is one, held until the change ends. */
  async find(entity: Entity, key: Snapshot): Promise<Snapshot | undefined> {
    const held = this.#set?.entity === entity ? this.#set.held(key) : undefined;
    if (held) return held;
    await this.flush();
    return this.rows(entity).readOne(key, true);
  }

  /** The row as it is now, held until the change ends. */
  async lock(entity: Entity, row: Snapshot): Promise<Snapshot> {
    const rows = this.rows(entity);
    const current = await this.find(entity, rows.keyOf(row));
    if (current) return current;
    // A policy may show a row, and yet keep it from being locked.
    if (mayOverrule(entity.table) && (await rows.readOne(rows.keyOf(row)))) throw ignoredWrite();
    throw new ConflictError(`This record of ${entity.name} has been deleted by someone else.`, 'deleted');
  }

  insert(entity: Entity, values: Snapshot, attribution?: Attribution): Promise<Snapshot> {
    return this.#insert(entity, { kind: 'insert', values, row: new Map(values), attribution });
  }

  /** Puts back a row exactly, with the numbers that the database once gave it. */
  reinsert(entity: Entity, values: Snapshot, attribution?: Attribution): Promise<Snapshot> {
    return this.#insert(entity, { kind: 'reinsert', values, row: new Map(values), attribution });
  }

  /** `before` must come from `lock`. */
  async update(entity: Entity, before: Snapshot, values: Snapshot, attribution?: Attribution): Promise<Snapshot> {
    if (values.size === 0) return before;
    const stored = await this.#write(entity, { kind: 'update', before, values, attribution });
    return stored ?? withValues(before, values);
  }

  /** One statement for many rows, such as renumbering a tree. It must not change their keys. */
  async updateWhere(entity: Entity, where: Sql[], values: ReadonlyMap<string, Stored | Sql>): Promise<void> {
    const rows = this.rows(entity);
    await this.flush();
    this.#set?.forget();
    const before = await rows.read(where, { lock: true });
    if (before.length === 0) return;
    await rows.update(where, values);
    const after = await rows.readAgain(before);
    for (const row of before) this.record(entity, row, after.get(keyName(entity, row)), { cause: 'upkeep' });
  }

  async delete(entity: Entity, row: Snapshot, attribution?: Attribution, identity?: Snapshot): Promise<void> {
    await this.#write(entity, { kind: 'delete', before: row, identity, attribution });
  }

  record(entity: Entity, before: Snapshot | undefined, after: Snapshot | undefined, attribution?: Attribution): void {
    if (!this.#log.add(entity, before, after, attribution)) return;
    this.#followHighest(entity.table, before, after);
    const cause = attribution?.cause ?? 'direct';
    if (cause === 'direct') this.progress.advance();
    // What the database cascaded is checked by its undo, once all of it is back.
    const isSaved = cause !== 'upkeep' && (before !== undefined || cause !== 'cascade');
    if (after && isSaved && this.bounds?.(entity)) remembered(this.#bounded, entity, () => []).push(after);
  }

  async #insert(entity: Entity, insert: Insert): Promise<Snapshot> {
    await this.#write(entity, insert);
    this.#followHighest(entity.table, undefined, insert.row);
    return insert.row;
  }

  /** Gives the row as it was left, unless it is gone or the write is waiting in the set. */
  #write(entity: Entity, write: Write): Promise<Snapshot | void> | undefined {
    this.progress.assertWanted();
    if (this.#set?.entity !== entity || !this.#set.accept(write))
      return this.flush().then(() => this.#apply(entity, write));
    return this.#set.isFull ? this.flush() : undefined;
  }

  async #apply(entity: Entity, write: Write): Promise<Snapshot | undefined> {
    const row = await this.#withinBounds(() => this.#writer.one(entity, write));
    this.#noteNew(entity, [write]);
    return row;
  }

  async #withinBounds<T>(write: () => Promise<T>): Promise<T> {
    this.#bounded.clear();
    const result = await write();
    for (const [entity, rows] of this.#bounded) await this.bounds?.(entity)?.(rows);
    return result;
  }

  /** A set that cannot go as one is halved, which in the end either works or finds the row at fault. */
  async #applyAll(entity: Entity, writes: Write[]): Promise<void> {
    if (writes.length === 1) {
      await this.#apply(entity, at(writes, 0));
      return;
    }
    const isDone = await this.tentatively(
      () => this.#withinBounds(() => this.#writer.all(entity, writes)),
      Boolean,
    ).catch((error: unknown) => {
      if (isRowsFault(error)) return false;
      throw error;
    });
    if (isDone) return this.#noteNew(entity, writes);
    for (const half of chunks(writes, Math.ceil(writes.length / 2))) await this.#applyAll(entity, half);
  }

  /** A new record may get the key of one that another program has deleted, and must not get its drafts too. */
  #noteNew(entity: Entity, writes: readonly Write[]): void {
    for (const write of writes)
      if (write.kind === 'insert' && !write.attribution?.owner) this.afterCommit.push(recordAddress(entity, write.row));
  }

  async #vetted(cascade: Cascade): Promise<void> {
    const { start, touched, unlisted } = cascade;
    if (touched.length + unlisted.length > 0) await this.vet?.(cascade);
    const reached = [start, ...touched].map(({ entity }) => entity.table);
    if ([...reached, ...unlisted].some((table) => table === this.#set?.entity.table || table.hasTriggers))
      this.#set?.forget();
  }

  #followHighest(table: Table, before: Snapshot | undefined, after: Snapshot | undefined): void {
    const known = this.#highest.get(table);
    if (!known) return;
    const numberIn = (row: Snapshot | undefined) => Number(row?.get(known.column)) || 0;
    if (numberIn(after) >= known.value) known.value = numberIn(after);
    else if (numberIn(before) === known.value) this.#highest.delete(table);
  }
}
