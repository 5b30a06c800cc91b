import { locale } from './locale.ts';

const browserZone = new Intl.DateTimeFormat().resolvedOptions().timeZone;

// Zoneless values are read as UTC and written as UTC, which shows them exactly as stored.
const dateFormat = new Intl.DateTimeFormat(locale, { dateStyle: 'medium', timeZone: 'UTC' });
const wallClockFormat = new Intl.DateTimeFormat(locale, {
  dateStyle: 'medium',
  timeStyle: 'short',
  timeZone: 'UTC',
});

function zoneFormats(timeZone: string) {
  return {
    timeZone,
    instant: new Intl.DateTimeFormat(locale, { dateStyle: 'medium', timeStyle: 'short', timeZone }),
    offset: new Intl.DateTimeFormat('en-US', { timeZoneName: 'longOffset', timeZone }),
  };
}

let zone = zoneFormats(browserZone);

/** The zone in which instants are shown and days are counted: the account's, else the browser's. */
export function userZone(): string {
  return zone.timeZone;
}

export function setUserZone(timeZone: string | null): void {
  try {
    zone = zoneFormats(timeZone ?? browserZone);
  } catch {
    // The server may know a zone that this browser does not.
    zone = zoneFormats(browserZone);
  }
}

/** How far the user's clocks are ahead of UTC at that time, in milliseconds. */
function offsetAt(time: number): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(zone.offset.format(time)) ?? [];
  return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** SQLite lets a date column hold any text, and Date would turn 30 February into March. */
function parseIso(iso: string): Date | undefined {
  const date = new Date(iso);
  return !Number.isNaN(date.getTime()) && date.toISOString().slice(0, 10) === iso.slice(0, 10) ? date : undefined;
}

function formatOr(format: Intl.DateTimeFormat, iso: string, stored: string): string {
  const date = parseIso(iso);
  return date ? format.format(date) : stored;
}

export function isDate(text: string): boolean {
  return parseIso(`${text}T00:00:00Z`) !== undefined;
}

export function formatDate(text: string): string {
  return formatOr(dateFormat, `${text}T00:00:00Z`, text);
}

export function formatDateTime(text: string): string {
  return formatOr(wallClockFormat, `${text}Z`, text);
}

export function formatInstant(text: string): string {
  return formatOr(zone.instant, text, text);
}

/** What a clock in the user's zone shows at that instant, to the second. */
export function instantToWallClock(text: string): string {
  const date = parseIso(text);
  return date ? new Date(date.getTime() + offsetAt(date.getTime())).toISOString().slice(0, 19) : text;
}

export function wallClockToInstant(text: string): string {
  const wall = parseIso(`${text}Z`)?.getTime();
  if (wall === undefined) return text;
  // The first guess may fall on the other side of a change of the clocks.
  return new Date(wall - offsetAt(wall - offsetAt(wall))).toISOString().replace('.000Z', 'Z');
}
