import { Alert, Button, Group, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { DesignEdit, DesignReply } from '../../shared/design.ts';
import { refreshDesign, saveDesign } from '../api/design.ts';
import { ApiError, hasStatus } from '../api/http.ts';
import { t } from '../app/translate.ts';
import { offerUndo } from '../history/undo.tsx';
import { notifyDone, notifyFailure } from '../ui/notify.ts';
import classes from './design.module.css';
import type { Draft } from './drafts.ts';

export function UndoRevision({ revision, label }: { revision: number; label?: string }) {
  const undo = useMutation({
    mutationFn: () => saveDesign(revision, { kind: 'undo', of: revision }),
    onSuccess: () => notifyDone(t('Undone.')),
    onError: (error) => notifyFailure(t('Not undone'), error),
  });
  return (
    <Button
      variant="light"
      size="compact-sm"
      flex="none"
      aria-label={label}
      loading={undo.isPending}
      onClick={() => undo.mutate()}
    >
      {t('Undo')}
    </Button>
  );
}

export function notifySaved({ revision, isChange }: DesignReply): void {
  if (!isChange) return notifyDone(t('Nothing was changed.'));
  offerUndo(t('Design saved.'), <UndoRevision revision={revision} />);
}

/** For a change that one click makes. */
export function useQuickSave(revision: number) {
  return useMutation({
    mutationFn: (edit: DesignEdit) => saveDesign(revision, edit),
    onSuccess: notifySaved,
    onError: (error) => notifyFailure(t('Not saved'), error),
  });
}

interface DraftFormProps {
  label: string;
  draft: Pick<Draft<unknown>, 'revision' | 'isChanged' | 'discard'>;
  edit: DesignEdit;
  onSaved?: () => void;
  /** Is given the server's complaints, by setting. */
  children: (errors: Record<string, string>) => ReactNode;
}

/** Saves a draft. A refused one stays as it was typed. */
export function DraftForm({ label, draft, edit, onSaved, children }: DraftFormProps) {
  const save = useMutation({
    mutationFn: () => saveDesign(draft.revision, edit),
    onSuccess: (reply) => {
      draft.discard();
      notifySaved(reply);
      onSaved?.();
    },
  });
  const { error } = save;
  function discard() {
    save.reset();
    draft.discard();
    void refreshDesign();
  }
  return (
    <form
      aria-label={label}
      autoComplete="off"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        if (draft.isChanged && !save.isPending) save.mutate();
      }}
    >
      <Stack gap="sm">{children(error instanceof ApiError ? error.fields : {})}</Stack>
      <div className={classes.saveBar} data-changed={draft.isChanged || undefined}>
        {error && (
          <Alert color="red" py="xs" mb="xs" title={t('Not saved')}>
            {(error instanceof ApiError && Object.values(error.fields).join(' ')) || error.message}
          </Alert>
        )}
        <Group justify="flex-end" gap="xs">
          <Button variant="default" disabled={!draft.isChanged} onClick={discard}>
            {hasStatus(error, 409) ? t('Reload') : t('Discard changes')}
          </Button>
          <Button type="submit" disabled={!draft.isChanged} loading={save.isPending}>
            {t('Save')}
          </Button>
        </Group>
      </div>
    </form>
  );
}
