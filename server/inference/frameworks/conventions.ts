import type { DateForm, Table } from '../../database/schema.ts';
import type { IdForm, Meaning } from '../../orm/meaning.ts';

/** What a framework, or the application's own schema file, says of one table. */
export interface TableConventions {
  title?: string;
  /** The column that names a record. */
  label?: string;
  /** The grid's columns, in order. */
  grid?: string[];
  aliases?: Record<string, string>;
  /** By column: the table that it refers to, or `null` for none whatever its name says. */
  links?: Record<string, string | null>;
  columns?: Record<string, Meaning>;
  /** Exact relations, with the application's names for both ends. */
  relations?: { columns: string[]; table: string; references: string[]; name?: string; inverse?: string }[];
}

/** Tables are named without `prefix`. */
export interface Conventions {
  name: string;
  /** The table or file that it was recognised by. */
  marker: string;
  prefix?: string;
  /** Migration tables and the like, which are left out of the navigation. */
  unlisted?: RegExp;
  /** Queues, caches and the like, which are tucked away in it. */
  tucked?: RegExp;
  /** Schemas that hold secrets, and are not served; and those that are only left out. */
  schemas?: { withheld: RegExp; unlisted: RegExp };
  /** The tables that Home leads with. */
  central?: string[];
  /** Each table's name starts with that of its app. */
  hasAppLabels?: boolean;
  /** For a column with no values to learn from. */
  hash?: string;
  textKeys?: IdForm;
  dateForm?: DateForm;
  /** It stamps rows by itself and in UTC, whatever default a column has. */
  stampsInUtc?: boolean;
  /** Its NOT NULL text columns are often empty. */
  storesEmptyText?: boolean;
  /** A few rows to read, where `where` holds one of `among`. */
  lookup?: { table: Table; columns: string[]; where?: string; among?: string[] };
  /** A polymorphic pair of its own, and the table that each value of its first column names. */
  pairs?: { kind: string; id: string[]; tableOf: (value: string) => string | undefined };
  /** `*` is every table. */
  tables?: Record<string, TableConventions>;
}

/** Nothing where the database is not this framework's. `lookedUp` gives the rows of its `lookup`, once they are read. */
export type Framework = (tables: readonly Table[], lookedUp: (table: Table) => string[][]) => Conventions | undefined;

export const tableWith = (tables: readonly Table[], name: RegExp, ...columns: string[]): Table | undefined =>
  tables.find(
    (table) => name.test(table.name) && columns.every((each) => table.columns.some((column) => column.name === each)),
  );
