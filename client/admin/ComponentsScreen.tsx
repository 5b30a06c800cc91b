import { Badge, Box, Button, Group, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import type { InstalledComponent } from '../../shared/components.ts';
import { componentsQuery } from '../api/access.ts';
import { formatCount } from '../format/numbers.ts';
import { optionsPath } from '../paths.ts';
import classes from '../read/read.module.css';
import { DiagnosticList } from '../ui/Diagnostics.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { Page, Panel } from '../ui/Page.tsx';

export function ComponentsScreen() {
  const query = useQuery(componentsQuery);
  return (
    <Page title="Components" lead="Add and remove them with the commands backdesk install and backdesk uninstall.">
      <Loaded query={query}>
        {({ components }) => components.map((component) => <ComponentCard key={component.name} {...component} />)}
      </Loaded>
    </Page>
  );
}

function factsOf({ name, author, views, needs, neededBy, extras }: InstalledComponent): [string, string][] {
  const facts = {
    Name: name,
    Author: author ?? '',
    Views: views.map(({ title, table }) => (table ? title : `${title} (no table)`)).join(', '),
    Needs: needs.join(', '),
    'Needed by': neededBy.join(', '),
    Extras: extras.map((extra) => `${extra.name} (${extra.kind}${extra.enabled ? '' : ', off'})`).join(', '),
  };
  return Object.entries(facts).filter(([, text]) => text !== '');
}

function ComponentCard(component: InstalledComponent) {
  const { name, title, version, description, hasOptions, diagnostics } = component;
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const tally = [
    formatCount(errors, { one: 'error', many: 'errors' }),
    formatCount(diagnostics.length - errors, { one: 'warning', many: 'warnings' }),
  ].join(' and ');
  return (
    <Panel p="lg">
      <Group gap="sm">
        <Title order={2} fz="md">
          {title}
        </Title>
        {version && <Badge variant="default">{version}</Badge>}
        {hasOptions && (
          <Button component={Link} to={optionsPath(name)} variant="default" size="compact-sm" ms="auto">
            Options
          </Button>
        )}
      </Group>
      {description && (
        <Text size="sm" c="dimmed">
          {description}
        </Text>
      )}
      <dl className={classes.values}>
        {factsOf(component).map(([label, text]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
      {diagnostics.length > 0 && (
        <details>
          <Text component="summary" size="sm" fw={500} py={4} style={{ cursor: 'pointer' }}>
            {tally} in its files
          </Text>
          <Box mt="sm">
            <DiagnosticList diagnostics={diagnostics} />
          </Box>
        </details>
      )}
    </Panel>
  );
}
