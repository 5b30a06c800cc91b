import { leavesOf } from '../../shared/php-serialized.ts';
import { isJsonObject, textOf } from '../../shared/values.ts';
import { t } from '../app/translate.ts';
import { formatBytes, formatNumber } from '../format/numbers.ts';
import classes from './cells.module.css';
import type { CellProps, CellType } from './types.ts';

export function TextCell({ value }: CellProps) {
  const leaves = leavesOf(textOf(value));
  return leaves?.length ? leaves.map(({ path, text }) => `${path.join(' › ')}: ${text}`).join(',\n') : textOf(value);
}

export function FlagCell(props: CellProps) {
  return <BooleanCell {...props} value={props.value === 0 || props.value === 1 ? props.value === 1 : props.value} />;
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
