import type { ViewMeta } from '../../shared/metadata.ts';
import { inSentence, plural, t } from '../app/translate.ts';
import { locale } from './locale.ts';

// The most that every browser's Intl accepts.
const MAX_SCALE = 20;
const formats = new Map<number, Intl.NumberFormat>();

export function isNumericText(text: string): text is `${number}` {
  return /^[+-]?(\d+\.?\d*|\.\d+)$/.test(text);
}

/** In the user's locale, with every digit kept: Intl reads text exactly, where a float would round. */
export function formatNumber(value: string | number): string {
  const text = String(value);
  const scale = text.split('.')[1]?.length ?? 0;
  if (!isNumericText(text) || scale > MAX_SCALE) return text;
  const format = formats.get(scale) ?? new Intl.NumberFormat(locale, { minimumFractionDigits: scale });
  formats.set(scale, format);
  return format.format(text);
}

/** "1 city", "4,400 cities". */
export function formatCount(count: number, nouns: ViewMeta['nouns']): string {
  return t('{count} {records}', { count, records: inSentence(count === 1 ? nouns.one : nouns.many) });
}

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return plural(bytes, '1 byte', '{count} bytes');
  return bytes < 1e6 ? `${formatNumber((bytes / 1e3).toFixed(1))} kB` : `${formatNumber((bytes / 1e6).toFixed(1))} MB`;
}

const usesComma = new Intl.NumberFormat(locale).format(0.5).includes(',');

/** A stored number as the user would type it: with their decimal mark, and with its digits ungrouped. */
export const toTypedNumber = (text: string): string =>
  usesComma && isNumericText(text) ? text.replace('.', ',') : text;

/** The reverse. A comma is read as a decimal mark only where the user's locale has it so. */
export const fromTypedNumber = (text: string): string =>
  usesComma && /^[+-]?\d*,\d+$/.test(text) ? text.replace(',', '.') : text;
