import { Temporal } from 'temporal-polyfill';
import { timeUnits, type SummaryReply, type TimeUnit } from '../../shared/replies.ts';
import { isDated, wireKind, type Expression } from '../database/schema.ts';
import { notSo, numberLiteral, sql, type Sql } from '../database/sql.ts';
import type { Input } from '../common/input.ts';
import { at } from '../common/lists.ts';
import { rowCount } from './directives/aggregate.ts';
import { isNull } from './field.ts';
import { bound } from './filters/bounds.ts';
import type { Plan } from './plan.ts';
import { fetchRows, fromClause } from './statement.ts';

const USUAL_POINTS = 60;
const MOST_POINTS = 400;

type Day = Temporal.PlainDate;

const yearsOf = (years: number) => ({
  length: { years },
  startOf: (day: Day) => Temporal.PlainDate.from({ year: day.year - (day.year % years), month: 1, day: 1 }),
});

const units: Record<TimeUnit, { length: Temporal.DurationLike; startOf: (day: Day) => Day }> = {
  day: { length: { days: 1 }, startOf: (day) => day },
  week: { length: { weeks: 1 }, startOf: (day) => day.subtract({ days: day.dayOfWeek - 1 }) },
  month: { length: { months: 1 }, startOf: (day) => day.with({ day: 1 }) },
  quarter: { length: { months: 3 }, startOf: (day) => day.with({ month: day.month - ((day.month - 1) % 3), day: 1 }) },
  year: yearsOf(1),
  decade: yearsOf(10),
  century: yearsOf(100),
};

/** The first day of each bucket that covers these days; nothing if they would be more than `most`. */
function bucketStarts(unit: TimeUnit, [first, last]: [Day, Day], most: number): Day[] | undefined {
  const { length, startOf } = units[unit];
  const starts: Day[] = [];
  for (let day = startOf(first); Temporal.PlainDate.compare(day, last) <= 0; day = day.add(length))
    if (starts.push(day) > most) return undefined;
  return starts;
}

/** The first and last day on which there is a match, in the user's zone. */
async function spanOf({ gate }: Plan, moment: Expression, where: Sql[], zone: string, by: Input) {
  const ends = (['min', 'max'] as const).map((which) => gate.dialect.extreme(which, moment));
  const row = at(await fetchRows(gate, { select: ends, from: fromClause(gate), where }), 0);
  const [first, last] = ends.map((end) => {
    const value = gate.dialect.decode(end.type, row(end));
    if (value === null) return undefined;
    if (typeof value !== 'string' || !/^\d{4}-\d\d-\d\d/.test(value))
      throw by.problem(`${JSON.stringify(value)} is not a date that can be charted. Filter it out.`);
    return wireKind(moment.type) === 'instant'
      ? Temporal.Instant.from(value).toZonedDateTimeISO(zone).toPlainDate()
      : Temporal.PlainDate.from(value.slice(0, 10));
  });
  return first && last && ([first, last] satisfies [Day, Day]);
}

/** The matches by buckets of time. Their edges are worked out here, so every database has the user's days. */
export async function summariseTime(plan: Plan, by: Input, asked: Input, zone: string): Promise<SummaryReply> {
  const { gate } = plan;
  const { dialect } = gate;
  const field = gate.field({ path: by.text(), input: by });
  if (field.shape !== 'column' || !isDated(field.expression.type)) throw by.problem('A time chart needs a date.');
  const wanted = asked.oneOf(['auto', ...timeUnits]);
  const moment = field.expression;
  const where = [...plan.conditions, notSo(isNull(dialect, moment))];
  const span = await spanOf(plan, moment, where, zone, by);
  if (!span) return { points: [], more: false };
  const unit =
    wanted === 'auto' ? (timeUnits.find((each) => bucketStarts(each, span, USUAL_POINTS)) ?? 'century') : wanted;
  const starts = bucketStarts(unit, span, MOST_POINTS);
  if (!starts)
    throw asked.problem(
      `That would be more than ${MOST_POINTS} points. Choose a longer unit, or a shorter period.`,
      'limit',
    );

  // Halving, so that a row meets nine comparisons and not four hundred.
  const placeAmong = (from: number, to: number): Sql => {
    if (to - from === 1) return numberLiteral(from);
    const middle = Math.floor((from + to) / 2);
    const isEarlier = bound(gate, moment, '<', by.holding(at(starts, middle).toString()), zone);
    return sql`case when ${isEarlier} then ${placeAmong(from, middle)} else ${placeAmong(middle, to)} end`;
  };
  const place = { sql: sql`(0 + ${placeAmong(0, starts.length)})`, type: dialect.types.integer };
  const [count, measure] = [rowCount(dialect), plan.aggregates[0]?.expression];
  const select = [place, count, ...(measure ? [measure] : [])];
  const rows = await fetchRows(gate, { select, from: fromClause(gate), where, groupByFirst: 1 });
  const byPlace = new Map(rows.map((row) => [Number(row(place)), row]));
  const points = starts.map((day, index) => {
    const row = byPlace.get(index);
    return {
      value: day.toString(),
      count: Number(row?.(count) ?? 0),
      ...(measure && { measure: row ? dialect.decode(measure.type, row(measure)) : null }),
    };
  });
  return { points, more: false, unit };
}
