import { Button, Group } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconFileDescription, IconHistory, IconShieldLock } from '@tabler/icons-react';
import { useSuspenseQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { siteQuery } from '../api/queries.ts';
import { permissionsPath, recordPath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import type { View } from '../app/view.ts';
import { onDemand } from '../ui/onDemand.tsx';
import { toolProps } from '../ui/toolProps.tsx';
import { Neighbours } from './Neighbours.tsx';

const HistoryDrawer = onDemand(async () => (await import('../history/HistoryDrawer.tsx')).HistoryDrawer);

interface RecordToolsProps {
  view: View;
  id: string;
  screen: 'read' | 'edit';
  /** The screen holds typed work, which restoring a version would clash with. */
  dirty?: boolean;
  children?: ReactNode;
}

/** What every stored record offers, whatever its toolbar says. */
export function RecordTools({ view, id, screen, dirty = false, children }: RecordToolsProps) {
  const { data: site } = useSuspenseQuery(siteQuery);
  const [historyOpen, history] = useDisclosure();
  return (
    <Group gap={4} ms={-8} mt={-2} mb={-6}>
      {view.meta.acl.read && screen === 'edit' && (
        <Button {...toolProps(IconFileDescription)} component={Link} to={recordPath(view.address, 'read', id)}>
          {t('Read view')}
        </Button>
      )}
      {view.meta.acl.read && (
        <Button {...toolProps(IconHistory)} onClick={history.open}>
          {t('History')}
        </Button>
      )}
      {children}
      {site.admin.permissions && (
        <Button {...toolProps(IconShieldLock)} component={Link} to={permissionsPath({ ...view.address, record: id })}>
          {t('Permissions')}
        </Button>
      )}
      {view.meta.acl.browse && <Neighbours view={view} id={id} screen={screen} />}
      {historyOpen && <HistoryDrawer view={view} id={id} dirty={dirty} onClose={history.close} />}
    </Group>
  );
}
