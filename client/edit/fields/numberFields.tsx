import { TextInput } from '@mantine/core';
import { useState } from 'react';
import type { FieldSchema } from '../../../shared/metadata.ts';
import { textOf, type Json } from '../../../shared/values.ts';
import { affixProps, inputProps, typesOf } from './common.tsx';
import type { FieldProps, FieldType } from './types.ts';
import { fromTypedNumber, toTypedNumber } from '../../format/numbers.ts';

/** Turns typed text into its value. What it cannot turn stays text, for the validator to judge. */
type NumberReader = (text: string, schema: FieldSchema) => Json;

export const readInteger: NumberReader = (text) =>
  /^[+-]?\d+$/.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : text;

export const readFloat: NumberReader = (text) =>
  /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;

export const readDecimal: NumberReader = (text, schema) =>
  typesOf(schema).includes('string') ? text : readFloat(text, schema);

/** A text input, because a number input passes its value through a float and changes it on scrolling. */
export function numberField(read: NumberReader): FieldType {
  function NumberField(props: FieldProps) {
    const { field, value, onChange } = props;
    const [text, setText] = useState(toTypedNumber(textOf(value)));
    // Phones leave the minus sign off their number pads.
    const neverNegative = (field.schema.minimum ?? -1) >= 0;
    return (
      <TextInput
        {...inputProps(props)}
        {...affixProps(field)}
        inputMode={neverNegative ? 'decimal' : undefined}
        value={text}
        onChange={({ target }) => {
          setText(target.value);
          const typed = fromTypedNumber(target.value.trim());
          onChange(typed === '' ? null : read(typed, field.schema));
        }}
      />
    );
  }
  return { Input: NumberField };
}
