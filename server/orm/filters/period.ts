import { PeriodError, periodPresets, resolvePeriod, type Period } from '../../../shared/period.ts';
import { isDated, type Expression } from '../../database/schema.ts';
import { allOf, anyOf, NEVER, notSo, type Sql } from '../../database/sql.ts';
import type { Input } from '../../common/input.ts';
import { suggest } from '../../common/naming.ts';
import { isNull } from '../field.ts';
import type { Gate } from '../gate.ts';
import { onColumnClock } from './bounds.ts';
import { compare, zoneOf } from './comparisons.ts';
import { fieldOptions, type FilterType } from './filter-type.ts';

function readPeriod(gate: Gate, options: Input): Period {
  const now = gate.reader.now().toZonedDateTimeISO(zoneOf(gate, options));
  try {
    return resolvePeriod(options.at('value').text(), options.at('range').optionalText(), now);
  } catch (error) {
    if (!(error instanceof PeriodError)) throw error;
    const input = options.at(error.part);
    const isName = error.part === 'value' && !/\d/.test(input.text());
    throw input.problem(error.message + (isName ? suggest(input.text(), ['null', 'defined', ...periodPresets]) : ''));
  }
}

/** A date counts when any part of its day lies in the period. */
function daysWithin(gate: Gate, date: Expression, { from, before }: Period): Sql {
  const last = before.subtract({ nanoseconds: 1 });
  const [firstDay, lastDay] = [from.toPlainDate().toString(), last.toPlainDate().toString()];
  return allOf([compare(gate, date, '>=', firstDay), compare(gate, date, '<=', lastDay)]);
}

/** A time of day counts when the period passes it, over midnight too. */
function timesWithin(gate: Gate, time: Expression, { from, before }: Period): Sql {
  const [first, end] = [from.toPlainTime().toString(), before.toPlainTime().toString()];
  if (from.toPlainDateTime().until(before.toPlainDateTime()).days >= 1) return notSo(isNull(gate.dialect, time));
  return (first <= end ? allOf : anyOf)([compare(gate, time, '>=', first), compare(gate, time, '<', end)]);
}

export const periodFilter: FilterType = {
  options: [...fieldOptions, 'range'],
  valueOptions: ['value'],
  condition({ gate, options, field }) {
    const subject = field();
    if (subject.shape !== 'column' || !(isDated(subject.expression.type) || subject.expression.type.kind === 'time')) {
      throw options.problem('A period needs a field that holds dates or times.');
    }
    const { expression } = subject;
    const value = options.at('value').optionalText();
    if (value === undefined) return undefined;
    if (value === 'null') return isNull(gate.dialect, expression);
    if (value === 'defined') return notSo(isNull(gate.dialect, expression));

    const period = readPeriod(gate, options);
    if (period.from.equals(period.before)) return NEVER;
    if (expression.type.kind === 'date') return daysWithin(gate, expression, period);
    if (expression.type.kind === 'time') return timesWithin(gate, expression, period);
    return allOf([
      compare(gate, expression, '>=', onColumnClock(expression.type, period.from)),
      compare(gate, expression, '<', onColumnClock(expression.type, period.before)),
    ]);
  },
};
