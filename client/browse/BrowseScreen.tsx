import { Button, Group, Text } from '@mantine/core';
import { IconFilterOff, IconInbox, IconLock } from '@tabler/icons-react';
import { formatCount } from '../format/numbers.ts';
import type { ScreenProps } from '../shell/ViewRoute.tsx';
import { Toolbar } from '../toolbar/Toolbar.tsx';
import { Diagnostics } from '../ui/Diagnostics.tsx';
import { ErrorNotice, Notice } from '../ui/Notice.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import classes from './browse.module.css';
import { FilterBar } from './FilterBar.tsx';
import { Grid } from './Grid.tsx';
import { Pager } from './Pager.tsx';
import { useBrowse, type Browse } from './useBrowse.ts';

export function BrowseScreen({ view }: ScreenProps) {
  const browse = useBrowse(view);
  const { meta, total } = browse;
  const note = (
    <>
      <Text size="sm" c="dimmed" flex="none" role="status" aria-label="Total">
        {total !== undefined && formatCount(total, meta.nouns)}
      </Text>
      <Diagnostics diagnostics={meta.diagnostics} />
    </>
  );
  return (
    <Page title={meta.title} note={note} actions={<Toolbar control={browse.toolbar} />} width="full">
      {meta.readOnlyReason && (
        <Group gap={6} c="dimmed" wrap="nowrap">
          <IconLock size={15} aria-hidden />
          <Text size="sm" flex={1}>
            {meta.readOnlyReason}
          </Text>
        </Group>
      )}
      <Panel className={classes.panel}>
        <FilterBar browse={browse} />
        <Results browse={browse} />
      </Panel>
    </Page>
  );
}

function Results({ browse }: { browse: Browse }) {
  const { meta, rows, error, loading, filtered } = browse;
  const many = meta.nouns.many.toLowerCase();
  const clearButton = filtered && (
    <Button variant="default" onClick={browse.clearFilters}>
      Clear filters
    </Button>
  );
  if (error) {
    return (
      <ErrorNotice error={error} onRetry={browse.retry}>
        {clearButton}
      </ErrorNotice>
    );
  }
  if (rows.length > 0 || loading || browse.state.page > 1) {
    return (
      <>
        <Grid browse={browse} />
        <Pager browse={browse} />
      </>
    );
  }
  if (!filtered) return <Notice icon={IconInbox} title={meta.emptyMessage ?? `No ${many} yet`} />;
  return (
    <Notice icon={IconFilterOff} title={`No ${many} match`} description="Try other words, or fewer filters.">
      {clearButton}
    </Notice>
  );
}
