/** Anything that JSON can carry. */
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

export type JsonObject = Record<string, Json>;

export type Scalar = string | number | boolean;

/** How a column's values behave, whatever the database calls its type. */
export type ValueKind =
  | 'text'
  | 'integer'
  | 'decimal'
  | 'float'
  | 'boolean'
  | 'date'
  | 'time'
  /** A wall-clock date and time with no zone; never shifted. */
  | 'datetime'
  /** A moment in time; ISO 8601 in UTC on the wire. */
  | 'instant'
  | 'uuid'
  | 'enum'
  | 'json'
  | 'array'
  | 'binary'
  /** A type that we cannot write; it is shown as text. */
  | 'unknown';

/** What a path that ends at a to-one relation selects. */
export type RecordReference = { $id: string | null; $label: string };

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isJsonObject(value: Json | undefined): value is JsonObject {
  return isRecord(value);
}

/** A value as plain text: strings as they are, nothing for NULL, JSON for the rest. */
export function textOf(value: Json | undefined): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** What a filter takes for a selected value: of a related record, its id. */
export function idOrValue(value: Json = null): Json {
  return isJsonObject(value) && '$id' in value ? (value.$id ?? null) : value;
}

/** Those of Mantine. */
export const colorNames = [
  'gray',
  'red',
  'pink',
  'grape',
  'violet',
  'indigo',
  'blue',
  'cyan',
  'teal',
  'green',
  'lime',
  'yellow',
  'orange',
] as const;
export type ColorName = (typeof colorNames)[number];

export interface Choice {
  value: Json;
  label: string;
  color?: ColorName;
  /** A second line, which tells records of one label apart. */
  note?: string;
  /** How many rows hold the value, where choices are a column's own values. */
  count?: number;
}
