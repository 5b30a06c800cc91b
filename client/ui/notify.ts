import { notifications } from '@mantine/notifications';
import type { ReactNode } from 'react';
import { t } from '../app/translate.ts';

const common = { withBorder: true, closeButtonProps: { 'aria-label': t('Dismiss') } };

export function notifyDone(message: ReactNode, autoClose = 4000): void {
  // Only the latest outcome matters, and a queue would show it late.
  notifications.clean();
  notifications.show({ ...common, message, autoClose, color: 'teal', role: 'status' });
}

/** Stays until dismissed, because it has to be read. */
export function notifyFailure(title: string, error: Error): void {
  // The user asked for that.
  if ('code' in error && error.code === 'cancelled') return notifyDone(error.message);
  notifications.clean();
  notifications.show({ ...common, title, message: error.message, color: 'red', autoClose: false });
}
