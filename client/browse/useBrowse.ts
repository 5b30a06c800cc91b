import { useQuery } from '@tanstack/react-query';
import { useEffect, useMemo } from 'react';
import { useLocation } from 'react-router';
import type { ColumnMeta, ViewMeta } from '../../shared/metadata.ts';
import type { Item } from '../../shared/replies.ts';
import { locksQuery } from '../api/grid.ts';
import { recordPath } from '../app/paths.ts';
import { useTask } from '../toolbar/useTask.ts';
import type { View } from '../app/view.ts';
import { canShowTree, describeList, describeMatches, describeNarrowing, shownColumns } from './descriptions.ts';
import { layOutLines, toggleFold, type GroupLine } from './gridLines.ts';
import { noteShownGrid } from './lastGrid.ts';
import { flattenTree } from './tree/flattenTree.ts';
import { useMoves } from './tree/useMoves.ts';
import { useTree } from './tree/useTree.ts';
import { useBrowseState } from './useBrowseState.ts';
import { useBrowseToolbar } from './useBrowseToolbar.ts';
import { useFigures, usePage, useSlowness } from './usePages.ts';
import { useSelection } from './useSelection.ts';

const NO_ROWS: Item[] = [];

export type Browse = ReturnType<typeof useBrowse>;

/** All that a grid knows and can do, with nothing drawn. */
export function useBrowse(own: View) {
  const { address } = own;
  const { meta, state, ...actions } = useBrowseState(own);
  const { update, adjust } = actions;
  const view = { address, meta };
  const page = usePage(view, state);
  const { total, listed, aggregates, groups } = useFigures(view, state);
  const pageRows = state.chart === null ? (page.data?.items ?? NO_ROWS) : NO_ROWS;
  const treeOffered = canShowTree(state, meta);
  const tree = useTree(view, state, state.tree && treeOffered ? pageRows : undefined, actions.setOpen);
  // Rows kept from before a change of grouping may lack the new paths.
  const groupBy = state.groupBy.every((path) => pageRows[0]?.[path] !== undefined) ? state.groupBy : undefined;
  const [laidOut, figures] = [tree?.rows ?? pageRows, page.isPlaceholderData ? undefined : groups];
  const { rows, lines } = useMemo(
    () => layOutLines(laidOut, groupBy ?? [], state, figures),
    [laidOut, groupBy, state, figures],
  );
  const selection = useSelection(rows, describeMatches(state, meta), total);
  const task = useTask(view, selection.clear);
  const toolbar = useBrowseToolbar(view, state, selection, task);
  const moves = useMoves(view, tree && ((id) => actions.setOpen(id, true)));
  const ids = rows.flatMap(({ $id }) => $id ?? []);
  const locks = useQuery({ ...locksQuery(address, ids), enabled: meta.lockable && ids.length > 0 }).data?.locks;

  const { search } = useLocation();
  const list = JSON.stringify(describeList(state, meta));
  useEffect(() => noteShownGrid(address, search, list), [address, search, list]);

  // After a delete, or from an old link, the page may lie beyond the last.
  const lastPage = listed === undefined || tree ? undefined : Math.max(1, Math.ceil(listed / state.pageSize));
  const overshot = lastPage !== undefined && state.page > lastPage;
  useEffect(() => {
    if (overshot) update(() => ({ page: lastPage }), true);
  }, [overshot, lastPage, update]);

  const loading = state.chart === null && (page.isPending || page.isPlaceholderData || overshot);
  const [first] = state.sort;
  const isInOwnOrder = first?.path === meta.grid?.orderedBy && first?.direction === 'ASC' && state.groupBy.length === 0;
  const nodes = tree?.nodes ?? (isInOwnOrder ? flattenTree(rows, new Map()) : undefined);

  return {
    ...view,
    ...actions,
    /** The view as its form has it, without the further fields that a user may add. */
    own: own.meta,
    state,
    columns: useMemo(() => shownColumns(state, meta), [state, meta]),
    rows,
    lines,
    /** Present while the rows are shown as a tree. Its roots are what is paged. */
    tree,
    treeOffered,
    /** Present while the rows can be put in another order. */
    moves: nodes && meta.acl.move === true ? { ...moves, nodes } : undefined,
    rowsOnPage: pageRows.length,
    total,
    aggregates,
    lastPage,
    hasNextPage: page.data?.next !== undefined,
    filtered: Object.keys(describeNarrowing(state, meta)).length > 0,
    /** The rows, if any, are those of an earlier state. */
    loading,
    slow: useSlowness(list, loading),
    error: page.error,
    retry: () => void page.refetch(),
    locks,
    toggleFold: ({ values, leads, folded }: GroupLine) =>
      adjust((current) => ({ folded: toggleFold(current, values), ...(leads && !folded && { page: 1 }) })),
    selection,
    toolbar,
    runRowTask: task.startOnRow,
    pathOf: (item: Item) => openingPath(view, item),
  };
}

/** The form where the user may edit the record, else its read view. */
export function openingPath({ address, meta }: View, item: Item): string | undefined {
  if (item.$id === null || (!item.$can.edit && meta.acl.read === false)) return undefined;
  return recordPath(address, item.$can.edit ? 'edit' : 'read', item.$id);
}

export function groupColumn(meta: ViewMeta, path: string): ColumnMeta {
  const declared = [...meta.groupings, ...meta.columns].find(({ name }) => name === path);
  return declared ?? { name: path, label: path, type: 'reference', sortable: false };
}
