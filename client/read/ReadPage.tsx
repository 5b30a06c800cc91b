import type { ReactNode } from 'react';
import { RecordPage } from './RecordPage.tsx';
import { RecordTools } from './RecordTools.tsx';
import type { Reader } from './useRead.ts';

/** The title, toolbar and tools of a `useRead`. Its children are drawn once the record is there. */
export function ReadPage({ reader, children }: { reader: Reader; children: ReactNode }) {
  return (
    <RecordPage record={reader} ready={reader.item !== undefined} error={reader.error} onRetry={reader.retry}>
      <RecordTools view={reader} id={reader.id} screen="read" />
      {children}
    </RecordPage>
  );
}
