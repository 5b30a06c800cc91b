import { TextInput } from '@mantine/core';
import { useState } from 'react';
import { textOf } from '../../../shared/values.ts';
import { mediaUrl } from '../../paths.ts';
import { emptyText, inputProps } from './common.tsx';
import type { FieldProps, FieldType } from './types.ts';

const thumbnail = { width: 24, height: 24, padding: 0, border: 0, background: 'none', objectFit: 'contain' } as const;

function textProps(props: FieldProps) {
  return { ...inputProps(props), value: textOf(props.value) };
}

/** Text beside the browser's picker, which knows only six-digit colours and cannot be empty. */
function ColorField(props: FieldProps) {
  const { field, value, onChange } = props;
  const picker = (
    <input
      type="color"
      aria-label={`Pick ${field.label}`}
      style={thumbnail}
      disabled={field.schema.readOnly}
      value={/^#[\da-f]{6}$/i.test(textOf(value)) ? textOf(value) : '#ffffff'}
      onChange={({ target }) => onChange(target.value)}
    />
  );
  return (
    <TextInput
      {...textProps(props)}
      leftSection={picker}
      onChange={({ target }) => onChange(target.value || emptyText(field))}
    />
  );
}

function ImageField(props: FieldProps) {
  const { field, value, onChange } = props;
  // Only the stored path is shown, or every keystroke would ask for a file.
  const [missing, setMissing] = useState(false);
  const src = value === field.original && !missing ? mediaUrl(textOf(value)) : undefined;
  return (
    <TextInput
      {...textProps(props)}
      placeholder={field.ui.placeholder ?? 'A path in the media folder'}
      rightSection={src && <img src={src} alt="" style={thumbnail} onError={() => setMissing(true)} />}
      onChange={({ target }) => onChange(target.value || emptyText(field))}
    />
  );
}

export const colorField: FieldType = { Input: ColorField };
export const imageField: FieldType = { Input: ImageField };
