import { Checkbox, Skeleton, VisuallyHidden } from '@mantine/core';
import { Fragment, useRef, useState } from 'react';
import { t } from '../../app/translate.ts';
import { CellScope } from '../../cells/scope.ts';
import { LazyFormDialog } from '../../ui/LazyFormDialog.tsx';
import { MoreRows } from '../tree/TreeParts.tsx';
import type { Browse } from '../useBrowse.ts';
import { onCellKey } from './cellKeys.ts';
import { GroupRow, TotalsRow } from './FigureRows.tsx';
import classes from './grid.module.css';
import { Heading } from './Heading.tsx';
import { LineWindow, SHORT_PAGE } from './LineWindow.tsx';
import { RecordRow, type EditedCell } from './RecordRow.tsx';
import { useColumnLayout } from './useColumnLayout.ts';
import { useGridTable } from './useGridTable.ts';
import { useKeptScroll } from './useKeptScroll.ts';

const SKELETON_ROWS = 8;

/** The rows of a `useBrowse`, under their headings. */
export function Grid({ browse }: { browse: Browse }) {
  const { meta, columns, rows, lines, loading, state, tree, moves } = browse;
  const table = useGridTable(browse);
  const scroller = useRef<HTMLDivElement>(null);
  const layout = useColumnLayout(browse, scroller);
  const isLong = lines.length > SHORT_PAGE;
  const [edited, setEdited] = useState<EditedCell>();
  const allTicked = table.getIsAllPageRowsSelected();
  const tableRows = table.getRowModel().rows;

  const { search, filters, where, trash, sort, groupBy, page } = state;
  const position = JSON.stringify([search, [...filters], where, trash, sort, groupBy, page]);
  useKeptScroll(scroller, position, lines.length > 0);

  function draw(index: number) {
    const line = lines[index];
    if (typeof line === 'object') return <GroupRow key={`${index}`} browse={browse} layout={layout} line={line} />;
    const row = line === undefined ? undefined : tableRows[line];
    return (
      row && (
        <Fragment key={row.id}>
          <RecordRow browse={browse} layout={layout} row={row} edited={edited} onEdit={setEdited} />
          {tree && <MoreRows tree={tree} after={row.index} span={layout.span} />}
        </Fragment>
      )
    );
  }

  return (
    <div ref={scroller} className={classes.scroller} data-long={isLong || undefined}>
      <table className={classes.table} aria-label={meta.title} aria-busy={loading} data-density={state.density}>
        <thead hidden={meta.hides?.includes('headings')}>
          <tr>
            {layout.selectable && (
              <th className={classes.tick} scope="col" {...layout.tickProps}>
                <Checkbox
                  size="xs"
                  radius="sm"
                  aria-label={t('Select this page')}
                  disabled={loading}
                  checked={allTicked}
                  indeterminate={!allTicked && table.getIsSomePageRowsSelected()}
                  onChange={table.getToggleAllPageRowsSelectedHandler()}
                />
              </th>
            )}
            {table.getFlatHeaders().map((header) => {
              const column = columns[header.index];
              return (
                column && <Heading key={column.name} browse={browse} layout={layout} header={header} column={column} />
              );
            })}
            {moves && (
              <th scope="col">
                <VisuallyHidden>{t('Move')}</VisuallyHidden>
              </th>
            )}
          </tr>
        </thead>
        <CellScope value={{ rows, runTask: browse.runRowTask, locks: browse.locks ?? [] }}>
          <tbody onKeyDown={onCellKey}>
            {isLong ? (
              <LineWindow count={lines.length} draw={draw} scroller={scroller} />
            ) : (
              lines.map((_, index) => draw(index))
            )}
            {loading && lines.length === 0 && <SkeletonRows span={layout.span} />}
          </tbody>
          {state.totals.length > 0 && <TotalsRow browse={browse} layout={layout} />}
        </CellScope>
      </table>
      <LazyFormDialog prompt={moves?.prompt} />
    </div>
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
