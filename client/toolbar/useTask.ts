import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import type { ToolbarButton } from '../../shared/metadata.ts';
import type { ImpactReply } from '../../shared/replies.ts';
import type { JsonObject } from '../../shared/values.ts';
import { fetchImpact, runTask } from '../api/calls.ts';
import { refreshData } from '../api/queries.ts';
import { received, t } from '../app/translate.ts';
import type { View } from '../app/view.ts';
import { formatCount } from '../format/numbers.ts';
import { notifyChange } from '../history/undo.tsx';
import { notifyFailure } from '../ui/notify.ts';
import type { TaskTarget } from './taskTarget.ts';
import { describeImpact, describeOutcome } from './taskWording.ts';
import type { ToolbarControl } from './Toolbar.tsx';

interface Job extends TaskTarget {
  button: ToolbarButton;
  impact?: ImpactReply;
}

/** Runs a toolbar button's task: learns what it would reach, asks where that is due, then says how it went. */
export function useTask({ address, meta }: View, onDone?: (button: ToolbarButton) => unknown) {
  const [waiting, setWaiting] = useState<Job>();

  async function run({ button, request }: Job, params?: JsonObject) {
    const reply = await runTask(address, button.task, { ...request, params });
    await onDone?.(button);
    await refreshData();
    notifyChange(describeOutcome(button, reply, meta.nouns), reply.changeId);
  }

  async function prepare(job: Job) {
    const { button, request } = job;
    const impact = button.needsSelection ? await fetchImpact(address, button.task, request) : undefined;
    if (impact?.refusal) throw new Error(received(impact.refusal));
    // "All matches" reaches rows that the user has not seen.
    const asks = button.confirm !== undefined || button.danger || button.params || request.query || impact?.undoCaveat;
    if (asks) setWaiting({ ...job, impact });
    else await run(job);
  }

  const step = useMutation({
    mutationFn: ({ job, confirmed }: { job: Job; confirmed: boolean }) => (confirmed ? run(job) : prepare(job)),
    onError: (error, { job }) => notifyFailure(t('{task} failed', { task: job.button.label }), error),
  });

  function ask(job: Job): Pick<ToolbarControl, 'question' | 'prompt'> {
    const { button, impact, request } = job;
    const { label, danger, params: schemas } = button;
    const title = impact
      ? t('{task} {records}', { task: label, records: formatCount(impact.count, meta.nouns) })
      : label;
    const message = describeImpact(button, request.query !== undefined, impact);
    const close = () => setWaiting(undefined);
    if (schemas) {
      const onSubmit = (params: JsonObject) => run(job, params);
      return { prompt: { title, message, schemas, danger, submitLabel: label, onSubmit, onClose: close } };
    }
    const onConfirm = () => {
      close();
      step.mutate({ job, confirmed: true });
    };
    return {
      question: {
        title: t('{question}?', { question: title }),
        message,
        danger,
        confirmLabel: label,
        onConfirm,
        onCancel: close,
      },
    };
  }

  const start = (button: ToolbarButton, target: TaskTarget) =>
    step.mutate({ job: { button, ...target }, confirmed: false });

  /** For a cell's own button. Where the toolbar has the same task, its questions are asked too. */
  function startOnRow(task: string, label: string, id: string) {
    const button = meta.toolbar.find((each) => each.action === 'task' && each.task === task);
    start(button ?? { type: task, task, label, action: 'task', needsSelection: true }, {
      request: { ids: [id] },
      count: 1,
    });
  }

  return {
    start,
    startOnRow,
    control: { running: step.isPending ? step.variables.job.button : undefined, ...(waiting && ask(waiting)) },
  };
}
