import { Radio, Stack } from '@mantine/core';
import { t } from '../../app/translate.ts';
import type { FilterType } from './types.ts';

/** A condition that the application has named: the rows that meet it, or the others. */
export const modifierFilter: FilterType = {
  toFilter: ({ filter, setting: { value } }) =>
    typeof value === 'boolean' ? { type: 'modifier', namespace: filter.path, value } : undefined,
  Control: ({ filter, setting, onChange }) => (
    <Radio.Group
      aria-label={filter.label}
      value={typeof setting.value === 'boolean' ? String(setting.value) : null}
      onChange={(value) => onChange({ value: value === 'true' })}
    >
      <Stack gap="xs">
        <Radio value="true" label={t('Yes')} />
        <Radio value="false" label={t('No')} />
      </Stack>
    </Radio.Group>
  ),
  Summary: ({ setting }) => (setting.value ? t('Yes') : t('No')),
};
