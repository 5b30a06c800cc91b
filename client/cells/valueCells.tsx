import { isJsonObject, textOf } from '../../shared/values.ts';
import { formatBytes, formatNumber } from '../format/numbers.ts';
import classes from './cells.module.css';
import type { CellProps, CellType } from './types.ts';
import { t } from '../app/translate.ts';

export function TextCell({ value }: CellProps) {
  return textOf(value);
}

export function NumberCell({ value, column }: CellProps) {
  return column.plain ? textOf(value) : formatNumber(textOf(value));
}

export function BooleanCell({ value }: CellProps) {
  if (typeof value !== 'boolean') return textOf(value);
  return value ? t('Yes') : <span className={classes.muted}>{t('No')}</span>;
}

export function CodeCell({ value }: CellProps) {
  return <span className={classes.code}>{textOf(value)}</span>;
}

/** Only the words: a parsed document is inert, so nothing in it runs or loads. */
export function HtmlCell({ value }: CellProps) {
  return new DOMParser().parseFromString(textOf(value), 'text/html').body.textContent;
}

export function BinaryCell({ value }: CellProps) {
  if (!isJsonObject(value)) return textOf(value);
  const bytes = typeof value.$size === 'number' ? value.$size : base64Size(textOf(value.$base64));
  return <span className={classes.muted}>{formatBytes(bytes)}</span>;
}

export function base64Size(base64: string): number {
  return Math.floor((base64.replaceAll('=', '').length * 3) / 4);
}

/** Shows a formatted value, and the stored one on hover. */
export function formattedCell(format: (text: string) => string): CellType {
  return { View: ({ value }) => <span title={textOf(value)}>{format(textOf(value))}</span> };
}
