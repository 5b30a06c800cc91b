import { afterEach, describe, expect, it } from 'vitest';
import { formatDate, instantToWallClock, setUserZone, wallClockToInstant } from './dates.ts';
import { formatNumber } from './numbers.ts';

afterEach(() => setUserZone(null));

describe('a formatted number', () => {
  it.each(['9007199254740993', '876543210987654321.000010', '0.10'])('keeps every digit of %s', (text) => {
    expect(formatNumber(text).replace(/\D/g, '')).toBe(text.replace('.', ''));
  });

  it('is left alone when it is not one', () => {
    expect(formatNumber('n/a')).toBe('n/a');
  });
});

describe('a date', () => {
  it.each(['2031-02-30', '0000-00-00', 'soon'])('is shown as stored when %s is not on the calendar', (text) => {
    expect(formatDate(text)).toBe(text);
  });
});

describe('an instant', () => {
  it.each([
    { zone: 'Asia/Kolkata', instant: '2031-07-04T04:15:00Z', wallClock: '2031-07-04T09:45:00' },
    { zone: 'Europe/Berlin', instant: '2031-01-15T23:30:00Z', wallClock: '2031-01-16T00:30:00' },
    { zone: 'Europe/Berlin', instant: '2031-07-15T23:30:00Z', wallClock: '2031-07-16T01:30:00' },
    { zone: 'Europe/Berlin', instant: '2031-03-30T00:30:00Z', wallClock: '2031-03-30T01:30:00' },
    { zone: 'America/New_York', instant: '2031-03-09T07:30:00Z', wallClock: '2031-03-09T03:30:00' },
  ])('is edited as $wallClock in $zone', ({ zone, instant, wallClock }) => {
    setUserZone(zone);
    expect(instantToWallClock(instant)).toBe(wallClock);
    expect(wallClockToInstant(wallClock)).toBe(instant);
  });
});
