import type { JsonObject } from '../../shared/values.ts';
import type { Database } from '../database/database.ts';
import { operations } from '../database/dialects/operations.ts';
import { isOddText } from '../database/odd-text.ts';
import { ignoredWrite, refusalOf, translateError, type Attempt } from '../database/refusals.ts';
import { columnOf, tableSql, type Column, type Expression, type ForeignKey } from '../database/schema.ts';
import { allOf, joinSql, keyword, name, numberLiteral, sql, type Sql, type Stored } from '../database/sql.ts';
import { isStored, storedKey } from '../database/wire.ts';
import { ConflictError, ValidationError } from '../common/errors.ts';
import { chunks, sameMembers, zip, at } from '../common/lists.ts';
import type { Entity } from '../orm/entity.ts';
import { amongStored, KEYS_PER_QUERY } from '../orm/keys.ts';
import type { Snapshot } from '../orm/reader.ts';
import { sameStored, unpackRow, keyName, withValues } from './entries.ts';

/** By entity: all its columns as `c0`, `c1` and so on. A bulk write asks for them with every row. */
const outputLists = new WeakMap<Entity, Sql>();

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

  parameter(columnName: string, value: Stored | Sql): Sql {
    return isStored(value) ? this.#database.dialect.parameter(this.columnNamed(columnName).type, value) : value;
  }

  /** The rows whose columns hold these values. */
  holding(values: Snapshot): Sql {
    const expressions = [...values.keys()].map((each) => this.expression(this.columnNamed(each)));
    return amongStored(this.#database.dialect, expressions, [[...values.values()]]);
  }

  /** The rows with the keys of these. */
  among(rows: readonly Snapshot[]): Sql {
    const { key } = this.entity;
    const tuples = rows.map((row) => key.map((column) => row.get(column.name) ?? null));
    return amongStored(
      this.#database.dialect,
      key.map((column) => this.expression(column)),
      tuples,
    );
  }

  keyOf(row: Snapshot): Snapshot {
    return new Map(this.entity.key.map((column) => [column.name, row.get(column.name) ?? null]));
  }

  /** The table is `a`. Locked rows stay so until the transaction ends. */
  async read(
    where: readonly Sql[],
    options: { lock?: boolean; orderBy?: Sql; limit?: number } = {},
  ): Promise<Snapshot[]> {
    // Always in one order, so that two writers cannot each hold a row that the other needs.
    const { lock, limit, orderBy = joinSql(this.entity.key.map((column) => name('a', column.name))) } = options;
    const clauses = [
      sql`select ${this.#outputs()} from ${tableSql(this.entity.table)} as a where ${allOf(where)}`,
      ...(orderBy.parts.length > 0 ? [sql`order by ${orderBy}`] : []),
      ...(limit === undefined ? [] : [sql`limit ${numberLiteral(limit)}`]),
      ...(lock ? [this.#locking()] : []),
    ];
    return (await this.#run(joinSql(clauses, ' '))).map((row) => this.#snapshotOf(row));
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

  /** These rows as they are now, by `keyName`. */
  async readAgain(rows: readonly Snapshot[], lock = false): Promise<Map<string, Snapshot>> {
    const found = new Map<string, Snapshot>();
    for (const batch of chunks(rows, KEYS_PER_QUERY)) {
      for (const row of await this.read([this.among(batch)], { lock }))
        if (found.size === found.set(keyName(this.entity, row), row).size)
          throw new ValidationError(`Several rows of ${this.entity.name} share a key, so none of them can be changed.`);
    }
    return found;
  }

  /** Holds the rows with the keys of these until the transaction ends. */
  async lock(rows: readonly Snapshot[]): Promise<void> {
    const [locking, key] = [this.#locking(), joinSql(this.entity.key.map((column) => name(column.name)))];
    for (const batch of locking.parts.length > 0 ? chunks(rows, KEYS_PER_QUERY) : []) {
      const held = sql`select 1 as c0 from ${tableSql(this.entity.table)} where ${this.among(batch)} order by ${key}${locking}`;
      await this.#run(sql`select count(*) from (${held}) as held`);
    }
  }

  /**
   * The rows that refer to any of these parents, each with its parent. The database pairs them, by a join, since only it
   * knows which values its collation takes for the same.
   */
  async readChildren(
    { columns, references }: ForeignKey,
    owner: Rows,
    parents: readonly Snapshot[],
    options: { lock: boolean; limit: number },
  ): Promise<{ row: Snapshot; parent: Snapshot }[]> {
    const { dialect } = this.#database;
    const referred = references.map((each) => columnOf('p', owner.columnNamed(each)));
    const holders = columns.map((each) => columnOf('a', this.columnNamed(each)));
    const outputs = [...[...this.entity.columns.values()].map((column) => columnOf('a', column)), ...referred].map(
      (expression, index) => sql`${dialect.output(expression)} as ${keyword(`c${index}`)}`,
    );
    const on = zip(referred, holders).map(([one, other]) => dialect.equate(one, other));
    const tupleOf = (parent: Snapshot) => references.map((each) => parent.get(each) ?? null);
    const found: { row: Snapshot; parent: Snapshot }[] = [];
    for (const batch of chunks(parents, KEYS_PER_QUERY)) {
      if (found.length >= options.limit) break;
      const byKey = new Map(batch.map((parent) => [storedKey(tupleOf(parent)), parent]));
      const statement = sql`select ${joinSql(outputs)}
        from ${tableSql(owner.entity.table)} as p join ${tableSql(this.entity.table)} as a on ${allOf(on)}
        where ${amongStored(dialect, referred, batch.map(tupleOf))}
        limit ${numberLiteral(options.limit - found.length)}${options.lock ? this.#locking(owner) : sql``}`;
      for (const row of await this.#run(statement)) {
        const parent = byKey.get(
          storedKey(references.map((_, index) => storedIn(row, this.entity.columns.size + index))),
        );
        if (parent) found.push({ row: this.#snapshotOf(row), parent });
      }
    }
    return found;
  }

  /** Gives the row as the database completed it. */
  async insert(values: Snapshot): Promise<Snapshot> {
    const { dialect } = this.#database;
    const { key, table } = this.entity;
    const complete = new Map([...values, ...(dialect.insertReturns ? [] : await this.#keyDefaults(values))]);
    const content = complete.size > 0 ? this.#content([complete]) : operations[dialect.name].defaultRow;
    const returns = key.length > 0 && (dialect.insertReturns || table.hasTriggerKey === true);
    // A trigger may send the row to another table, or drop it. A row that was there before must not pass for it.
    const isKeyGiven = key.every((column) => values.has(column.name));
    const existed = returns && table.hasTriggers && isKeyGiven && (await this.readOne(this.keyOf(values)));
    const statement = sql`insert${this.#strictly()} into ${tableSql(table)} ${content}${returns ? sql` returning ${this.#outputs()}` : sql``}`;
    const [returned] = await this.#run(statement, 'insert').catch((error: unknown) => {
      throw this.#blamingCounter(error, values);
    });
    if (key.length === 0) return values;
    const isDiverted = returns && !returned;
    if (isDiverted && existed) throw ignoredWrite();

    const inserted = returned ? this.#snapshotOf(returned) : complete;
    const keyValues = new Map<string, Stored>();
    for (const column of key) {
      const counter = column.autoIncrement ? operations[dialect.name].lastNumber?.(table, column.name) : undefined;
      const stored = inserted.get(column.name) ?? (counter ? await this.evaluate(counter, column) : null);
      if (stored === null)
        throw isDiverted ? ignoredWrite() : new ValidationError({ [column.name]: 'This field is required.' });
      keyValues.set(column.name, stored);
    }
    // Otherwise a trigger may have changed the row since, or another row may have its key.
    const isFinal = !table.hasTriggers && !table.isView && sameMembers([...keyValues.keys()], table.primaryKey);
    if (returned && isFinal && !holdsOddText(values)) return inserted;
    const row = await this.readOne(keyValues);
    if (row) return row;
    if (isDiverted) throw ignoredWrite();
    throw new ConflictError(`The new record cannot be found in ${this.entity.name} by its key, so it was not kept.`);
  }

  /** Rows that all give the same columns. It gives them as the database completed them, or nothing where it cannot. */
  async insertMany(all: readonly Snapshot[]): Promise<Snapshot[] | undefined> {
    const { dialect } = this.#database;
    const { key, table } = this.entity;
    const [first, lacking] = [at(all, 0), key.filter((column) => !all[0]?.has(column.name))];
    const { numbersDrawn } = operations[dialect.name];
    const isNumbered = key.length === 1 && lacking[0]?.autoIncrement && numbersDrawn;
    if (first.size === 0 || !(dialect.insertReturns || lacking.length === 0 || isNumbered)) return undefined;
    const statement = sql`insert${this.#strictly()} into ${tableSql(table)} ${this.#content(all)}`;
    const returned = await this.#run(
      dialect.insertReturns ? sql`${statement} returning ${this.#outputs()}` : statement,
      'insert',
    );
    if (dialect.insertReturns) return returned.map((row) => this.#snapshotOf(row));
    if (isNumbered) return this.read([numbersDrawn(name(at(key, 0).name), all.length)]);
    const stored = await this.readAgain(all);
    return all.flatMap((values) => stored.get(keyName(this.entity, values)) ?? []);
  }

  /** Puts back a row exactly, with the numbers that the database once gave it. */
  async reinsert(values: Snapshot): Promise<Snapshot> {
    const ownLinks = this.#linksToItself(values);
    await this.reinsertMany([withValues(values, new Map(ownLinks.map((each) => [each, null])))]);
    const later = [...values].filter(([each]) => ownLinks.includes(each) || this.columnNamed(each).selfUpdating);
    if (ownLinks.length > 0) await this.update([this.holding(this.keyOf(values))], new Map(later));
    const row = this.entity.key.length > 0 ? await this.readOne(this.keyOf(values)) : values;
    if (row) return row;
    throw ignoredWrite();
  }

  /** They all have the same columns. */
  async reinsertMany(all: readonly Snapshot[]): Promise<void> {
    const names = [...at(all, 0).keys()].filter(
      (each) => !this.columnNamed(each).generated || this.columnNamed(each).autoIncrement,
    );
    const content = this.#content(all, names, this.#database.dialect.overridingIdentity);
    await this.#run(sql`insert${this.#strictly()} into ${tableSql(this.entity.table)} ${content}`, 'insert');
  }

  /** MySQL looks for a new row's parent before the row is in all its indexes, so it may not find the row itself. */
  #linksToItself(values: Snapshot): string[] {
    const { table, key } = this.entity;
    if (this.#database.dialect.name !== 'mysql' || key.length === 0) return [];
    const isOwn = ({ table: target, columns, references }: ForeignKey) =>
      target === table.id &&
      zip(columns, references).every(
        ([one, other]) => values.get(one) !== null && sameStored(values.get(one), values.get(other)),
      );
    return table.foreignKeys
      .filter(isOwn)
      .flatMap(({ columns }) => columns.filter((each) => this.columnNamed(each).nullable));
  }

  async update(where: readonly Sql[], values: ReadonlyMap<string, Stored | Sql>): Promise<void> {
    const assignments = joinSql(
      [...values].map(([each, value]) => sql`${name(each)} = ${this.parameter(each, value)}`),
    );
    await this.#run(
      sql`update${this.#strictly()} ${tableSql(this.entity.table)} set ${assignments} where ${allOf(where)}`,
      'update',
    );
  }

  async delete(where: readonly Sql[]): Promise<void> {
    await this.#run(sql`delete from ${tableSql(this.entity.table)} where ${allOf(where)}`, 'delete');
  }

  /** What an expression gives, as a value for this column. With a row, it may use that row's columns. */
  async evaluate(value: Sql, { type }: Column, row?: Snapshot): Promise<Stored> {
    const from = row ? sql` from ${tableSql(this.entity.table)} where ${this.holding(this.keyOf(row))}` : sql``;
    const [found = {}] = await this.#run(
      sql`select ${this.#database.dialect.output({ sql: value, type })} as c0${from}`,
    );
    return storedIn(found, 0);
  }

  /** Nobody can correct a duplicate in a number that they did not give. */
  #blamingCounter(error: unknown, values: Snapshot): unknown {
    if (!(error instanceof ValidationError) || refusalOf(this.#database.dialect, error.cause)?.reason !== 'duplicate')
      return error;
    const [only = '', ...others] = Object.keys(error.fields ?? {});
    if (others.length > 0 || values.has(only) || !this.entity.columns.get(only)?.autoIncrement) return error;
    return new ConflictError(
      `The sequence that numbers ${this.entity.table.name}.${only} is behind its rows. Set it past the highest one, with setval.`,
    );
  }

  /** Locking a row takes the right to update it. */
  #locking(joined: Rows = this): Sql {
    const mayLock = [this, joined].every(({ entity }) => !entity.table.denied?.includes('update'));
    return mayLock ? this.#database.dialect.forUpdate : sql``;
  }

  #strictly(): Sql {
    return this.entity.table.settlesConflicts ? sql` or abort` : sql``;
  }

  #content(all: readonly Snapshot[], names = [...at(all, 0).keys()], overriding = sql``): Sql {
    const rows = all.map((values) => joinSql(names.map((each) => this.parameter(each, values.get(each) ?? null))));
    return sql`(${joinSql(names.map((each) => name(each)))})${overriding} values (${joinSql(rows, '), (')})`;
  }

  #outputs(): Sql {
    const known = outputLists.get(this.entity);
    if (known) return known;
    const outputs = [...this.entity.columns.values()].map(
      (column, index) => sql`${this.#database.dialect.output(this.expression(column))} as ${keyword(`c${index}`)}`,
    );
    outputLists.set(this.entity, joinSql(outputs));
    return joinSql(outputs);
  }

  #snapshotOf(row: Record<string, unknown>): Snapshot {
    const snapshot = new Map<string, Stored>();
    for (const each of this.entity.columns.keys()) snapshot.set(each, storedIn(row, snapshot.size));
    return snapshot;
  }

  /** Where an INSERT cannot return its row, a key that comes from a default must be worked out first. */
  async #keyDefaults(values: Snapshot): Promise<[string, Stored][]> {
    const defaults: [string, Stored][] = [];
    for (const column of this.entity.key.filter((each) => !values.has(each.name))) {
      if (column.defaultSql) defaults.push([column.name, await this.evaluate(column.defaultSql, column)]);
      else if (column.defaultText !== undefined) defaults.push([column.name, column.defaultText]);
    }
    return defaults;
  }

  async #run(statement: Sql, action?: Attempt['action']): Promise<Record<string, unknown>[]> {
    try {
      return await this.#database.execute(statement);
    } catch (error) {
      throw translateError(this.#database.dialect, error, action && { table: this.entity.table, action });
    }
  }
}

/** RETURNING would give it with its bytes replaced. */
const holdsOddText = (row: Snapshot) =>
  [...row.values()].some((value) => typeof value === 'string' && isOddText(value));

const outputNames: string[] = [];

function storedIn(row: Record<string, unknown>, index: number): Stored {
  const value = row[(outputNames[index] ??= `c${index}`)];
  if (isStored(value)) return value;
  throw new TypeError(`Column ${index + 1} came as a ${typeof value}.`);
}
