import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, it } from 'vitest';
import { PeriodError, periodPresets, resolvePeriod } from '../../shared/period.ts';
import { dialects } from '../support/databases.ts';
import { givenSite } from '../support/site.ts';

const inUtc = ({ from, before }) =>
  [from, before].map((moment) => moment.toInstant().toString({ smallestUnit: 'minute' })).join(' to ');

describe('a period', () => {
  it.each([
    [
      'a day of 23 hours',
      '2031-03-30T12:00[Europe/Paris]',
      'today',
      undefined,
      '2031-03-29T23:00Z to 2031-03-30T22:00Z',
    ],
    [
      'a day of 25 hours',
      '2031-11-02T12:00[America/New_York]',
      'today',
      undefined,
      '2031-11-02T04:00Z to 2031-11-03T05:00Z',
    ],
    [
      'a day with no midnight',
      '2018-11-04T12:00[America/Sao_Paulo]',
      'today',
      undefined,
      '2018-11-04T03:00Z to 2018-11-05T02:00Z',
    ],
    [
      'a range from such a day',
      '2018-11-04T12:00[America/Sao_Paulo]',
      'today',
      '+1day',
      '2018-11-04T03:00Z to 2018-11-05T02:00Z',
    ],
    [
      'a day back over a clock change',
      '2031-03-30T12:00[Europe/Paris]',
      '-1day',
      undefined,
      '2031-03-29T11:00Z to 2031-03-30T10:00Z',
    ],
    [
      '24 hours back over one',
      '2031-03-30T12:00[Europe/Paris]',
      '-24hour',
      undefined,
      '2031-03-29T10:00Z to 2031-03-30T10:00Z',
    ],
    [
      'a day east of UTC',
      '2031-05-01T00:30[Pacific/Kiritimati]',
      'yesterday',
      undefined,
      '2031-04-29T10:00Z to 2031-04-30T10:00Z',
    ],
    [
      'a month west of UTC',
      '2031-04-30T23:30[Pacific/Honolulu]',
      'thisMonth',
      undefined,
      '2031-04-01T10:00Z to 2031-05-01T10:00Z',
    ],
    [
      'a year at half past',
      '2031-01-01T00:00[Asia/Kolkata]',
      'lastYear',
      undefined,
      '2029-12-31T18:30Z to 2030-12-31T18:30Z',
    ],
    [
      'a week seen from its Sunday',
      '2031-05-04T23:59[UTC]',
      'thisWeek',
      undefined,
      '2031-04-28T00:00Z to 2031-05-05T00:00Z',
    ],
    [
      'the week before a Monday',
      '2031-05-05T00:00[UTC]',
      'lastWeek',
      undefined,
      '2031-04-28T00:00Z to 2031-05-05T00:00Z',
    ],
    [
      'last month from a 31st',
      '2031-03-31T09:00[UTC]',
      'lastMonth',
      undefined,
      '2031-02-01T00:00Z to 2031-03-01T00:00Z',
    ],
    ['a month on from a 31st', '2031-01-31T09:00[UTC]', '+1month', undefined, '2031-01-31T09:00Z to 2031-02-28T09:00Z'],
    [
      'a month back in a leap year',
      '2032-03-31T09:00[UTC]',
      '-1month',
      undefined,
      '2032-02-29T09:00Z to 2032-03-31T09:00Z',
    ],
    ['a year on from a leap day', '2032-02-29T09:00[UTC]', 'today', '1 year', '2032-02-29T00:00Z to 2033-02-28T00:00Z'],
    [
      'a range that reaches back',
      '2031-04-30T12:00[UTC]',
      'now',
      '-90 minutes',
      '2031-04-30T10:30Z to 2031-04-30T12:00Z',
    ],
  ])('covers %s', (_case, now, value, range, covers) => {
    expect(inUtc(resolvePeriod(value, range, Temporal.ZonedDateTime.from(now)))).toBe(covers);
  });

  it('is an ordered stretch within the years 1 to 9999, or a PeriodError, whatever it is given', () => {
    const unit = fc.constantFrom('second', 'hour', 'day', 'Weeks', 'month', 'year', 'eon', '');
    const span = fc.tuple(fc.constantFrom('', '+', '-', '--'), fc.oneof(fc.nat(9000), fc.nat(), fc.double()), unit);
    const year = fc.constantFrom('0000', '0001', '2031', '9999');
    const date = fc.tuple(
      year,
      fc.constantFrom('-00', '-01', '-02', '-12', '-13'),
      fc.constantFrom('-01', '-30', '-31'),
    );
    const joined = fc.oneof(span, date).map((pieces) => pieces.join(''));
    const text = fc.oneof(
      fc.string({ unit: 'binary' }),
      joined,
      joined,
      fc.constantFrom(...periodPresets, '__proto__'),
    );
    const zone = fc.constantFrom('UTC', 'Pacific/Kiritimati', 'America/Sao_Paulo');
    const outcomeOf = (value, range, timeZone) => {
      try {
        const { from, before } = resolvePeriod(
          value,
          range,
          Temporal.Instant.from('2031-04-30T12:00Z').toZonedDateTimeISO(timeZone),
        );
        return from.epochMilliseconds <= before.epochMilliseconds && from.year >= 1 && before.year <= 9999;
      } catch (error) {
        return error instanceof PeriodError;
      }
    };
    const property = fc.property(text, fc.option(text, { nil: undefined, freq: 2 }), zone, outcomeOf);
    expect(fc.check(property, { seed: 1, numRuns: 3000 }).counterexample).toBeNull();
  });
});

