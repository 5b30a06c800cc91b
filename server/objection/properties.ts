// A row's values on their way into an application's class, and back out of it.
import type { Knex } from 'knex';
import { isJsonObject, isRecord, textOf, type Json } from '../../shared/values.ts';
import { BackdeskError, ValidationError } from '../common/errors.ts';
import { isJson } from '../common/input.ts';
import { capitalise } from '../common/naming.ts';
import { momentFor } from '../database/moments.ts';
import { survivesFloat } from '../database/numbers.ts';
import { wireKind, type Column } from '../database/schema.ts';
import { fromCompiled, sql, type Sql, type Stored } from '../database/sql.ts';
import { parseValue } from '../database/values.ts';
import { isStored, toWire } from '../database/wire.ts';
import type { ApplicationClass, Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { isClosedTo, propertySchema, typesOf } from './json-schema.ts';

/** A stored value as the class's jsonSchema types it: our decimals are text, and a flag may be a number. */
function asProperty(value: Json, { type }: Column, schema: Record<string, unknown> = {}): unknown {
  const types = typesOf(schema);
  if (type.kind === 'binary' && isJsonObject(value)) return Buffer.from(textOf(value.$base64), 'base64');
  if (typeof value === 'number') return types.includes('boolean') && !types.includes('integer') ? value !== 0 : value;
  if (typeof value !== 'string') return value;
  if (schema.format === 'date-time' && wireKind(type) === 'datetime') return `${value}Z`;
  if (types.includes('string')) return value;
  if (types.includes('object') || types.includes('array')) return toWire({ kind: 'json', base: 'json' }, value);
  return (types.includes('number') || types.includes('integer')) && survivesFloat(value) ? Number(value) : value;
}

/** The properties for these values. A column that the class would refuse passes by it. */
export function propertiesOf(entity: Entity, application: ApplicationClass, values: Snapshot): Map<Column, unknown> {
  const properties = new Map<Column, unknown>();
  for (const [name, stored] of values) {
    const [column, property] = [entity.columns.get(name), application.propertyOf(name)];
    if (!column || isClosedTo(application.Model, property)) continue;
    properties.set(
      column,
      asProperty(application.dialect.decode(column.type, stored), column, propertySchema(application.Model, property)),
    );
  }
  return properties;
}

/** Equal for a value and the forms that Objection gives it on its way to the database. */
export function spellingOf(value: unknown): string {
  if (typeof value === 'bigint' || typeof value === 'boolean') return String(Number(value));
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

export const isRaw = (value: unknown): value is Knex.Raw => isRecord(value) && typeof value.toSQL === 'function';

/** What a hook has made, to be written as the application's Knex would write it. */
export function madeValue({ dialect }: ApplicationClass, { type }: Column, value: unknown): Stored | Sql {
  if (isRaw(value)) return sql`(${fromCompiled(value.toSQL())})`;
  if (value instanceof Date) return dialect.encode(type, parseValue(type, momentFor(type, value)));
  if (typeof value === 'boolean') return dialect.encode(type, value);
  if (Number.isSafeInteger(value) && type.kind === 'integer') return BigInt(Number(value));
  if (isStored(value)) return value;
  return type.kind === 'array' && isJson(value) ? dialect.encode(type, parseValue(type, value)) : JSON.stringify(value);
}

const asSentence = (message: unknown) => capitalise(String(message)).replace(/(?<![.!?])$/, '.');

/** Objection's ValidationError as ours, with each message at its column's field. Any other error passes through. */
export function refusalOfClass(entity: Entity, application: ApplicationClass, error: unknown): unknown {
  if (!(error instanceof Error) || error.name !== 'ValidationError' || error instanceof BackdeskError) return error;
  const data: unknown = Reflect.get(error, 'data');
  const fields = Object.entries(isRecord(data) ? data : {}).map(([path, faults]) => {
    const [property = path] = path.split(/[.[]/);
    const [fault]: unknown[] = [faults].flat();
    const { keyword, message } = isRecord(fault) ? fault : { keyword: undefined, message: fault };
    const column = [...entity.columns.keys()].find((name) => application.propertyOf(name) === property);
    const isMissing = keyword === 'required' && property === path;
    return [
      column ?? property,
      isMissing ? 'This field is required.' : asSentence(property === path ? message : `${path} ${String(message)}`),
    ];
  });
  return new ValidationError(fields.length > 0 ? Object.fromEntries(fields) : error.message);
}
