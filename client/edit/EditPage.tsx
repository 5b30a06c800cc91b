import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { RecordPage } from '../read/RecordPage.tsx';
import { inSentence, t } from '../app/translate.ts';
import { EditTools } from './EditTools.tsx';
import { FormView } from './FormView.tsx';
import { MergeDialog } from './MergeDialog.tsx';
import type { Editor } from './useEdit.ts';
import { FieldInput } from './FieldInput.tsx';

/** The title, toolbar, lock and drafts of a `useEdit`. Its children are drawn once the record is there. */
export function EditPage({ editor, children }: { editor: Editor; children: ReactNode }) {
  const { meta, id, item, form, ready, loadError, drafts, merge } = editor;
  const note = (
    <Text size="sm" c="dimmed" flex="none" role="status">
      {form.dirty && (drafts.holdsEdits ? t('Kept as a draft') : t('Unsaved changes'))}
    </Text>
  );
  return (
    <RecordPage
      record={editor}
      title={id === undefined ? t('New {record}', { record: inSentence(meta.nouns.one) }) : undefined}
      note={note}
      error={loadError}
      onRetry={editor.reload}
      ready={ready}
    >
      {id !== undefined && item && <EditTools editor={editor} id={id} item={item} />}
      {children}
      {merge && <MergeDialog {...merge} />}
    </RecordPage>
  );
}

/** The form that the view's XML describes. */
export function EditForm({ editor }: { editor: Editor }) {
  return <FormView {...editor} label={editor.meta.nouns.one} uiSchema={editor.meta.uiSchema} />;
}

/** One field of that form, for a screen that lays them out itself. Nothing for one that this user does not have. */
export function FormField({ editor: { form }, name }: { editor: Editor; name: string }) {
  const field = form.fields.get(name);
  return field && form.shows(field) && <FieldInput key={form.revision} {...form.propsFor(field)} />;
}
