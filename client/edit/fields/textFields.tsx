import { PasswordInput, Textarea, TextInput } from '@mantine/core';
import { useState } from 'react';
import { isJsonObject, textOf } from '../../../shared/values.ts';
import { base64Size } from '../../cells/valueCells.tsx';
import { formatBytes } from '../../format/numbers.ts';
import { affixProps, emptyText, inputProps } from './common.tsx';
import type { FieldProps, FieldType } from './types.ts';

function TextareaField(props: FieldProps) {
  const { field, value, onChange } = props;
  return (
    <Textarea
      {...inputProps(props)}
      rows={field.ui.rows ?? 3}
      resize="vertical"
      value={textOf(value)}
      onChange={({ target }) => onChange(target.value || emptyText(field))}
    />
  );
}

/** `inputMode` picks a phone's keyboard. An input `type` would also trim and rewrite the value. */
export function textField(inputMode?: 'email' | 'url' | 'tel'): FieldType {
  function TextField(props: FieldProps) {
    const { field, value, onChange } = props;
    // A one-line input would drop the line breaks.
    if (/[\r\n]/.test(textOf(field.original))) return <TextareaField {...props} />;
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
        {...(props.item && { required: false, placeholder: 'Leave blank to keep the current one' })}
        autoComplete={autoComplete}
        aria-invalid={props.error !== undefined}
        value={textOf(props.value)}
        onChange={({ target }) => props.onChange(target.value || undefined)}
      />
    ),
  };
}

function JsonField(props: FieldProps) {
  const { value = null, onChange } = props;
  const [text, setText] = useState(value === null ? '' : JSON.stringify(value, null, 2));

  function type(typed: string) {
    setText(typed);
    try {
      onChange(typed.trim() === '' ? null : JSON.parse(typed));
    } catch {
      onChange(typed, 'Enter valid JSON.');
    }
  }

  return (
    <Textarea
      {...inputProps(props)}
      rows={props.field.ui.rows ?? 6}
      resize="vertical"
      spellCheck={false}
      styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)' } }}
      value={text}
      onChange={({ target }) => type(target.value)}
    />
  );
}

export const jsonField: FieldType = { Input: JsonField };

export const binaryField: FieldType = {
  Input: (props) => (
    <TextInput
      {...inputProps(props)}
      readOnly
      variant="filled"
      value={isJsonObject(props.value) ? formatBytes(base64Size(textOf(props.value.$base64))) : textOf(props.value)}
    />
  ),
};
