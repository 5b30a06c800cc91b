// What a formula is made of. Each database is brought to give the same value, where left alone they would not.
import type { Dialect } from '../dialect.ts';
import type { ColumnType, Expression } from '../schema.ts';
import { numberLiteral, sql, type Sql } from '../sql.ts';

export interface Arithmetic {
  types: Record<'boolean' | 'date', ColumnType>;
  /** A number that neither overflows its column's type nor brings a float's noise along. */
  number(expression: Expression): Sql;
  /** Never in whole numbers. */
  divide(dividend: Sql, divisor: Sql): Sql;
  /** Halves go away from zero. */
  round(value: Sql, places: number): Sql;
  /** Takes off what is beyond the places that a value is known to have. */
  settle(value: Sql, places: number): Sql;
  asFloat(value: Sql): Sql;
  digits(value: Sql, places: number): Sql;
  /** Text that compares by its characters, whatever its collation. */
  letters(text: Sql): Sql;
  lower(text: Sql): Sql;
  upper(text: Sql): Sql;
  length(text: Sql): Sql;
  /** These take what `comparable` gives. */
  dayNumber(date: Sql): Sql;
  moment(date: Sql): Sql;
}

const round = (value: Sql, places: number) => sql`round(${value}, ${numberLiteral(places)})`;

const withDecimals = {
  round,
  settle: round,
  lower: (text: Sql) => sql`lower(${text})`,
  upper: (text: Sql) => sql`upper(${text})`,
};

export const arithmetic: Record<Dialect['name'], Arithmetic> = {
  postgres: {
    ...withDecimals,
    types: { boolean: { kind: 'boolean', base: 'bool' }, date: { kind: 'date', base: 'date' } },
    number: ({ sql: value, type }) =>
      type.kind === 'float' ? sql`(${value})::text::numeric` : sql`(${value})::numeric`,
    divide: (dividend, divisor) => sql`(${round(dividend, 24)} / ${divisor})`,
    asFloat: (value) => sql`(${value})::float8`,
    digits: (value) => sql`(${value})::text`,
    letters: (text) => sql`(${text}) collate "C"`,
    length: (text) => sql`char_length(${text})::numeric`,
    dayNumber: (date) => sql`((${date})::date - date '1970-01-01')::numeric`,
    moment: (date) => sql`(${date})::timestamp`,
  },
  mysql: {
    ...withDecimals,
    types: { boolean: { kind: 'boolean', base: 'tinyint' }, date: { kind: 'date', base: 'date' } },
    number({ sql: value, type }) {
      if (type.kind === 'float') return sql`cast(cast(${value} as char) as decimal(50, 15))`;
      return type.kind === 'integer' ? sql`cast(${value} as decimal(30, 0))` : sql`(${value} + 0)`;
    },
    divide: (dividend, divisor) => sql`(cast(${dividend} as decimal(60, 20)) / ${divisor})`,
    asFloat: (value) => sql`(${value} + 0e0)`,
    digits: (value, places) => sql`convert(cast(${value} as decimal(65, ${numberLiteral(places)})) using utf8mb4)`,
    letters: (text) => sql`cast(${text} as binary)`,
    length: (text) => sql`char_length(${text})`,
    dayNumber: (date) => sql`to_days(${date})`,
    moment: (date) => sql`cast(${date} as datetime(6))`,
  },
  sqlite: {
    types: { boolean: { kind: 'boolean', base: 'boolean' }, date: { kind: 'date', base: 'date' } },
    // A bare number in ORDER BY would mean a column's position.
    number: ({ sql: value }) => sql`(${value} + 0)`,
    divide: (dividend, divisor) => sql`(cast(${dividend} as real) / ${divisor})`,
    round: (value, places) => sql`backdesk_round(${value}, ${numberLiteral(places)})`,
    settle: (value, places) => (places === 0 ? value : round(value, places)),
    asFloat: (value) => sql`cast(${value} as real)`,
    digits: (value, places) =>
      places === 0
        ? sql`cast(cast(${value} as integer) as text)`
        : sql`backdesk_digits(${value}, ${numberLiteral(places)})`,
    letters: (text) => sql`(${text}) collate binary`,
    lower: (text) => sql`backdesk_lower(${text})`,
    upper: (text) => sql`backdesk_upper(${text})`,
    length: (text) => sql`length(${text})`,
    dayNumber: (date) => sql`cast(julianday(substr(${date}, 1, 10)) as integer)`,
    moment: (date) => sql`julianday(${date})`,
  },
};
