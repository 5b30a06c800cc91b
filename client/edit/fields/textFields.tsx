import { PasswordInput, Textarea, TextInput } from '@mantine/core';
import { useMemo, useState } from 'react';
import { withLineEnds } from '../../../shared/line-ends.ts';
import { leavesOf, looksSerialized } from '../../../shared/php-serialized.ts';
import { textOf } from '../../../shared/values.ts';
import { t } from '../../app/translate.ts';
import { affixProps, emptyText, inputProps } from './common.tsx';
import { SerializedInput } from './SerializedInput.tsx';
import type { FieldProps, FieldType } from './types.ts';

const MOST_LEAVES = 300;

export function TextareaField(props: FieldProps) {
  const { field, value, onChange } = props;
  const [isRaw, setRaw] = useState(value !== field.original);
  const leaves = useMemo(() => leavesOf(textOf(field.original)) ?? [], [field.original]);
  if (!isRaw && leaves.length > 0 && leaves.length <= MOST_LEAVES)
    return <SerializedInput {...props} leaves={leaves} onRaw={() => setRaw(true)} />;
  return (
    <Textarea
      {...inputProps(props)}
      rows={field.ui.rows ?? 3}
      resize="vertical"
      value={textOf(value)}
      onChange={({ target }) => onChange(withLineEnds(target.value, textOf(value)) || emptyText(field))}
    />
  );
}

/** `inputMode` picks a phone's keyboard. An input `type` would also trim and rewrite the value. */
export function textField(inputMode?: 'email' | 'url' | 'tel'): FieldType {
  function TextField(props: FieldProps) {
    const { field, value, onChange } = props;
    // A one-line input would drop the line breaks.
    if (/[\r\n]/.test(textOf(field.original)) || looksSerialized(textOf(field.original)))
      return <TextareaField {...props} />;
    return (
      <TextInput
        {...inputProps(props)}
        {...affixProps(field)}
        inputMode={inputMode}
        value={textOf(value)}
        onChange={({ target }) => onChange(target.value || emptyText(field))}
      />
    );
  }
  return { Input: TextField };
}

export const textareaField: FieldType = { Input: TextareaField };

export function passwordField(autoComplete: 'new-password' | 'current-password'): FieldType {
  return {
    fromItem: () => undefined,
    Input: (props) => (
      <PasswordInput
        {...inputProps(props)}
        {...(props.item && { required: false, placeholder: t('Leave blank to keep the current one') })}
        autoComplete={autoComplete}
        aria-invalid={props.error !== undefined}
        value={textOf(props.value)}
        onChange={({ target }) => props.onChange(target.value || undefined)}
      />
    ),
  };
}
