import { createHash } from 'node:crypto';
import { textOf } from '../../../shared/values.ts';
import { readMoment, utcWall } from '../moments.ts';
import type { Stored } from '../sql.ts';
import { toWire } from '../wire.ts';

const JULIAN_DAY_OF_1970 = 2_440_587.5;
const LAST_JULIAN_DAY = 5_373_484;
const LAST_SECOND = 253_402_300_799;

/** A date kept as a number: a Julian day, or seconds or milliseconds since 1970, told apart by size. */
export function epochText(number: number): string {
  const isJulian = number > 0 && number <= LAST_JULIAN_DAY;
  const seconds = isJulian ? (number - JULIAN_DAY_OF_1970) * 86_400 : number;
  const date = new Date(Math.round(Math.abs(seconds) > LAST_SECOND ? seconds : seconds * 1000));
  return Number.isNaN(date.getTime()) ? String(number) : date.toISOString().slice(0, -1);
}

const patterns = new Map<string, RegExp>();

function compiled(pattern: string): RegExp {
  if (patterns.size > 1000) patterns.clear();
  const regExp = patterns.get(pattern) ?? new RegExp(pattern, 'u');
  patterns.set(pattern, regExp);
  return regExp;
}

/** What our SQL needs and SQLite lacks. They live in the connection, never in the user's file. */
export const sqliteFunctions = {
  backdesk_moment(value: Stored): string | null {
    const moment = readMoment(typeof value === 'number' ? epochText(value) : String(value));
    return moment ? utcWall(moment) : null;
  },
  backdesk_time: (value: Stored) => (value === null ? null : textOf(toWire({ kind: 'time', base: 'time' }, value))),
  backdesk_matches: (text: Stored, pattern: string) => (text === null ? null : +compiled(pattern).test(String(text))),
  backdesk_md5(value: Stored): string | null {
    if (value === null) return null;
    return createHash('md5')
      .update(Buffer.isBuffer(value) ? value : String(value))
      .digest('hex');
  },
};
