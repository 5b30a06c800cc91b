import { lastGridPath } from '../browse/lastGrid.ts';
import type { ScreenProps } from '../shell/ViewRoute.tsx';
import { Toolbar } from '../toolbar/Toolbar.tsx';
import { Diagnostics } from '../ui/Diagnostics.tsx';
import { ErrorNotice, RecordSkeleton } from '../ui/Notice.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import { recordTitle } from './record.ts';
import { RecordTools } from './RecordTools.tsx';
import { RecordValues } from './RecordValues.tsx';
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
        <>
          <RecordTools view={view} id={id} />
          <Panel px="lg" py={6}>
            <RecordValues columns={meta.columns} item={item} />
          </Panel>
        </>
      )}
    </Page>
  );
}
