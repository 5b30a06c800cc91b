import {
  createColumnHelper,
  functionalUpdate,
  rowSelectionFeature,
  rowSortingFeature,
  tableFeatures,
  useTable,
  type Header,
  type Row,
} from '@tanstack/react-table';
import { useMemo } from 'react';
import type { ColumnMeta } from '../../../shared/metadata.ts';
import type { Item } from '../../../shared/replies.ts';
import type { Browse } from '../useBrowse.ts';
import { rowKey } from '../useSelection.ts';

const features = tableFeatures({ rowSelectionFeature, rowSortingFeature });
const helper = createColumnHelper<typeof features, Item>();

export type GridRow = Row<typeof features, Item>;
export type GridHeader = Header<typeof features, Item>;

function defineColumn({ name, label, sortable }: ColumnMeta) {
  // A function, because Table would read the dots of a path as nesting.
  return helper.accessor((item): unknown => item[name], { id: name, header: label, enableSorting: sortable });
}

/** Table's sorting and selection, over state that the URL and `useBrowse` own. */
export function useGridTable({ columns: shown, rows, state, loading, selection, setSort }: Browse) {
  const columns = useMemo(() => helper.columns(shown.map(defineColumn)), [shown]);
  const sorting = useMemo(
    () => state.sort.map(({ path, direction }) => ({ id: path, desc: direction === 'DESC' })),
    [state.sort],
  );
  return useTable({
    features,
    columns,
    data: rows,
    getRowId: rowKey,
    state: { sorting, rowSelection: selection.ticked },
    manualSorting: true,
    sortDescFirst: false,
    enableSortingRemoval: false,
    onSortingChange: (updater) =>
      setSort(
        functionalUpdate(updater, sorting).map(({ id, desc }) => ({ path: id, direction: desc ? 'DESC' : 'ASC' })),
      ),
    // Rows left over from an earlier filter must not be ticked under the new one.
    enableRowSelection: (row) => !loading && row.original.$id !== null,
    onRowSelectionChange: selection.setTicked,
  });
}
