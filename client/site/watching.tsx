import { Alert } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import type { Diagnostic } from '../../shared/diagnostics.ts';
import type { SiteNews } from '../../shared/page.ts';
import { queryClient } from '../api/queries.ts';
import { page } from '../app/page.ts';
import { basePath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import { DiagnosticList } from '../ui/Diagnostics.tsx';

/** Under `backdesk dev`: takes up each change to the site's files, and shows what is wrong with them. */
export function Watcher({ swap }: { swap: (before: SiteNews['parts'], after: SiteNews['parts']) => boolean }) {
  const [problems, setProblems] = useState<Diagnostic[]>([]);
  useEffect(() => {
    const source = new EventSource(`${basePath}/dev/news`);
    let loads: number | undefined;
    source.addEventListener('message', ({ data }: MessageEvent<string>) => {
      const news: SiteNews = JSON.parse(data);
      setProblems(news.problems);
      if (!swap(page.parts, news.parts)) window.location.reload();
      if (loads !== undefined && loads !== news.loads)
        void queryClient.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== 'session' });
      loads = news.loads;
    });
    return () => source.close();
  }, [swap]);
  return (
    problems.length > 0 && (
      <Alert
        color="red"
        variant="outline"
        title={t('The site has errors')}
        pos="fixed"
        bottom={16}
        right={16}
        w="min(620px, 92vw)"
        mah="60dvh"
        bg="var(--mantine-color-body)"
        style={{ zIndex: 500, overflowY: 'auto' }}
        withCloseButton
        closeButtonLabel={t('Dismiss')}
        onClose={() => setProblems([])}
      >
        <DiagnosticList diagnostics={problems} />
      </Alert>
    )
  );
}

/** The file and line of the site's own code at which an error was thrown. */
export function FaultPlace({ error }: { error: Error }) {
  const [, frame] = /\/parts\/(\S+?:\d+:\d+)/.exec(error.stack ?? '') ?? [];
  const { data } = useQuery({
    queryKey: ['fault', frame],
    queryFn: async () => (await fetch(`${basePath}/dev/source?${new URLSearchParams({ frame: frame ?? '' })}`)).text(),
    enabled: frame !== undefined,
  });
  return data && ` (${data})`;
}
