import '@mantine/charts/styles.layer.css';
import { AreaChart, BarChart } from '@mantine/charts';
import { Text, VisuallyHidden } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ColumnMeta } from '../../shared/metadata.ts';
import type { SummaryReply, TimeUnit } from '../../shared/replies.ts';
import { isJsonObject, textOf, type Json } from '../../shared/values.ts';
import { summaryQuery } from '../api/grid.ts';
import type { BrowseState } from '../browse/browseState.ts';
import { describeMatches } from '../browse/descriptions.ts';
import { figureLabels, formatFigure } from '../browse/figures.ts';
import { groupColumn } from '../browse/useBrowse.ts';
import { formatDate, userZone } from '../format/dates.ts';
import { locale } from '../format/locale.ts';
import { formatNumber } from '../format/numbers.ts';
import { t } from '../app/translate.ts';
import { Loaded } from '../ui/Loaded.tsx';
import type { View } from '../app/view.ts';

const BAR_HEIGHT = 30;
const LABEL_LETTERS = 20;
const shortNumbers = new Intl.NumberFormat(locale, { notation: 'compact', maximumSignificantDigits: 4 });
const months = new Intl.DateTimeFormat(locale, { year: 'numeric', month: 'short', timeZone: 'UTC' });

export const isDated = ({ type }: ColumnMeta): boolean => ['date', 'datetime', 'instant'].includes(type);

function stretchLabel(day: string, unit: TimeUnit): string {
  const year = Number(day.slice(0, 4));
  if (unit === 'month') return months.format(new Date(day));
  if (unit === 'quarter')
    return t('Q{quarter} {year}', { quarter: Math.ceil(Number(day.slice(5, 7)) / 3), year: String(year) });
  if (unit === 'decade' || unit === 'century') return `${year}–${year + (unit === 'decade' ? 9 : 99)}`;
  return unit === 'year' ? String(year) : formatDate(day);
}

function valueLabel(value: Json, { options }: ColumnMeta): string {
  if (value === null) return t('No value');
  if (typeof value === 'boolean') return value ? t('Yes') : t('No');
  const text = textOf(isJsonObject(value) ? value.$label : value);
  return options?.find((option) => textOf(option.value) === text)?.label ?? (text || t('(empty)'));
}

interface ChartProps {
  view: View;
  state: BrowseState;
  by: string;
  /** For a card: lower, and with the largest bars only. */
  small?: boolean;
}

/** A grid's matches, counted or measured on the server: bars by a value, or a line over time. */
export function Chart({ view: { address, meta }, state, by, small }: ChartProps) {
  const { measure } = state;
  const column = groupColumn(meta, by);
  const query = useQuery(
    summaryQuery(address, {
      query: describeMatches(state, meta),
      by,
      ...(isDated(column) && { unit: state.unit ?? 'auto', timezone: userZone() }),
      ...(measure && { measure: { [measure.path]: measure.name } }),
    }),
  );
  const name = measure ? `${figureLabels[measure.name]}: ${groupColumn(meta, measure.path).label}` : meta.nouns.many;

  function draw({ points: all, more, unit }: SummaryReply) {
    const points = small && !unit ? all.slice(0, 7) : all;
    if (points.length === 0)
      return (
        <Text size="sm" c="dimmed" ta="center" p="xl">
          {t('There is nothing to chart.')}
        </Text>
      );
    const data = points.map(({ value, count, measure: measured = null }) => ({
      label: unit ? stretchLabel(textOf(value), unit) : valueLabel(value, column),
      size: measure && measured === null && measure.name !== 'sum' ? null : Number(measure ? measured : count),
      exact: measure ? formatFigure(measure.name, measured) : formatNumber(count),
    }));
    const common = {
      data,
      dataKey: 'label',
      series: [{ name: 'size', label: name, color: 'var(--mantine-color-anchor)' }],
      valueFormatter: (size: number) => formatNumber(Number(size.toFixed(2))),
      accessibilityLayer: false,
    };
    const sizeAxis = {
      tickFormatter: (size: number) => shortNumbers.format(size),
      allowDecimals: measure !== null,
    };
    const title = t('{measure} by {name}', { measure: name, name: column.label });
    return (
      <>
        {/* The table says the same to those who cannot see it. */}
        <div aria-hidden dir="ltr">
          {unit ? (
            <AreaChart
              {...common}
              h={small ? 220 : 380}
              areaChartProps={{ margin: { top: 8, right: 4 } }}
              curveType="linear"
              withDots={data.length <= 40}
              yAxisProps={{ ...sizeAxis, width: 48 }}
              xAxisProps={{ minTickGap: 24, padding: { right: 16 } }}
            />
          ) : (
            <BarChart
              {...common}
              h={data.length * BAR_HEIGHT + 40}
              orientation="vertical"
              barChartProps={{ margin: { left: 8, right: 16 } }}
              gridAxis="y"
              tickLine="none"
              maxBarWidth={18}
              barProps={{ radius: 3, isAnimationActive: false }}
              xAxisProps={sizeAxis}
              yAxisProps={{
                width: 'auto',
                interval: 0,
                tickFormatter: (label: string) =>
                  label.length > LABEL_LETTERS ? `${label.slice(0, LABEL_LETTERS - 1)}…` : label,
              }}
            />
          )}
        </div>
        <VisuallyHidden component="div">
          <table aria-label={title}>
            <tbody>
              {data.map(({ label, exact }, index) => (
                <tr key={index}>
                  <th scope="row">{label}</th>
                  <td>{exact}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </VisuallyHidden>
        {(more || points.length < all.length) && (
          <Text size="xs" c="dimmed" mt="xs">
            {t('Only the {count} largest are shown.', { count: points.length })}
          </Text>
        )}
      </>
    );
  }

  return <Loaded query={query}>{draw}</Loaded>;
}
