import { Text } from '@mantine/core';
import { lastGridPath } from '../browse/lastGrid.ts';
import { recordTitle } from '../read/record.ts';
import type { ScreenProps } from '../shell/ViewRoute.tsx';
import { Toolbar } from '../toolbar/Toolbar.tsx';
import { Diagnostics } from '../ui/Diagnostics.tsx';
import { ErrorNotice, RecordSkeleton } from '../ui/Notice.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import { EditTools } from './EditTools.tsx';
import { FormView } from './FormView.tsx';
import { useEdit } from './useEdit.ts';

export function EditScreen({ view, id }: ScreenProps) {
  const editor = useEdit(view, id);
  const { address, meta, item, form, ready, loadError } = editor;
  const note = (
    <>
      <Text size="sm" c="dimmed" flex="none" role="status">
        {form.dirty && (editor.drafts.holdsEdits ? 'Kept as a draft' : 'Unsaved changes')}
      </Text>
      <Diagnostics diagnostics={meta.diagnostics} />
    </>
  );
  return (
    <Page
      title={id === undefined ? `New ${meta.nouns.one.toLowerCase()}` : recordTitle(meta, item)}
      note={note}
      back={{ to: lastGridPath(address), label: meta.nouns.many }}
      actions={<Toolbar control={editor.toolbar} />}
    >
      {id !== undefined && item && <EditTools editor={editor} id={id} item={item} />}
      {ready && <FormView {...editor} label={meta.nouns.one} uiSchema={meta.uiSchema} reload={item && editor.reload} />}
      {!ready && !loadError && <RecordSkeleton />}
      {loadError && (
        <Panel>
          <ErrorNotice error={loadError} onRetry={editor.reload} />
        </Panel>
      )}
    </Page>
  );
}
