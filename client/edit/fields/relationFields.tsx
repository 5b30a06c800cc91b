import { MultiSelect, Pill, Select } from '@mantine/core';
import type { FieldUi } from '../../../shared/metadata.ts';
import { isJsonObject, textOf, type Choice, type Json } from '../../../shared/values.ts';
import { t } from '../../app/translate.ts';
import { choiceKey, splitCommas } from '../../choices/useChoices.ts';
import { emptyText, inputProps } from './common.tsx';
import { clearButtonProps, listOf } from './listFields.tsx';
import type { FieldProps, FieldType } from './types.ts';
import { usePicker } from './usePicker.ts';

function RelationField(props: FieldProps) {
  const { field, value = null, onChange } = props;
  const picker = usePicker(props, value === null ? [] : [value], ([picked = null]) => onChange(picked));
  return (
    <>
      <Select
        {...inputProps(props)}
        {...picker.props}
        value={value === null ? null : choiceKey(value)}
        onChange={(key) => picker.choose(key === null ? [] : [key])}
        onFocus={({ target }) => target.select()}
        allowDeselect={false}
        clearable={field.nullable}
        clearButtonProps={clearButtonProps(field.label)}
      />
      {picker.dialog}
    </>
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
  const picker = usePicker(props, values, onChange, links);
  const cutShort = listOf(item?.[field.name]).length > links.length;
  const note = cutShort && t('Only the first {count} are shown. The others stay linked.', { count: links.length });
  return (
    <>
      <MultiSelect
        {...inputProps(props)}
        {...picker.props}
        description={[field.schema.description, note].filter(Boolean).join(' ')}
        value={values.map(choiceKey)}
        onChange={picker.choose}
        renderPill={({ option, onRemove }) => (
          <Pill
            withRemoveButton={!field.schema.readOnly}
            onRemove={onRemove}
            removeButtonProps={{ 'aria-label': t('Remove {name}', { name: option.label }), 'aria-hidden': false }}
          >
            {option.label}
          </Pill>
        )}
      />
      {picker.dialog}
    </>
  );
}

function CommaListField(props: FieldProps) {
  const { field, value, onChange } = props;
  const members = [...new Set(splitCommas(value))];
  const picker = usePicker(props, members, (picked) => onChange(picked.map(textOf).join(',') || emptyText(field)), []);
  return (
    <MultiSelect {...inputProps(props)} {...picker.props} value={members.map(choiceKey)} onChange={picker.choose} />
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
