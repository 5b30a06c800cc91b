import { quotingLongNumbers } from '../../shared/json-numbers.ts';
import type { Json, ValueKind } from '../../shared/values.ts';
import { existsInCalendar, fractionText, readMoment, shiftWall, utcWall } from './moments.ts';
import { atScale, plainDigits, wireInteger } from './numbers.ts';
import { wireKind, type ColumnType } from './schema.ts';
import type { Stored } from './sql.ts';

type Decoder = (text: string, type: ColumnType) => Json;

const booleans = new Map(Object.entries({ 1: true, 0: false, true: true, false: false, t: true, f: false }));

const wholeSeconds = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/;

function decodeNumber(text: string): Json {
  const number = Number(text);
  if (Number.isSafeInteger(number) && String(number) === text) return number;
  if (/^-?\d+$/.test(text)) return wireInteger(text);
  return plainDigits(text) === undefined ? text : Number(text);
}

function decodeMoment(text: string, type: ColumnType): Json {
  // The usual spelling, which an export may hold a million of.
  if (wireKind(type) === 'datetime' && wholeSeconds.test(text)) return `${text.slice(0, 10)}T${text.slice(11)}`;
  const moment = readMoment(text);
  if (!moment) return text;
  if (type.kind === 'date') return moment.wall.endsWith(' 00:00:00') ? moment.wall.slice(0, 10) : text;
  if (wireKind(type) === 'datetime') return utcWall(moment).replace(' ', 'T');
  if (!existsInCalendar(moment)) return text;
  const wall = type.storedZone && !moment.offset ? shiftWall(moment.wall, type.storedZone, 'UTC') : utcWall(moment);
  return `${wall.replace(' ', 'T')}Z`;
}

function decodeJson(text: string): Json {
  try {
    const value: Json = JSON.parse(text);
    const quoted = quotingLongNumbers(text);
    return quoted === text ? value : JSON.parse(quoted);
  } catch {
    return text;
  }
}

const decoders = new Map<string, Decoder>(
  Object.entries({
    integer: decodeNumber,
    float: (text) => (Number.isFinite(Number(plainDigits(text))) ? Number(text) : text),
    decimal: (text, { scale }) => atScale(text, scale),
    boolean: (text) => booleans.get(text) ?? decodeNumber(text),
    date: decodeMoment,
    datetime: decodeMoment,
    instant: decodeMoment,
    time: (text) =>
      text.replace(/^\d\d:\d\d$/, '$&:00').replace(/\.(\d+)$/, (_, digits: string) => fractionText(digits)),
    json: decodeJson,
  } satisfies Partial<Record<ValueKind, Decoder>>),
);

/** The wire form of a stored value. One that does not suit its column's type comes through as it is. */
export function toWire(type: ColumnType, stored: Stored): Json {
  if (stored === null) return null;
  if (typeof stored === 'object') return { $base64: stored.toString('base64') };
  const decode = decoders.get(type.kind);
  return decode ? decode(String(stored), type) : String(stored);
}

export function isStored(value: unknown): value is Stored {
  const type = typeof value;
  return type === 'string' || value === null || type === 'number' || type === 'bigint' || Buffer.isBuffer(value);
}

/** Stored values as JSON, without loss: for cursors and history. */
export function packStored(stored: Stored): Json {
  if (typeof stored === 'string') return stored;
  if (Buffer.isBuffer(stored)) return ['bytes', stored.toString('base64')];
  if (typeof stored === 'bigint') return ['integer', String(stored)];
  return typeof stored === 'number' && !Number.isFinite(stored) ? ['float', String(stored)] : stored;
}

export function unpackStored(packed: unknown): Stored {
  if (packed === null || typeof packed === 'string' || typeof packed === 'number') return packed;
  const [tag, text]: unknown[] = Array.isArray(packed) ? packed : [];
  if (typeof text === 'string') {
    if (tag === 'bytes') return Buffer.from(text, 'base64');
    if (tag === 'integer') return BigInt(text);
    if (tag === 'float') return Number(text);
  }
  throw new TypeError('Not a packed value.');
}

/** Equal for equal tuples. It is their packed values as JSON, written without the library where they are plain. */
export function storedKey(tuple: readonly Stored[]): string {
  const [only] = tuple;
  const isPlain = tuple.length === 1 && typeof only === 'string' && /^[\w-]*$/.test(only);
  return isPlain ? `["${only}"]` : JSON.stringify(tuple.map(packStored));
}
