import type { ReactNode } from 'react';
import type { Item } from '../../shared/replies.ts';
import { lastGridPath } from '../browse/lastGrid.ts';
import { Toolbar, type ToolbarControl } from '../toolbar/Toolbar.tsx';
import { Diagnostics } from '../ui/Diagnostics.tsx';
import { ErrorNotice, RecordSkeleton } from '../ui/Notice.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import type { View } from '../app/view.ts';
import { recordTitle } from './record.ts';

interface RecordPageProps {
  record: View & { item: Item | undefined; toolbar: ToolbarControl };
  /** The record's label, by default. */
  title?: string;
  note?: ReactNode;
  ready: boolean;
  error: Error | null;
  onRetry: () => void;
  children: ReactNode;
}

/** What the read and the edit screen have in common. */
export function RecordPage({
  record: { address, meta, item, toolbar },
  title,
  note,
  ready,
  error,
  onRetry,
  children,
}: RecordPageProps) {
  return (
    <Page
      title={title ?? recordTitle(meta, item)}
      note={
        <>
          {note}
          <Diagnostics diagnostics={meta.diagnostics} />
        </>
      }
      back={{ to: lastGridPath(address), label: meta.nouns.many }}
      actions={<Toolbar control={toolbar} />}
    >
      {error && (
        <Panel>
          <ErrorNotice error={error} onRetry={onRetry} />
        </Panel>
      )}
      {!error && (ready ? children : <RecordSkeleton />)}
    </Page>
  );
}
