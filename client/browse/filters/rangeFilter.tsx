import { Button, Group, Stack, TextInput } from '@mantine/core';
import { useState } from 'react';
import { textOf, type JsonObject } from '../../../shared/values.ts';
import { userZone } from '../../format/dates.ts';
import { FilterForm } from './FilterForm.tsx';
import { inputKindOf, type InputKind } from './inputKinds.ts';
import type { FilterControlProps, FilterType } from './types.ts';
import { t } from '../../app/translate.ts';
import { describeTest, testFilter, testIn } from './textTests.tsx';

type Bounds = { from?: string; to?: string };

function boundsOf(setting: JsonObject): Bounds {
  return { from: textOf(setting.from).trim() || undefined, to: textOf(setting.to).trim() || undefined };
}

function checkBounds({ from, to }: Bounds, { check, isAfter }: InputKind): Bounds {
  const reversed = from && to && isAfter?.(from, to) ? t('This lies before the start.') : undefined;
  return { from: from && check?.(from), to: (to && check?.(to)) ?? reversed };
}

export function describeBounds(setting: JsonObject, { format }: InputKind): string {
  const { from, to } = boundsOf(setting);
  if (from && to) return t('{from} to {to}', { from: format(from), to: format(to) });
  return from ? t('from {from}', { from: format(from) }) : t('up to {to}', { to: format(to ?? '') });
}

export function BoundsControl({ setting, onChange, onDone, kind }: FilterControlProps & { kind: InputKind }) {
  const [typed, setTyped] = useState({ from: textOf(setting.from), to: textOf(setting.to) });
  const [errors, setErrors] = useState<Bounds>({});

  function apply() {
    const { read = String } = kind;
    const bounds = boundsOf({ from: read(typed.from.trim()), to: read(typed.to.trim()) });
    const found = checkBounds(bounds, kind);
    setErrors(found);
    if (found.from || found.to) return;
    onChange({ ...(bounds.from && { from: bounds.from }), ...(bounds.to && { to: bounds.to }) });
    onDone();
  }

  const bind = (end: keyof Bounds) => ({ ...kind.input, value: typed[end], error: errors[end] });
  return (
    <FilterForm onApply={apply}>
      <Group grow gap="xs" align="flex-start">
        <TextInput
          label={t('From')}
          {...bind('from')}
          onChange={({ target }) => setTyped({ ...typed, from: target.value })}
        />
        <TextInput
          label={t('To')}
          {...bind('to')}
          onChange={({ target }) => setTyped({ ...typed, to: target.value })}
        />
      </Group>
    </FilterForm>
  );
}

function RangeControl(props: FilterControlProps) {
  const presence = (operator: string, label: string) => (
    <Button
      variant="default"
      onClick={() => {
        props.onChange({ operator });
        props.onDone();
      }}
    >
      {label}
    </Button>
  );
  return (
    <Stack gap="xs">
      <BoundsControl {...props} kind={inputKindOf(props.filter)} />
      {props.filter.nullable && (
        <Group grow gap="xs">
          {presence('notEmpty', t('Has a value'))}
          {presence('empty', t('No value'))}
        </Group>
      )}
    </Stack>
  );
}

export const rangeFilter: FilterType = {
  toFilter: ({ filter, setting }) => {
    if (testIn(setting)) return testFilter({ filter, setting });
    const bounds = boundsOf(setting);
    if (!bounds.from && !bounds.to) return undefined;
    return { type: 'range', namespace: filter.path, ...bounds, timezone: userZone() };
  },
  Control: RangeControl,
  Summary: ({ filter, setting }) =>
    testIn(setting) ? describeTest(setting) : describeBounds(setting, inputKindOf(filter)),
};
