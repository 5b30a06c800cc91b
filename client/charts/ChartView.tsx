import { Box, Group, NativeSelect } from '@mantine/core';
import { IconAxisX } from '@tabler/icons-react';
import { timeUnits } from '../../shared/replies.ts';
import { readFigure, writeFigure } from '../browse/browseState.ts';
import { FieldMenu, groupingEntries } from '../browse/FieldMenu.tsx';
import { figureLabels, figuresFor } from '../browse/figures.ts';
import { ToolButton } from '../browse/ToolButton.tsx';
import { groupColumn, type Browse } from '../browse/useBrowse.ts';
import { t } from '../app/translate.ts';
import { Chart, isDated } from './Chart.tsx';

const unitLabels = {
  day: t('By day'),
  week: t('By week'),
  month: t('By month'),
  quarter: t('By quarter'),
  year: t('By year'),
  decade: t('By decade'),
  century: t('By century'),
};

/** A grid flipped to its chart, with what to chart. */
export function ChartView({ browse, by }: { browse: Browse; by: string }) {
  const { meta, state, update } = browse;
  const column = groupColumn(meta, by);
  const measures = meta.columns.flatMap((each) =>
    figuresFor(each)
      .filter((name) => name !== 'count')
      .map((name) => ({
        value: writeFigure({ path: each.name, name }),
        label: `${figureLabels[name]}: ${each.label}`,
      })),
  );
  return (
    <Box p="md" pos="relative" style={{ overflowY: 'auto' }}>
      <Group gap={8} mb="md">
        <NativeSelect
          aria-label={t('Measure')}
          data={[{ value: '', label: t('Number of records') }, ...measures]}
          value={state.measure ? writeFigure(state.measure) : ''}
          onChange={({ target }) => update(() => ({ measure: readFigure(target.value) ?? null }))}
        />
        <FieldMenu
          browse={browse}
          {...groupingEntries(browse)}
          isTicked={(name) => name === by}
          onPick={({ name }) => update(() => ({ chart: name, unit: null }))}
        >
          <ToolButton icon={IconAxisX}>{t('By: {name}', { name: column.label })}</ToolButton>
        </FieldMenu>
        {isDated(column) && (
          <NativeSelect
            aria-label={t('Unit of time')}
            data={[
              { value: '', label: t('Automatic') },
              ...timeUnits.map((value) => ({ value, label: unitLabels[value] })),
            ]}
            value={state.unit ?? ''}
            onChange={({ target }) => update(() => ({ unit: timeUnits.find((unit) => unit === target.value) ?? null }))}
          />
        )}
      </Group>
      <Chart view={browse} state={state} by={by} />
    </Box>
  );
}
