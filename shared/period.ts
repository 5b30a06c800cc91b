import { Temporal } from 'temporal-polyfill';

type Moment = Temporal.ZonedDateTime;

/** Half-open: `from` is inside and `before` is not. */
export interface Period {
  from: Moment;
  before: Moment;
}

export class PeriodError extends Error {
  readonly part: 'value' | 'range';

  constructor(part: 'value' | 'range', message: string) {
    super(message);
    this.part = part;
  }
}

type CalendarUnit = 'days' | 'weeks' | 'months' | 'years';

const calendarPresets = new Map<string, [unit: CalendarUnit, offset: number]>([
  ['today', ['days', 0]],
  ['yesterday', ['days', -1]],
  ['thisWeek', ['weeks', 0]],
  ['lastWeek', ['weeks', -1]],
  ['thisMonth', ['months', 0]],
  ['lastMonth', ['months', -1]],
  ['thisYear', ['years', 0]],
  ['lastYear', ['years', -1]],
]);

export const periodPresets = ['now', ...calendarPresets.keys()];

// The sign is optional because a "+" in a URL arrives as a space.
const spanPattern = /^([+-]?)\s*(\d{1,9})\s*(second|minute|hour|day|week|month|year)s?$/i;
const datePattern = /^\d{4}-\d{2}-\d{2}$/;

const isTooFar = ({ year }: Moment) => year < 1 || year > 9999;
const tooFar = (part: 'value' | 'range', text: string) =>
  new PeriodError(part, `"${text}" reaches outside the years 1 to 9999.`);

/** The stretch of time that `value` and `range` name, in the zone of `now`. Weeks start on Monday. */
export function resolvePeriod(value: string, range: string | undefined, now: Moment): Period {
  const { start, end } = locate(value.trim(), now);
  const other = range === undefined ? end : shift(start, range.trim(), 'range');
  if (isTooFar(start) || isTooFar(other)) throw tooFar('value', value);
  const forward = Temporal.ZonedDateTime.compare(start, other) <= 0;
  return forward ? { from: start, before: other } : { from: other, before: start };
}

/** Where a value starts, and its other end when no range is given. */
function locate(value: string, now: Moment): { start: Moment; end: Moment } {
  if (value === 'now') return { start: now, end: now.subtract({ hours: 1 }) };
  const preset = calendarPresets.get(value);
  if (preset) {
    const [unit, offset] = preset;
    return wholeUnit(firstDayOf(unit, now.toPlainDate()).add({ [unit]: offset }), unit, now.timeZoneId);
  }
  if (datePattern.test(value)) return wholeUnit(parseDate(value), 'days', now.timeZoneId);
  if (spanPattern.test(value)) return { start: shift(now, value, 'value'), end: now };
  const presets = ['null', 'defined', ...periodPresets].join(', ');
  throw new PeriodError(
    'value',
    `"${value}" is not a period. Use a span such as -3hour, a date, or one of: ${presets}.`,
  );
}

// Counted in calendar days, because a day with a clock change is not 24 hours long.
function wholeUnit(first: Temporal.PlainDate, unit: CalendarUnit, zone: string) {
  return { start: first.toZonedDateTime(zone), end: first.add({ [unit]: 1 }).toZonedDateTime(zone) };
}

function firstDayOf(unit: CalendarUnit, day: Temporal.PlainDate): Temporal.PlainDate {
  if (unit === 'weeks') return day.subtract({ days: day.dayOfWeek - 1 });
  if (unit === 'months') return day.with({ day: 1 });
  return unit === 'years' ? day.with({ month: 1, day: 1 }) : day;
}

function parseDate(text: string): Temporal.PlainDate {
  try {
    return Temporal.PlainDate.from(text);
  } catch {
    throw new PeriodError('value', `"${text}" is not a day of the calendar.`);
  }
}

function shift(moment: Moment, span: string, part: 'value' | 'range'): Moment {
  const [, sign, amount, unit] = spanPattern.exec(span) ?? [];
  if (!unit)
    throw new PeriodError(part, `"${span}" is not a span. Write a number and a unit, as in +1month or -3hour.`);
  const length = { [`${unit.toLowerCase()}s`]: Number(`${sign}${amount}`) };
  // A day that a clock change makes start at 01:00 is still followed by one that starts at midnight.
  const isInWholeDays = /^[dwy]|^mo/i.test(unit) && moment.equals(moment.startOfDay());
  let shifted: Moment;
  try {
    shifted = isInWholeDays ? moment.toPlainDate().add(length).toZonedDateTime(moment.timeZoneId) : moment.add(length);
  } catch {
    throw tooFar(part, span);
  }
  if (isTooFar(shifted)) throw tooFar(part, span);
  return shifted;
}
