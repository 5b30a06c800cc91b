// SQLite has no date type, and an integer or text column may hold dates anywhere. Each application has its own form.
import { readMoment } from './moments.ts';
import type { DateForm } from './schema.ts';
import type { Stored } from './sql.ts';

const JULIAN_DAY_OF_1970 = 2_440_587.5;
const LAST_JULIAN_DAY = 5_373_484;
const LAST_SECOND = 253_402_300_799;
const DAY = 86_400_000;

/** Numbers are told apart by size. */
export function formOfNumber(number: number): DateForm {
  if (number > 0 && number <= LAST_JULIAN_DAY) return 'julian';
  return Math.abs(number) > LAST_SECOND ? 'milliseconds' : 'seconds';
}

export function epochText(number: number, form = formOfNumber(number)): string {
  const date = new Date(
    Math.round(form === 'julian' ? (number - JULIAN_DAY_OF_1970) * DAY : form === 'seconds' ? number * 1000 : number),
  );
  return Number.isNaN(date.getTime()) ? String(number) : date.toISOString().slice(0, -1);
}

const layout = /^[\d-]{10}(?:([T ])\d\d:\d\d(?::\d\d)?(\.\d+)?(\s?(?:Z|[+-]\d\d(?::?\d\d)?))?)?$/i;

/** Nothing for a value that is no date, or for 0, which says "none". */
export function dateFormOf(stored: Stored | undefined): DateForm | undefined {
  if (typeof stored === 'number' || typeof stored === 'bigint')
    return Number(stored) === 0 ? undefined : formOfNumber(Number(stored));
  if (typeof stored !== 'string' || !readMoment(stored)) return undefined;
  const [, separator, fraction = '', zone = ''] = layout.exec(stored) ?? [];
  return separator
    ? `2000-01-01${separator}00:00:00${(fraction + zone).replace(/\d/g, '0').replace('-', '+')}`
    : '2000-01-01';
}

/** A wall time in UTC, `2031-03-01 09:30:00.5` or a bare date, in that form. No digit is dropped. */
export function inDateForm(wall: string, form: DateForm): Stored {
  const [date = '', time = '00:00:00'] = wall.split(' ');
  const [clock = time, digits = ''] = time.split('.');
  const milliseconds = Date.parse(`${date}T${clock}Z`) + Number(`0.${digits}`) * 1000;
  if (form === 'julian') return milliseconds / DAY + JULIAN_DAY_OF_1970;
  if (form === 'seconds' || form === 'milliseconds') {
    const count = form === 'seconds' ? milliseconds / 1000 : milliseconds;
    return Number.isInteger(count) ? BigInt(count) : count;
  }
  const [, separator, fraction = '.', zone = ''] = layout.exec(form) ?? [];
  if (!separator) return time === '00:00:00' ? date : wall;
  const places = digits.padEnd(fraction.length - 1, '0');
  return `${date}${separator}${clock}${places && `.${places}`}${zone}`;
}
