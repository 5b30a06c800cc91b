// Inputs for what was only guessed of a column. Each still takes whatever the column takes.
import { Autocomplete, Combobox } from '@mantine/core';
import { useState } from 'react';
import { textOf } from '../../../shared/values.ts';
import { useChoices } from '../../choices/useChoices.ts';
import { emptyText, inputProps, typesOf } from './common.tsx';
import { booleanField } from './listFields.tsx';
import { numberField, readInteger } from './numberFields.tsx';
import { relationField } from './relationFields.tsx';
import { textField } from './textFields.tsx';
import type { FieldProps, FieldType } from './types.ts';

const [IntegerInput, TextInput] = [numberField(readInteger).Input, textField().Input];

function SuggestionsField(props: FieldProps) {
  const { field, value, onChange } = props;
  const [opened, setOpened] = useState(false);
  const [typed, setTyped] = useState('');
  const { choices } = useChoices(field.ui, typed, opened);
  return (
    <Autocomplete
      {...inputProps(props)}
      data={choices.map((choice) => textOf(choice.value))}
      // Until something is typed, the present value must not hide the others.
      filter={({ options }) => options}
      rightSection={<Combobox.Chevron />}
      rightSectionPointerEvents="none"
      openOnFocus={false}
      value={textOf(value)}
      onChange={(text) => {
        setTyped(text);
        onChange(text || emptyText(field));
      }}
      onDropdownOpen={() => setOpened(true)}
      onDropdownClose={() => setTyped('')}
    />
  );
}

export const suggestionsField: FieldType = { Input: SuggestionsField };

function FlagField(props: FieldProps) {
  const { field, value = null, onChange } = props;
  if (![0, 1, null, undefined].some((each) => each === field.original)) return <IntegerInput {...props} />;
  const asBoolean = (number: typeof field.original) => (typeof number === 'number' ? number === 1 : number);
  return (
    <booleanField.Input
      {...props}
      field={{ ...field, original: asBoolean(field.original) }}
      value={asBoolean(value)}
      onChange={(isOn) => onChange(typeof isOn === 'boolean' ? Number(isOn) : isOn)}
    />
  );
}

export const flagField: FieldType = { Input: FlagField, untouched: 0 };

function AnyRelationField(props: FieldProps) {
  const { field, valueOf } = props;
  const { kinds } = field.ui;
  const kind = textOf(kinds && valueOf(kinds.field));
  const source = kinds && Object.hasOwn(kinds.sources, kind) ? kinds.sources[kind] : undefined;
  const isNumber = typesOf(field.schema).includes('integer');
  if (!source) return isNumber ? <IntegerInput {...props} /> : <TextInput {...props} />;
  const onChange: FieldProps['onChange'] = (id) => props.onChange(isNumber || id === null ? id : textOf(id));
  return (
    <relationField.Input key={kind} {...props} field={{ ...field, ui: { ...field.ui, source } }} onChange={onChange} />
  );
}

export const anyRelationField: FieldType = { Input: AnyRelationField };
