import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import type { Question } from './ConfirmDialog.tsx';
import { notifyFailure } from './notify.ts';
import { t } from '../app/translate.ts';

interface Request extends Pick<Question, 'title' | 'message' | 'confirmLabel'> {
  run: () => Promise<unknown>;
}

/** Asks before something that cannot be taken back, runs it, and reports a failure. */
export function useConfirmation() {
  const [request, setRequest] = useState<Request>();
  const { mutate } = useMutation({
    mutationFn: ({ run }: Request) => run(),
    onError: (error, { confirmLabel }) => notifyFailure(t('{task} failed', { task: confirmLabel }), error),
  });
  const question: Question | undefined = request && {
    ...request,
    danger: true,
    onCancel: () => setRequest(undefined),
    onConfirm: () => {
      setRequest(undefined);
      mutate(request);
    },
  };
  return { question, ask: (next: Request) => setRequest(next) };
}
