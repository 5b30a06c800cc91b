import { Anchor, Text } from '@mantine/core';
import { useQuery, useSuspenseQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'react-router';
import type { ChangesReply, ChangeSummary } from '../../shared/replies.ts';
import { changesQuery } from '../api/history.ts';
import { siteQuery } from '../api/queries.ts';
import { formatInstant } from '../format/dates.ts';
import { formatNumber } from '../format/numbers.ts';
import { viewPath } from '../app/paths.ts';
import { ListPager, ListTable } from '../ui/ListTable.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import { UndoButton } from './undo.tsx';
import { received, t } from '../app/translate.ts';

export function ChangesScreen() {
  const [page, setPage] = useState(1);
  const query = useQuery({ ...changesQuery(page), staleTime: 0 });
  return (
    <Page title={t('Changes')} lead={t('A change can be undone for as long as its records stay as it left them.')}>
      <Panel>
        <Loaded query={query}>
          {({ changes, total }) => (
            <>
              <ChangeList changes={changes} />
              <ListPager page={page} total={total} onChange={setPage} />
            </>
          )}
        </Loaded>
      </Panel>
    </Page>
  );
}

type Change = ChangesReply['changes'][number];

/** `brief` leaves out what a card has no room for. */
export function ChangeList({ changes, brief }: { changes: Change[]; brief?: boolean }) {
  const { data: site } = useSuspenseQuery(siteQuery);

  function place(change: Change) {
    const views = site.components.find(({ name }) => name === change.component)?.views;
    const title = views?.find(({ name }) => name === change.view)?.title;
    if (!title) return change.view;
    return (
      <Anchor component={Link} to={viewPath(change)} inherit>
        {title}
      </Anchor>
    );
  }

  const details = {
    [t('Records')]: ({ records }: Change) => formatNumber(records),
    [t('Note')]: (change: Change) => (
      <Text inherit c="dimmed" maw={320} py={6} style={{ whiteSpace: 'normal' }}>
        {noteOn(change)}
      </Text>
    ),
  };
  return (
    <ListTable
      label={t('Changes')}
      rows={changes}
      empty={t('Nothing has been changed yet.')}
      columns={{
        [t('When')]: ({ at }) => formatInstant(at),
        [t('Who')]: ({ username }) => username ?? t('A program'),
        [t('Where')]: place,
        [t('Task')]: ({ task }) => task,
        ...(!brief && details),
      }}
      actions={brief ? undefined : ({ id, undone }) => !undone && !site.readOnly && <UndoButton changeId={id} />}
    />
  );
}

function noteOn({ undone, uncertain, undoCaveat }: ChangeSummary): string | undefined {
  if (undone) return t('Undone');
  return uncertain
    ? t('The server stopped while making it, so it may not have taken effect.')
    : undoCaveat && received(undoCaveat);
}
