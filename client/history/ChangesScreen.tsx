import { Anchor, Text } from '@mantine/core';
import { useQuery, useSuspenseQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'react-router';
import type { ChangeSummary } from '../../shared/replies.ts';
import { changesQuery } from '../api/history.ts';
import { siteQuery } from '../api/queries.ts';
import { formatInstant } from '../format/dates.ts';
import { formatNumber } from '../format/numbers.ts';
import { viewPath } from '../paths.ts';
import { ListPager, ListTable } from '../ui/ListTable.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import { UndoButton } from './undo.tsx';

export function ChangesScreen() {
  const [page, setPage] = useState(1);
  const query = useQuery({ ...changesQuery(page), staleTime: 0 });
  const { data: site } = useSuspenseQuery(siteQuery);

  function place(change: ChangeSummary) {
    const views = site.components.find(({ name }) => name === change.component)?.views;
    const title = views?.find(({ name }) => name === change.view)?.title;
    if (!title) return change.view;
    return (
      <Anchor component={Link} to={viewPath(change)} inherit>
        {title}
      </Anchor>
    );
  }

  return (
    <Page title="Changes" lead="A change can be undone for as long as its records stay as it left them.">
      <Panel>
        <Loaded query={query}>
          {({ changes, total }) => (
            <>
              <ListTable
                label="Changes"
                rows={changes}
                empty="Nothing has been changed yet."
                columns={{
                  When: ({ at }) => formatInstant(at),
                  Who: ({ username }) => username ?? 'A program',
                  Where: place,
                  Task: ({ task }) => task,
                  Records: ({ records }) => formatNumber(records),
                  Note: (change) => (
                    <Text inherit c="dimmed" maw={320} py={6} style={{ whiteSpace: 'normal' }}>
                      {noteOn(change)}
                    </Text>
                  ),
                }}
                actions={({ id, undone }) => !undone && !site.readOnly && <UndoButton changeId={id} />}
              />
              <ListPager page={page} total={total} onChange={setPage} />
            </>
          )}
        </Loaded>
      </Panel>
    </Page>
  );
}

function noteOn({ undone, uncertain, undoCaveat }: ChangeSummary): string | undefined {
  if (undone) return 'Undone';
  return uncertain ? 'The server stopped while making it, so it may not have taken effect.' : undoCaveat;
}
