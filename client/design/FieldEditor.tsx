import { Autocomplete, Checkbox, Group, NativeSelect, TextInput } from '@mantine/core';
import type { ChangeEvent } from 'react';
import { listTypes, type FieldDesign, type FieldSettings } from '../../shared/design.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { t } from '../app/translate.ts';
import { ChoicesEditor } from './ChoicesEditor.tsx';
import { changesOf, createDrafts } from './drafts.ts';
import { useFocusWhen } from './parts.tsx';
import type { FieldStep } from './place.ts';
import { DraftForm } from './saving.tsx';

const useFieldDraft = createDrafts<FieldSettings>();

const widgetNames: Record<string, string> = {
  Text: t('One line of text'),
  TextArea: t('Several lines of text'),
  List: t('List'),
  Radio: t('Radio buttons'),
  Checkboxes: t('Checkboxes'),
  Email: t('Email'),
  Url: t('Web address'),
  Tel: t('Telephone'),
  Color: t('Colour'),
  Tag: t('Tags'),
  Editor: t('Formatted text'),
  Json: 'JSON',
  Media: t('Picture'),
  File: t('File'),
  Number: t('Number'),
  Boolean: t('Yes or no'),
};
const datePatterns = ['%Y-%m-%d', '%d.%m.%Y', '%m/%d/%Y', '%d %B %Y', '%Y-%m-%d %H:%M'];

type Named<Type> = {
  [Name in keyof FieldSettings]: FieldSettings[Name] extends Type ? Name : never;
}[keyof FieldSettings];

export interface FieldProps {
  address: ViewAddress;
  field: FieldDesign;
  revision: number;
  step: FieldStep | undefined;
}

/** The rule as one field and the values that show this one. A longer rule from a file is edited as its text. */
function ShowWhen({
  value,
  error,
  others,
  onChange,
}: {
  value: string;
  error?: string;
  others: FieldDesign[];
  onChange: (value: string) => void;
}) {
  const [, name = '', test = ':', values = ''] = /^([^:![\]]+)(!?:)([^[\]]*)$/.exec(value) ?? [];
  if (value !== '' && name === '')
    return (
      <TextInput label={t('Show when')} value={value} error={error} onChange={({ target }) => onChange(target.value)} />
    );
  return (
    <>
      <NativeSelect
        label={t('Show when')}
        data={[
          { value: '', label: t('Always') },
          ...others.map((other) => ({ value: other.name, label: other.title })),
        ]}
        value={name}
        error={error}
        onChange={({ target }) => onChange(target.value && target.value + test + values)}
      />
      {name !== '' && (
        <Group gap="xs" wrap="nowrap" align="flex-start">
          <NativeSelect
            aria-label={t('Test')}
            flex="none"
            data={[
              { value: ':', label: t('Is') },
              { value: '!:', label: t('Is not') },
            ]}
            value={test}
            onChange={({ target }) => onChange(name + target.value + values)}
          />
          <TextInput
            aria-label={t('Values')}
            description={t('Several with commas between them.')}
            flex={1}
            value={values}
            onChange={({ target }) => onChange(name + test + target.value)}
          />
        </Group>
      )}
    </>
  );
}

export function FieldEditor({ address, field, revision, step, others }: FieldProps & { others: FieldDesign[] }) {
  const draft = useFieldDraft([address, field.name], field.settings, revision);
  const settings = draft.value;
  const change = (changes: Partial<FieldSettings>) => draft.set({ ...settings, ...changes });
  const [label, type] = [
    useFocusWhen<HTMLInputElement>(step === 'label'),
    useFocusWhen<HTMLSelectElement>(step === 'type'),
  ];
  const isList = listTypes.includes(settings.type);
  const isNumber =
    ['integer', 'decimal', 'float'].includes(field.kind) &&
    field.types.length > 0 &&
    ['', 'Number'].includes(settings.type);
  const isDated = ['date', 'datetime', 'instant'].includes(field.kind);
  return (
    <DraftForm
      label={t('Field')}
      draft={draft}
      edit={{ kind: 'field', ...address, column: field.name, settings: changesOf(draft) }}
    >
      {(errors) => {
        const text = (name: Named<string>) => ({
          value: settings[name],
          error: errors[name],
          onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLSelectElement>) => change({ [name]: target.value }),
        });
        const flag = (name: Named<boolean>) => ({
          checked: settings[name],
          error: errors[name],
          onChange: ({ target }: ChangeEvent<HTMLInputElement>) => change({ [name]: target.checked }),
        });
        return (
          <>
            <TextInput
              ref={label}
              label={t('Label')}
              placeholder={field.settings.label ? undefined : field.title}
              {...text('label')}
            />
            <TextInput label={t('Help')} {...text('description')} />
            {field.types.length > 0 && (
              <NativeSelect
                ref={type}
                label={t('Widget')}
                data={[
                  { value: '', label: t('Automatic') },
                  ...field.types.map((value) => ({ value, label: widgetNames[value] ?? value })),
                ]}
                {...text('type')}
              />
            )}
            {isList && (
              <ChoicesEditor
                address={address}
                field={field}
                options={settings.options}
                error={errors.options}
                onChange={(options) => change({ options })}
              />
            )}
            {isDated && (
              <Autocomplete
                label={t('Format')}
                placeholder={t('Automatic')}
                data={datePatterns}
                {...text('format')}
                onChange={(format) => change({ format })}
              />
            )}
            {isNumber && (
              <>
                <Group grow gap="xs" align="flex-start">
                  <TextInput label={t('Decimals')} inputMode="numeric" {...text('decimals')} />
                  <TextInput label={t('Currency symbol')} {...text('currency')} />
                </Group>
                <Group grow gap="xs" align="flex-start">
                  <TextInput label={t('Least')} inputMode="decimal" {...text('min')} />
                  <TextInput label={t('Greatest')} inputMode="decimal" {...text('max')} />
                </Group>
              </>
            )}
            <Group grow gap="xs" align="flex-start">
              <TextInput label={t('Default')} placeholder={isDated ? 'now' : undefined} {...text('default')} />
              {field.kind === 'text' && !isList && (
                <TextInput label={t('Most characters')} inputMode="numeric" {...text('maxlength')} />
              )}
            </Group>
            <ShowWhen
              value={settings.showon}
              error={errors.showon}
              others={others}
              onChange={(showon) => change({ showon })}
            />
            <Checkbox mt={4} label={t('Required')} {...flag('required')} />
            <Checkbox label={t('Read-only')} {...flag('readonly')} />
            <Checkbox
              label={t('Hidden')}
              description={t('Off the screens. To keep it from a group, use Access.')}
              {...flag('hidden')}
            />
            <Checkbox label={t('Secret')} description={t('Its values never leave the server.')} {...flag('secret')} />
          </>
        );
      }}
    </DraftForm>
  );
}
