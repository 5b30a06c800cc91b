import { Button, Group, NativeSelect, SegmentedControl, SimpleGrid, Stack, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useState } from 'react';
import type { FilterMeta } from '../../../shared/metadata.ts';
import { textOf, type JsonObject } from '../../../shared/values.ts';
import { userZone } from '../../format/dates.ts';
import { FilterForm } from './FilterForm.tsx';
import { dateInput } from './inputKinds.ts';
import { BoundsControl, describeBounds, rangeFilter } from './rangeFilter.tsx';
import type { FilterControlProps, FilterProps, FilterType } from './types.ts';
import { page } from '../../app/page.ts';
import { inSentence, t } from '../../app/translate.ts';

const presets = new Map([
  ['today', t('Today')],
  ['yesterday', t('Yesterday')],
  ['thisWeek', t('This week')],
  ['lastWeek', t('Last week')],
  ['thisMonth', t('This month')],
  ['lastMonth', t('Last month')],
  ['thisYear', t('This year')],
  ['lastYear', t('Last year')],
]);
const presence = new Map([
  ['defined', t('Has a date')],
  ['null', t('No date')],
]);

const modes = [
  { value: 'Preset', label: t('Preset') },
  { value: 'Span', label: t('Span') },
  { value: 'Dates', label: t('Dates') },
] as const;
type Mode = (typeof modes)[number]['value'];

function spanOf(setting: JsonObject) {
  const [, sign, amount, unit] = /^([+-])(\d+)([a-z]+)$/.exec(textOf(setting.value)) ?? [];
  return sign && amount && unit ? { sign, amount, unit } : undefined;
}

function modeOf(setting: JsonObject): Mode {
  if (setting.from || setting.to) return 'Dates';
  return spanOf(setting) ? 'Span' : 'Preset';
}

function unitsOf({ kind }: FilterMeta) {
  const ofDays = { day: t('days'), week: t('weeks'), month: t('months'), year: t('years') };
  const units = kind === 'date' ? ofDays : { minute: t('minutes'), hour: t('hours'), ...ofDays };
  return Object.entries(units).map(([value, label]) => ({ value, label }));
}

function PresetControl({ filter, setting, onChange, onDone }: FilterControlProps) {
  return (
    <SimpleGrid cols={2} spacing={6} verticalSpacing={6}>
      {[...presets, ...(filter.nullable ? presence : [])].map(([value, label]) => (
        <Button
          key={value}
          variant={setting.value === value ? 'filled' : 'default'}
          aria-pressed={setting.value === value}
          onClick={() => {
            onChange({ value });
            onDone();
          }}
        >
          {label}
        </Button>
      ))}
    </SimpleGrid>
  );
}

const directions = [
  { value: '-', label: t('Last') },
  { value: '+', label: t('Next') },
];

function SpanControl({ filter, setting, onChange, onDone }: FilterControlProps) {
  const span = spanOf(setting) ?? { sign: '-', amount: '30', unit: 'day' };
  const [sign, setSign] = useInputState(span.sign);
  const [amount, setAmount] = useInputState(span.amount);
  const [unit, setUnit] = useInputState(span.unit);
  return (
    <FilterForm
      onApply={() => {
        onChange({ value: `${sign}${Number(amount)}${unit}` });
        onDone();
      }}
    >
      <Group grow gap="xs">
        <NativeSelect aria-label={t('Direction')} data={directions} value={sign} onChange={setSign} />
        <TextInput
          aria-label={t('Amount')}
          type="number"
          min={1}
          max={9999}
          required
          value={amount}
          onChange={setAmount}
        />
        <NativeSelect aria-label={t('Unit')} data={unitsOf(filter)} value={unit} onChange={setUnit} />
      </Group>
    </FilterForm>
  );
}

function PeriodControl(props: FilterControlProps) {
  const [mode, setMode] = useState(modeOf(props.setting));
  return (
    <Stack gap="sm">
      <SegmentedControl aria-label={t('Kind of period')} size="xs" data={[...modes]} value={mode} onChange={setMode} />
      {mode === 'Preset' && <PresetControl {...props} />}
      {mode === 'Span' && <SpanControl {...props} />}
      {mode === 'Dates' && <BoundsControl {...props} kind={dateInput} />}
    </Stack>
  );
}

function PeriodSummary({ setting }: FilterProps) {
  if (modeOf(setting) === 'Dates') return describeBounds(setting, dateInput);
  const span = spanOf(setting);
  if (span && /^(minute|hour|day|week|month|year)$/.test(span.unit)) {
    const length = new Intl.NumberFormat(page.language, { style: 'unit', unit: span.unit, unitDisplay: 'long' }).format(
      Number(span.amount),
    );
    return span.sign === '-' ? t('last {length}', { length }) : t('next {length}', { length });
  }
  const value = textOf(setting.value);
  const label = presets.get(value) ?? presence.get(value);
  return label ? inSentence(label) : value;
}

export const periodFilter: FilterType = {
  toFilter: ({ filter, setting }) => {
    if (modeOf(setting) === 'Dates') return rangeFilter.toFilter({ filter, setting });
    const value = textOf(setting.value);
    return value ? { type: 'period', namespace: filter.path, value, timezone: userZone() } : undefined;
  },
  Control: PeriodControl,
  Summary: PeriodSummary,
};
