import type { Knex } from 'knex';
import { randomUUID } from 'node:crypto';
import type { Database } from '../database/database.ts';
import { columnOf, type Column, type Table } from '../database/schema.ts';
import { name as sqlName, sql, type Sql, type Stored } from '../database/sql.ts';
import { ConflictError } from '../common/errors.ts';
import { findColumn, type Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { Spool } from '../common/spool.ts';
import { findCascade } from './cascade.ts';
import {
  addressOf,
  packKey,
  packRow,
  recordAddress,
  rowDigest,
  sameStored,
  type Cause,
  type Entry,
} from './entries.ts';
import { Rows } from './rows.ts';
import type { TableCatalog } from './table-catalog.ts';

export interface Attribution extends Pick<Entry, 'owner'> {
  cause?: Cause;
  /** The model to answer for the row, where that is not the row's own. */
  by?: Entity;
}

export const triggerCaveat = (table: Table): string =>
  `The table ${table.name} has triggers, and what they do is not recorded.`;

const lockColumns = (entity: Entity) =>
  ['locked_on', 'locked_by'].flatMap((name) => findColumn(entity, name)?.name ?? []);

/** One transaction's writes. Every row is written here, and so every write is recorded. */
export class Change {
  readonly id = randomUUID();
  /** Why undoing this change may not bring everything back. */
  caveat: string | undefined;
  /** Its history outlasts the retention period. */
  kept = false;
  /** For the system database, once the change is made: work to do, or the address of a new record to clear. */
  readonly afterCommit: ((() => Promise<void>) | string)[] = [];
  readonly #entries = new Spool<Entry>();
  /** By address: how many entries there were when the row was claimed. */
  readonly #claims = new Map<string, number>();
  /** By table: the column that `highest` was asked about, and its answer. */
  readonly #highest = new Map<Table, { column: string; value: number }>();
  readonly #database: Database;
  readonly #catalog: TableCatalog;
  readonly #cascadeLimit: number;
  /** By address: how many entries there were once the row was deleted. */
  readonly #deleted = new Map<string, number>();
  #savepoints = 0;

  constructor(database: Database, catalog: TableCatalog, cascadeLimit: number) {
    this.#database = database;
    this.#catalog = catalog;
    this.#cascadeLimit = cascadeLimit;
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

  /** Keeps other changes that ask for the same out of this table until this one ends. */
  lockTable(table: Table): Promise<void> {
    return this.#database.lockName(`backdesk ${table.id}`);
  }

  /** Marks a row that was renumbered with others as the one that the change was about. */
  claim(entity: Entity, row: Snapshot): void {
    this.#claims.set(recordAddress(entity, row), this.size);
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

  /** The row as it is now, held until the change ends. */
  async lock(entity: Entity, row: Snapshot): Promise<Snapshot> {
    const rows = this.rows(entity);
    const current = await rows.readOne(rows.keyOf(row), true);
    if (current) return current;
    throw new ConflictError(`This record of ${entity.name} has been deleted by someone else.`, 'deleted');
  }

  async insert(entity: Entity, values: Snapshot, attribution?: Attribution): Promise<Snapshot> {
    const row = await this.rows(entity).insert(values);
    this.record(entity, undefined, row, attribution);
    return row;
  }

  /** `before` must come from `lock`. */
  async update(entity: Entity, before: Snapshot, values: Snapshot, attribution?: Attribution): Promise<Snapshot> {
    if (values.size === 0) return before;
    const rows = this.rows(entity);
    await rows.update([rows.holding(rows.keyOf(before))], values);
    const after = await rows.readOne(rows.keyOf(new Map([...before, ...values])));
    if (!after)
      throw new ConflictError(`The record cannot be found in ${entity.name} after the change, so it was not kept.`);
    const loses = this.#catalog
      .dependantsOf(entity.table)
      .find(
        ({ foreignKey: { onUpdate, references } }) =>
          onUpdate.startsWith('set') && references.some((name) => values.has(name)),
      );
    if (loses) this.caveat ??= `Rows of ${loses.table.name} lose their link when this key changes.`;
    this.record(entity, before, after, attribution);
    return after;
  }

  /** One statement for many rows, such as renumbering a tree. It must not change their keys. */
  async updateWhere(entity: Entity, where: Sql[], values: ReadonlyMap<string, Stored | Sql>): Promise<void> {
    const rows = this.rows(entity);
    const before = await rows.read(where, { lock: true });
    if (before.length === 0) return;
    await rows.update(where, values);
    const after = await rows.readKeys(before.map((row) => packKey(entity, row)));
    const byAddress = new Map(after.map((row) => [recordAddress(entity, row), row]));
    for (const row of before) this.record(entity, row, byAddress.get(recordAddress(entity, row)), { cause: 'upkeep' });
  }

  /** Deletes a row, and records what the database's ON DELETE rules then do to others. */
  async delete(entity: Entity, row: Snapshot, attribution?: Attribution, identity?: Snapshot): Promise<void> {
    const rows = this.rows(entity);
    const cascade = await findCascade(this.#database, this.#catalog, entity, row, this.#cascadeLimit);
    await rows.delete([rows.holding(identity ?? rows.keyOf(row))]);
    this.caveat ??= cascade.caveat;
    const cascaded: Attribution = { cause: 'cascade', by: attribution?.by ?? entity };
    for (const { entity: child, row: before } of cascade.detached) {
      const childRows = this.rows(child);
      const after = await childRows.readOne(childRows.keyOf(before));
      if (after) this.record(child, before, after, cascaded);
    }
    for (const { entity: child, row: before } of cascade.deleted) this.record(child, before, undefined, cascaded);
    this.record(entity, row, undefined, attribution);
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
    if (entity.table.hasTriggers) this.caveat ??= triggerCaveat(entity.table);
    this.#entries.push({
      table: entity.table.id,
      component: by.component,
      model: by.name,
      cause,
      key: packKey(entity, after ?? before ?? new Map()),
      before: before ? packRow(before, changed) : null,
      after: after ? packRow(after, changed) : null,
      digests: [rowDigest(before, ignored), rowDigest(after, ignored)],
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
