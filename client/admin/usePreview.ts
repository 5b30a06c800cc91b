import { useMutation } from '@tanstack/react-query';
import { startPreview } from '../api/calls.ts';
import { basePath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import { notifyFailure } from '../ui/notify.ts';

/** Shows the panel as the user with this id has it. */
export function usePreview(): (userId: number) => void {
  return useMutation({
    mutationFn: (userId: number) => startPreview(userId),
    // A new page, because all that is cached here is the administrator's.
    onSuccess: () => window.location.assign(`${basePath}/`),
    onError: (error) => notifyFailure(t('No preview'), error),
  }).mutate;
}
