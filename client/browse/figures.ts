import type { AggregateFunction } from '../../shared/description.ts';
import type { ColumnMeta } from '../../shared/metadata.ts';
import { textOf, type Json } from '../../shared/values.ts';
import { isNumeric } from '../cells/registry.ts';
import { formatNumber } from '../format/numbers.ts';
import { t } from '../app/translate.ts';

export const figureLabels: Record<AggregateFunction, string> = {
  sum: t('Sum'),
  avg: t('Average'),
  min: t('Least'),
  max: t('Greatest'),
  count: t('Filled'),
};

export function figuresFor(column: ColumnMeta): AggregateFunction[] {
  if (!column.sortable) return [];
  return isNumeric(column) ? ['sum', 'avg', 'min', 'max', 'count'] : ['count'];
}

/** An average is cut short; any other figure keeps every digit. */
export function formatFigure(name: AggregateFunction, value: Json | undefined): string {
  if (value === null || value === undefined) return '—';
  return formatNumber(name === 'avg' ? Number(Number(value).toFixed(2)) : textOf(value));
}
