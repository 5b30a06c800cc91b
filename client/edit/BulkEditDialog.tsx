import { Modal, MultiSelect, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ViewMeta } from '../../shared/metadata.ts';
import type { Json, JsonObject } from '../../shared/values.ts';
import { runTask } from '../api/calls.ts';
import { ApiError } from '../api/http.ts';
import { refreshData, viewMetaQuery } from '../api/queries.ts';
import { t } from '../app/translate.ts';
import type { View } from '../app/view.ts';
import { formatCount } from '../format/numbers.ts';
import { notifyChange } from '../history/undo.tsx';
import type { TaskTarget } from '../toolbar/taskTarget.ts';
import { Loaded } from '../ui/Loaded.tsx';
import { useReturnFocus } from '../ui/useReturnFocus.ts';
import type { Field } from './fields/types.ts';
import { formFields, onlyFields } from './formFields.ts';
import { SchemaForm } from './SchemaForm.tsx';

export interface BulkEditProps {
  view: View;
  target: TaskTarget;
  onSaved: () => void;
  onClose: () => void;
}

export function BulkEditDialog(props: BulkEditProps) {
  useReturnFocus();
  const { view, target, onClose } = props;
  const meta = useQuery(viewMetaQuery(view.address, 'edit'));
  return (
    <Modal
      opened
      onClose={onClose}
      title={t('Edit {records}', { records: formatCount(target.count, view.meta.nouns) })}
      closeOnClickOutside={false}
    >
      <Loaded query={meta}>{(form) => <BulkForm {...props} form={form} />}</Loaded>
    </Modal>
  );
}

/** A chosen field that is left empty is emptied. Links are only ever added, since each record has others of its own. */
function valueFor({ ui, type, nullable, schema }: Field, typed: Json | undefined): Json {
  if (ui.widget === 'relations') return { add: typed ?? [] };
  return (
    typed ?? (nullable ? null : (type.untouched ?? ([schema.type].flat()[0] === 'string' && !schema.oneOf ? '' : null)))
  );
}

function BulkForm({ view: { address, meta }, form, target, onSaved, onClose }: BulkEditProps & { form: ViewMeta }) {
  const [chosen, setChosen] = useState<string[]>([]);
  const [listOpen, setListOpen] = useState(false);
  const schemas = onlyFields(form, chosen);
  const all = [...formFields(onlyFields(form, meta.grid?.editable ?? []), undefined).values()];

  async function save(values: JsonObject) {
    if (chosen.length === 0) throw new ApiError(422, { code: 'validation', message: t('Choose a field to change.') });
    const fields = all.filter(({ name }) => chosen.includes(name));
    const params = Object.fromEntries(fields.map((field) => [field.name, valueFor(field, values[field.name])]));
    const { affected, changeId } = await runTask(address, 'edit', { ...target.request, params });
    onSaved();
    await refreshData();
    onClose();
    notifyChange(t('{record} saved.', { record: formatCount(affected, meta.nouns) }), changeId);
  }

  return (
    <SchemaForm schemas={schemas} address={address} submitLabel={t('Save')} onCancel={onClose} onSubmit={save}>
      <Text size="sm">
        {target.request.query && `${t('This applies to every match, on all pages.')} `}
        {t('Each record gets the values below; links are added to those it has. Its other fields stay as they are.')}
      </Text>
      <MultiSelect
        label={t('Fields to change')}
        searchable
        data={all.map(({ name, label }) => ({ value: name, label }))}
        value={chosen}
        dropdownOpened={listOpen}
        onDropdownOpen={() => setListOpen(true)}
        onDropdownClose={() => setListOpen(false)}
        onChange={(names) => {
          setChosen(names);
          setListOpen(false);
        }}
      />
    </SchemaForm>
  );
}
