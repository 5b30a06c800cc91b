import { NativeSelect, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { logQuery } from '../api/access.ts';
import { formatInstant } from '../format/dates.ts';
import { ListPager, ListTable } from '../ui/ListTable.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { Page, Panel } from '../ui/Page.tsx';

const events = [
  'sign-in',
  'sign-in failed',
  'sign-out',
  'preview',
  'user',
  'group',
  'level',
  'rule',
  'token',
  'second factor',
  'import',
];

export function LogScreen() {
  const [{ event, page }, setListing] = useState({ event: '', page: 1 });
  const query = useQuery(logQuery(event || undefined, page));
  const picker = (
    <NativeSelect
      aria-label="Event"
      data={[{ value: '', label: 'All events' }, ...events]}
      value={event}
      onChange={({ target }) => setListing({ event: target.value, page: 1 })}
    />
  );
  return (
    <Page title="Access log" lead="Sign-ins, and every change to who may do what." actions={picker}>
      <Panel>
        <Loaded query={query}>
          {({ entries, total }) => (
            <>
              <ListTable
                label="Access log"
                rows={entries}
                empty="Nothing of this kind has happened."
                columns={{
                  When: ({ at }) => formatInstant(at),
                  Event: (entry) => entry.event,
                  Who: ({ actor }) => actor,
                  From: ({ address }) => address,
                  Detail: ({ detail }) => (
                    <Text inherit miw={240} py={6} style={{ whiteSpace: 'normal', overflowWrap: 'anywhere' }}>
                      {detail}
                    </Text>
                  ),
                }}
              />
              <ListPager page={page} total={total} onChange={(next) => setListing({ event, page: next })} />
            </>
          )}
        </Loaded>
      </Panel>
    </Page>
  );
}
