// Numbers and dates as people write them. Each function gives every reading, and leaves the choice to its caller.
import type { ImportOptions } from '../../shared/imports.ts';
import { existsInCalendar } from '../database/moments.ts';

export type Readings<Key extends string> = Record<Key, string | undefined>;
export type DecimalMark = NonNullable<ImportOptions['decimal']>;
export type DateOrder = NonNullable<ImportOptions['dateOrder']>;

const LONGEST_SPELLING = 200;

const tidy = (text: string) => text.slice(0, LONGEST_SPELLING).normalize('NFKC').replace(/\s+/g, ' ').trim();

function numberPattern(mark: string, group: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?:[${group} '’]\\d{2,3})*[${group} '’]\\d{3}`;
  return new RegExp(`^([+-]?)(${grouped}|\\d*)(?:[${mark}](\\d*))?(e[+-]?\\d+)?$`, 'i');
}

const [withPoint, withComma] = [numberPattern('.', ','), numberPattern(',', '.')];

function digitsOf(text: string, pattern: RegExp): string | undefined {
  const [, sign = '', whole = '', fraction = '', exponent = ''] = pattern.exec(text) ?? [];
  if (whole + fraction === '') return undefined;
  return `${sign}${whole.replace(/\D/g, '') || '0'}${fraction && `.${fraction}`}${exponent}`;
}

export function numberReadings(written: string): Readings<DecimalMark> {
  if (written.length > LONGEST_SPELLING) return { point: written, comma: written };
  const text = tidy(written.replace(/\p{Sc}/gu, ''))
    .replace(/^\( ?(.*?) ?\)$/, '-$1')
    .replace(/^[−–-] ?/, '-')
    .replace(/^(\d.*)-$/, '-$1');
  return { point: digitsOf(text, withPoint), comma: digitsOf(text, withComma) };
}

const months = 'january february march april may june july august september october november december'.split(' ');
const two = (digits: string | number) => String(digits).padStart(2, '0');

export function readTime(written: string): string | undefined {
  const [, hours, minutes, seconds = '00', half] =
    /^(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?(?:([ap])\.?m\.?)?$/i.exec(tidy(written)) ?? [];
  if (hours === undefined || (half && Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hours;
  return `${two(hour)}:${minutes}:${seconds}`;
}

function dayOf(year = '', month = '', day = ''): string | undefined {
  const named = month.length >= 3 ? months.findIndex((name) => name.startsWith(month.toLowerCase())) + 1 : month;
  const date = `${year}-${two(named)}-${two(day)}`;
  return /^\d{4}-\d\d-\d\d$/.test(date) && existsInCalendar({ wall: `${date} 00:00:00`, dateOnly: true })
    ? date
    : undefined;
}

function dayReadings(text: string): Readings<DateOrder> {
  const parts = text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i, '')
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')
    .replace(/(?<=\d)(st|nd|rd|th)\b/i, '')
    .split(/[ ,./年月日-]+/)
    .filter(Boolean);
  const [first = '', second = '', third] = parts.length === 3 ? parts : [];
  const only = (date: string | undefined) => ({ dmy: date, mdy: date });
  if (first.length === 4 && /^\d+$/.test(first)) return only(dayOf(first, second, third));
  if (/^\D/.test(first)) return only(dayOf(third, first, second));
  // Where dots are written, the day comes first.
  if (/^\D/.test(second) || text.includes('.')) return only(dayOf(third, second, first));
  return { dmy: dayOf(third, second, first), mdy: dayOf(third, first, second) };
}

/** As `2031-03-01`, with `T09:30:00` and a zone where they are written. A year needs all four digits. */
export function dateReadings(written: string): Readings<DateOrder> {
  const [, day = '', clock, zone = ''] =
    /^(.*?)(?:(?:,? |T)(\d{1,2}:[\d:.]+(?: ?[ap]\.?m\.?)?) ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?)?$/i.exec(tidy(written)) ??
    [];
  const time = clock === undefined ? undefined : readTime(clock);
  const { dmy, mdy } = clock !== undefined && time === undefined ? dayReadings('') : dayReadings(day);
  const offset = zone
    .replace(/^[a-z]+$/i, 'Z')
    .replace(/^([+-]\d\d):?(\d\d)?$/, (_, hours, minutes = '00') => `${hours}:${minutes}`);
  const withTime = (date: string | undefined) => date && (time ? `${date}T${time}${offset}` : date);
  return { dmy: withTime(dmy), mdy: withTime(mdy) };
}

/** Gathers which ways of reading a file's values prove: those under which alone some value makes sense. */
export class Proof<Key extends string> {
  readonly #keys: readonly Key[];
  readonly #proven = new Set<Key>();

  constructor(keys: readonly Key[]) {
    this.#keys = keys;
  }

  add(readings: Readings<Key>): void {
    const [only, other] = this.#keys.filter((key) => readings[key] !== undefined);
    if (only !== undefined && other === undefined) this.#proven.add(only);
  }

  /** Nothing where the values prove none, or contradict each other. */
  get result(): Key | undefined {
    return this.#proven.size === 1 ? [...this.#proven][0] : undefined;
  }
}
