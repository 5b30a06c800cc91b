import { Button, Group } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { undoChange } from '../api/calls.ts';
import { refreshDataAndForms } from '../api/queries.ts';
import { notifyDone, notifyFailure } from '../ui/notify.ts';
import { received, t } from '../app/translate.ts';

// Time to read the message and reach the button. After that, the Changes page has it.
const UNDO_OFFER_MS = 12_000;

export function UndoButton({ changeId }: { changeId: string }) {
  const undo = useMutation({
    mutationFn: () => undoChange(changeId),
    onSuccess: async ({ message = '' }) => {
      await refreshDataAndForms();
      notifyDone(`${t('Undone.')} ${received(message)}`.trim(), message ? UNDO_OFFER_MS : undefined);
    },
    onError: (error) => notifyFailure(t('Not undone'), error),
  });
  return (
    <Button variant="light" size="compact-sm" flex="none" loading={undo.isPending} onClick={() => undo.mutate()}>
      {t('Undo')}
    </Button>
  );
}

/** Says what was done, beside the button that takes it back. */
export function offerUndo(message: string, button: ReactNode): void {
  notifyDone(
    <Group justify="space-between" wrap="nowrap">
      {message}
      {button}
    </Group>,
    UNDO_OFFER_MS,
  );
}

/** Says what was done, and offers to take it back if anything changed. */
export function notifyChange(message: string, changeId: string | null): void {
  if (changeId === null) return notifyDone(message);
  offerUndo(message, <UndoButton changeId={changeId} />);
}
