import { Button, EmptyState, Skeleton, Stack } from '@mantine/core';
import { IconAlertTriangle, IconCloudOff, IconLock, IconMapOff, type Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { ApiError } from '../api/http.ts';
import { Panel } from './Page.tsx';
import { t } from '../app/translate.ts';

interface NoticeProps {
  icon: Icon;
  title: string;
  description?: string;
  role?: 'alert';
  /** What the user can do about it. */
  children?: ReactNode;
}

/** Stands where content would have been. */
export function Notice({ icon: Glyph, children, ...props }: NoticeProps) {
  return (
    <EmptyState icon={<Glyph stroke={1.5} aria-hidden />} variant="light" py={64} px="md" {...props}>
      {children && <EmptyState.Actions>{children}</EmptyState.Actions>}
    </EmptyState>
  );
}

const failures = new Map([
  [0, { icon: IconCloudOff, title: t('No connection') }],
  [400, { icon: IconAlertTriangle, title: t('This cannot be shown') }],
  [403, { icon: IconLock, title: t('Not allowed') }],
  [404, { icon: IconMapOff, title: t('Not found') }],
  [503, { icon: IconCloudOff, title: t('The database is not answering') }],
]);

interface ErrorNoticeProps {
  error: unknown;
  onRetry: () => void;
  children?: ReactNode;
}

export function ErrorNotice({ error, onRetry, children }: ErrorNoticeProps) {
  const status = error instanceof ApiError ? error.status : -1;
  const failure = failures.get(status) ?? { icon: IconAlertTriangle, title: t('Something went wrong') };
  const lasting = [400, 403, 404].includes(status);
  return (
    <Notice {...failure} role="alert" description={error instanceof Error ? error.message : undefined}>
      {!lasting && <Button onClick={onRetry}>{t('Try again')}</Button>}
      {children}
    </Notice>
  );
}

export function RecordSkeleton() {
  return (
    <Panel p="lg">
      <Stack gap="xl" role="status" aria-label={t('Loading')}>
        {['45%', '70%', '35%', '60%'].map((width) => (
          <Stack key={width} gap="xs">
            <Skeleton h={10} w={96} />
            <Skeleton h={28} w={width} />
          </Stack>
        ))}
      </Stack>
    </Panel>
  );
}
