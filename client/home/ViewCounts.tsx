import { Skeleton, Text, Title } from '@mantine/core';
import { useInViewport } from '@mantine/hooks';
import { IconDatabaseOff } from '@tabler/icons-react';
import { useQuery, useSuspenseQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import type { ComponentMeta, ViewAddress } from '../../shared/metadata.ts';
import { listQuery, siteQuery } from '../api/queries.ts';
import { viewPath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import { formatNumber } from '../format/numbers.ts';
import { Notice } from '../ui/Notice.tsx';
import { Panel } from '../ui/Page.tsx';
import classes from './home.module.css';

/** More would push all else off the page, and the navigation has the rest. */
const MOST_TILES = 18;

function leading(views: ComponentMeta['views'], places: ComponentMeta['places'] = {}) {
  const placeOf = ({ name }: { name: string }) => (Object.hasOwn(places, name) && places[name]) || {};
  const central = views
    .filter((view) => placeOf(view).rank)
    .toSorted((one, other) => (placeOf(one).rank ?? 0) - (placeOf(other).rank ?? 0));
  const others = views.filter((view) => !central.includes(view) && !placeOf(view).isTucked);
  return views.length > MOST_TILES && central.length > 0 ? central : [...central, ...others].slice(0, MOST_TILES);
}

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
  return components.map(({ name: component, title, views, places }) => (
    <section key={component} className={classes.whole} aria-label={title}>
      <Title order={2} fz={15} mb="xs">
        {title}
      </Title>
      <div className={classes.tiles}>
        {leading(views, places).map((view) => (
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
