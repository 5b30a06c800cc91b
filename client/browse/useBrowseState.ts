import { useCallback, useEffect, useMemo } from 'react';
import { useLocation, useNavigate } from 'react-router';
import type { FilterMeta } from '../../shared/metadata.ts';
import type { JsonObject } from '../../shared/values.ts';
import type { View } from '../shell/ViewRoute.tsx';
import { readState, writeState, type BrowseState, type SortTerm } from './browseState.ts';
import { toFilter } from './descriptions.ts';
import { rememberGrid } from './lastGrid.ts';

type Change = (current: BrowseState) => Partial<BrowseState>;

/** The grid's state, read from the URL, and the ways to change it. */
export function useBrowseState({ address, meta }: View) {
  const { search } = useLocation();
  const navigate = useNavigate();
  const state = useMemo(() => readState(new URLSearchParams(search), meta), [search, meta]);
  useEffect(() => rememberGrid(address, search), [address, search]);

  const update = useCallback(
    (change: Change, replace = false) => {
      // The address bar is ahead of the last render when changes come quickly.
      const current = readState(new URLSearchParams(window.location.search), meta);
      // Any other change may leave the current page without rows.
      const next = writeState({ ...current, page: 1, ...change(current) }, meta).toString();
      if (next !== writeState(current, meta).toString()) void navigate({ search: next }, { replace });
    },
    [meta, navigate],
  );

  return {
    state,
    update,
    // Refining a search adds no step to the browser's history.
    setSearch: (text: string) => update(() => ({ search: text }), state.search !== '' && text !== ''),
    setFilter: (filter: FilterMeta, setting: JsonObject) =>
      update((current) => {
        const filters = new Map(current.filters);
        if (toFilter(filter, setting)) filters.set(filter.name, setting);
        else filters.delete(filter.name);
        return { filters };
      }),
    clearFilters: () => update(() => ({ filters: new Map(), search: '' })),
    setSort: (sort: SortTerm[]) => update(() => ({ sort })),
    setGroupBy: (groupBy: string[]) => update(() => ({ groupBy })),
    setTree: (tree: boolean) => update(() => ({ tree })),
    setOpen: (id: string, isOpen: boolean) =>
      update(
        ({ open, page }) => ({ page, open: [...open.filter((other) => other !== id), ...(isOpen ? [id] : [])] }),
        true,
      ),
    setPage: (page: number) => update(() => ({ page })),
    setPageSize: (pageSize: number) => update(() => ({ pageSize })),
  };
}
