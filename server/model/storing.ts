import { isDamaged } from '../../shared/php-serialized.ts';
import { textOf, type Json } from '../../shared/values.ts';
import { ValidationError } from '../common/errors.ts';
import { dateFormOf } from '../database/date-forms.ts';
import type { Dialect } from '../database/dialect.ts';
import { withSpellingOf } from '../database/json-spelling.ts';
import { isDated, type Column } from '../database/schema.ts';
import type { Stored } from '../database/sql.ts';
import { assertFits, parseValue, ValueError } from '../database/values.ts';
import { toWire } from '../database/wire.ts';
import type { Snapshot } from '../orm/reader.ts';

function storedForm(dialect: Dialect, column: Column, value: Json, before: Snapshot | undefined): Stored {
  const { type } = column;
  if (column.generated) throw new ValueError('The database works this field out; it cannot be set.');
  if (type.kind === 'unknown' && !type.isTypable)
    throw new ValueError(`Values of the type ${type.base} cannot be changed here.`);
  // A JSON column that may not be NULL can still hold JSON's own null.
  const parsed = value === null && type.kind === 'json' && !column.nullable ? 'null' : parseValue(type, value);
  if (parsed === null && !column.nullable) throw new ValueError('This field is required.');
  assertFits(type, parsed);
  if (
    type.kind === 'text' &&
    typeof parsed === 'string' &&
    isDamaged(textOf(toWire(type, before?.get(column.name) ?? null)), parsed)
  )
    throw new ValueError('This is serialized by PHP, and its lengths or brackets no longer add up.');
  const held = before?.get(column.name);
  if (type.kind === 'json' && parsed !== null && typeof held === 'string')
    return dialect.encode(type, withSpellingOf(held, value));
  const dateForm = dialect.hasLooseDates && isDated(type) ? dateFormOf(before?.get(column.name)) : undefined;
  return dialect.encode(dateForm ? { ...type, dateForm } : type, parsed);
}

/** Checks every value against its column, and reports all the faults at once. */
export function storedValues(
  dialect: Dialect,
  values: Map<Column, Json>,
  before?: Snapshot,
  lax = false,
): Map<string, Stored> {
  const stored = new Map<string, Stored>();
  const problems = new Map<string, string>();
  for (const [column, value] of values) {
    try {
      stored.set(
        column.name,
        lax && value === null ? emptyStored(dialect, column) : storedForm(dialect, column, value, before),
      );
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      problems.set(column.name, error.message);
    }
  }
  if (problems.size > 0) throw new ValidationError(Object.fromEntries(problems));
  return stored;
}

export const isRequired = (column: Column): boolean => !column.nullable && !column.hasDefault && !column.generated;

/** What stands for "nothing" in a column: NULL where it may be, else what a lax MySQL would put there. */
export function emptyStored(dialect: Dialect, { type, nullable, defaultText }: Column): Stored {
  if (nullable) return null;
  if (isDated(type)) return dialect.noDate.slice(0, type.kind === 'date' ? 10 : undefined);
  if (defaultText !== undefined && type.kind !== 'text') return defaultText;
  if (type.kind === 'enum') return type.choices?.[0] ?? '';
  const empty: Partial<Record<string, Json>> = {
    text: '',
    time: '00:00:00',
    json: {},
    array: [],
    binary: { $base64: '' },
  };
  return dialect.encode(type, parseValue(type, empty[type.kind] ?? 0));
}
