import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import type { ToolbarButton } from '../../shared/metadata.ts';
import type { TaskRequest } from '../../shared/replies.ts';
import { runTask } from '../api/calls.ts';
import { refreshData } from '../api/queries.ts';
import { formatCount } from '../format/numbers.ts';
import type { View } from '../shell/ViewRoute.tsx';
import type { Question } from '../ui/ConfirmDialog.tsx';
import { notifyDone, notifyFailure } from '../ui/notify.ts';

/** The records that a task is to act on, and how many they are. */
export interface TaskTarget {
  request: TaskRequest;
  count: number;
}

interface Job extends TaskTarget {
  button: ToolbarButton;
}

const outcomes = new Map([
  ['copy', 'copied'],
  ['publish', 'published'],
  ['unpublish', 'unpublished'],
  ['archive', 'archived'],
  ['trash', 'moved to the trash'],
  ['remove', 'deleted'],
  ['checkin', 'checked in'],
]);

/** Runs a toolbar button's task: asks first where that is due, then says how it went. */
export function useTask({ address, meta }: View, onDone: (button: ToolbarButton) => unknown) {
  const [waiting, setWaiting] = useState<Job>();
  const mutation = useMutation({
    mutationFn: ({ button, request }: Job) => runTask(address, button.task, request),
    onSuccess: async ({ affected }, { button }) => {
      const records = formatCount(affected, meta.nouns);
      const outcome = outcomes.get(button.task);
      if (outcome) notifyDone(affected === 0 ? 'Nothing had to change.' : `${records} ${outcome}.`);
      else notifyDone(affected === 0 ? `${button.label}: done.` : `${button.label}: done for ${records}.`);
      await onDone(button);
      await refreshData();
    },
    onError: (error, { button }) => notifyFailure(`${button.label} failed`, error),
  });

  function start(button: ToolbarButton, target: TaskTarget) {
    // "All matches" reaches rows that the user has not seen.
    const ask = button.confirm !== undefined || button.danger || target.request.query !== undefined;
    if (ask) setWaiting({ button, ...target });
    else mutation.mutate({ button, ...target });
  }

  function questionFor(job: Job): Question {
    const { label, confirm, danger } = job.button;
    return {
      title: job.count === 0 ? `${label}?` : `${label} ${formatCount(job.count, meta.nouns)}?`,
      message: confirm || describeReach(job),
      confirmLabel: label,
      danger,
      onCancel: () => setWaiting(undefined),
      onConfirm: () => {
        setWaiting(undefined);
        mutation.mutate(job);
      },
    };
  }

  return {
    start,
    running: mutation.isPending ? mutation.variables.button : undefined,
    question: waiting && questionFor(waiting),
  };
}

function describeReach({ button, request }: Job): string {
  const reach = request.query ? 'This applies to every match, on all pages.' : '';
  const loss = button.danger ? 'The data will be removed from the database.' : '';
  return `${reach} ${loss}`.trim() || 'Please confirm that you want to go ahead.';
}
