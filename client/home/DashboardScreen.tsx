import { Skeleton, Text } from '@mantine/core';
import { IconLayoutDashboard } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { Suspense } from 'react';
import { Link, useParams } from 'react-router';
import type { Tile } from '../../shared/dashboards.ts';
import { dashboardsQuery } from '../api/grid.ts';
import { useView } from '../api/hooks.ts';
import { listQuery } from '../api/queries.ts';
import { t } from '../app/translate.ts';
import { describeMatches } from '../browse/descriptions.ts';
import { formatFigure } from '../browse/figures.ts';
import { useGridState } from '../browse/useGridState.ts';
import { Contained } from '../ui/Contained.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import classes from './home.module.css';
import { gridPath, ViewCard } from './PinnedViews.tsx';

/** The number of matches, unless the view itself chose a measure or a total. */
function Figure({ tile }: { tile: Tile }) {
  const own = useView(tile);
  const { meta, state } = useGridState(own, tile.state);
  const figure = state.measure ?? (new URLSearchParams(tile.state).has('total') ? state.totals[0] : undefined);
  const { data, error } = useQuery(
    listQuery(own.address, {
      ...describeMatches(state, meta),
      ...(figure && { aggregate: { [figure.path]: figure.name } }),
      pagination: { limit: 0 },
    }),
  );
  return (
    <Link to={gridPath(tile)} className={classes.tile}>
      <Text span size="sm" c="dimmed" truncate>
        {tile.title || meta.title}
      </Text>{' '}
      <span className={classes.count} title={error?.message}>
        {data || error ? (
          formatFigure(figure?.name ?? 'count', figure ? data?.aggregates?.[figure.path]?.[figure.name] : data?.total)
        ) : (
          <Skeleton component="span" display="block" h={20} w={56} my={6} />
        )}
      </span>
    </Link>
  );
}

export function Dashboard({ name }: { name: string }) {
  return (
    <Page title={name} width="wide">
      <Loaded query={useQuery(dashboardsQuery)}>
        {({ dashboards }) => {
          const tiles = dashboards.find((each) => each.name === name)?.tiles;
          if (!tiles?.length)
            return (
              <Panel>
                <Notice
                  icon={IconLayoutDashboard}
                  title={t('Nothing to show yet')}
                  description={
                    tiles ? t('Switch on Design to add tiles.') : t('There is no such dashboard, or it is not for you.')
                  }
                />
              </Panel>
            );
          return (
            <div className={classes.board}>
              {tiles.map((tile, index) => (
                <div key={index} data-width={tile.width}>
                  <Contained part={tile}>
                    <Suspense fallback={<Skeleton h={80} radius={12} />}>
                      {tile.type === 'figure' ? (
                        <Figure tile={tile} />
                      ) : (
                        <ViewCard saved={{ ...tile, name: tile.title }} asList={tile.type === 'list'} />
                      )}
                    </Suspense>
                  </Contained>
                </div>
              ))}
            </div>
          );
        }}
      </Loaded>
    </Page>
  );
}

export function DashboardScreen() {
  return <Dashboard name={useParams().name ?? ''} />;
}
