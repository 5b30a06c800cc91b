import type { CellFormat, ColumnMeta, Template } from './metadata.ts';
import { isJsonObject, textOf, type Json, type JsonObject } from './values.ts';

const WIDEST = 100;

const plainText = (value: Json | undefined) => textOf(isJsonObject(value) && '$label' in value ? value.$label : value);

/** Rounds half away from zero on the digits themselves, so that a wide decimal never passes through a float. */
function fixed(text: string, places: number): string {
  const [, sign = '', whole, fraction = ''] = /^(-?)(\d+)(?:\.(\d*))?$/.exec(text.trim()) ?? [];
  if (whole === undefined) return text;
  const scaled =
    BigInt(whole + fraction.padEnd(places, '0').slice(0, places)) + (Number(fraction[places] ?? 0) >= 5 ? 1n : 0n);
  const digits = String(scaled).padStart(places + 1, '0');
  return (scaled === 0n ? '' : sign) + (places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`);
}

/** PHP's sprintf, as far as language files and `format` attributes use it. */
export function sprintf(pattern: string, ...values: (Json | undefined)[]): string {
  let next = 0;
  const convert = (match: string, position?: string, flags = '', width = '0', places?: string, kind?: string) => {
    if (match === '%%') return '%';
    const text = plainText(values[position ? Number(position) - 1 : next++]);
    const body =
      kind === 's'
        ? text
        : kind === 'd' || kind === 'u'
          ? text.replace(/\.\d*$/, '')
          : fixed(text, Math.min(Number(places ?? 6), WIDEST));
    const size = Math.min(Number(width), WIDEST);
    if (flags.includes('-')) return body.padEnd(size);
    return flags.includes('0') && body.startsWith('-')
      ? `-${body.slice(1).padStart(size - 1, '0')}`
      : body.padStart(size, flags.includes('0') ? '0' : ' ');
  };
  return pattern.replace(/%%|%(?:([1-9]\d{0,2})\$)?([-0 ]{0,3})([1-9]\d{0,3})?(?:\.(\d{1,3}))?([sdufF])/g, convert);
}

function formatNumber(
  text: string,
  { decimals = 2, decimalSeparator = '.', thousandSeparator = '' }: NonNullable<CellFormat['number']>,
): string {
  const [whole = '', fraction] = fixed(text, Math.min(decimals, WIDEST)).split('.');
  return (
    whole.replace(/\B(?=(\d{3})+$)/g, () => thousandSeparator) +
    (fraction === undefined ? '' : decimalSeparator + fraction)
  );
}

/** C's strftime for a stored date or time. An instant is shown in the zone given. */
function strftime(pattern: string, text: string, timeZone: string | undefined): string {
  const isInstant = text.endsWith('Z');
  const date = new Date(isInstant ? text : `${text.length === 10 ? `${text}T00:00:00` : text}Z`);
  if (Number.isNaN(date.getTime())) return text;
  const part = (type: Intl.DateTimeFormatPartTypes, options: Intl.DateTimeFormatOptions) =>
    new Intl.DateTimeFormat('en-US', { ...options, timeZone: isInstant ? timeZone : 'UTC' })
      .formatToParts(date)
      .find((each) => each.type === type)?.value ?? '';
  const padded =
    (type: 'month' | 'day' | 'hour' | 'minute' | 'second', hourCycle: 'h23' | 'h12' = 'h23') =>
    () =>
      part(type, { [type]: 'numeric', hourCycle }).padStart(2, '0');
  const codes: Record<string, () => string> = {
    Y: () => part('year', { year: 'numeric' }),
    y: () => part('year', { year: '2-digit' }),
    m: padded('month'),
    d: padded('day'),
    e: () => part('day', { day: 'numeric' }),
    H: padded('hour'),
    I: padded('hour', 'h12'),
    M: padded('minute'),
    S: padded('second'),
    p: () => part('dayPeriod', { hour: 'numeric', hourCycle: 'h12' }),
    b: () => part('month', { month: 'short' }),
    B: () => part('month', { month: 'long' }),
    a: () => part('weekday', { weekday: 'short' }),
    A: () => part('weekday', { weekday: 'long' }),
    '%': () => '%',
  };
  return pattern.replace(/%([A-Za-z%])/g, (match, code: string) => codes[code]?.() ?? match);
}

function fill(template: Template, item: JsonObject, encode: (text: string) => string): string {
  return template.map((piece) => (typeof piece === 'string' ? piece : encode(plainText(item[piece.path])))).join('');
}

/** A cell's text where its XML gives it a format, or a text for "empty"; otherwise nothing, and its type decides. */
export function formattedText(
  { name, format, emptyText }: ColumnMeta,
  item: JsonObject,
  timeZone?: string,
): string | undefined {
  const text = plainText(item[name]);
  if (text === '') return emptyText;
  if (!format) return undefined;
  const shown = format.date
    ? strftime(format.date, text, timeZone)
    : format.number
      ? formatNumber(text, format.number)
      : text;
  // The item's own values go in last, so that a percent sign in one of them stays a percent sign.
  const pieces = (format.text ?? ['%s']).map((piece) => (typeof piece === 'string' ? sprintf(piece, shown) : piece));
  return fill(pieces, item, (each) => each);
}

/** The address of a link for this item: a route of the panel if it starts with a slash, else another site's. */
export function linkFor(link: Template | undefined, item: JsonObject): string | undefined {
  const isComplete = link?.every((piece) => typeof piece === 'string' || plainText(item[piece.path]) !== '');
  return link && isComplete
    ? fill(link, item, (text) => encodeURIComponent(text.replace(/\p{Surrogate}/gu, '')))
    : undefined;
}
