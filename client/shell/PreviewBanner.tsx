import { Button, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { SessionUser } from '../../shared/replies.ts';
import { endPreview } from '../api/calls.ts';
import { basePath } from '../paths.ts';
import { notifyFailure } from '../ui/notify.ts';
import classes from './shell.module.css';

export function PreviewBanner({ user }: { user: SessionUser }) {
  const ending = useMutation({
    mutationFn: endPreview,
    onSuccess: () => window.location.assign(`${basePath}/admin/why?user=${user.id}`),
    onError: (error) => notifyFailure('The preview goes on', error),
  });
  return (
    <section className={classes.banner} aria-label="Preview">
      <Text size="sm" truncate>
        Previewing as <b>{user.name || user.username}</b>. Nothing can be changed.
      </Text>
      <Button color="dark.8" size="compact-sm" flex="none" loading={ending.isPending} onClick={() => ending.mutate()}>
        End preview
      </Button>
    </section>
  );
}
