import { Notifications, useNotifications } from '@mantine/notifications';

/** The latest outcome. The one before goes at once: while fading, its Undo would pass for the new one's. */
export function Messages() {
  const [latest] = useNotifications().notifications;
  return <Notifications key={latest?.id} position="bottom-center" />;
}
