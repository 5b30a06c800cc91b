import { createHash } from 'node:crypto';
import { textOf } from '../../../shared/values.ts';
import { epochText } from '../date-forms.ts';
import { readMoment, utcWall } from '../moments.ts';
import type { Stored } from '../sql.ts';
import { toWire } from '../wire.ts';

const patterns = new Map<string, RegExp>();

function compiled(pattern: string): RegExp {
  if (patterns.size > 1000) patterns.clear();
  const regExp = patterns.get(pattern) ?? new RegExp(pattern, 'u');
  patterns.set(pattern, regExp);
  return regExp;
}

/** Letter for letter, as the other databases do it: ß stays ß. */
function inCase(text: Stored, change: (letter: string) => string): string | null {
  return text === null
    ? null
    : String(text).replace(/./gsu, (letter) => (change(letter).length === letter.length ? change(letter) : letter));
}

/** What our SQL needs and SQLite lacks. They live in the connection, never in the user's file. */
export const sqliteFunctions = {
  backdesk_moment(value: Stored): string | null {
    const moment = readMoment(typeof value === 'number' ? epochText(value) : String(value));
    return moment ? utcWall(moment) : null;
  },
  backdesk_time: (value: Stored) => (value === null ? null : textOf(toWire({ kind: 'time', base: 'time' }, value))),
  backdesk_matches: (text: Stored, pattern: string) => (text === null ? null : +compiled(pattern).test(String(text))),
  /** As the decimal that it stands for: 2.675 is a little less as a float, and still rounds up. */
  backdesk_round(value: Stored, places: number): number | null {
    if (value === null) return null;
    const shifted = Number((Math.abs(Number(value)) * 10 ** places).toPrecision(15));
    return (Math.sign(Number(value)) * Math.round(shifted)) / 10 ** places + 0;
  },
  backdesk_digits: (value: Stored, places: number) => (value === null ? null : Number(value).toFixed(places)),
  backdesk_lower: (text: Stored) => inCase(text, (letter) => letter.toLowerCase()),
  backdesk_upper: (text: Stored) => inCase(text, (letter) => letter.toUpperCase()),
  backdesk_md5(value: Stored): string | null {
    if (value === null) return null;
    return createHash('md5')
      .update(Buffer.isBuffer(value) ? value : String(value))
      .digest('hex');
  },
};
