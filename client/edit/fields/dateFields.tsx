import { TextInput } from '@mantine/core';
import { useState } from 'react';
import { textOf } from '../../../shared/values.ts';
import { instantToWallClock, isDate, userZone, wallClockToInstant } from '../../format/dates.ts';
import { inputProps } from './common.tsx';
import { textField } from './textFields.tsx';
import type { FieldProps, FieldType } from './types.ts';
import { t } from '../../app/translate.ts';

interface TemporalKind {
  /** `max` also keeps the year to four digits. */
  input: { type: 'date' | 'time' | 'datetime-local'; step?: number; max?: string };
  /** Whether the browser's own input can show this text. */
  fits: (text: string) => boolean;
  toInput: (stored: string) => string;
  fromInput: (text: string) => string;
  note?: () => string;
}

const PlainText = textField().Input;

const isTime = (text: string) => /^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?$/.test(text);
const isDateTime = (text: string) => isDate(text.slice(0, 10)) && text[10] === 'T' && isTime(text.slice(11));
const withoutFraction = (text: string) => text.replace(/\.\d+$/, '');
// Browsers leave out seconds that are zero.
const withSeconds = (text: string) => (/(^|T)\d\d:\d\d$/.test(text) ? `${text}:00` : text);

function temporalField({ input, fits, toInput, fromInput, note }: TemporalKind): FieldType {
  function TemporalField(props: FieldProps) {
    const { field, value, onChange } = props;
    const [initial] = useState(toInput(textOf(value)));
    // The browser would show a value that it cannot read as no value at all.
    if (initial !== '' && !fits(initial)) return <PlainText {...props} />;

    function report({ value: text, validity }: HTMLInputElement) {
      if (validity.badInput) onChange(null, t('Complete this field, or clear it.'));
      else if (initial !== '' && withSeconds(text) === withSeconds(initial)) onChange(field.original);
      else onChange(text === '' ? null : fromInput(text));
    }

    return (
      <TextInput
        {...inputProps(props)}
        {...input}
        description={[field.schema.description, note?.()].filter(Boolean).join(' ')}
        defaultValue={initial}
        onChange={({ target }) => report(target)}
        // Going from empty to half filled, or back, fires no change.
        onKeyUp={({ currentTarget }) => currentTarget.value === '' && report(currentTarget)}
      />
    );
  }
  return { Input: TemporalField };
}

const dateTimeInput = { type: 'datetime-local', step: 1, max: '9999-12-31T23:59:59' } as const;

export const dateField = temporalField({
  input: { type: 'date', max: '9999-12-31' },
  fits: isDate,
  toInput: String,
  fromInput: String,
});

export const timeField = temporalField({
  input: { type: 'time', step: 1 },
  fits: isTime,
  toInput: withoutFraction,
  fromInput: withSeconds,
});

export const dateTimeField = temporalField({
  input: dateTimeInput,
  fits: isDateTime,
  toInput: withoutFraction,
  fromInput: withSeconds,
});

export const instantField = temporalField({
  input: dateTimeInput,
  fits: isDateTime,
  toInput: instantToWallClock,
  fromInput: wallClockToInstant,
  note: () => t('Time zone: {zone}.', { zone: userZone() }),
});
