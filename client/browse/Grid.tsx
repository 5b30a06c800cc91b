import { Checkbox, Skeleton, UnstyledButton, VisuallyHidden } from '@mantine/core';
import { IconArrowDown, IconArrowsSort, IconArrowUp } from '@tabler/icons-react';
import { Fragment, useEffect, useRef } from 'react';
import type { ColumnMeta } from '../../shared/metadata.ts';
import { CellScope } from '../cells/scope.ts';
import { LazyFormDialog } from '../ui/LazyFormDialog.tsx';
import classes from './grid.module.css';
import { GroupRow, isNumeric, RecordRow } from './GridRows.tsx';
import { MoreRows } from './tree/TreeParts.tsx';
import type { Browse } from './useBrowse.ts';
import { useGridTable, type GridHeader } from './useGridTable.ts';

const SKELETON_ROWS = 8;

export function Grid({ browse }: { browse: Browse }) {
  const { meta, rows, headings, loading, state, tree } = browse;
  const table = useGridTable(browse);
  const selectable = meta.toolbar.some(({ needsSelection, action }) => needsSelection || action === 'edit');
  const span = meta.columns.length + Number(selectable) + Number(tree?.canMove ?? false);
  const allTicked = table.getIsAllPageRowsSelected();

  const scroller = useRef<HTMLDivElement>(null);
  // Opening a node is the one change that leaves the rows above it where they are.
  const position = JSON.stringify({ ...state, filters: [...state.filters], open: null });
  useEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
  }, [position]);

  return (
    <div ref={scroller} className={classes.scroller}>
      <table className={classes.table} aria-label={meta.title} aria-busy={loading}>
        <thead hidden={meta.hides?.includes('headings')}>
          <tr>
            {selectable && (
              <th className={classes.tick} scope="col">
                <Checkbox
                  size="xs"
                  radius="sm"
                  aria-label="Select this page"
                  disabled={loading}
                  checked={allTicked}
                  indeterminate={!allTicked && table.getIsSomePageRowsSelected()}
                  onChange={table.getToggleAllPageRowsSelectedHandler()}
                />
              </th>
            )}
            {table.getFlatHeaders().map((header) => {
              const column = meta.columns[header.index];
              return column && <Heading key={header.index} header={header} column={column} />;
            })}
            {tree?.canMove && (
              <th scope="col">
                <VisuallyHidden>Move</VisuallyHidden>
              </th>
            )}
          </tr>
        </thead>
        <CellScope value={{ rows, runTask: browse.runRowTask }}>
          <tbody>
            {table.getRowModel().rows.map((row) => {
              const heading = headings.get(row.index);
              return (
                <Fragment key={row.id}>
                  {heading && <GroupRow browse={browse} item={row.original} heading={heading} span={span} />}
                  <RecordRow browse={browse} row={row} selectable={selectable} />
                  {tree && <MoreRows tree={tree} after={row.index} span={span} />}
                </Fragment>
              );
            })}
            {loading && rows.length === 0 && <SkeletonRows span={span} />}
          </tbody>
        </CellScope>
      </table>
      <LazyFormDialog prompt={tree?.prompt} />
    </div>
  );
}

const sortStates = {
  asc: { Glyph: IconArrowUp, name: 'ascending' },
  desc: { Glyph: IconArrowDown, name: 'descending' },
  none: { Glyph: IconArrowsSort, name: undefined },
} as const;

function Heading({ header, column }: { header: GridHeader; column: ColumnMeta }) {
  const { Glyph, name } = sortStates[header.column.getIsSorted() || 'none'];
  return (
    <th scope="col" aria-sort={name} style={{ width: column.width }} data-numeric={isNumeric(column) || undefined}>
      {header.column.getCanSort() ? (
        <UnstyledButton className={classes.sort} onClick={header.column.getToggleSortingHandler()}>
          {column.label}
          <Glyph size={13} aria-hidden />
        </UnstyledButton>
      ) : (
        column.label
      )}
    </th>
  );
}

function SkeletonRows({ span }: { span: number }) {
  return Array.from({ length: SKELETON_ROWS }, (_row, row) => (
    <tr key={row} aria-hidden>
      {Array.from({ length: span }, (_cell, cell) => (
        <td key={cell}>
          <Skeleton h={10} w={`${50 + ((row * 3 + cell * 7) % 5) * 10}%`} />
        </td>
      ))}
    </tr>
  ));
}