// The clock reads 01:30 on 31 March in Paris, the night after its clocks went forward, and 13:30 on the 30th in Honolulu.
describe.each(dialects)('periods over rows on %s', (dialect) => {
  const instant = { sqlite: 'TIMESTAMPTZ', postgres: 'TIMESTAMPTZ', mysql: 'TIMESTAMP NULL' }[dialect];
  const rows = [
    '03-29 22:59:59',
    '03-29 23:00:00',
    '03-30 21:59:59',
    '03-30 22:00:00',
    '03-31 09:59:59',
    '03-31 10:00:00',
  ];
  const tuple = (text, at) =>
    `(${at + 1}, '2031-${text}${dialect === 'mysql' ? '' : 'Z'}', '2031-${text}', '2031-${text.slice(0, 5)}', '${text.slice(6)}')`;
  const log = givenSite({
    dialect,
    sql: `${dialect === 'mysql' ? "SET time_zone = '+00:00';" : ''}
      CREATE TABLE log (id INT PRIMARY KEY, instant ${instant}, wall DATETIME, due DATE, opens TIME);
      INSERT INTO log VALUES ${rows.map(tuple).join()}`,
    options: { clock: () => new Date('2031-03-30T23:30:00Z'), timezone: 'Europe/Paris' },
  });
  const [period, range] = ['period', 'range'].map((type) => (options) => ({ type, ...options }));
  const timezone = 'Pacific/Honolulu';

  it.each([
    ['an instant lies in the days of the site', 'instant', period({ value: 'yesterday' }), [2, 3]],
    ['or in those of a named zone', 'instant', period({ value: 'today', timezone }), [3, 4, 5]],
    ['a bare date in a range is such a day', 'instant', range({ from: '2031-03-30', to: '2031-03-30' }), [2, 3]],
    [
      'a bound with no zone is on that clock',
      'instant',
      range({ from: '2031-03-31T00:00', to: '2031-03-31T11:59:59' }),
      [4, 5],
    ],
    ['a bound with a zone is that instant', 'instant', range({ to: '2031-03-30T04:30:00+05:30' }), [1, 2]],
    ['the first day of all is a bound like any other', 'instant', range({ from: '0001-01-01', to: '2031-03-29' }), [1]],
    ['and so is the last', 'instant', range({ from: '2031-03-31', to: '9999-12-31T23:59:59', timezone }), [6]],
    ['a zoneless timestamp is on the clock of the user', 'wall', period({ value: 'today' }), [5, 6]],
    ['a date is that of the user', 'due', period({ value: 'today', timezone }), [3, 4]],
    ['a date counts when any part of its day does', 'due', period({ value: '-2hour' }), [3, 4, 5, 6]],
    ['no date lies in a period of no length', 'due', period({ value: 'now', range: '0day' }), []],
    ['a time counts when the period passes it, over midnight too', 'opens', period({ value: '-150minute' }), [2]],
    ['every time lies in a whole day', 'opens', period({ value: 'yesterday' }), [1, 2, 3, 4, 5, 6]],
  ])('%s', async (_rule, column, filter, sees) => {
    expect(await log.admin.view('com_db/log').values('id', { filter: { [column]: filter } })).toEqual(sees);
  });
});
