import { Button } from '@mantine/core';
import { IconUpload } from '@tabler/icons-react';
import { lazy, Suspense, useState } from 'react';
import type { View } from '../shell/ViewRoute.tsx';

const ImportDialog = lazy(async () => ({ default: (await import('./ImportDialog.tsx')).ImportDialog }));

export function ImportButton({ view, className }: { view: View; className?: string }) {
  const [opened, setOpened] = useState(false);
  return (
    <>
      <Button
        variant="default"
        px="sm"
        aria-label="Import"
        className={className}
        leftSection={<IconUpload size={16} stroke={1.7} aria-hidden />}
        onClick={() => setOpened(true)}
      >
        Import
      </Button>
      <Suspense>{opened && <ImportDialog view={view} onClose={() => setOpened(false)} />}</Suspense>
    </>
  );
}
