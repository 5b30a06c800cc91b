import { TextInput } from '@mantine/core';
import { textOf } from '../../../shared/values.ts';
import { t } from '../../app/translate.ts';
import { emptyText, inputProps } from './common.tsx';
import type { FieldProps, FieldType } from './types.ts';

const swatch = { width: 24, height: 24, padding: 0, border: 0, background: 'none' } as const;

/** Text beside the browser's picker, which knows only six-digit colours and cannot be empty. */
function ColorField(props: FieldProps) {
  const { field, value, onChange } = props;
  const picker = (
    <input
      type="color"
      aria-label={t('Pick {name}', { name: field.label })}
      style={swatch}
      disabled={field.schema.readOnly}
      value={/^#[\da-f]{6}$/i.test(textOf(value)) ? textOf(value) : '#ffffff'}
      onChange={({ target }) => onChange(target.value)}
    />
  );
  return (
    <TextInput
      {...inputProps(props)}
      value={textOf(value)}
      leftSection={picker}
      onChange={({ target }) => onChange(target.value || emptyText(field))}
    />
  );
}

export const colorField: FieldType = { Input: ColorField };
