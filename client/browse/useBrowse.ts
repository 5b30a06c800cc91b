import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { useNavigate } from 'react-router';
import type { ColumnMeta, ToolbarButton, ViewMeta } from '../../shared/metadata.ts';
import type { Item } from '../../shared/replies.ts';
import { listQuery } from '../api/queries.ts';
import { newRecordPath, recordPath } from '../paths.ts';
import type { View } from '../shell/ViewRoute.tsx';
import type { ToolbarControl } from '../toolbar/Toolbar.tsx';
import { useTask } from '../toolbar/useTask.ts';
import type { BrowseState } from './browseState.ts';
import { canShowTree, describeFigures, describeMatches, describeRows } from './descriptions.ts';
import { findGroupHeadings } from './groupHeadings.ts';
import { useTree } from './tree/useTree.ts';
import { useBrowseState } from './useBrowseState.ts';
import { useSelection } from './useSelection.ts';

const NO_ROWS: Item[] = [];

export type Browse = ReturnType<typeof useBrowse>;

/** All that a grid knows and can do, with nothing drawn. */
export function useBrowse(view: View) {
  const { address, meta } = view;
  const { state, update, ...actions } = useBrowseState(view);
  const matches = describeMatches(state, meta);
  const page = useQuery({ ...listQuery(address, describeRows(state, meta)), placeholderData: keepPreviousData });
  const { total, groups } = useFigures(view, state);
  const pageRows = page.data?.items ?? NO_ROWS;
  const treeOffered = canShowTree(state, meta);
  const tree = useTree(view, state, state.tree && treeOffered ? pageRows : undefined, actions.setOpen);
  const rows = tree?.rows ?? pageRows;
  const selection = useSelection(rows, matches, total);
  const task = useTask(view, selection.clear);
  const toolbar = useBrowseToolbar(view, selection, task);

  // After a delete, or from an old link, the page may lie beyond the last.
  const lastPage = total === undefined || tree ? undefined : Math.max(1, Math.ceil(total / state.pageSize));
  const overshot = lastPage !== undefined && state.page > lastPage;
  useEffect(() => {
    if (overshot) update(() => ({ page: lastPage }), true);
  }, [overshot, lastPage, update]);

  // Rows kept from before a change of grouping may lack the new paths.
  const groupBy = state.groupBy.filter((path) => rows[0]?.[path] !== undefined);

  return {
    ...view,
    ...actions,
    state,
    rows,
    /** Present while the rows are shown as a tree. Its roots are what is paged. */
    tree,
    treeOffered,
    rowsOnPage: pageRows.length,
    total,
    lastPage,
    hasNextPage: page.data?.next !== undefined,
    filtered: Object.keys(matches).length > 0,
    /** The rows, if any, are those of an earlier state. */
    loading: page.isPending || page.isPlaceholderData || overshot,
    error: page.error,
    retry: () => void page.refetch(),
    groupColumns: groupBy.map((path) => groupColumn(meta, path)),
    headings: findGroupHeadings(rows, groupBy, page.isPlaceholderData ? undefined : groups),
    selection,
    toolbar,
    runRowTask: task.startOnRow,
    pathOf: (item: Item) => {
      if (item.$id === null || (!item.$can.edit && meta.acl.read === false)) return undefined;
      return recordPath(address, item.$can.edit ? 'edit' : 'read', item.$id);
    },
  };
}

export function groupColumn(meta: ViewMeta, path: string): ColumnMeta {
  const declared = [...meta.groupings, ...meta.columns].find(({ name }) => name === path);
  return declared ?? { name: path, label: path, type: 'reference', sortable: false };
}

function useFigures({ address, meta }: View, state: BrowseState) {
  const { data } = useQuery(listQuery(address, describeFigures(state, meta)));
  // A grouped grid asks again for each page, but its total holds for as long as the filters do.
  const scope = JSON.stringify(describeMatches(state, meta));
  const [known, setKnown] = useState<{ scope: string; total: number }>();
  const total = data?.total ?? (known?.scope === scope ? known.total : undefined);
  if (total !== undefined && (known?.scope !== scope || known.total !== total)) setKnown({ scope, total });
  return { total, groups: data?.groups };
}

function useBrowseToolbar(
  view: View,
  selection: ReturnType<typeof useSelection>,
  { start, control }: ReturnType<typeof useTask>,
): ToolbarControl {
  const navigate = useNavigate();
  const { target, ids } = selection;

  function handlerFor(button: ToolbarButton) {
    const [id] = ids;
    switch (button.action) {
      case 'add':
        return () => void navigate(newRecordPath(view.address));
      case 'edit':
        if (id === undefined || target.count !== 1) return undefined;
        return () => void navigate(recordPath(view.address, 'edit', id));
      case 'task':
        return button.needsSelection && target.count === 0 ? undefined : () => start(button, target);
      case 'cancel':
        return () => void navigate('/');
      default:
        return undefined;
    }
  }

  return { ...control, buttons: view.meta.toolbar, primary: 'add', handlerFor };
}
