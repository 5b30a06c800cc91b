import { Temporal } from 'temporal-polyfill';
import type { Json } from '../../shared/values.ts';
import { trimZeros } from './numbers.ts';
import { wireKind, type ColumnType } from './schema.ts';

/** A date and time as written: `wall` is `2031-03-01 09:30:00.5`, and `offset` its zone if it names one. */
export interface Moment {
  wall: string;
  offset?: string;
  dateOnly: boolean;
}

const momentPattern =
  /^(\d{4}-\d{2}-\d{2})(?:[T ](\d{2}:\d{2})(?::(\d{2})(?:\.(\d{1,9}))?)?\s?(Z|[+-]\d{2}(?::?\d{2}){0,2})?)?$/i;

export function readMoment(text: string): Moment | undefined {
  const [, date, minutes, seconds = '00', fraction = '', offset] = momentPattern.exec(text) ?? [];
  if (!date) return undefined;
  return { wall: `${date} ${minutes ?? '00:00'}:${seconds}${fractionText(fraction)}`, offset, dateOnly: !minutes };
}

export function fractionText(digits: string): string {
  const kept = trimZeros(digits);
  return kept ? `.${kept}` : '';
}

/** Rules out 30 February, 25 o'clock and the year 0. */
export function existsInCalendar({ wall }: Moment): boolean {
  // Every month has these days, and asking Date is slow.
  if (/^(?!0000)\d{4}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8]) ([01]\d|2[0-3]):[0-5]\d:[0-5]\d/.test(wall)) return true;
  const iso = wall.slice(0, 19).replace(' ', 'T');
  const date = new Date(`${iso}Z`);
  return !iso.startsWith('0000') && !Number.isNaN(date.getTime()) && date.toISOString().startsWith(iso);
}

/** The wall time in UTC. Plain arithmetic, since every instant of every row passes through here. */
export function utcWall({ wall, offset = 'Z' }: Moment): string {
  if (offset === 'Z' || offset === '+00') return wall;
  const [hours = 0, minutes = 0, seconds = 0] = (offset.match(/\d{2}/g) ?? []).map(Number);
  const ahead = (offset.startsWith('-') ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds);
  const time = Date.parse(`${wall.slice(0, 19).replace(' ', 'T')}Z`);
  if (ahead === 0 || Number.isNaN(time)) return wall;
  return new Date(time - ahead * 1000).toISOString().slice(0, -5).replace('T', ' ') + wall.slice(19);
}

/** The same instant on another zone's clocks. */
export function shiftWall(wall: string, from: string, to: string): string {
  return from === to ? wall : wallOf(Temporal.PlainDateTime.from(wall).toZonedDateTime(from).withTimeZone(to));
}

export function wallOf(moment: Temporal.ZonedDateTime): string {
  return moment.toPlainDateTime().toString().replace('T', ' ');
}

export function isTimeZone(zone: string): boolean {
  try {
    return Temporal.Now.zonedDateTimeISO(zone).timeZoneId !== '';
  } catch {
    return false;
  }
}

/** A moment as a column of this type takes it. Zoneless columns get UTC. */
export function momentFor(type: ColumnType, moment: Date): Json {
  // Cut to what the column keeps, since a save refuses to round.
  const step = 10 ** Math.max(3 - (type.secondPlaces ?? 3), 0);
  const iso = new Date(Math.floor(moment.getTime() / step) * step).toISOString().replace('.000Z', 'Z');
  if (type.kind === 'integer') return Math.floor(moment.getTime() / 1000);
  if (type.kind === 'date') return iso.slice(0, 10);
  return wireKind(type) === 'instant' ? iso : iso.slice(0, -1);
}
