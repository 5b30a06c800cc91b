import { Text, VisuallyHidden } from '@mantine/core';
import type { FieldSchema, JsonType } from '../../../shared/metadata.ts';
import type { Json } from '../../../shared/values.ts';
import { t } from '../../app/translate.ts';
import type { Field, FieldProps } from './types.ts';

export function typesOf(schema: FieldSchema): JsonType[] {
  return [schema.type ?? []].flat();
}

/** What every Mantine input takes from a field. */
export function inputProps({ field, error }: FieldProps) {
  const { label, schema, ui, required } = field;
  return {
    label: ui.hideLabel ? <VisuallyHidden>{label}</VisuallyHidden> : label,
    description: schema.description,
    placeholder: ui.placeholder === 'Automatic' ? t('Automatic') : ui.placeholder,
    required: required && !schema.readOnly && !(schema.default === '' && !schema.minLength),
    readOnly: schema.readOnly,
    variant: schema.readOnly ? 'filled' : 'default',
    error,
  };
}

/** The units or signs around a typed value. */
export function affixProps({ ui: { prefix, suffix } }: Field) {
  const section = (text?: string) =>
    text && (
      <Text span size="sm" c="dimmed">
        {text}
      </Text>
    );
  const width = (text?: string) => text && `calc(${text.length * 0.6}rem + 20px)`;
  return {
    leftSection: section(prefix),
    leftSectionWidth: width(prefix),
    rightSection: section(suffix),
    rightSectionWidth: width(suffix),
  };
}

/** What an emptied text input means. Text that was empty to begin with stays so, and NULL stays NULL. */
export function emptyText({ original, nullable }: Field): Json {
  return nullable && original !== '' ? null : '';
}
