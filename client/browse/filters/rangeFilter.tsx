import { Group, TextInput } from '@mantine/core';
import { useState } from 'react';
import { textOf, type JsonObject } from '../../../shared/values.ts';
import { userZone } from '../../format/dates.ts';
import { FilterForm } from './FilterForm.tsx';
import { inputKindOf, type InputKind } from './inputKinds.ts';
import type { FilterControlProps, FilterType } from './types.ts';

type Bounds = { from?: string; to?: string };

function boundsOf(setting: JsonObject): Bounds {
  return { from: textOf(setting.from).trim() || undefined, to: textOf(setting.to).trim() || undefined };
}

function checkBounds({ from, to }: Bounds, { check, isAfter }: InputKind): Bounds {
  const reversed = from && to && isAfter?.(from, to) ? 'This lies before the start.' : undefined;
  return { from: from && check?.(from), to: (to && check?.(to)) ?? reversed };
}

export function describeBounds(setting: JsonObject, { format }: InputKind): string {
  const { from, to } = boundsOf(setting);
  if (from && to) return `${format(from)} to ${format(to)}`;
  return from ? `from ${format(from)}` : `up to ${format(to ?? '')}`;
}

export function BoundsControl({ setting, onChange, onDone, kind }: FilterControlProps & { kind: InputKind }) {
  const [typed, setTyped] = useState({ from: textOf(setting.from), to: textOf(setting.to) });
  const [errors, setErrors] = useState<Bounds>({});

  function apply() {
    const bounds = boundsOf(typed);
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
          label="From"
          {...bind('from')}
          onChange={({ target }) => setTyped({ ...typed, from: target.value })}
        />
        <TextInput label="To" {...bind('to')} onChange={({ target }) => setTyped({ ...typed, to: target.value })} />
      </Group>
    </FilterForm>
  );
}

export const rangeFilter: FilterType = {
  toFilter: ({ filter, setting }) => {
    const bounds = boundsOf(setting);
    if (!bounds.from && !bounds.to) return undefined;
    return { type: 'range', namespace: filter.path, ...bounds, timezone: userZone() };
  },
  Control: (props) => <BoundsControl {...props} kind={inputKindOf(props.filter)} />,
  Summary: ({ filter, setting }) => describeBounds(setting, inputKindOf(filter)),
};
