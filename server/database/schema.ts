import type { ValueKind } from '../../shared/values.ts';
import { remembered } from '../common/lists.ts';
import { name, type Sql } from './sql.ts';

/** A count since 1970, a Julian day, or text laid out as this example is: `2000-01-01T00:00:00.000Z`. */
export type DateForm = 'seconds' | 'milliseconds' | 'julian' | `2000-01-01${string}`;

export interface ColumnType {
  kind: ValueKind;
  /** The database's own name for the type, without its size and with domains resolved. */
  base: string;
  /** The most characters that fit. */
  length?: number;
  precision?: number;
  scale?: number;
  /** The decimal places that a time keeps of a second. */
  secondPlaces?: number;
  /** The least and greatest integer that fit. */
  bounds?: [bigint, bigint];
  choices?: string[];
  element?: ColumnType;
  /** For a boolean that the database keeps as an integer: the type that shows all its values. */
  asInteger?: ColumnType;
  /** Of an unknown kind, but the database reads it from text and has an order for it. */
  isTypable?: boolean;
  /** The zone in which a zoneless timestamp is kept, which makes it an instant. */
  storedZone?: string;
  /** Where the database keeps dates in any form: the one to write, and whether the stored ones may differ. */
  dateForm?: DateForm;
  mixesDateForms?: boolean;
  /** Facts that only the dialect which found them reads. */
  traits?: { schema?: string; domain?: boolean; collation?: string; charset?: string; untyped?: boolean };
}

export interface Column {
  name: string;
  type: ColumnType;
  nullable: boolean;
  /** An insert may leave it out although it is NOT NULL. */
  hasDefault: boolean;
  /** The default, where it is a plain value rather than an expression. */
  defaultText?: string;
  /** The default as SQL, where a new row's key cannot be learnt in any other way. */
  defaultSql?: Sql;
  /** The database numbers new rows. */
  autoIncrement: boolean;
  /** The database refuses values for it. */
  generated: boolean;
  /** The database changes it whenever the row changes. */
  selfUpdating?: boolean;
  comment?: string;
}

export type ReferentialAction = 'cascade' | 'set null' | 'set default' | 'restrict';

export interface ForeignKey {
  name?: string;
  columns: string[];
  /** The id of the table referred to. */
  table: string;
  references: string[];
  onDelete: ReferentialAction;
  onUpdate: ReferentialAction;
  /** The database vouches that every row it refers to exists, and can be read by us. */
  isGuaranteed?: boolean;
}

export interface UniqueKey {
  name?: string;
  columns: string[];
}

export type TableSize = 'small' | 'medium' | 'large';

export type WriteAction = 'insert' | 'update' | 'delete';

/**
 * What we cannot read of a table: some of its columns, the rows that its policies hide, the columns of the tables
 * that inherit from it, or tables that its foreign keys' actions reach.
 */
export type Unseen = 'columns' | 'rows' | 'heirs' | 'dependants';

export interface Table {
  /** The name, qualified where the table is outside the default schema. */
  id: string;
  schema?: string;
  name: string;
  isView: boolean;
  columns: Column[];
  primaryKey: string[];
  /** The primary key is among them. */
  uniqueKeys: UniqueKey[];
  foreignKeys: ForeignKey[];
  /** The columns that come first in an ordered index of the whole table. */
  indexed?: string[];
  /** The columns that have an index for searching text. */
  searchIndexed?: string[];
  /** By the database's statistics, where it has any. It chooses among ways to read, and never changes what is read. */
  size?: TableSize;
  /** A write here may change other rows in ways that we cannot see. */
  hasTriggers: boolean;
  /** A rollback leaves its rows as they are, as in MyISAM. */
  lacksTransactions?: boolean;
  /** A trigger gives a new row its key, and an INSERT can tell it. */
  hasTriggerKey?: boolean;
  /** Some of its columns have a collation that only its application has, and are read without it. */
  lacksCollations?: boolean;
  /** Its own ON CONFLICT clause would replace or skip a row without a word. */
  settlesConflicts?: boolean;
  /** The writes that our role has not been granted. */
  denied?: WriteAction[];
  unseen?: Unseen[];
}

export interface Schema {
  tables: Table[];
  /** What could not be read, and why. */
  warnings: string[];
}

/** A piece of SQL that yields values of a known type. */
export interface Expression {
  sql: Sql;
  type: ColumnType;
}

export function tableSteps(table: Table): string[] {
  return table.schema === undefined ? [table.name] : [table.schema, table.name];
}

export function sizeOf(estimatedRows: number): TableSize {
  return estimatedRows < 10_000 ? 'small' : estimatedRows < 2_000_000 ? 'medium' : 'large';
}

export const tableSql = (table: Table): Sql => name(...tableSteps(table));

/** By column and alias. Every request names the same columns, and a name keeps what has been worked out about it. */
const columnNames = new WeakMap<Column, Map<string, Sql>>();

export function columnOf(alias: string, column: Column): Expression {
  const byAlias = remembered(columnNames, column, () => new Map<string, Sql>());
  return { sql: remembered(byAlias, alias, () => name(alias, column.name)), type: column.type };
}

/** The kind that clients see. */
export const wireKind = (type: ColumnType): ValueKind => (type.storedZone ? 'instant' : type.kind);

export const isNumeric = ({ kind }: ColumnType): boolean =>
  kind === 'integer' || kind === 'decimal' || kind === 'float';
export const isMoment = ({ kind }: ColumnType): boolean => kind === 'datetime' || kind === 'instant';
export const isDated = (type: ColumnType): boolean => type.kind === 'date' || isMoment(type);

export function integerBounds(bits: number, unsigned = false): [bigint, bigint] {
  const span = 2n ** BigInt(bits);
  return unsigned ? [0n, span - 1n] : [-span / 2n, span / 2n - 1n];
}

export function referentialAction(text: string): ReferentialAction {
  const action = text.toLowerCase();
  return action === 'cascade' || action === 'set null' || action === 'set default' ? action : 'restrict';
}

/** The value of a default written as a plain SQL literal; nothing for an expression. */
export function literalText(expression: string): string | undefined {
  const text = /^'((?:[^']|'')*)'$/s.exec(expression)?.[1];
  if (text !== undefined) return text.replaceAll("''", "'");
  return /^(-?\d+(\.\d+)?|true|false)$/i.test(expression) ? expression.toLowerCase() : undefined;
}

/** Whether a trigger's body gives this column of the new row a value. */
export function assignsColumn(body: string, column: string): boolean {
  const assignments = /(?:;|,|\b(?:begin|then|else|loop|set))\s*new\.["`]?(\w+)["`]?\s*:?=|\binto\s+new\.["`]?(\w+)/gi;
  return [...body.matchAll(assignments)].some(([, set, into]) => (set ?? into)?.toLowerCase() === column.toLowerCase());
}
