import { chooseTyped, placesMeant } from './typedChoice.ts';
import { Group, MultiSelect, Radio, Select, Switch, TagsInput } from '@mantine/core';
import type { FieldSchema } from '../../../shared/metadata.ts';
import { textOf, type Choice, type Json } from '../../../shared/values.ts';
import { t } from '../../app/translate.ts';
import { choiceKey, distinctChoices, splitCommas } from '../../choices/useChoices.ts';
import { emptyText, inputProps, typesOf } from './common.tsx';
import { readFloat, readInteger } from './numberFields.tsx';
import type { FieldProps, FieldType } from './types.ts';

const SEARCH_THRESHOLD = 8;

export function optionsOf(schema: FieldSchema | undefined): Choice[] {
  return (schema?.oneOf ?? [])
    .filter((option) => option.const !== null)
    .map((option) => ({ value: option.const, label: option.title }));
}

/** Mantine's lists hold strings, so each choice goes by its key and comes back with its own type. */
export function keyedChoices(choices: Choice[]) {
  const distinct = distinctChoices(choices);
  const values = new Map(distinct.map(({ value }) => [choiceKey(value), value]));
  return {
    data: distinct.map(({ value, label }) => ({ value: choiceKey(value), label })),
    valueFor: (key: string | null): Json => values.get(key ?? '') ?? null,
  };
}

export function listOf(value: Json | undefined): Json[] {
  return Array.isArray(value) ? value : [];
}

// A stored value that is not among the options is still shown, as itself.
const asChoice = (value: Json): Choice => ({ value, label: textOf(value) });

function ListInput({ options, ...props }: FieldProps & { options: Choice[] }) {
  const { field, value = null, onChange } = props;
  const { data, valueFor } = keyedChoices([
    ...options,
    ...[value, field.original ?? null].filter((each) => each !== null).map(asChoice),
  ]);
  return (
    <Select
      {...inputProps(props)}
      data={data}
      value={value === null ? null : choiceKey(value)}
      onChange={(key) => onChange(valueFor(key))}
      searchable={options.length > SEARCH_THRESHOLD}
      onKeyDown={(event) => {
        const text = event.currentTarget.value.trim().toLowerCase();
        const chosen = data
          .find((each) => each.value === choiceKey(value))
          ?.label.trim()
          .toLowerCase();
        const found = data.filter(({ label }) => label.toLowerCase().includes(text));
        if (text !== '' && text !== chosen) chooseTyped(event, placesMeant(found, text));
      }}
      nothingFoundMessage={t('Nothing found.')}
      allowDeselect={false}
      clearable={field.nullable}
      clearButtonProps={clearButtonProps(field.label)}
    />
  );
}

/** Mantine hides this button from the keyboard, which would leave no way to empty the field. */
export function clearButtonProps(label: string) {
  return { 'aria-label': t('Clear {name}', { name: label }), 'aria-hidden': false, tabIndex: 0, size: '24px' };
}

export const listField: FieldType = {
  Input: (props) => <ListInput {...props} options={optionsOf(props.field.schema)} />,
};

function RadioField(props: FieldProps) {
  const { field, value = null, onChange } = props;
  const { label, description, required, readOnly, error } = inputProps(props);
  const stored = field.original === undefined || field.original === null ? [] : [asChoice(field.original)];
  const none = field.nullable ? [{ value: null, label: t('Not set') }] : [];
  const { data, valueFor } = keyedChoices([...optionsOf(field.schema), ...stored, ...none]);
  return (
    <Radio.Group
      {...{ label, description, required, readOnly, error }}
      value={choiceKey(value)}
      onChange={(key) => onChange(valueFor(key))}
    >
      <Group gap="md" mih={36}>
        {data.map((option) => (
          <Radio key={option.value} {...option} aria-invalid={error !== undefined} />
        ))}
      </Group>
    </Radio.Group>
  );
}

export const radioField: FieldType = { Input: RadioField };

const yesAndNo = [
  { value: true, label: t('Yes') },
  { value: false, label: t('No') },
];

function BooleanField(props: FieldProps) {
  const { field, value, error, onChange } = props;
  // A switch has no position for NULL.
  if (field.nullable) return <ListInput {...props} options={yesAndNo} />;
  return (
    <Switch
      label={field.label}
      description={field.schema.description}
      error={error}
      disabled={field.schema.readOnly}
      checked={value === true}
      onChange={({ target }) => onChange(target.checked)}
    />
  );
}

export const booleanField: FieldType = { Input: BooleanField, untouched: false };

function readMember(text: string, schema: FieldSchema = {}): Json {
  const types = typesOf(schema);
  if (types.includes('integer')) return readInteger(text, schema);
  if (types.includes('boolean') && /^(true|false)$/.test(text)) return text === 'true';
  return types.includes('number') && !types.includes('string') ? readFloat(text, schema) : text;
}

function ValuesField(props: FieldProps) {
  const { field, onChange } = props;
  const values = listOf(props.value);
  const options = optionsOf(field.schema.items);
  const report = (next: Json[]) => onChange(next.length === 0 && field.original === null ? null : next);

  if (options.length > 0) {
    const { data, valueFor } = keyedChoices([...options, ...values.map(asChoice)]);
    return (
      <MultiSelect
        {...inputProps(props)}
        searchable
        data={data}
        value={values.map(choiceKey)}
        onChange={(keys) => report(keys.map(valueFor))}
      />
    );
  }

  // Members that were there keep their exact value, NULL included.
  const kept = new Map(values.map((member) => [textOf(member), member]));
  const memberFor = (text: string) =>
    kept.has(text) ? (kept.get(text) ?? null) : readMember(text, field.schema.items);
  return (
    <TagsInput
      {...inputProps(props)}
      placeholder={field.ui.placeholder ?? t('Type a value, then press Enter')}
      splitChars={[]}
      allowDuplicates
      value={values.map(textOf)}
      onChange={(texts) => report(texts.map(memberFor))}
    />
  );
}

export const valuesField: FieldType = { Input: ValuesField };

function TagsField(props: FieldProps) {
  const { field, value, onChange } = props;
  return (
    <TagsInput
      {...inputProps(props)}
      placeholder={field.ui.placeholder ?? t('Type a value, then press Enter')}
      value={splitCommas(value)}
      onChange={(tags) => onChange(tags.join(',') || emptyText(field))}
    />
  );
}

export const tagsField: FieldType = { Input: TagsField };
