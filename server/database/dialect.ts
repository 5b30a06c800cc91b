import type { Knex } from 'knex';
import type { Json } from '../../shared/values.ts';
import type { ColumnType, Expression, Schema, Table } from './schema.ts';
import type { Sql, Stored } from './sql.ts';
import type { Value } from './values.ts';

export interface ConnectionOptions {
  poolSize: number;
  querySeconds: number;
  /** Our own database: a SQLite file is then created if need be. */
  own: boolean;
}

/** Users pause between pages, and a new connection is slow at first. Some routers drop one that is idle for five minutes. */
export const serverPool = (size: number): Knex.PoolConfig => ({ min: 0, max: size, idleTimeoutMillis: 240_000 });

export type TextPlace = 'anywhere' | 'start' | 'end';

/** Why the database turned a statement down, in terms that hold for every dialect. */
export interface Refusal {
  reason:
    | 'duplicate'
    | 'foreignKey'
    | 'missingValue'
    | 'check'
    | 'badValue'
    | 'tooComplex'
    | 'trigger'
    | 'notAllowed'
    | 'notReady'
    | 'needsApplication'
    | 'contention'
    | 'timeout'
    | 'away';
  constraint?: string;
  columns?: string[];
  /** Wording that the database's owner wrote, such as a trigger's message. */
  text?: string;
}

/** What drivers attach to their errors. */
export interface DriverError {
  message: string;
  code?: string;
  errno?: number;
  constraint?: string;
  column?: string;
  sqlMessage?: string;
  sqlState?: string;
  /** Where in PostgreSQL it arose. */
  routine?: string;
}

export type CatalogQuery = <Row>(text: string) => Promise<Row[]>;

/** What running a package's own SQL needs. Each probe yields a row with a value only where its answer is yes. */
export interface ScriptSupport {
  /** Joomla's names for this database. */
  drivers: string[];
  backslashEscapes: boolean;
  /** Keeps Knex from taking a question mark for a placeholder. */
  verbatim(statement: string): string;
  /** Makes a table's definition hold all of Unicode, where the database has a lesser UTF-8. */
  withFullUnicode(statement: string): string;
  declaredType(table: string, column: string): Sql;
  hasIndex(table: string, index: string): Sql;
  /** Asks about a column, or with an empty name about the table. */
  lacksFullUnicode(table: string, column: string): Sql | undefined;
  /** Moves a column's counter past the values that a script has inserted, where the database does not. */
  advanceCounter?(table: Table, column: string): Sql;
}

/** What a query plan does that an index could spare it. */
export interface PlanFindings {
  readsAllRows: boolean;
  sorts: boolean;
}

/** What the database's planner can do, and how to read it and help it. */
export interface PlannerSupport {
  /** An index on the first term of an order serves it whatever the other terms are. */
  finishesOrders: boolean;
  /** Asked whether rows have some link, it can choose to start at the links. */
  startsAtLinks: boolean;
  /** A true condition that keeps a statement from parallel workers, where the database has any. */
  withoutWorkers?: Sql;
  /** Stands before a statement to ask for its plan. */
  explain: Sql;
  /** Reads the plan of a statement on one table. */
  findings(rows: Record<string, unknown>[]): PlanFindings;
  /** Makes an index and, where the database can, lets others write meanwhile. The names come quoted. */
  createIndex(index: string, table: string, column: string): string;
  /** The same for `matches`, after any statements that it needs first. Absent where no index can serve it. */
  createSearchIndex?(
    index: string,
    table: string,
    column: string,
    type: ColumnType,
  ): { needs: string; statement: string };
}

/** Everything in which databases differ. No other code asks which database it talks to. */
export interface Dialect {
  name: 'sqlite' | 'postgres' | 'mysql';
  /** NULL sorts before every value in ascending order. */
  nullsFirst: boolean;
  /** A date column keeps whatever form it is given: a number, or text in any layout. */
  hasLooseDates: boolean;
  /** Every server of this family has INSERT ... RETURNING. */
  insertReturns: boolean;
  /** Lets an INSERT give a value to a column that the database otherwise numbers itself. */
  overridingIdentity: Sql;
  /** Ends a SELECT whose rows stay locked until the transaction ends. */
  forUpdate: Sql;
  /** What a date column that may not be NULL holds when there is no date. */
  noDate: string;
  /**
   * Statements that take, and give back, a lock by name on the transaction's connection. The first
   * yields one row whose `taken` is 1. Nothing where a transaction is alone anyway.
   */
  namedLock(name: string): { take: Sql; release?: Sql } | undefined;
  types: Record<'text' | 'integer' | 'decimal' | 'float', ColumnType>;

  connection(address: string, options: ConnectionOptions): Knex.Config;
  /** Sets up a table of our own so that its text is kept and compared exactly. */
  prepareOwnTable(table: Knex.CreateTableBuilder): void;
  scripts: ScriptSupport;
  planner: PlannerSupport;
  quote: (name: string) => string;
  /** The rows in the reply to a raw query. */
  rowsOf(reply: unknown): unknown;
  introspect(query: CatalogQuery): Promise<Schema>;
  explain(error: DriverError): Refusal | undefined;

  /** Selects a value so that `parameter` gives back exactly the same one. */
  output(expression: Expression): Sql;
  parameter(type: ColumnType, stored: Stored): Sql;
  /** The side to compare with a `parameter`, or with another column. */
  exact: (expression: Expression) => Sql;
  decode(type: ColumnType, stored: Stored): Json;
  /** The stored form of a value to be written; throws a ValueError rather than damage it. */
  encode(type: ColumnType, value: Value): Stored;

  /** The two sides of a comparison with a user's value. */
  comparable: (expression: Expression) => Sql;
  operand(type: ColumnType, value: Value): Sql;
  /** The right side of `(a, b) in (...)`; nothing where rows of these types do not compare rightly. */
  rowList(rows: Sql[], types: ColumnType[]): Sql | undefined;
  /** Two columns of like types are equal. Where their collations differ, an index on `other` stays usable. */
  equate(one: Expression, other: Expression): Sql;
  /** True of a stored value that means "none" although it is not NULL. */
  standsForNull(expression: Expression): Sql | undefined;
  /** What to order by, such that `<` and `=` agree with the order. */
  sortable(expression: Expression): Expression;

  asText: (expression: Expression) => Sql;
  concat(texts: Sql[]): Sql;
  /** Finds plain text in any letter case. */
  matches(text: Sql, sought: string, place: TextPlace): Sql;
  /** Whether text, in any letter case, fits one of our own patterns, which is in lower case. */
  fitsPattern(text: Sql, pattern: string): Sql;
  /** Our own text, to stand beside a column of this type in a CASE. */
  literalFor(type: ColumnType, text: string): Sql;
  byteLength(value: Sql): Sql;
  md5(value: Sql): Sql;
  sum(expression: Expression): Sql;
  average(expression: Expression, scale: number | undefined): Sql;
  extreme(which: 'min' | 'max', expression: Expression): Expression;
}
