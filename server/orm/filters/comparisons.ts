import { isTimeZone } from '../../database/moments.ts';
import type { ColumnType, Expression } from '../../database/schema.ts';
import { allOf, anyOf, keyword, notSo, sql, type Sql } from '../../database/sql.ts';
import { parseValue, ValueError, type Value } from '../../database/values.ts';
import type { Input } from '../../common/input.ts';
import { quoted } from '../../common/naming.ts';
import { hasNoValue, operandsOf, type Field } from '../field.ts';
import type { Gate } from '../gate.ts';
import { amongValues, parseId } from '../keys.ts';

export type Inequality = '<' | '<=' | '>' | '>=';

export function readValue(type: ColumnType, input: Input): Value {
  try {
    return parseValue(type, input.json());
  } catch (error) {
    throw error instanceof ValueError ? input.problem(error.message) : error;
  }
}

/** A list of values within its limit. An empty text stays a value only where the field can hold one. */
export function readList({ reader }: Gate, list: Input, field: Field): Input[] {
  const { filterValues } = reader.limits;
  if (Array.isArray(list.value) && list.value.length > filterValues) {
    throw list.problem(`A filter takes at most ${filterValues} values (filterValues).`, 'limit');
  }
  const holdsText = field.shape === 'column' && ['text', 'enum'].includes(field.expression.type.kind);
  return list.blank ? [] : list.list().filter(({ value }) => holdsText || value !== '');
}

function readTuple(field: Field, expressions: Expression[], input: Input): Value[] {
  const types = expressions.map(({ type }) => type);
  if (field.shape === 'column' || field.shape === 'text') return types.map((type) => readValue(type, input));
  const key = parseId(types, input.json());
  if (key) return key;
  throw input.problem(`${quoted(input.value)} is not the id of such a record.`);
}

/** The field holds one of these values; `null` may be among them. */
export function isOneOf({ dialect }: Gate, field: Field, inputs: Input[]): Sql {
  const expressions = operandsOf(dialect, field);
  const tuples = inputs.filter(({ value }) => value !== null).map((input) => readTuple(field, expressions, input));
  const matches = amongValues(dialect, expressions, tuples);
  return tuples.length < inputs.length ? anyOf([matches, hasNoValue(dialect, field)]) : matches;
}

/** The one expression of a field whose values have an order. */
export function orderedOperand({ dialect }: Gate, field: Field, input: Input): Expression {
  const [expression, ...others] = operandsOf(dialect, field);
  if (expression && others.length === 0 && !['json', 'array', 'unknown'].includes(expression.type.kind))
    return expression;
  throw input.problem('The values of this field have no order to compare by.');
}

export function compare({ dialect }: Gate, expression: Expression, operator: Inequality, value: Value): Sql {
  const comparison = sql`${dialect.comparable(expression)} ${keyword(operator)} ${dialect.operand(expression.type, value)}`;
  const standIn = dialect.standsForNull(expression);
  return standIn && operator.startsWith('<') ? allOf([comparison, notSo(standIn)]) : comparison;
}

export function zoneOf({ reader }: Gate, options: Input): string {
  const input = options.at('timezone');
  const zone = input.optionalText();
  if (zone === undefined) return reader.timezone;
  if (isTimeZone(zone)) return zone;
  throw input.problem(`${quoted(zone)} is not a time zone. Use a name such as Europe/Paris.`);
}

export function readSoughtText({ reader }: Gate, input: Input): string {
  const text = input.text();
  const { searchLength } = reader.limits;
  if (text.length <= searchLength) return text;
  throw input.problem(`A search has at most ${searchLength} characters (searchLength).`, 'limit');
}
