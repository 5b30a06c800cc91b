// Writes to one table that nobody watches one by one. They wait here, and go to the database in a few statements.
import { at, chunks, groupBy } from '../common/lists.ts';
import type { Database } from '../database/database.ts';
import { joinSql, sql } from '../database/sql.ts';
import { storedKey } from '../database/wire.ts';
import type { Entity } from '../orm/entity.ts';
import { keyOf } from '../orm/items.ts';
import type { Snapshot } from '../orm/reader.ts';
import type { CascadeSetting } from './cascade.ts';
import { packKey, type Attribution } from './entries.ts';
import { Rows } from './rows.ts';

export interface Write {
  before: Snapshot;
  /** Absent for a delete. */
  values: Snapshot | undefined;
  attribution: Attribution | undefined;
}

const ROWS_PER_SET = 1000;
/** Up to so many different values get a statement each. More go into one CASE, which each row has to search. */
const FEW_VALUES = 8;
const ROWS_PER_CASE = 200;

export class WriteSet {
  readonly entity: Entity;
  readonly #database: Database;
  readonly #setting: CascadeSetting;
  readonly #rows: Rows;
  /** By key: the locked rows that are known to be as they were read. */
  readonly #held: Map<string, Snapshot>;
  /** The columns by which rows are found or referred to. */
  readonly #fixed: Set<string>;
  readonly #mayDelete: boolean;
  #waiting: Write[] = [];

  constructor(setting: CascadeSetting, entity: Entity, held: readonly Snapshot[]) {
    const { catalog, database } = setting;
    const { table } = entity;
    [this.entity, this.#database, this.#setting, this.#rows] = [entity, database, setting, new Rows(database, entity)];
    this.#held = new Map(held.map((row) => [this.#nameOf(row), row]));
    const dependants = catalog.dependantsOf(table);
    this.#fixed = new Set([
      ...entity.key.map(({ name }) => name),
      ...dependants.flatMap(({ foreignKey }) => foreignKey.references),
    ]);
    // Where a delete leads back to this table, the order of the deletes matters.
    this.#mayDelete = ![...dependants.map((each) => each.table), ...catalog.reachOf(table, true)].includes(table);
  }

  get isFull(): boolean {
    return this.#waiting.length >= ROWS_PER_SET;
  }

  held(key: Snapshot): Snapshot | undefined {
    return this.#held.get(this.#nameOf(key));
  }

  /** After a write that went its own way, and may have reached any of the rows. */
  forget(): void {
    this.#held.clear();
  }

  /** Says whether the write can wait. Each row can do so once. */
  accept(write: Write): boolean {
    const { before, values } = write;
    const isPlain = values ? ![...values.keys()].some((name) => this.#fixed.has(name)) : this.#mayDelete;
    if (!isPlain || !this.#held.delete(this.#nameOf(before))) return false;
    this.#waiting.push(write);
    return true;
  }

  take(): Write[] {
    return this.#waiting.splice(0);
  }

  /** Gives a way to each row as it is afterwards, or nothing if the writes must be made one by one after all. */
  async apply(writes: readonly Write[]): Promise<((before: Snapshot) => Snapshot | undefined) | undefined> {
    const deleted = writes.flatMap(({ before, values }) => (values ? [] : [before]));
    const updates = writes.flatMap(({ before, values }) => (values ? [{ before, values }] : []));
    if (deleted.length > 0 && (updates.length > 0 || (await this.#haveChildren(deleted)))) return undefined;
    if (deleted.length > 0) await this.#rows.delete([this.#rows.among(deleted)]);
    for (const alike of groupBy(updates, ({ values }) => JSON.stringify([...values.keys()])).values())
      await this.#update(alike);
    const after = await this.#rows.readKeys(updates.map(({ before }) => packKey(this.entity, before)));
    const byKey = new Map(after.map((row) => [this.#nameOf(row), row]));
    return after.length === updates.length ? (before) => byKey.get(this.#nameOf(before)) : undefined;
  }

  #nameOf(row: Snapshot): string {
    return storedKey(keyOf(this.entity, row));
  }

  async #haveChildren(parents: Snapshot[]): Promise<boolean> {
    const { catalog } = this.#setting;
    for (const { table, foreignKey } of catalog.dependantsOf(this.entity.table)) {
      if (foreignKey.onDelete === 'restrict') continue;
      if (table.unseen?.includes('rows')) return true;
      const children = new Rows(this.#database, catalog.entityOf(table));
      if ((await children.readChildren(foreignKey, this.#rows, parents, { lock: true, limit: 1 })).length > 0)
        return true;
    }
    return false;
  }

  /** All of these set the same columns. */
  async #update(updates: { before: Snapshot; values: Snapshot }[]): Promise<void> {
    const rows = this.#rows;
    const byValues = groupBy(updates, ({ values }) => storedKey([...values.values()]));
    if (byValues.size <= FEW_VALUES) {
      for (const same of byValues.values())
        await rows.update([rows.among(same.map(({ before }) => before))], at(same, 0).values);
      return;
    }
    for (const batch of chunks(updates, ROWS_PER_CASE)) {
      const choices = [...at(batch, 0).values.keys()].map((name) => {
        const { type } = rows.columnNamed(name);
        const cases = batch.map(
          ({ before, values }) =>
            sql`when ${rows.among([before])} then ${this.#database.dialect.parameter(type, values.get(name) ?? null)}`,
        );
        return [name, sql`case ${joinSql(cases, ' ')} end`] as const;
      });
      await rows.update([rows.among(batch.map(({ before }) => before))], new Map(choices));
    }
  }
}
