import { ActionIcon, Anchor, Breadcrumbs, Button } from '@mantine/core';
import { IconFolderPlus, IconTrash } from '@tabler/icons-react';
import { useState } from 'react';
import { Link, useSearchParams } from 'react-router';
import type { UploadedFile } from '../../shared/replies.ts';
import { textOf, type JsonObject } from '../../shared/values.ts';
import { deleteUpload } from '../api/uploads.ts';
import { defineForm, requiredText } from '../edit/defineForm.ts';
import { t } from '../app/translate.ts';
import { ConfirmDialog } from '../ui/ConfirmDialog.tsx';
import { LazyFormDialog } from '../ui/LazyFormDialog.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import { useConfirmation } from '../ui/useConfirmation.ts';
import { FileLibrary } from './FileLibrary.tsx';

const folderForm = defineForm({
  name: { ...requiredText(t('Name')), description: t('The folder is made with its first file.') },
});

export function MediaScreen() {
  const [params, setParams] = useSearchParams();
  const [naming, setNaming] = useState(false);
  const confirmation = useConfirmation();
  const steps = (params.get('folder') ?? '').split('/').filter(Boolean);
  const folder = steps.join('/');
  const enter = (name: string) => setParams({ folder: [...steps, name].join('/') });

  function deleteButton({ name, path }: UploadedFile) {
    const ask = () =>
      confirmation.ask({
        title: t('Delete {name}?', { name }),
        message: [t('Records that point at this file will show nothing. This cannot be undone.')],
        confirmLabel: t('Delete'),
        run: () => deleteUpload(path),
      });
    return (
      <ActionIcon variant="subtle" color="gray" aria-label={t('Delete {name}', { name })} onClick={ask}>
        <IconTrash size={15} aria-hidden />
      </ActionIcon>
    );
  }

  const prompt = {
    title: t('New folder'),
    schemas: folderForm,
    submitLabel: t('Create'),
    onSubmit: async (values: JsonObject) => enter(textOf(values.name)),
    onClose: () => setNaming(false),
  };
  return (
    <Page
      title={t('Media')}
      actions={
        <Button
          variant="default"
          leftSection={<IconFolderPlus size={16} aria-hidden />}
          onClick={() => setNaming(true)}
        >
          {t('New folder')}
        </Button>
      }
    >
      <Breadcrumbs>
        {[t('All files'), ...steps].map((name, depth) => (
          <Anchor
            key={depth}
            component={Link}
            size="sm"
            py={2}
            to={`?${new URLSearchParams({ folder: steps.slice(0, depth).join('/') })}`}
          >
            {name}
          </Anchor>
        ))}
      </Breadcrumbs>
      <Panel p="md">
        <FileLibrary key={folder} place={{ folder }} onFolder={enter} actions={deleteButton} />
      </Panel>
      <ConfirmDialog question={confirmation.question} />
      <LazyFormDialog prompt={naming ? prompt : undefined} />
    </Page>
  );
}
