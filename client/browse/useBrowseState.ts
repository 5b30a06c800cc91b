import { useCallback } from 'react';
import { useLocation, useNavigate } from 'react-router';
import type { FilterMeta } from '../../shared/metadata.ts';
import type { JsonObject } from '../../shared/values.ts';
import type { View } from '../app/view.ts';
import { parseState, writeState, type BrowseState, type SortTerm } from './browseState.ts';
import { toFilter } from './descriptions.ts';
import { keepState } from './lastGrid.ts';
import { useGridState } from './useGridState.ts';

type Change = (current: BrowseState) => Partial<BrowseState>;

/** The grid's state, read from the URL, and the ways to change it. */
export function useBrowseState(view: View) {
  const { address, meta: own } = view;
  const navigate = useNavigate();
  const { meta, state } = useGridState(view, useLocation().search);

  const show = useCallback(
    (search: string, replace = false) => {
      keepState(address, search);
      void navigate({ search }, { replace });
    },
    [address, navigate],
  );

  const update = useCallback(
    (change: Change, replace = false) => {
      // The address bar is ahead of the last render when changes come quickly.
      const current = parseState(new URLSearchParams(window.location.search), own);
      // Any other change may leave the current page without rows.
      const next = writeState({ ...current, page: 1, ...change(current) }, own).toString();
      if (next !== writeState(current, own).toString()) show(next, replace);
    },
    [own, show],
  );

  /** For what leaves the rows where they are, and is no step to go back to. */
  const adjust = (change: Change) => update((current) => ({ page: current.page, ...change(current) }), true);

  return {
    meta,
    state,
    /** Replaces the whole state by that of a query string. */
    show,
    update,
    adjust,
    // Refining a search adds no step to the browser's history.
    setSearch: (text: string) => update(() => ({ search: text }), state.search !== '' && text !== ''),
    setFilter: (filter: FilterMeta, setting: JsonObject) =>
      update((current) => {
        const filters = new Map(current.filters);
        if (toFilter(filter, setting)) filters.set(filter.name, setting);
        else filters.delete(filter.name);
        return { filters };
      }),
    clearFilters: () => update(() => ({ filters: new Map(), where: null, search: '' })),
    setSort: (sort: SortTerm[]) => update(() => ({ sort })),
    setGroupBy: (groupBy: string[]) => update(() => ({ groupBy, folded: [], foldAll: false })),
    setTree: (tree: boolean) => update(() => ({ tree })),
    setOpen: (id: string, isOpen: boolean) =>
      adjust(({ open }) => ({ open: [...open.filter((other) => other !== id), ...(isOpen ? [id] : [])] })),
    setPage: (page: number) => update(() => ({ page })),
    setPageSize: (pageSize: number) => update(() => ({ pageSize })),
  };
}
