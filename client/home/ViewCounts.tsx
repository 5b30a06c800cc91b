import { Skeleton, Text, Title } from '@mantine/core';
import { useInViewport } from '@mantine/hooks';
import { IconDatabaseOff } from '@tabler/icons-react';
import { useQuery, useSuspenseQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import type { ViewAddress } from '../../shared/metadata.ts';
import { listQuery, siteQuery } from '../api/queries.ts';
import { formatNumber } from '../format/numbers.ts';
import { viewPath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import { Notice } from '../ui/Notice.tsx';
import { Panel } from '../ui/Page.tsx';
import classes from './home.module.css';

/** More would push all else off the page, and the navigation has the rest. */
const MOST_TILES = 18;

export function ViewCounts() {
  const components = useSuspenseQuery(siteQuery).data.components.filter(({ views }) => views.length > 0);
  if (components.length === 0) {
    return (
      <Panel className={classes.whole}>
        <Notice
          icon={IconDatabaseOff}
          title={t('Nothing to show yet')}
          description={t('The database has no tables, or your account may see none of them.')}
        />
      </Panel>
    );
  }
  return components.map(({ name: component, title, views }) => (
    <section key={component} className={classes.whole} aria-label={title}>
      <Title order={2} fz={15} mb="xs">
        {title}
      </Title>
      <div className={classes.tiles}>
        {views.slice(0, MOST_TILES).map((view) => (
          <Tile key={view.name} address={{ component, view: view.name }} title={view.title} />
        ))}
      </div>
    </section>
  ));
}

function Tile({ address, title }: { address: ViewAddress; title: string }) {
  const { ref, inViewport } = useInViewport<HTMLAnchorElement>();
  const { data, error } = useQuery({ ...listQuery(address, { pagination: { limit: 0 } }), enabled: inViewport });
  return (
    <Link ref={ref} to={viewPath(address)} className={classes.tile}>
      <Text span size="sm" c="dimmed" truncate>
        {title}
      </Text>{' '}
      <span className={classes.count} title={error?.message}>
        {data ? (
          formatNumber(data.total ?? 0)
        ) : error ? (
          '—'
        ) : (
          <Skeleton component="span" display="block" h={20} w={56} my={6} />
        )}
      </span>
    </Link>
  );
}
