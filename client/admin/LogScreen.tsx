import { NativeSelect, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { logQuery } from '../api/access.ts';
import { formatInstant } from '../format/dates.ts';
import { ListPager, ListTable } from '../ui/ListTable.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import { t } from '../app/translate.ts';

const events = new Map([
  ['sign-in', t('sign-in')],
  ['sign-in failed', t('sign-in failed')],
  ['sign-out', t('sign-out')],
  ['preview', t('preview')],
  ['user', t('user')],
  ['group', t('group')],
  ['level', t('level')],
  ['rule', t('rule')],
  ['token', t('token')],
  ['second factor', t('second factor')],
  ['import', t('import')],
]);

export function LogScreen() {
  const [{ event, page }, setListing] = useState({ event: '', page: 1 });
  const query = useQuery(logQuery(event || undefined, page));
  const picker = (
    <NativeSelect
      aria-label={t('Event')}
      data={[{ value: '', label: t('All events') }, ...[...events].map(([value, label]) => ({ value, label }))]}
      value={event}
      onChange={({ target }) => setListing({ event: target.value, page: 1 })}
    />
  );
  return (
    <Page title={t('Access log')} lead={t('Sign-ins, and every change to who may do what.')} actions={picker}>
      <Panel>
        <Loaded query={query}>
          {({ entries, total }) => (
            <>
              <ListTable
                label={t('Access log')}
                rows={entries}
                empty={t('Nothing of this kind has happened.')}
                columns={{
                  [t('When')]: ({ at }) => formatInstant(at),
                  [t('Event')]: (entry) => events.get(entry.event) ?? entry.event,
                  [t('Who')]: ({ actor }) => actor,
                  [t('From')]: ({ address }) => address,
                  [t('Detail')]: ({ detail }) => (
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
