import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useEffectEvent, useState } from 'react';
import type { Pagination } from '../../shared/description.ts';
import { fetchList } from '../api/calls.ts';
import { listQuery, queryClient } from '../api/queries.ts';
import type { View } from '../app/view.ts';
import type { BrowseState } from './browseState.ts';
import { describeFigures, describeMatches, describeRows } from './descriptions.ts';

const SLOW_MS = 1500;

/** A page that lies beside one we have, or at the end, is found without counting off the rows before it. */
function shortcutTo({ address, meta }: View, state: BrowseState): Pagination | undefined {
  const { page, pageSize } = state;
  const known = (number: number) =>
    queryClient.getQueryData(listQuery(address, describeRows({ ...state, page: number }, meta)).queryKey);
  if (page === 1 || known(page)) return undefined;
  const [after, before] = [known(page - 1)?.next, known(page + 1)?.previous];
  if (after ?? before) return after ? { after } : { before };
  const figures = queryClient.getQueryData(listQuery(address, describeFigures(state, meta)).queryKey);
  const left = state.tree ? 0 : (figures?.total ?? 0) - (figures?.folded ?? 0) - (page - 1) * pageSize;
  return left > 0 && left <= pageSize ? { last: true, limit: left } : undefined;
}

function pageQuery(view: View, state: BrowseState) {
  const description = describeRows(state, view.meta);
  return {
    ...listQuery(view.address, description),
    queryFn: async ({ signal }: { signal: AbortSignal }) => {
      const shortcut = shortcutTo(view, state);
      const pagination = shortcut
        ? { ...description.pagination, start: undefined, ...shortcut }
        : description.pagination;
      return fetchList(view.address, { ...description, pagination }, signal);
    },
  };
}

/** The rows of the current page. Once they are here, those of the next are fetched. */
export function usePage(view: View, state: BrowseState) {
  const enabled = state.chart === null;
  const page = useQuery({ ...pageQuery(view, state), placeholderData: keepPreviousData, enabled });
  const next = page.isPlaceholderData || !enabled ? undefined : page.data?.next;
  const prefetch = useEffectEvent(() => queryClient.prefetchQuery(pageQuery(view, { ...state, page: state.page + 1 })));
  useEffect(() => {
    if (next !== undefined) void prefetch();
  }, [next]);
  return page;
}

/** Whether the rows of these matches, in this order, have kept the user waiting. */
export function useSlowness(list: string, waiting: boolean): boolean {
  const [slowList, setSlowList] = useState<string>();
  useEffect(() => {
    const timer = waiting ? setTimeout(() => setSlowList(list), SLOW_MS) : undefined;
    return () => clearTimeout(timer);
  }, [list, waiting]);
  return slowList === list;
}

export function useFigures({ address, meta }: View, state: BrowseState) {
  const { data } = useQuery(listQuery(address, describeFigures(state, meta)));
  // A grouped grid asks again for each page, but its totals hold for as long as the filters do.
  const scope = JSON.stringify(describeMatches(state, meta));
  const [known, setKnown] = useState({ scope, data });
  if (data && known.data !== data) setKnown({ scope, data });
  const { total, aggregates } = data ?? (known.scope === scope ? known.data : undefined) ?? {};
  const isFolded = state.foldAll || state.folded.length > 0;
  return {
    total: total ?? undefined,
    aggregates,
    groups: data?.groups,
    /** How many rows the pages run over. */
    listed: typeof total === 'number' && (data || !isFolded) ? total - (data?.folded ?? 0) : undefined,
  };
}
