export const browserZone = new Intl.DateTimeFormat().resolvedOptions().timeZone;

// Zoneless values are read as UTC and written as UTC, which shows them exactly as stored.
const dateFormat = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeZone: 'UTC' });
const wallClockFormat = new Intl.DateTimeFormat(undefined, {
  dateStyle: 'medium',
  timeStyle: 'short',
  timeZone: 'UTC',
});
const instantFormat = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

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
  return formatOr(instantFormat, text, text);
}

/** What a clock in the browser's zone shows at that instant, to the second. */
export function instantToWallClock(text: string): string {
  const date = parseIso(text);
  return date ? new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19) : text;
}

export function wallClockToInstant(text: string): string {
  const date = new Date(text);
  return Number.isNaN(date.getTime()) ? text : date.toISOString().replace('.000Z', 'Z');
}
