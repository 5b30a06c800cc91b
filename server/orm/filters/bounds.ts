import { Temporal } from 'temporal-polyfill';
import { existsInCalendar, readMoment, wallOf } from '../../database/moments.ts';
import { isDated, isMoment, wireKind, type ColumnType, type Expression } from '../../database/schema.ts';
import { NEVER, sql, type Sql } from '../../database/sql.ts';
import type { Input } from '../../common/input.ts';
import { isNull } from '../field.ts';
import type { Gate } from '../gate.ts';
import { compare, readValue, type Inequality } from './comparisons.ts';

/** A moment as the column's own clock shows it. A zoneless column is on the user's clock. */
export function onColumnClock(type: ColumnType, moment: Temporal.ZonedDateTime): string {
  const shown = wireKind(type) === 'instant' ? moment.withTimeZone(type.storedZone ?? 'UTC') : moment;
  // A change of zone may carry a bound past the years that databases can read.
  if (shown.year > 9999) return '9999-12-31 23:59:59.999999';
  return shown.year < 1 ? '0001-01-01 00:00:00' : wallOf(shown);
}

/** The day that a bare date names, where the column holds times within days. */
export function wholeDay({ type }: Expression, input: Input): Temporal.PlainDate | undefined {
  const moment = typeof input.value === 'string' && isMoment(type) ? readMoment(input.value.trim()) : undefined;
  return moment?.dateOnly && existsInCalendar(moment) ? Temporal.PlainDate.from(moment.wall) : undefined;
}

/** Compares with a user's bound. A bare date stands for that whole day in the zone. */
export function bound(gate: Gate, expression: Expression, operator: Inequality, input: Input, zone: string): Sql {
  const { type } = expression;
  const clockZone = wireKind(type) === 'instant' ? zone : 'UTC';
  const day = wholeDay(expression, input);
  if (day) {
    const edge = (operator === '<=' || operator === '>' ? day.add({ days: 1 }) : day).toZonedDateTime(clockZone);
    const isUpper = operator.startsWith('<');
    if (edge.year <= 9999) return compare(gate, expression, isUpper ? '<' : '>=', onColumnClock(type, edge));
    return isUpper ? sql`not (${isNull(gate.dialect, expression)})` : NEVER;
  }
  const value = readValue(type, input);
  const written = isDated(type) && typeof input.value === 'string' ? readMoment(input.value.trim()) : undefined;
  if (wireKind(type) !== 'instant' || !written || written.offset) return compare(gate, expression, operator, value);
  const moment = Temporal.PlainDateTime.from(written.wall).toZonedDateTime(zone);
  return compare(gate, expression, operator, onColumnClock(type, moment));
}
