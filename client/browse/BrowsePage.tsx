import { Group, Text } from '@mantine/core';
import { IconLock } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { sessionQuery } from '../api/queries.ts';
import { formatCount } from '../format/numbers.ts';
import { Toolbar } from '../toolbar/Toolbar.tsx';
import { t } from '../app/translate.ts';
import { Diagnostics } from '../ui/Diagnostics.tsx';
import { onDemand } from '../ui/onDemand.tsx';
import classes from './browse.module.css';
import { Page } from '../ui/Page.tsx';
import type { Browse } from './useBrowse.ts';

const SlowAdvice = onDemand(async () => (await import('./SlowAdvice.tsx')).SlowAdvice);

/** The title, count and toolbar of a `useBrowse`, around whatever shows its rows. */
export function BrowsePage({ browse, children }: { browse: Browse; children: ReactNode }) {
  const { meta, state, total, slow } = browse;
  const isSuperUser = useQuery({ ...sessionQuery, enabled: false }).data?.user.superUser;
  const note = (
    <>
      <Text
        className={classes.total}
        data-room={formatCount(100_000, meta.nouns)}
        size="sm"
        c="dimmed"
        flex="none"
        role="status"
        aria-label={t('Total')}
      >
        {total !== undefined && formatCount(total, meta.nouns)}
      </Text>
      <Diagnostics diagnostics={meta.diagnostics} />
      {slow && isSuperUser && <SlowAdvice browse={browse} />}
    </>
  );
  return (
    <Page
      title={state.trash ? t('{title}: trash', { title: meta.title }) : meta.title}
      note={note}
      actions={<Toolbar control={browse.toolbar} />}
      width="full"
    >
      {meta.readOnlyReason && (
        <Group gap={6} c="dimmed" wrap="nowrap">
          <IconLock size={15} aria-hidden />
          <Text size="sm" flex={1}>
            {meta.readOnlyReason}
          </Text>
        </Group>
      )}
      {children}
    </Page>
  );
}
