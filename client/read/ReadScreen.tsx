import { lastGridPath } from '../browse/lastGrid.ts';
import { Cell } from '../cells/Cell.tsx';
import type { ScreenProps } from '../shell/ViewRoute.tsx';
import { Toolbar } from '../toolbar/Toolbar.tsx';
import { Diagnostics } from '../ui/Diagnostics.tsx';
import { ErrorNotice, RecordSkeleton } from '../ui/Notice.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import classes from './read.module.css';
import { recordTitle } from './record.ts';
import { useRead } from './useRead.ts';

export function ReadScreen({ view, id = '' }: ScreenProps) {
  const { address, meta } = view;
  const { item, error, retry, toolbar } = useRead(view, id);
  return (
    <Page
      title={recordTitle(meta, item)}
      note={<Diagnostics diagnostics={meta.diagnostics} />}
      back={{ to: lastGridPath(address), label: meta.nouns.many }}
      actions={<Toolbar control={toolbar} />}
    >
      {error && (
        <Panel>
          <ErrorNotice error={error} onRetry={retry} />
        </Panel>
      )}
      {!error && !item && <RecordSkeleton />}
      {!error && item && (
        <Panel>
          <dl className={classes.values}>
            {meta.columns.map((column, index) => (
              <div key={index}>
                <dt>{column.label}</dt>
                <dd>
                  <Cell column={column} item={item} />
                </dd>
              </div>
            ))}
          </dl>
        </Panel>
      )}
    </Page>
  );
}
