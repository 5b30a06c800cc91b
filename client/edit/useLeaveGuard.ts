import { useEffect, useRef } from 'react';
import { useBlocker, useNavigate } from 'react-router';
import type { Question } from '../ui/ConfirmDialog.tsx';
import { t } from '../app/translate.ts';

/** Asks before unsaved work is left behind, by a link, by Back or by closing the tab. */
export function useLeaveGuard(dirty: boolean) {
  const navigate = useNavigate();
  const released = useRef(false);
  const blocker = useBlocker(() => dirty && !released.current);

  useEffect(() => {
    released.current = false;
    if (!dirty) return undefined;
    const warn = (event: BeforeUnloadEvent) => {
      if (!released.current) event.preventDefault();
    };
    window.addEventListener('beforeunload', warn);
    return () => window.removeEventListener('beforeunload', warn);
  }, [dirty]);

  const question: Question | undefined =
    blocker.state === 'blocked'
      ? {
          title: t('Leave without saving?'),
          message: [t('Your changes to this record will be lost.')],
          confirmLabel: t('Discard changes'),
          cancelLabel: t('Keep editing'),
          danger: true,
          onCancel: () => blocker.reset(),
          onConfirm: () => {
            released.current = true;
            blocker.proceed();
          },
        }
      : undefined;

  /** Goes without asking, because the work is saved. */
  async function leave(to: string, replace = false) {
    released.current = true;
    await navigate(to, { replace });
  }

  return { question, leave };
}
