import { randomUUID } from 'node:crypto';
import type { Database } from '../database/database.ts';
import type { Table } from '../database/schema.ts';
import { name as sqlName, sql, type Sql, type Stored } from '../database/sql.ts';
import { ConflictError } from '../errors.ts';
import { findColumn, type Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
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
  readonly entries: Entry[] = [];
  /** Why undoing this change may not bring everything back. */
  caveat: string | undefined;
  /** Its history outlasts the retention period. */
  kept = false;
  /** Work for the system database that must happen only if the change does. */
  readonly afterCommit: (() => Promise<void>)[] = [];
  readonly #database: Database;
  readonly #catalog: TableCatalog;
  readonly #cascadeLimit: number;
  readonly #deleted = new Set<string>();
  #savepoints = 0;

  constructor(database: Database, catalog: TableCatalog, cascadeLimit: number) {
    this.#database = database;
    this.#catalog = catalog;
    this.#cascadeLimit = cascadeLimit;
  }

  rows(entity: Entity): Rows {
    return new Rows(this.#database, entity);
  }

  /** Runs a part of the change, and takes it back if it throws or is not to be kept. The rest of the change goes on. */
  async tentatively<T>(work: () => Promise<T>, isKept: (result: T) => boolean = () => true): Promise<T> {
    const savepoint = sqlName(`backdesk_${(this.#savepoints += 1)}`);
    const [entries, afterCommit] = [this.entries.length, this.afterCommit.length];
    let keeps = false;
    await this.#database.execute(sql`savepoint ${savepoint}`);
    try {
      const result = await work();
      keeps = isKept(result);
      return result;
    } finally {
      if (!keeps) {
        await this.#database.execute(sql`rollback to savepoint ${savepoint}`);
        for (const { table, key, after } of this.entries.splice(entries))
          if (!after) this.#deleted.delete(addressOf(table, key) ?? '');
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
    const address = recordAddress(entity, row);
    for (const entry of this.entries) if (addressOf(entry.table, entry.key) === address) entry.cause = 'direct';
  }

  hasDeleted(entity: Entity, row: Snapshot): boolean {
    return this.#deleted.has(recordAddress(entity, row));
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
    if (before && !after) this.#deleted.add(recordAddress(entity, before));
    if (entity.table.hasTriggers) this.caveat ??= triggerCaveat(entity.table);
    this.entries.push({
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
}
