import type { ColumnMeta, FieldSchema, JsonType } from '../../shared/metadata.ts';
import type { Choice, Json, ValueKind } from '../../shared/values.ts';
import { uniqueBy } from '../common/lists.ts';
import type { Dialect } from '../database/dialect.ts';
import { wireKind, type Column, type ColumnType } from '../database/schema.ts';
import { tryParseValue } from '../database/values.ts';
import type { Control } from './form-context.ts';

const clock = '\\d{2}:[0-5]\\d(:[0-5]\\d(\\.\\d{1,9})?)?';
const longTexts = /^(medium|long)text$|^clob$/;
const longNames = /(^|_)(body|description|notes?|comments?|memo|bio|content|message|summary|text|details)$/i;

function integerSchema({ bounds }: ColumnType): FieldSchema {
  const [minimum, maximum] = (bounds ?? []).map(Number);
  if (Number.isSafeInteger(minimum) && Number.isSafeInteger(maximum)) return { type: 'integer', minimum, maximum };
  return { type: ['integer', 'string'], pattern: '^-?\\d+$', ...(minimum === 0 && { minimum }) };
}

const schemas: Record<ValueKind, (type: ColumnType) => FieldSchema> = {
  text: ({ length }) => ({ type: 'string', ...(length !== undefined && { maxLength: length }) }),
  integer: integerSchema,
  decimal: () => ({ type: ['number', 'string'], pattern: '^[+-]?(\\d+\\.?\\d*|\\.\\d+)$' }),
  float: () => ({ type: 'number' }),
  boolean: () => ({ type: 'boolean' }),
  date: () => ({ type: 'string', format: 'date' }),
  time: () => ({ type: 'string', pattern: `^-?\\d?${clock}$` }),
  datetime: () => ({ type: 'string', pattern: `^\\d{4}-\\d{2}-\\d{2}([T ]${clock})?$` }),
  instant: () => ({ type: 'string', format: 'date-time' }),
  uuid: () => ({ type: 'string', format: 'uuid' }),
  enum: ({ choices = [] }) => ({ type: 'string', oneOf: choices.map((choice) => ({ const: choice, title: choice })) }),
  json: () => ({ contentMediaType: 'application/json' }),
  array: ({ element }) => ({ type: 'array', items: element ? elementSchema(element) : {} }),
  binary: () => ({ type: 'object' }),
  unknown: ({ isTypable }) => ({ type: 'string', ...(!isTypable && { readOnly: true }) }),
};

/** An element may be NULL, or, in an array of several dimensions, a list itself. */
function elementSchema(element: ColumnType): FieldSchema {
  const schema = orNull(schemas[wireKind(element)](element));
  return schema.type && !schema.oneOf ? { ...schema, type: [...[schema.type].flat(), 'array'] } : schema;
}

export function orNull(schema: FieldSchema): FieldSchema {
  const types: JsonType[] = [schema.type ?? []].flat();
  if (types.length === 0 || types.includes('null')) return schema;
  return {
    ...schema,
    type: [...types, 'null'],
    ...(schema.oneOf && { oneOf: [...schema.oneOf, { const: null, title: '' }] }),
  };
}

const widgets: Partial<Record<ValueKind, string>> = { enum: 'list', array: 'values', uuid: 'text', unknown: 'text' };

const messages: Partial<Record<ValueKind, string>> = {
  time: 'Enter a time, as in 09:30.',
  datetime: 'Enter a date and time with no zone, as in 2031-03-01T09:30.',
};

/** The control that a column gets when the form says no more. It does not yet allow NULL. */
export function controlOfColumn({ name, type }: Column): Control {
  const kind = wireKind(type);
  const isLong =
    kind === 'text' &&
    (longTexts.test(type.base) || (type.length ?? 0) > 500 || (!type.length && longNames.test(name)));
  const message = messages[kind];
  return {
    schema: schemas[kind](type),
    ui: { widget: isLong ? 'textarea' : (widgets[kind] ?? kind), ...(message && { message }) },
  };
}

export function cellOfColumn(column: Column, isKey: boolean): Pick<ColumnMeta, 'type' | 'plain'> {
  const names = isKey || /(^|_)(id|year|no|number|code|zip)$|Id$/i.test(column.name) || column.type.base === 'year';
  return { type: wireKind(column.type), ...(column.type.kind === 'integer' && names && { plain: true }) };
}

/** Text from XML as the column's wire value; nothing where the column could not hold it. */
export function typedValue(dialect: Dialect, { type }: Column, text: Json): Json | undefined {
  const value = tryParseValue(type, text);
  if (value === undefined || type.kind === 'json') return undefined;
  if (['text', 'enum', 'instant'].includes(wireKind(type))) return typeof text === 'number' ? String(text) : text;
  return dialect.decode(type, dialect.encode(type, value));
}

export function typedChoices(dialect: Dialect, column: Column | undefined, choices: Choice[]): Choice[] {
  const typed = choices.flatMap(({ value, label, color }) => {
    const own = column ? typedValue(dialect, column, value) : value;
    return own === undefined ? [] : [{ value: own, label, ...(color && { color }) }];
  });
  return uniqueBy(typed, ({ value }) => JSON.stringify(value));
}
