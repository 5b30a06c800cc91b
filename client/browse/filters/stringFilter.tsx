import { TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useState } from 'react';
import { textOf } from '../../../shared/values.ts';
import { multiFilter } from './choiceFilters.tsx';
import { FilterForm } from './FilterForm.tsx';
import { inputKindOf } from './inputKinds.ts';
import type { FilterControlProps, FilterProps, FilterType } from './types.ts';
import { t } from '../../app/translate.ts';

function EqualsControl({ filter, setting, onChange, onDone }: FilterControlProps) {
  const [value, setValue] = useInputState(textOf(setting.value));
  const [error, setError] = useState<string>();
  const { input, check } = inputKindOf(filter);

  function apply() {
    const problem = value === '' ? undefined : check?.(value);
    setError(problem);
    if (problem) return;
    onChange({ value });
    onDone();
  }

  return (
    <FilterForm onApply={apply}>
      <TextInput label={t('Equals')} {...input} value={value} error={error} onChange={setValue} />
    </FilterForm>
  );
}

const equalsFilter: FilterType = {
  toFilter: ({ filter, setting }) => {
    const value = textOf(setting.value);
    return value === '' ? undefined : { type: 'string', namespace: filter.path, value };
  },
  Control: EqualsControl,
  Summary: ({ filter, setting }) => inputKindOf(filter).format(textOf(setting.value)),
};

/** Where the values can be listed, picking beats typing. */
function typeFor({ filter }: FilterProps): FilterType {
  return filter.options || filter.source || filter.kind === 'boolean' ? multiFilter : equalsFilter;
}

export const stringFilter: FilterType = {
  toFilter: (props) => typeFor(props).toFilter(props),
  Control: (props) => {
    const { Control } = typeFor(props);
    return <Control {...props} />;
  },
  Summary: (props) => {
    const { Summary } = typeFor(props);
    return <Summary {...props} />;
  },
};
