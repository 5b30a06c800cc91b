import { MultiSelect, Pill, Select, type OptionsFilter } from '@mantine/core';
import { useState } from 'react';
import type { FieldUi } from '../../../shared/metadata.ts';
import type { Choice } from '../../../shared/replies.ts';
import { isJsonObject, textOf, type Json } from '../../../shared/values.ts';
import { choiceKey, splitCommas, useChoices, useLabelledValues } from '../../choices/useChoices.ts';
import { emptyText, inputProps } from './common.tsx';
import { clearButtonProps, keyedChoices, listOf, optionsOf } from './listFields.tsx';
import type { Field, FieldProps, FieldType } from './types.ts';

// No choice has this key: see choiceKey.
const MORE = { value: 'more', label: 'There are more. Type to find them.', disabled: true };

/** Older schemas keep 0 where they mean no record. */
const nameZero = (choice: Choice) =>
  textOf(choice.value) === '0' && choice.label === '0' ? { ...choice, label: 'None' } : choice;

/** What a picker for one record and a picker for many have in common. Only the second passes `known` labels. */
function usePicker(field: Field, values: Json[], known?: Choice[]) {
  const { source } = field.ui;
  const options = [...optionsOf(field.schema), ...(field.ui.options ?? [])];
  const [typed, setTyped] = useState('');
  const [opened, setOpened] = useState(false);
  const [picked, setPicked] = useState<Choice[]>([]);
  const current = useLabelledValues({ source, options: [...options, ...(known ?? []), ...picked] }, values).map(
    nameZero,
  );
  // A picker for one record shows its label in the input, and that is no search.
  const search = !known && typed === current[0]?.label ? '' : typed;
  const { choices, more, loading, error } = useChoices({ source, options }, search, opened);
  const { data, valueFor } = keyedChoices([...current, ...choices]);
  // The server has searched already; the current values are in `data` only to give them labels.
  const filter: OptionsFilter = () => [...keyedChoices(choices).data, ...(more ? [MORE] : [])];
  return {
    valueFor,
    props: {
      data,
      filter,
      searchable: true,
      searchValue: typed,
      onSearchChange: setTyped,
      onDropdownOpen: () => setOpened(true),
      onDropdownClose: () => setOpened(false),
      onOptionSubmit: (key: string) =>
        setPicked([...picked, ...choices.filter(({ value }) => choiceKey(value) === key)]),
      nothingFoundMessage: error?.message ?? (loading ? 'Searching…' : 'Nothing found.'),
      placeholder: field.schema.readOnly ? undefined : (field.ui.placeholder ?? 'Type to search'),
    },
  };
}

function RelationField(props: FieldProps) {
  const { field, value = null, onChange } = props;
  const picker = usePicker(field, value === null ? [] : [value]);
  return (
    <Select
      {...inputProps(props)}
      {...picker.props}
      value={value === null ? null : choiceKey(value)}
      onChange={(key) => onChange(picker.valueFor(key))}
      onFocus={({ target }) => target.select()}
      allowDeselect={false}
      clearable={field.nullable}
      clearButtonProps={clearButtonProps(field.label)}
    />
  );
}

export const relationField: FieldType = { Input: RelationField };

function linksOf(stored: Json | undefined, { shown }: FieldUi): Choice[] {
  return listOf(stored)
    .filter(isJsonObject)
    .slice(0, shown)
    .map((link) => ({ value: link.$id ?? null, label: textOf(link.$label) || textOf(link.$id) }));
}

function RelationsField(props: FieldProps) {
  const { field, item, onChange } = props;
  const values = listOf(props.value);
  const links = linksOf(item?.[field.name], field.ui);
  const picker = usePicker(field, values, links);
  const cutShort = listOf(item?.[field.name]).length > links.length;
  const note = cutShort && `Only the first ${links.length} are shown. The others stay linked.`;
  return (
    <MultiSelect
      {...inputProps(props)}
      {...picker.props}
      description={[field.schema.description, note].filter(Boolean).join(' ')}
      value={values.map(choiceKey)}
      onChange={(keys) => onChange(keys.map(picker.valueFor))}
      renderPill={({ option, onRemove }) => (
        <Pill
          withRemoveButton={!field.schema.readOnly}
          onRemove={onRemove}
          removeButtonProps={{ 'aria-label': `Remove ${option.label}`, 'aria-hidden': false }}
        >
          {option.label}
        </Pill>
      )}
    />
  );
}

function CommaListField(props: FieldProps) {
  const { field, value, onChange } = props;
  const members = [...new Set(splitCommas(value))];
  const picker = usePicker(field, members, []);
  return (
    <MultiSelect
      {...inputProps(props)}
      {...picker.props}
      value={members.map(choiceKey)}
      onChange={(keys) => onChange(keys.map((key) => textOf(picker.valueFor(key))).join(',') || emptyText(field))}
    />
  );
}

export const commaListField: FieldType = { Input: CommaListField };

function without(values: Json[], others: Json[]): Json[] {
  const keys = new Set(others.map(choiceKey));
  return values.filter((value) => !keys.has(choiceKey(value)));
}

export const relationsField: FieldType = {
  Input: RelationsField,
  fromItem: (stored, ui) => linksOf(stored, ui).map(({ value }) => value),
  // A difference leaves alone the links that were not loaded, and those that others have added since.
  toUpdate: (value, original) => ({
    add: without(listOf(value), listOf(original)),
    remove: without(listOf(original), listOf(value)),
  }),
};
