import { Popover } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useEffect, useRef } from 'react';
import type { ViewAddress, ViewMeta } from '../../shared/metadata.ts';
import { formItemQuery, refreshData, viewMetaQuery } from '../api/queries.ts';
import { notifyChange } from '../history/undo.tsx';
import { describeRecord } from '../read/record.ts';
import { t } from '../app/translate.ts';
import { Loaded } from '../ui/Loaded.tsx';
import { onlyFields } from './formFields.ts';
import { SchemaForm } from './SchemaForm.tsx';
import { saveMerging } from './merging.ts';

interface CellEditorProps {
  address: ViewAddress;
  id: string;
  field: string;
  onClose: () => void;
}

/** One field of the edit form, over its cell. */
export function CellEditor(props: CellEditorProps) {
  const meta = useQuery(viewMetaQuery(props.address, 'edit'));
  return (
    <Popover
      opened
      onDismiss={props.onClose}
      closeOnClickOutside={false}
      position="bottom-start"
      offset={0}
      width="min(340px, calc(100vw - 24px))"
      trapFocus
      transitionProps={{ duration: 0 }}
    >
      <Popover.Target>
        <span style={{ position: 'absolute', inset: '0 0 auto' }} aria-hidden />
      </Popover.Target>
      <Popover.Dropdown p="sm" aria-label={t('Edit in place')} aria-labelledby={undefined}>
        <Loaded query={meta}>{(loaded) => <CellForm {...props} meta={loaded} />}</Loaded>
      </Popover.Dropdown>
    </Popover>
  );
}

function CellForm({ address, meta, id, field, onClose }: CellEditorProps & { meta: ViewMeta }) {
  const stored = useQuery(formItemQuery(address, id, describeRecord(meta)));
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const input = box.current?.querySelector<HTMLElement>('input:not([type=hidden], [type=color]), textarea');
    input?.focus();
    if (input instanceof HTMLInputElement && input.type === 'text') input.select();
  }, [stored.isSuccess]);

  return (
    <div ref={box}>
      <Loaded query={stored}>
        {(item) => (
          <SchemaForm
            schemas={onlyFields(meta, [field])}
            address={address}
            item={item}
            submitLabel={t('Save')}
            onCancel={onClose}
            onSubmit={async (changes) => {
              if (Object.keys(changes).length === 0) return onClose();
              const saved = await saveMerging({ address, meta }, item, changes, async () => undefined).catch(
                (error: unknown) => {
                  // Having been told, the user may save over the newer value.
                  void stored.refetch();
                  throw error;
                },
              );
              await refreshData();
              onClose();
              notifyChange(t('{record} saved.', { record: meta.nouns.one }), saved.changeId);
            }}
          />
        )}
      </Loaded>
    </div>
  );
}
