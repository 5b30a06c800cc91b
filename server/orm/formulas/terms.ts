// A formula's values as SQL, each with what kind of value it is.
import type { Dialect } from '../../database/dialect.ts';
import { arithmetic, type Arithmetic } from '../../database/dialects/arithmetic.ts';
import { isDated, isNumeric, type ColumnType, type Expression } from '../../database/schema.ts';
import { ALWAYS, NEVER, numberLiteral, sql, type Sql } from '../../database/sql.ts';
import { tryParseValue } from '../../database/values.ts';
import { FormulaError } from './parse.ts';

/** An inexact number, such as a quotient, is good to so many places. */
export const MOST_PLACES = 10;

export interface Term {
  kind: 'number' | 'text' | 'condition' | 'date' | 'null';
  sql: Sql;
  /** Of a number that is exact. */
  places?: number;
  dateType?: ColumnType;
  /** What was written, for a literal. */
  written?: string;
}

/** Makes terms, and turns them back into values, in one database's SQL. */
export class Terms {
  readonly dialect: Dialect;
  readonly arithmetic: Arithmetic;
  readonly today: () => string;

  constructor(dialect: Dialect, today: () => string) {
    [this.dialect, this.arithmetic, this.today] = [dialect, arithmetic[dialect.name], today];
  }

  number(written: string): Term {
    const places = written.split('.')[1]?.length ?? 0;
    const type = places === 0 ? this.dialect.types.integer : this.dialect.types.decimal;
    return { kind: 'number', sql: this.arithmetic.number({ sql: numberLiteral(written), type }), places, written };
  }

  literal(value: string | boolean | null): Term {
    if (value === null) return { kind: 'null', sql: sql`null` };
    if (typeof value === 'boolean') return { kind: 'condition', sql: sql`(${value ? ALWAYS : NEVER})` };
    if (value.includes('\0')) throw new FormulaError('A text cannot hold the NUL character.');
    const type = this.dialect.types.text;
    return {
      kind: 'text',
      sql: this.dialect.asText({ sql: this.dialect.parameter(type, value), type }),
      written: value,
    };
  }

  date(text: string): Term {
    const dateType = this.arithmetic.types.date;
    const value = /^\d{4}-\d\d-\d\d$/.test(text) ? tryParseValue(dateType, text) : undefined;
    if (value === undefined) throw new FormulaError(`Write a date as '2031-03-01', unlike '${text}'.`);
    return { kind: 'date', sql: this.dialect.operand(dateType, value), dateType };
  }

  /** Nothing for a value that no formula can work with, such as JSON. */
  ofValue(expression: Expression): Term | undefined {
    const [{ dialect }, { type }] = [this, expression];
    if (isNumeric(type)) {
      const places = type.kind === 'integer' ? 0 : type.kind === 'decimal' ? type.scale : undefined;
      return {
        kind: 'number',
        sql: this.arithmetic.number(expression),
        places: places === undefined || places > MOST_PLACES ? undefined : Math.max(places, 0),
      };
    }
    if (type.kind === 'boolean')
      return { kind: 'condition', sql: sql`(${dialect.comparable(expression)} <> ${dialect.operand(type, false)})` };
    if (!isDated(type))
      return ['text', 'enum', 'uuid'].includes(type.kind)
        ? { kind: 'text', sql: dialect.asText(expression) }
        : undefined;
    const [value, isNone] = [dialect.comparable(expression), dialect.standsForNull(expression)];
    const { kind, base, storedZone } = type;
    return {
      kind: 'date',
      sql: isNone ? sql`(case when ${isNone} then null else ${value} end)` : value,
      dateType: { kind, base, storedZone },
    };
  }

  /** A number without the noise that floats gather, so that it can be compared and shown. */
  settled({ sql: value, places = MOST_PLACES }: Term): Sql {
    return this.arithmetic.settle(value, places);
  }

  valueOf(term: Term): Expression {
    const { types } = this.dialect;
    const { kind, sql: value, places, dateType } = term;
    if (kind === 'null') throw new FormulaError('It would never have a value.');
    if (kind !== 'number')
      return { sql: value, type: dateType ?? (kind === 'text' ? types.text : this.arithmetic.types.boolean) };
    if (places === undefined) return { sql: this.arithmetic.asFloat(this.settled(term)), type: types.float };
    return { sql: this.settled(term), type: places === 0 ? types.integer : { ...types.decimal, scale: places } };
  }
}
