import { Badge, Box, Button, Group, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import type { InstalledComponent } from '../../shared/components.ts';
import { componentsQuery } from '../api/access.ts';
import { optionsPath } from '../app/paths.ts';
import classes from '../read/read.module.css';
import { DiagnosticList } from '../ui/Diagnostics.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import { plural, t } from '../app/translate.ts';

export function ComponentsScreen() {
  const query = useQuery(componentsQuery);
  return (
    <Page
      title={t('Components')}
      lead={t('Add and remove them with the commands backdesk install and backdesk uninstall.')}
    >
      <Loaded query={query}>
        {({ components }) => components.map((component) => <ComponentCard key={component.name} {...component} />)}
      </Loaded>
    </Page>
  );
}

function factsOf({ name, author, views, needs, neededBy, extras }: InstalledComponent): [string, string][] {
  const facts = {
    [t('Name')]: name,
    [t('Author')]: author ?? '',
    [t('Views')]: views.map(({ title, table }) => (table ? title : t('{title} (no table)', { title }))).join(', '),
    [t('Needs')]: needs.join(', '),
    [t('Needed by')]: neededBy.join(', '),
    [t('Extras')]: extras
      .map(
        (extra) =>
          `${extra.name} (${extra.kind === 'widget' ? t('widget') : t('plugin')}${extra.enabled ? '' : `, ${t('off')}`})`,
      )
      .join(', '),
  };
  return Object.entries(facts).filter(([, text]) => text !== '');
}

function ComponentCard(component: InstalledComponent) {
  const { name, title, version, description, hasOptions, diagnostics } = component;
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const tally = {
    errors: plural(errors, '1 error', '{count} errors'),
    warnings: plural(diagnostics.length - errors, '1 warning', '{count} warnings'),
  };
  return (
    <Panel p="lg">
      <Group gap="sm">
        <Title order={2} fz="md">
          {title}
        </Title>
        {version && <Badge variant="default">{version}</Badge>}
        {hasOptions && (
          <Button component={Link} to={optionsPath(name)} variant="default" size="compact-sm" ms="auto">
            {t('Options')}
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
            {t('{errors} and {warnings} in its files', tally)}
          </Text>
          <Box mt="sm">
            <DiagnosticList diagnostics={diagnostics} />
          </Box>
        </details>
      )}
    </Panel>
  );
}
