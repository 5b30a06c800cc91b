import { isJsonObject, type Json, type ValueKind } from '../../shared/values.ts';
import { quoted, suggest } from '../common/naming.ts';
import { existsInCalendar, fractionText, readMoment, shiftWall, utcWall } from './moments.ts';
import { plainDigits } from './numbers.ts';
import { wireKind, type ColumnType } from './schema.ts';

/**
 * A checked value in the one spelling that dialects take: exact numbers as plain digits, timestamps
 * as `2031-03-01 09:30:00` on the column's own clock, JSON as its text.
 */
export type Value = string | number | boolean | Buffer | null | Value[];

/** The message says what is wrong with the value; the caller adds where it stood. */
export class ValueError extends Error {}

type Parser = (input: Json, type: ColumnType) => Value | undefined;

const MAX_NUMBER_LENGTH = 2000;
const booleanWords = new Map(Object.entries({ true: true, false: false, 1: true, 0: false }));

const asText = (input: Json) => (typeof input === 'string' || typeof input === 'number' ? String(input) : undefined);

function parseDigits(input: Json): string | undefined {
  const text = typeof input === 'boolean' ? String(Number(input)) : asText(input);
  if (typeof input === 'number' && Number.isInteger(input) && !Number.isSafeInteger(input)) {
    throw new ValueError(`${input} is too large to be exact as a JSON number; send its digits as a string.`);
  }
  return text === undefined || text.length > MAX_NUMBER_LENGTH ? undefined : plainDigits(text);
}

function parseMoment(input: Json, type: ColumnType): string | undefined {
  const moment = typeof input === 'string' ? readMoment(input.trim()) : undefined;
  if (!moment || !existsInCalendar(moment)) return undefined;
  if (type.kind === 'date') return moment.dateOnly ? moment.wall.slice(0, 10) : undefined;
  if (wireKind(type) === 'instant') {
    // A change of zone may carry it out of the years 1 to 9999.
    const inUtc = readMoment(utcWall(moment));
    return inUtc && existsInCalendar(inUtc) ? shiftWall(inUtc.wall, 'UTC', type.storedZone ?? 'UTC') : undefined;
  }
  if (moment.offset) throw new ValueError(`${quoted(input)} names a zone, but this field holds times without one.`);
  return moment.wall;
}

function parseTime(input: Json): string | undefined {
  // MySQL keeps durations in TIME columns, so hours may pass 24 or be negative.
  const [, minutes, seconds = '00', fraction = ''] =
    /^(-?\d{2,3}:[0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?$/.exec(asText(input) ?? '') ?? [];
  return minutes && `${minutes}:${seconds}${fractionText(fraction)}`;
}

function parseChoice(input: Json, { choices = [] }: ColumnType): string | undefined {
  const text = asText(input);
  if (text === undefined || choices.includes(text)) return text;
  throw new ValueError(`${quoted(input)} is not one of the allowed values.${suggest(text, choices)}`);
}

function parseBinary(input: Json): Buffer | undefined {
  const base64 = isJsonObject(input) ? input.$base64 : undefined;
  return typeof base64 === 'string' && /^[\w+/-]*={0,2}$/.test(base64) ? Buffer.from(base64, 'base64') : undefined;
}

function parseList(input: Json, type: ColumnType): Value[] | undefined {
  const { element } = type;
  if (!Array.isArray(input) || !element) return undefined;
  return input.map((item) => parseValue(Array.isArray(item) && element.kind !== 'json' ? type : element, item));
}

const kinds: Record<ValueKind, [expected: string, parse: Parser]> = {
  text: ['text', asText],
  unknown: ['text', asText],
  integer: ['a number', parseDigits],
  decimal: ['a number', parseDigits],
  float: [
    'a number',
    (input) => {
      const number = Number(plainDigits((asText(input) ?? '').slice(0, MAX_NUMBER_LENGTH)));
      return Number.isFinite(number) ? number : undefined;
    },
  ],
  boolean: ['true or false', (input) => (typeof input === 'boolean' ? input : booleanWords.get(asText(input) ?? ''))],
  date: ['a date such as 2031-03-01', parseMoment],
  time: ['a time such as 09:30:00', parseTime],
  datetime: ['a date and time such as 2031-03-01T09:30:00', parseMoment],
  instant: ['a date and time such as 2031-03-01T09:30:00Z', parseMoment],
  uuid: [
    'a UUID',
    (input) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.exec(asText(input)?.trim().toLowerCase() ?? '')?.[0],
  ],
  enum: ['text', parseChoice],
  json: ['JSON', (input) => JSON.stringify(input)],
  array: ['a list', parseList],
  binary: ['binary data written as {"$base64": "..."}', parseBinary],
};

/** Reads a wire value for a column of this type, or throws a ValueError. */
export function parseValue(type: ColumnType, input: Json): Value {
  if (input === null) return null;
  const [expected, parse] = kinds[type.kind];
  const value = parse(input, type);
  if (value === undefined) throw new ValueError(`${quoted(input)} is not ${expected}.`);
  return value;
}

/** The value, or nothing where a column of this type cannot hold such a thing. */
export function tryParseValue(type: ColumnType, input: Json): Value | undefined {
  try {
    return parseValue(type, input);
  } catch (error) {
    if (error instanceof ValueError) return undefined;
    throw error;
  }
}

/** Refuses a value that the database would cut, round or reject. */
export function assertFits(type: ColumnType, value: Value): void {
  if (Array.isArray(value)) {
    for (const item of value) assertFits(Array.isArray(item) ? type : (type.element ?? type), item);
  }
  if (typeof value !== 'string') return;
  const problem = misfit(type, value);
  if (problem) throw new ValueError(problem);
}

function misfit(type: ColumnType, text: string): string | undefined {
  const { kind, length, precision, scale, bounds, secondPlaces } = type;
  if (secondPlaces !== undefined && (text.split('.')[1] ?? '').length > secondPlaces) {
    return secondPlaces === 0 ? 'Enter whole seconds.' : `Enter at most ${secondPlaces} decimal places of a second.`;
  }
  if (kind === 'text' && length !== undefined && text.length > length && Array.from(text).length > length) {
    return `Enter at most ${length} characters.`;
  }
  if (kind === 'integer') {
    if (text.includes('.')) return 'Enter a whole number.';
    const number = text.length < 16 ? Number(text) : BigInt(text);
    if (bounds && (number < bounds[0] || number > bounds[1])) {
      return `Enter a number from ${bounds[0]} to ${bounds[1]}.`;
    }
  }
  if (kind !== 'decimal' || precision === undefined || scale === undefined) return undefined;
  const [whole = '', fraction = ''] = text.replace(/^-?0?/, '').split('.');
  const step = '0'.repeat(Math.max(-scale, 0));
  if (step && (fraction || (whole && !whole.endsWith(step)))) return `Enter a multiple of 1${step}.`;
  if (fraction.length > Math.max(scale, 0)) return `Enter at most ${scale} decimal places.`;
  return whole.length > Math.max(precision - scale, 0)
    ? `Enter at most ${precision - scale} digits before the decimal point.`
    : undefined;
}
