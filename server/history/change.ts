import type { Knex } from 'knex';
import { randomUUID } from 'node:crypto';
import type { Database } from '../database/database.ts';
import { columnOf, type Column, type Table } from '../database/schema.ts';
import { name as sqlName, sql, type Sql, type Stored } from '../database/sql.ts';
import { sameMembers } from '../common/lists.ts';
import { BackdeskError, ConflictError } from '../common/errors.ts';
import { findColumn, type Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { Spool } from '../common/spool.ts';
import { ignoredWrite } from '../database/refusals.ts';
import { findCascade, verifyCascade, type Cascade, type CascadeSetting } from './cascade.ts';
import { caveats, whyInexact } from './caveats.ts';
import { inRestoringOrder } from './restoring-order.ts';
import { alters, type Touch } from './touch.ts';
import {
  addressOf,
  packKey,
  packRow,
  recordAddress,
  rowDigest,
  sameStored,
  type Attribution,
  type Entry,
} from './entries.ts';
import { WriteSet, type Write } from './write-set.ts';
import { Rows } from './rows.ts';

/** Sees a write's plan before it is applied, and throws to refuse it. */
export type Vet = (cascade: Cascade) => Promise<void>;

/** Here the database may answer "done" to a statement that it has not carried out. */
const mayOverrule = ({ hasTriggers, isView, unseen }: Table) => hasTriggers || isView || unseen?.includes('rows');

const lockColumns = (entity: Entity) =>
  ['locked_on', 'locked_by'].flatMap((name) => findColumn(entity, name)?.name ?? []);

/** One transaction's writes. Every row is written here, and so every write is recorded. */
export class Change {
  readonly id = randomUUID();
  /** Why undoing this change may not bring everything back. */
  caveat: string | undefined;
  /** Its history outlasts the retention period. */
  kept = false;
  vet: Vet | undefined;
  /** For the system database, once the change is made: work to do, or the address of a new record to clear. */
  readonly afterCommit: ((() => Promise<void>) | string)[] = [];
  readonly #entries = new Spool<Entry>();
  /** By address: how many entries there were when the row was claimed. */
  readonly #claims = new Map<string, number>();
  /** By table: the column that `highest` was asked about, and its answer. */
  readonly #highest = new Map<Table, { column: string; value: number }>();
  readonly #database: Database;
  readonly #setting: CascadeSetting;
  /** By address: how many entries there were once the row was deleted. */
  readonly #deleted = new Map<string, number>();
  #savepoints = 0;
  #set: WriteSet | undefined;

  constructor(setting: CascadeSetting) {
    this.#database = setting.database;
    this.#setting = setting;
  }

  /** Its transaction, for an application's own hooks. */
  get knex(): Knex {
    return this.#database.knex;
  }

  /** How many entries it has. */
  get size(): number {
    return this.#entries.length;
  }

  /** Its entries in order, some at a time, since there may be more than memory should hold. */
  *blocks(): Generator<Entry[]> {
    let index = 0;
    for (const entries of this.#entries.blocks()) {
      for (const entry of this.#claims.size > 0 ? entries : []) {
        if (index < (this.#claims.get(addressOf(entry.table, entry.key) ?? '') ?? 0)) entry.cause = 'direct';
        index += 1;
      }
      yield entries;
    }
  }

  close(): void {
    this.#entries.close();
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
        this.#entries.truncate(entries);
        for (const marks of [this.#deleted, this.#claims])
          for (const [address, size] of marks) if (size > entries) marks.delete(address);
        this.#highest.clear();
        this.afterCommit.length = afterCommit;
      }
      await this.#database.execute(sql`release savepoint ${savepoint}`);
    }
  }

  /**
   * Lets the work's updates and deletes of these locked rows be made in sets. Until it ends, the database may not show
   * them, so it is only for work that no application's code takes part in.
   */
  async inSets<T>(entity: Entity, held: readonly Snapshot[], work: () => Promise<T>): Promise<T> {
    const { table, key } = entity;
    const isSure =
      key.length > 0 &&
      sameMembers(
        key.map(({ name }) => name),
        table.primaryKey,
      );
    if (this.#set || held.length < 2 || !isSure || mayOverrule(table) || table.lacksTransactions) return work();
    this.#set = new WriteSet(this.#setting, entity, held);
    try {
      const result = await work();
      await this.#flush();
      return result;
    } finally {
      this.#set = undefined;
    }
  }

  async #defer(entity: Entity, write: Write): Promise<boolean> {
    const isDeferred = this.#set?.entity === entity && this.#set.accept(write);
    if (!isDeferred || this.#set?.isFull) await this.#flush();
    return isDeferred;
  }

  /** A set that the database refuses is made again row by row, which either works or finds the row at fault. */
  async #flush(): Promise<void> {
    const [set, writes = []] = [this.#set, this.#set?.take()];
    if (!set || writes.length === 0) return;
    const { entity } = set;
    const afterOf = await this.tentatively(() => set.apply(writes), Boolean).catch((error: unknown) => {
      if (error instanceof BackdeskError && (error.status === 422 || ['in_use', 'limit'].includes(error.code)))
        return undefined;
      throw error;
    });
    for (const { before, values, attribution } of writes) {
      if (!afterOf)
        await (values ? this.#update(entity, before, values, attribution) : this.#delete(entity, before, attribution));
      else {
        this.caveat ??= whyInexact(this.#database.dialect, { entity, before, after: afterOf(before) });
        this.record(entity, before, afterOf(before), attribution);
      }
    }
  }

  /** Keeps other changes that ask for the same out of this table until this one ends. */
  lockTable(table: Table): Promise<void> {
    return this.#database.lockName(`backdesk ${table.id}`);
  }

  /** Marks a row that was renumbered with others as the one that the change was about. */
  claim(entity: Entity, row: Snapshot): void {
    this.#claims.set(recordAddress(entity, row), this.size);
  }

  /** The addresses of the records that it has deleted. */
  get deleted(): string[] {
    return [...this.#deleted.keys()];
  }

  hasDeleted(entity: Entity, row: Snapshot): boolean {
    return this.#deleted.has(recordAddress(entity, row));
  }

  /** The greatest number in a column, or 0. Without an index each asking reads the table, so the answer is kept. */
  async highest(entity: Entity, column: Column): Promise<number> {
    const known = this.#highest.get(entity.table);
    if (known?.column === column.name) return known.value;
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
    await this.#flush();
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

  async insert(entity: Entity, values: Snapshot, attribution?: Attribution): Promise<Snapshot> {
    await this.#flush();
    const row = await this.rows(entity).insert(values);
    this.record(entity, undefined, row, attribution);
    return row;
  }

  /** `before` must come from `lock`. */
  async update(entity: Entity, before: Snapshot, values: Snapshot, attribution?: Attribution): Promise<Snapshot> {
    if (values.size === 0) return before;
    if (await this.#defer(entity, { before, values, attribution })) return new Map([...before, ...values]);
    return this.#update(entity, before, values, attribution);
  }

  async #update(entity: Entity, before: Snapshot, values: Snapshot, attribution?: Attribution): Promise<Snapshot> {
    const rows = this.rows(entity);
    const asked = { entity, before, after: new Map([...before, ...values]) };
    const cascade = await this.#plan(asked);
    await rows.update([rows.holding(rows.keyOf(before))], values);
    const after = (await rows.readOne(rows.keyOf(asked.after))) ?? (await rows.readOne(rows.keyOf(before)));
    if (!after)
      throw new ConflictError(`The record cannot be found in ${entity.name} after the change, so it was not kept.`);
    const done = { entity, before, after };
    if (mayOverrule(entity.table) && alters(asked, values.keys()) && !alters(done, before.keys())) throw ignoredWrite();
    await this.#recordWith(cascade, done, attribution);
    return after;
  }

  /** One statement for many rows, such as renumbering a tree. It must not change their keys. */
  async updateWhere(entity: Entity, where: Sql[], values: ReadonlyMap<string, Stored | Sql>): Promise<void> {
    const rows = this.rows(entity);
    await this.#flush();
    this.#set?.forget();
    const before = await rows.read(where, { lock: true });
    if (before.length === 0) return;
    await rows.update(where, values);
    const after = await rows.readKeys(before.map((row) => packKey(entity, row)));
    const byAddress = new Map(after.map((row) => [recordAddress(entity, row), row]));
    for (const row of before) this.record(entity, row, byAddress.get(recordAddress(entity, row)), { cause: 'upkeep' });
  }

  /** A trigger may keep the row and mark it instead. That is then what history says. */
  async delete(entity: Entity, row: Snapshot, attribution?: Attribution, identity?: Snapshot): Promise<void> {
    if (!(await this.#defer(entity, { before: row, values: undefined, attribution })))
      await this.#delete(entity, row, attribution, identity);
  }

  async #delete(entity: Entity, row: Snapshot, attribution?: Attribution, identity?: Snapshot): Promise<void> {
    const rows = this.rows(entity);
    const where = [rows.holding(identity ?? rows.keyOf(row))];
    const cascade = await this.#plan({ entity, before: row, after: undefined });
    await rows.delete(where);
    const [after] = mayOverrule(entity.table) ? await rows.read(where, { limit: 1 }) : [];
    const done = { entity, before: row, after };
    if (!alters(done, row.keys())) throw ignoredWrite();
    await this.#recordWith(cascade, done, attribution);
  }

  async #plan(start: Touch): Promise<Cascade> {
    const cascade = await findCascade(this.#setting, start);
    if (cascade.touched.length + cascade.unlisted.length > 0) await this.vet?.(cascade);
    const reached = [start, ...cascade.touched].map(({ entity }) => entity.table);
    if ([...reached, ...cascade.unlisted].some((table) => table === this.#set?.entity.table || table.hasTriggers))
      this.#set?.forget();
    return cascade;
  }

  /** Records a write and all that followed from it, in such an order that they can be reversed one by one. */
  async #recordWith(cascade: Cascade, done: Touch, attribution: Attribution | undefined): Promise<void> {
    this.caveat ??= cascade.caveat;
    if (cascade.touched.length === 0) return this.record(done.entity, done.before, done.after, attribution);
    const by = attribution?.by ?? done.entity;
    const { steps } = inRestoringOrder(this.#setting.catalog, [
      done,
      ...(await verifyCascade(this.#database, cascade)),
    ]);
    for (const { entity, before, after, of, isLinking } of steps.toReversed()) {
      const followed: Attribution = { cause: isLinking ? 'upkeep' : 'cascade', by };
      this.record(entity, before, after, of === done && !isLinking ? attribution : followed);
    }
  }

  record(
    entity: Entity,
    before: Snapshot | undefined,
    after: Snapshot | undefined,
    attribution: Attribution = {},
  ): void {
    const { cause = 'direct', by = entity, owner } = attribution;
    const ignored = lockColumns(entity);
    const differs = (name: string) => !ignored.includes(name) && !sameStored(before?.get(name), after?.get(name));
    const changed = before && after ? [...after.keys()].filter(differs) : undefined;
    if (changed?.length === 0) return;
    if (before && !after) this.#deleted.set(recordAddress(entity, before), this.size + 1);
    this.#followHighest(entity.table, before, after);
    if (entity.table.hasTriggers) this.caveat ??= caveats.triggers(by === entity ? entity.table.name : undefined);
    this.#entries.push({
      table: entity.table.id,
      component: by.component,
      model: by.name,
      cause,
      key: packKey(entity, after ?? before ?? new Map()),
      before: before ? packRow(before, changed) : null,
      after: after ? packRow(after, changed) : null,
      digests: [rowDigest(before, ignored), rowDigest(after, ignored)],
      width: entity.columns.size,
      ...(ignored.length > 0 && { ignored }),
      ...(owner && { owner }),
    });
  }

  #followHighest(table: Table, before: Snapshot | undefined, after: Snapshot | undefined): void {
    const known = this.#highest.get(table);
    if (!known) return;
    const numberIn = (row: Snapshot | undefined) => Number(row?.get(known.column)) || 0;
    if (numberIn(after) >= known.value) known.value = numberIn(after);
    else if (numberIn(before) === known.value) this.#highest.delete(table);
  }
}
