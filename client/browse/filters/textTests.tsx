import { NativeSelect, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import type { Filter } from '../../../shared/description.ts';
import { textOf, type JsonObject } from '../../../shared/values.ts';
import { t } from '../../app/translate.ts';
import { FilterForm } from './FilterForm.tsx';
import type { FilterControlProps, FilterProps } from './types.ts';

const tests = [
  { value: 'contains', label: t('contains') },
  { value: 'startsWith', label: t('starts with') },
  { value: 'endsWith', label: t('ends with') },
  { value: 'empty', label: t('is empty') },
  { value: 'notEmpty', label: t('is not empty') },
] as const;

const takesText = (operator: string) => !/empty/i.test(operator);

/** The test that a setting names, which any filter may have in place of its usual values. */
export const testIn = (setting: JsonObject) => tests.find(({ value }) => value === setting.operator);

export function testFilter({ filter, setting }: FilterProps): Filter | undefined {
  const [operator, value] = [testIn(setting)?.value, textOf(setting.value)];
  if (!operator || (takesText(operator) && value.trim() === '')) return undefined;
  return { type: 'compare', namespace: filter.path, operator, ...(takesText(operator) && { value }) };
}

export function describeTest(setting: JsonObject): string {
  const { value = '', label = '' } = testIn(setting) ?? {};
  return takesText(value) ? `${label} “${textOf(setting.value)}”` : label;
}

export function TextTestControl({ setting, onChange, onDone }: FilterControlProps) {
  const [operator, setOperator] = useInputState<string>(testIn(setting)?.value ?? 'contains');
  const [value, setValue] = useInputState(testIn(setting) ? textOf(setting.value) : '');
  return (
    <FilterForm
      onApply={() => {
        onChange({ operator, ...(takesText(operator) && { value }) });
        onDone();
      }}
    >
      <NativeSelect aria-label={t('Test')} data={[...tests]} value={operator} onChange={setOperator} />
      {takesText(operator) && <TextInput aria-label={t('Text')} value={value} onChange={setValue} />}
    </FilterForm>
  );
}
