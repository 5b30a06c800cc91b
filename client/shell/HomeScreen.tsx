import { Text, ThemeIcon, Title } from '@mantine/core';
import { IconChevronRight, IconDatabaseOff, IconTable } from '@tabler/icons-react';
import { useSuspenseQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import type { ComponentMeta } from '../../shared/metadata.ts';
import { siteQuery } from '../api/queries.ts';
import { viewPath } from '../paths.ts';
import { Notice } from '../ui/Notice.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import classes from './shell.module.css';

export function HomeScreen() {
  const { data: site } = useSuspenseQuery(siteQuery);
  const components = site.components.filter(({ views }) => views.length > 0);
  return (
    <Page title="Home">
      {components.map((component) => (
        <ComponentViews key={component.name} component={component} />
      ))}
      {components.length === 0 && (
        <Panel>
          <Notice
            icon={IconDatabaseOff}
            title="Nothing to show yet"
            description="The database has no tables, or your account may see none of them."
          />
        </Panel>
      )}
    </Page>
  );
}

function ComponentViews({ component: { name, title, views } }: { component: ComponentMeta }) {
  return (
    <section>
      <Title order={2} fz="md" mt="xs">
        {title}
      </Title>
      <Text size="sm" c="dimmed" mb="md">
        Choose a view to browse, filter and edit its records.
      </Text>
      <div className={classes.cards}>
        {views.map((view) => (
          <Link key={view.name} to={viewPath({ component: name, view: view.name })} className={classes.card}>
            <ThemeIcon variant="light" size={36}>
              <IconTable size={20} stroke={1.6} aria-hidden />
            </ThemeIcon>
            <Text span size="sm" fw={500} flex={1} truncate>
              {view.title}
            </Text>
            <IconChevronRight size={16} color="var(--mantine-color-dimmed)" aria-hidden />
          </Link>
        ))}
      </div>
    </section>
  );
}
