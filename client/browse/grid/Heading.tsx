import { ActionIcon, Menu, UnstyledButton } from '@mantine/core';
import { IconArrowDown, IconArrowsSort, IconArrowUp, IconDotsVertical } from '@tabler/icons-react';
import { useRef, useState, type DragEvent, type PointerEvent } from 'react';
import type { ColumnMeta } from '../../../shared/metadata.ts';
import { t } from '../../app/translate.ts';
import { moveColumn } from '../columnChanges.ts';
import type { Browse } from '../useBrowse.ts';
import classes from './grid.module.css';
import { HeadingMenu } from './HeadingMenu.tsx';
import type { ColumnLayout } from './useColumnLayout.ts';
import type { GridHeader } from './useGridTable.ts';

const DRAGGED_COLUMN = 'application/x-backdesk-column';

const sortStates = {
  asc: { Glyph: IconArrowUp, name: 'ascending' },
  desc: { Glyph: IconArrowDown, name: 'descending' },
  none: { Glyph: IconArrowsSort, name: undefined },
} as const;

interface HeadingProps {
  browse: Browse;
  layout: ColumnLayout;
  header: GridHeader;
  column: ColumnMeta;
}

export function Heading({ browse, layout, header, column }: HeadingProps) {
  const cell = useRef<HTMLTableCellElement>(null);
  const [isTarget, setIsTarget] = useState(false);
  const { Glyph, name } = sortStates[header.column.getIsSorted() || 'none'];
  const rank = browse.state.sort.length > 1 && name ? header.column.getSortIndex() + 1 : undefined;
  const { style, ...props } = { style: undefined, ...layout.cellProps(column) };
  const width = () => cell.current?.offsetWidth ?? 0;

  function onDragOver(event: DragEvent) {
    if (!event.dataTransfer.types.includes(DRAGGED_COLUMN)) return;
    event.preventDefault();
    setIsTarget(true);
  }

  return (
    <th
      ref={cell}
      scope="col"
      aria-label={column.label}
      aria-sort={name}
      {...props}
      style={{ ...style, width: layout.widthOf(column) ?? column.width }}
      data-drop={isTarget || undefined}
      onDragOver={onDragOver}
      onDragLeave={() => setIsTarget(false)}
      onDrop={({ dataTransfer }) => {
        setIsTarget(false);
        browse.adjust(moveColumn(dataTransfer.getData(DRAGGED_COLUMN), column.name));
      }}
    >
      <div
        className={classes.heading}
        style={layout.contentStyle(column)}
        draggable
        onDragStart={({ dataTransfer }) => dataTransfer.setData(DRAGGED_COLUMN, column.name)}
      >
        {header.column.getCanSort() ? (
          <UnstyledButton
            className={classes.sort}
            data-rank={rank}
            aria-label={column.label}
            onClick={header.column.getToggleSortingHandler()}
          >
            <span>{column.label}</span>
            <Glyph size={13} aria-hidden />
          </UnstyledButton>
        ) : (
          <span>{column.label}</span>
        )}
        <Menu position="bottom-start">
          <Menu.Target>
            <ActionIcon
              className={classes.options}
              variant="subtle"
              color="gray"
              size={24}
              aria-label={t('Options of the column {name}', { name: column.label })}
            >
              <IconDotsVertical size={14} aria-hidden />
            </ActionIcon>
          </Menu.Target>
          <Menu.Dropdown className={classes.menu}>
            <HeadingMenu browse={browse} column={column} widen={(by) => layout.setWidth(column, width() + by)} />
          </Menu.Dropdown>
        </Menu>
      </div>
      <Resizer layout={layout} column={column} width={width} />
    </th>
  );
}

/** For the pointer; the column's menu does the same for the keyboard. */
function Resizer({ layout, column, width }: Pick<HeadingProps, 'layout' | 'column'> & { width: () => number }) {
  const [start, setStart] = useState<{ x: number; width: number }>();
  const outwards = document.dir === 'rtl' ? -1 : 1;
  const widthAt = ({ clientX }: PointerEvent) => (start?.width ?? 0) + (clientX - (start?.x ?? 0)) * outwards;
  return (
    <span
      className={classes.resizer}
      aria-hidden
      title={t('Resize {name}', { name: column.label })}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
        setStart({ x: event.clientX, width: width() });
      }}
      onPointerMove={(event) => start && layout.previewWidth(column, widthAt(event))}
      onPointerUp={(event) => start && event.clientX !== start.x && layout.setWidth(column, widthAt(event))}
      onLostPointerCapture={() => setStart(undefined)}
      onDoubleClick={() => layout.setWidth(column)}
    />
  );
}
