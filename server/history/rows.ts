import { raw } from 'objection';
import type { JsonObject } from '../../shared/values.ts';
import type { Database } from '../database/database.ts';
import { translateError, type Attempt } from '../database/refusals.ts';
import { columnOf, tableSql, type Column, type Expression } from '../database/schema.ts';
import { allOf, joinSql, keyword, name, shieldName, sql, type Sql, type Stored } from '../database/sql.ts';
import { isStored } from '../database/wire.ts';
import { ConflictError, ValidationError } from '../errors.ts';
import { at, chunks } from '../lists.ts';
import type { Entity } from '../orm/entity.ts';
import { amongStored } from '../orm/keys.ts';
import type { Snapshot } from '../orm/reader.ts';
import { fetchRowsOf, toRaw } from '../orm/statement.ts';
import { unpackRow } from './entries.ts';

const KEYS_PER_QUERY = 2000;

/** Single-table statements on whole rows, with no rule applied. Only the write path uses them. */
export class Rows {
  readonly entity: Entity;
  readonly #database: Database;

  constructor(database: Database, entity: Entity) {
    this.#database = database;
    this.entity = entity;
  }

  columnNamed(columnName: string): Column {
    const column = this.entity.columns.get(columnName);
    if (column) return column;
    throw new ConflictError(`${this.entity.table.name} no longer has the column ${columnName}.`);
  }

  /** Unqualified, as UPDATE and DELETE need it. */
  expression({ name: columnName, type }: Column): Expression {
    return { sql: name(columnName), type };
  }

  /** The rows whose columns hold these values. */
  holding(values: Snapshot): Sql {
    const expressions = [...values.keys()].map((each) => this.expression(this.columnNamed(each)));
    return amongStored(this.#database.dialect, expressions, [[...values.values()]]);
  }

  keyOf(row: Snapshot): Snapshot {
    return new Map(this.entity.key.map((column) => [column.name, row.get(column.name) ?? null]));
  }

  /** Locked rows stay so until the transaction ends. */
  async read(
    where: readonly Sql[],
    options: { lock?: boolean; orderBy?: Sql; limit?: number } = {},
  ): Promise<Snapshot[]> {
    const columns = [...this.entity.columns.values()].map((column) => [column.name, columnOf('a', column)] as const);
    const rows = await fetchRowsOf(this.#database, this.entity, {
      select: columns.map(([, expression]) => expression),
      from: () => sql`${tableSql(this.entity.table)} as ${name('a')}`,
      where,
      // Always in one order, so that two writers cannot each hold a row that the other needs.
      orderBy: joinSql(this.entity.key.map((column) => name('a', column.name))),
      ...options,
    });
    return rows.map((row) => new Map(columns.map(([columnName, expression]) => [columnName, row(expression)])));
  }

  async readOne(key: Snapshot, lock = false): Promise<Snapshot | undefined> {
    const rows = await this.read([this.holding(key)], { lock, limit: 2 });
    if (rows.length < 2) return rows[0];
    throw new ConflictError(`Several rows of ${this.entity.name} have this key, so none of them can be changed.`);
  }

