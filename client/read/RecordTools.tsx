import { Button, Group, type ButtonProps } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconHistory, IconShieldLock, type Icon } from '@tabler/icons-react';
import { useSuspenseQuery } from '@tanstack/react-query';
import { lazy, Suspense, type ReactNode } from 'react';
import { Link } from 'react-router';
import { siteQuery } from '../api/queries.ts';
import { permissionsPath } from '../paths.ts';
import type { View } from '../shell/ViewRoute.tsx';

const HistoryDrawer = lazy(async () => ({ default: (await import('../history/HistoryDrawer.tsx')).HistoryDrawer }));

export function toolProps(Glyph: Icon): ButtonProps {
  return {
    variant: 'subtle',
    color: 'gray',
    size: 'compact-sm',
    leftSection: <Glyph size={15} stroke={1.7} aria-hidden />,
  };
}

interface RecordToolsProps {
  view: View;
  id: string;
  /** The screen holds typed work, which restoring a version would clash with. */
  dirty?: boolean;
  children?: ReactNode;
}

/** What every stored record offers, whatever its toolbar says. */
export function RecordTools({ view, id, dirty = false, children }: RecordToolsProps) {
  const { data: site } = useSuspenseQuery(siteQuery);
  const [historyOpen, history] = useDisclosure();
  return (
    <Group gap={4} ml={-8} my={-6}>
      {view.meta.acl.read && (
        <Button {...toolProps(IconHistory)} onClick={history.open}>
          History
        </Button>
      )}
      {children}
      {site.admin.permissions && (
        <Button {...toolProps(IconShieldLock)} component={Link} to={permissionsPath({ ...view.address, record: id })}>
          Permissions
        </Button>
      )}
      <Suspense>{historyOpen && <HistoryDrawer view={view} id={id} dirty={dirty} onClose={history.close} />}</Suspense>
    </Group>
  );
}
