import { Textarea } from '@mantine/core';
import { useState } from 'react';
import { longNumbersIn } from '../../../shared/json-numbers.ts';
import { textOf, type Json } from '../../../shared/values.ts';
import { t } from '../../app/translate.ts';
import { emptyText, inputProps } from './common.tsx';
import type { FieldProps, FieldType } from './types.ts';

/** `inText`: a text column holds it, so it is stored exactly as typed. */
function jsonField(inText: boolean): FieldType {
  function JsonField(props: FieldProps) {
    const { field, value = null, onChange } = props;
    const [text, setText] = useState(inText || value === null ? textOf(value) : JSON.stringify(value, null, 2));

    function type(typed: string) {
      setText(typed);
      if (typed.trim() === '') return onChange(inText ? emptyText(field) : null);
      try {
        const parsed: Json = JSON.parse(typed);
        const [number] = inText ? [] : longNumbersIn(typed);
        if (number) onChange(typed, t('{number} has too many digits. Write it in quotes.', { number }));
        else onChange(inText ? typed : parsed);
      } catch {
        onChange(typed, t('Enter valid JSON.'));
      }
    }

    return (
      <Textarea
        {...inputProps(props)}
        rows={field.ui.rows ?? 6}
        resize="vertical"
        spellCheck={false}
        dir="ltr"
        styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)' } }}
        value={text}
        onChange={({ target }) => type(target.value)}
      />
    );
  }
  return { Input: JsonField };
}

export const jsonValueField = jsonField(false);
export const jsonTextField = jsonField(true);
