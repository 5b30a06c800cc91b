import { Button, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { SessionUser } from '../../shared/replies.ts';
import { endPreview } from '../api/calls.ts';
import { basePath } from '../app/paths.ts';
import { notifyFailure } from '../ui/notify.ts';
import classes from './shell.module.css';
import { t } from '../app/translate.ts';

export function PreviewBanner({ user }: { user: SessionUser }) {
  const ending = useMutation({
    mutationFn: endPreview,
    onSuccess: () => window.location.assign(`${basePath}/admin/why?user=${user.id}`),
    onError: (error) => notifyFailure(t('The preview goes on'), error),
  });
  return (
    <section className={classes.banner} aria-label={t('Preview')}>
      <Text size="sm" truncate>
        {t('Previewing as {name}. Nothing can be changed.', { name: user.name || user.username })}
      </Text>
      <Button color="dark.8" size="compact-sm" flex="none" loading={ending.isPending} onClick={() => ending.mutate()}>
        {t('End preview')}
      </Button>
    </section>
  );
}