  /** Rows by packed keys, which all name the same columns. */
  async readKeys(keys: readonly JsonObject[], lock = false): Promise<Snapshot[]> {
    const expressions = Object.keys(keys[0] ?? {}).map((each) => this.expression(this.columnNamed(each)));
    const found: Snapshot[] = [];
    for (const batch of chunks(keys, KEYS_PER_QUERY)) {
      const tuples = batch.map((key) => [...unpackRow(key).values()]);
      found.push(...(await this.read([amongStored(this.#database.dialect, expressions, tuples)], { lock })));
    }
    return found;
  }

  /** Gives the row as the database completed it. */
  async insert(values: Snapshot): Promise<Snapshot> {
    const { dialect } = this.#database;
    const { key } = this.entity;
    const complete = new Map([...values, ...(dialect.lastInsertId ? await this.#keyDefaults(values) : [])]);
    const query = this.#query().insert(this.#assignments(complete));
    const returned = key.map(
      (column, index) => sql`${dialect.output(this.expression(column))} as ${keyword(`"$k${index}"`)}`,
    );
    const canReturn = !dialect.lastInsertId && key.length > 0;
    const inserted = await this.#attempt('insert', canReturn ? query.returning(toRaw(joinSql(returned))) : query);
    if (key.length === 0) return values;

    const keyValues = new Map<string, Stored>();
    for (const [index, column] of key.entries()) {
      const value: unknown = canReturn ? Reflect.get(inserted, `$k${index}`) : complete.get(column.name);
      const isNumbered = !canReturn && column.autoIncrement && (value === undefined || value === null);
      const stored = isNumbered && dialect.lastInsertId ? await this.#evaluate(dialect.lastInsertId, column) : value;
      if (!isStored(stored) || stored === null) throw new ValidationError({ [column.name]: 'This field is required.' });
      keyValues.set(column.name, stored);
    }
    const row = await this.readOne(keyValues);
    if (row) return row;
    throw new ConflictError(`The new record cannot be found in ${this.entity.name} by its key, so it was not kept.`);
  }

  /** Puts back a row exactly, with the numbers that the database once gave it. */
  async reinsert(values: Snapshot): Promise<void> {
    const { dialect } = this.#database;
    const columns = [...values.keys()]
      .map((each) => this.columnNamed(each))
      .filter((each) => !each.generated || each.autoIncrement);
    const names = joinSql(columns.map((column) => name(column.name)));
    const row = joinSql(columns.map((column) => dialect.parameter(column.type, values.get(column.name) ?? null)));
    const statement = sql`insert into ${tableSql(this.entity.table)} (${names})${dialect.overridingIdentity} values (${row})`;
    await this.#attempt('insert', this.#database.execute(statement));
  }

  async update(where: readonly Sql[], values: ReadonlyMap<string, Stored | Sql>): Promise<void> {
    await this.#attempt(
      'update',
      this.#query()
        .patch(this.#assignments(values))
        .whereRaw(...allOf(where).toRaw()),
    );
  }

  async delete(where: readonly Sql[]): Promise<void> {
    await this.#attempt(
      'delete',
      this.#query()
        .delete()
        .whereRaw(...allOf(where).toRaw()),
    );
  }

  #query() {
    return this.entity.objection().query(this.#database.knex);
  }

  #assignments(values: ReadonlyMap<string, Stored | Sql>): Record<string, ReturnType<typeof raw>> {
    const { dialect } = this.#database;
    return Object.fromEntries(
      [...values].map(([columnName, value]) => [
        // Shielded to its first letter, so that no column is taken for a property of Objection's model.
        shieldName(columnName, true),
        toRaw(isStored(value) ? dialect.parameter(this.columnNamed(columnName).type, value) : value),
      ]),
    );
  }

  /** Where an INSERT cannot return its row, a key that comes from a default must be worked out first. */
  async #keyDefaults(values: Snapshot): Promise<[string, Stored][]> {
    const defaults: [string, Stored][] = [];
    for (const column of this.entity.key.filter((each) => !values.has(each.name))) {
      if (column.defaultSql) defaults.push([column.name, await this.#evaluate(column.defaultSql, column)]);
      else if (column.defaultText !== undefined) defaults.push([column.name, column.defaultText]);
    }
    return defaults;
  }

  async #evaluate(value: Sql, { type }: Column): Promise<Stored> {
    const expression = { sql: value, type };
    const from = () => sql`(select 1) as ${name('one')}`;
    return at(await fetchRowsOf(this.#database, this.entity, { select: [expression], from, where: [] }), 0)(expression);
  }

  async #attempt<T>(action: Attempt['action'], query: PromiseLike<T>): Promise<T> {
    try {
      return await query;
    } catch (error) {
      throw translateError(this.#database.dialect, error, { table: this.entity.table, action });
    }
  }
}
