import { useSyncExternalStore } from 'react';
import type { ChangeProgress, TaskReply } from '../../shared/replies.ts';
import { t } from '../app/translate.ts';
import { createSignal } from '../ui/signal.ts';
import { send } from './http.ts';
import { LINES, replyAfterProgress } from './lines.ts';

const signal = createSignal();
let latest: ChangeProgress | undefined;

function report(progress: ChangeProgress | undefined): void {
  latest = progress;
  signal.notify();
}

/** The change of ours that has been running for over a second, if there is one. */
export const useLongChange = (): ChangeProgress | undefined => useSyncExternalStore(signal.subscribe, () => latest);

/** Posts a change that may take long. */
export async function postChange(path: string, body?: object): Promise<TaskReply> {
  const response = await send('POST', path, { body, headers: LINES });
  const brokenOff = t('The connection broke off. This was done whole or not at all; the Changes page shows which.');
  return replyAfterProgress<TaskReply, ChangeProgress>(response, brokenOff, { onProgress: report }).finally(() =>
    report(undefined),
  );
}

/** The change's own reply says whether this came in time. */
export const cancelChange = (changeId: string): Promise<unknown> => send('POST', `/changes/${changeId}/cancel`);
