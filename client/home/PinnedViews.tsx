import { Box, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { SavedView } from '../../shared/replies.ts';
import { pinnedQuery } from '../api/grid.ts';
import { listQuery } from '../api/queries.ts';
import type { BrowseState } from '../browse/browseState.ts';
import { describeMatches, describeRows, shownColumns } from '../browse/descriptions.ts';
import { openingPath } from '../browse/useBrowse.ts';
import { useGridState } from '../browse/useGridState.ts';
import { formatCount } from '../format/numbers.ts';
import { useView } from '../api/hooks.ts';
import { viewPath } from '../app/paths.ts';
import { RecordsTable } from '../related/RecordsTable.tsx';
import { received } from '../app/translate.ts';
import { Contained } from '../ui/Contained.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { onDemand } from '../ui/onDemand.tsx';
import type { View } from '../app/view.ts';
import { Card } from './Card.tsx';

const Chart = onDemand(async () => (await import('../charts/Chart.tsx')).Chart);

const [ROWS, COLUMNS] = [6, 4];

export function PinnedViews() {
  return useQuery(pinnedQuery).data?.views.map((saved) => (
    <Contained key={saved.id} part={saved.state}>
      <ViewCard saved={saved} />
    </Contained>
  ));
}

type Shown = Pick<SavedView, 'component' | 'view' | 'name' | 'state'>;

/** An empty query would open the grid as it was left instead. */
export const gridPath = (saved: Omit<Shown, 'name'>): string => `${viewPath(saved)}?${saved.state || 'page=1'}`;

/** A view's chart where it has one, or else its first rows. */
export function ViewCard({ saved, asList }: { saved: Shown; asList?: boolean }) {
  const own = useView(saved);
  const { meta, state } = useGridState(own, saved.state);
  const view = { address: own.address, meta };
  const total = useQuery(listQuery(view.address, { ...describeMatches(state, meta), pagination: { limit: 0 } })).data
    ?.total;
  const note = typeof total === 'number' && (
    <Text size="sm" c="dimmed" flex="none">
      {formatCount(total, meta.nouns)}
    </Text>
  );
  const name = received(saved.name) || meta.title;
  return (
    <Card title={name} to={gridPath(saved)} note={note}>
      {state.chart === null || asList ? (
        <FirstRows view={view} state={state} name={name} />
      ) : (
        <Box px="md" pb="sm">
          <Chart view={view} state={state} by={state.chart} small />
        </Box>
      )}
    </Card>
  );
}

function FirstRows({ view, state, name }: { view: View; state: BrowseState; name: string }) {
  const columns = shownColumns(state, view.meta).slice(0, COLUMNS);
  const first = {
    ...state,
    columns: columns.map((column) => column.name),
    folded: [],
    foldAll: false,
    tree: false,
    chart: null,
    page: 1,
    pageSize: ROWS,
  };
  return (
    <Loaded query={useQuery(listQuery(view.address, describeRows(first, view.meta)))}>
      {({ items }) => (
        <RecordsTable label={name} columns={columns} rows={items} pathOf={(item) => openingPath(view, item)} />
      )}
    </Loaded>
  );
}
