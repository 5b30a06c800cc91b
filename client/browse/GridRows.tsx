import { Checkbox } from '@mantine/core';
import { Fragment, type MouseEvent } from 'react';
import { Link, useNavigate } from 'react-router';
import type { ColumnMeta } from '../../shared/metadata.ts';
import type { Item } from '../../shared/replies.ts';
import { isJsonObject, textOf } from '../../shared/values.ts';
import { Cell } from '../cells/Cell.tsx';
import { cellTypes } from '../cells/registry.ts';
import { formatCount } from '../format/numbers.ts';
import classes from './grid.module.css';
import type { GroupHeading } from './groupHeadings.ts';
import { Branch, dropTargetProps, MoveControls } from './tree/TreeParts.tsx';
import type { Browse } from './useBrowse.ts';
import type { GridRow } from './useGridTable.ts';

export function isNumeric(column: ColumnMeta): boolean {
  return !column.plain && cellTypes.get(column.type)?.numeric === true;
}

/** Such a cell has no link or button of its own, so it can open its row. */
const isInert = ({ link, toggle, buttons }: ColumnMeta) => !link && !toggle && !buttons;

export function RecordRow({ browse, row, selectable }: { browse: Browse; row: GridRow; selectable: boolean }) {
  const navigate = useNavigate();
  const { columns } = browse.meta;
  const item = row.original;
  const path = browse.pathOf(item);
  const opener = columns.find(({ opensRecord }) => opensRecord) ?? columns.find(isInert);
  const named = opener && item[opener.name];
  const name = textOf(isJsonObject(named) ? named.$label : named) || textOf(item.$id);
  const { tree } = browse;
  const node = tree?.nodes[row.index];

  /** A shortcut for the pointer; the link in the row serves the keyboard. */
  function open({ target, currentTarget }: MouseEvent) {
    // Clicks in a row's menu bubble up to it through React, from elsewhere in the document.
    if (!(target instanceof Element) || !currentTarget.contains(target)) return;
    const onControl = target.closest(`a, button, input, .${classes.tick}`);
    const selectingText = window.getSelection()?.isCollapsed === false;
    if (path && !onControl && !selectingText) void navigate(path);
  }

  return (
    <tr
      className={classes.record}
      data-selected={row.getIsSelected() || undefined}
      data-opens={path && ''}
      onClick={open}
      {...(tree && node && dropTargetProps(tree, node))}
    >
      {selectable && (
        <td className={classes.tick}>
          {item.$id !== null && (
            <Checkbox
              size="xs"
              radius="sm"
              aria-label={`Select ${name}`}
              checked={row.getIsSelected()}
              onChange={row.getToggleSelectedHandler()}
            />
          )}
        </td>
      )}
      {columns.map((column, index) => {
        const value = (
          <Value column={column} item={item} to={column === opener || column.opensRecord ? path : undefined} />
        );
        return (
          <td key={index} data-numeric={isNumeric(column) || undefined}>
            {tree && node && column === opener ? (
              <Branch tree={tree} node={node} name={name}>
                {value}
              </Branch>
            ) : (
              value
            )}
          </td>
        );
      })}
      {tree?.canMove && (
        <td className={classes.tick}>{node && <MoveControls tree={tree} node={node} name={name} />}</td>
      )}
    </tr>
  );
}

function Value({ column, item, to }: { column: ColumnMeta; item: Item; to: string | undefined }) {
  return (
    <div className={classes.value}>
      {to ? (
        <Link to={to} className={classes.opener}>
          {item[column.name] === '' ? '(empty)' : <Cell column={column} item={item} links={false} />}
        </Link>
      ) : (
        <Cell column={column} item={item} />
      )}
    </div>
  );
}

interface GroupRowProps {
  browse: Browse;
  /** The group's first row on this page. */
  item: Item;
  heading: GroupHeading;
  span: number;
}

export function GroupRow({ browse: { groupColumns, meta }, item, heading, span }: GroupRowProps) {
  return (
    <tr className={classes.group}>
      <th scope="rowgroup" colSpan={span}>
        <span className={classes.groupTitle}>
          {groupColumns.map((column, index) => (
            <Fragment key={column.name}>
              {index > 0 && ' › '}
              {column.type === 'boolean' && `${column.label}: `}
              {item[column.name] === null ? (
                `No ${column.label.toLowerCase()}`
              ) : (
                <Cell column={column} item={item} links={false} />
              )}
            </Fragment>
          ))}{' '}
          {heading.count !== undefined && (
            <span className={classes.count}>{formatCount(heading.count, meta.nouns)}</span>
          )}
        </span>
      </th>
    </tr>
  );
}
