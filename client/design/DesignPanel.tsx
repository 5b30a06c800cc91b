import { ActionIcon, Button, CloseButton, Group, Tabs, Text, Title, Tooltip } from '@mantine/core';
import { IconHistory, IconShieldLock } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useLocation, useParams } from 'react-router';
import type { SiteDesign, TableDesign } from '../../shared/design.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { siteDesignQuery, tableDesignQuery } from '../api/design.ts';
import { viewMetaQuery } from '../api/queries.ts';
import { setDesigning } from '../app/designMode.ts';
import { viewPath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import { Contained } from '../ui/Contained.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { DashboardList } from './DashboardEditor.tsx';
import classes from './design.module.css';
import { FieldList } from './FieldList.tsx';
import { LayoutEditor } from './LayoutEditor.tsx';
import { LostList } from './LostList.tsx';
import { NavigationEditor } from './NavigationEditor.tsx';
import { goTo, usePlace } from './place.ts';
import { TableEditor } from './TableEditor.tsx';

/** The table of the screen beside the panel, by its view's own name. */
function useOpenView(site: SiteDesign): { address?: ViewAddress; screen: string } {
  const { component = '', view = '' } = useParams();
  const screen = useLocation().pathname.split('/')[3] ?? 'browse';
  const task = screen === 'new' ? 'add' : screen === 'edit' || screen === 'read' ? screen : 'browse';
  const name = useQuery({ ...viewMetaQuery({ component, view }, task), enabled: false }).data?.name ?? view;
  const isTable = site.components.some(
    (each) => each.name === component && each.views.some((own) => own.name === name),
  );
  return { address: isTable ? { component, view: name } : undefined, screen: task };
}

function OfTable({ address, children }: { address: ViewAddress; children: (table: TableDesign) => ReactNode }) {
  return <Loaded query={useQuery(tableDesignQuery(address))}>{children}</Loaded>;
}

function Editors({ site }: { site: SiteDesign }) {
  const { address, screen } = useOpenView(site);
  const ofTable = (draw: (table: TableDesign, at: ViewAddress) => ReactNode) =>
    address && (
      <OfTable key={viewPath(address)} address={address}>
        {(table) => draw(table, address)}
      </OfTable>
    );
  const tabs = [
    {
      name: 'fields',
      title: t('Fields'),
      content: ofTable((table, at) => <FieldList site={site} table={table} address={at} />),
    },
    {
      name: 'table',
      title: t('Table'),
      content: ofTable((table, at) => <TableEditor table={table} address={at} isOnGrid={screen === 'browse'} />),
    },
    {
      name: 'layout',
      title: t('Layout'),
      content: ofTable((table, at) => (
        <LayoutEditor key={screen} table={table} address={at} opensOn={screen === 'read' ? 'read' : 'edit'} />
      )),
    },
    { name: 'navigation', title: t('Navigation'), content: <NavigationEditor site={site} /> },
    {
      name: 'dashboards',
      title: t('Dashboards'),
      content: <DashboardList site={site} grid={screen === 'browse' ? address : undefined} />,
    },
  ].filter(({ content }) => content);
  const { tab: wanted } = usePlace();
  const open = tabs.find(({ name }) => name === wanted) ?? tabs[0];
  return (
    <Tabs className={classes.tabs} value={open?.name} onChange={(tab) => goTo({ tab: tab ?? undefined })}>
      <Tabs.List grow>
        {tabs.map(({ name, title }) => (
          <Tabs.Tab key={name} value={name} px={6}>
            {title}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {open && (
        <Tabs.Panel key={open.name} value={open.name} className={classes.body}>
          <LostList site={site} />
          <Contained part={open.name}>{open.content}</Contained>
          {!address && (
            <Text size="xs" c="dimmed" my="md">
              {t('Open a table to design its fields, its grid and its form.')}
            </Text>
          )}
        </Tabs.Panel>
      )}
    </Tabs>
  );
}

/** Stands beside the live screen, which shows each change as it is saved. */
export function DesignPanel() {
  return (
    <aside className={classes.panel} aria-label={t('Design')}>
      <Group gap={4} px="md" pt="sm" pb={4} wrap="nowrap">
        <Title order={2} fz={16} flex={1}>
          {t('Design')}
        </Title>
        <Button
          component={Link}
          to="/admin/access"
          variant="subtle"
          color="gray"
          size="compact-sm"
          leftSection={<IconShieldLock size={16} aria-hidden />}
        >
          {t('Access')}
        </Button>
        <Tooltip label={t('Design history')}>
          <ActionIcon
            component={Link}
            to="/admin/design"
            variant="subtle"
            color="gray"
            aria-label={t('Design history')}
          >
            <IconHistory size={17} aria-hidden />
          </ActionIcon>
        </Tooltip>
        <CloseButton aria-label={t('Close')} onClick={() => setDesigning(false)} />
      </Group>
      <Loaded query={useQuery(siteDesignQuery)}>{(site) => <Editors site={site} />}</Loaded>
    </aside>
  );
}
