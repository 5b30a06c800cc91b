import { Modal } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { JsonObject } from '../../shared/values.ts';
import { createItem, fetchItem } from '../api/calls.ts';
import { refreshData, viewMetaQuery } from '../api/queries.ts';
import { inSentence, t } from '../app/translate.ts';
import { notifyChange } from '../history/undo.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { useReturnFocus } from '../ui/useReturnFocus.ts';
import type { CreateDialogProps } from './fields/creating.ts';
import { SchemaForm } from './SchemaForm.tsx';

/** Adds the record that a picker lacks, without leaving the form. */
export function CreateDialog({ source, initial, onCreated, onClose }: CreateDialogProps) {
  useReturnFocus();
  const address = { component: source.component, view: source.view };
  const query = useQuery(viewMetaQuery(address, 'add'));
  const record = query.data?.nouns.one ?? '';

  async function create(values: JsonObject) {
    const { item, changeId } = await createItem(address, values);
    // Saved out of this user's sight, it cannot be picked.
    if (item?.$id)
      onCreated(
        item[source.value] ?? (await fetchItem(address, item.$id, { select: [source.value] }))[source.value] ?? null,
      );
    void refreshData();
    onClose();
    notifyChange(t('{record} saved.', { record }), changeId);
  }

  return (
    <Modal
      opened
      onClose={onClose}
      title={t('New {record}', { record: inSentence(record) })}
      closeOnClickOutside={false}
    >
      <Loaded query={query}>
        {(meta) => (
          <SchemaForm
            schemas={meta}
            address={address}
            initial={initial}
            submitLabel={t('Create')}
            onSubmit={create}
            onCancel={onClose}
          />
        )}
      </Loaded>
    </Modal>
  );
}
