import { Group, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { DesignRevision } from '../../shared/design.ts';
import { designHistoryQuery } from '../api/design.ts';
import { received, t } from '../app/translate.ts';
import { formatInstant } from '../format/dates.ts';
import { Fold } from '../ui/Fold.tsx';
import { ListPager } from '../ui/ListTable.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import classes from './design.module.css';
import { UndoRevision } from './saving.tsx';

function Revision({
  entry: { revision, at, username, summary, differences, mayUndo },
  isNewest,
}: {
  entry: DesignRevision;
  isNewest: boolean;
}) {
  return (
    <li className={classes.revision}>
      <Group justify="space-between" wrap="nowrap" align="flex-start">
        <div>
          <Text size="sm" fw={500}>
            {received(summary)}
          </Text>
          <Text size="xs" c="dimmed">
            {[t('Revision {number}', { number: revision }), username, formatInstant(at)].filter(Boolean).join(' · ')}
          </Text>
        </div>
        {mayUndo && <UndoRevision revision={revision} label={t('Undo revision {number}', { number: revision })} />}
      </Group>
      {differences.map(({ file, lines }) => (
        <Fold key={file} className={classes.file} label={file} opens={isNewest}>
          <pre className={classes.difference} dir="ltr">
            {lines.map((line, index) => (
              <div key={index} data-sign={line[0]}>
                {line}
              </div>
            ))}
          </pre>
        </Fold>
      ))}
    </li>
  );
}

export function DesignHistoryScreen() {
  const [page, setPage] = useState(1);
  return (
    <Page
      title={t('Design history')}
      lead={t('Each change, as the XML that says it. To move them into your files, run: {command}', {
        command: 'backdesk design pull',
      })}
    >
      <Panel>
        <Loaded query={useQuery(designHistoryQuery(page))}>
          {({ revisions, total }) => (
            <>
              {total === 0 && (
                <Text size="sm" c="dimmed" ta="center" p="xl">
                  {t('Nothing has been designed yet.')}
                </Text>
              )}
              <ul className={classes.revisions}>
                {revisions.map((entry, index) => (
                  <Revision key={entry.revision} entry={entry} isNewest={index === 0} />
                ))}
              </ul>
              <ListPager page={page} total={total} onChange={setPage} />
            </>
          )}
        </Loaded>
      </Panel>
    </Page>
  );
}
