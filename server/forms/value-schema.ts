import type { FieldSchema, JsonType } from '../../shared/metadata.ts';
import type { ValueKind } from '../../shared/values.ts';
import { wireKind, type Column, type ColumnType } from '../database/schema.ts';
import { orNull } from './column-controls.ts';

const formats: Partial<Record<ValueKind, string>> = { date: 'date', instant: 'date-time', uuid: 'uuid' };
const plainTypes: Partial<Record<ValueKind, JsonType>> = { float: 'number', boolean: 'boolean', binary: 'object' };

function shapeOfType(type: ColumnType): FieldSchema {
  const kind = wireKind(type);
  if (kind === 'json') return {};
  if (kind === 'array') return { type: 'array', items: type.element ? orNull(shapeOfType(type.element)) : {} };
  if (kind === 'enum')
    return { type: 'string', oneOf: type.choices?.map((choice) => ({ const: choice, title: choice })) };
  const isWide = !type.bounds?.every((each) => Number.isSafeInteger(Number(each)));
  if (kind === 'integer') return { type: isWide ? ['integer', 'string'] : 'integer' };
  return { type: plainTypes[kind] ?? 'string', ...(formats[kind] && { format: formats[kind] }) };
}

/** What reading a column gives. A form's schema says what it takes, which is more. */
export function shapeOf({ type, nullable }: Column): FieldSchema {
  return nullable ? orNull(shapeOfType(type)) : shapeOfType(type);
}
