import { Checkbox } from '@mantine/core';
import type { MouseEvent } from 'react';
import { useNavigate } from 'react-router';
import type { ColumnMeta } from '../../../shared/metadata.ts';
import { isJsonObject, textOf } from '../../../shared/values.ts';
import { CellValue, openerOf } from '../../cells/CellValue.tsx';
import { t } from '../../app/translate.ts';
import { onDemand } from '../../ui/onDemand.tsx';
import { dropTargetProps, MoveControls } from '../tree/MoveControls.tsx';
import { Branch } from '../tree/TreeParts.tsx';
import type { Browse } from '../useBrowse.ts';
import { focusCell } from './cellKeys.ts';
import classes from './grid.module.css';
import type { ColumnLayout } from './useColumnLayout.ts';
import type { GridRow } from './useGridTable.ts';

const CellEditor = onDemand(async () => (await import('../../edit/CellEditor.tsx')).CellEditor);

export interface EditedCell {
  id: string;
  field: string;
  element: HTMLElement | null;
}

interface RecordRowProps {
  browse: Browse;
  layout: ColumnLayout;
  row: GridRow;
  edited: EditedCell | undefined;
  onEdit: (cell: EditedCell | undefined) => void;
}

export function RecordRow({ browse, layout, row, edited, onEdit }: RecordRowProps) {
  const navigate = useNavigate();
  const { address, columns, tree, moves, meta } = browse;
  const item = row.original;
  const id = item.$id;
  const path = browse.pathOf(item);
  const opener = openerOf(columns);
  const named = opener && item[opener.name];
  const name = textOf(isJsonObject(named) ? named.$label : named) || textOf(id);
  const node = (tree ?? moves)?.nodes[row.index];

  /** A shortcut for the pointer; the link in the row serves the keyboard. */
  function open({ target, currentTarget }: MouseEvent) {
    // Clicks in a row's menu bubble up to it through React, from elsewhere in the document.
    if (!(target instanceof Element) || !currentTarget.contains(target)) return;
    const onControl = target.closest(`a, button, input, [data-edit], .${classes.tick}`);
    const selectingText = window.getSelection()?.isCollapsed === false;
    if (path && !onControl && !selectingText && !edited) void navigate(path);
  }

  function closeEditor() {
    onEdit(undefined);
    if (edited?.element) focusCell(edited.element);
  }

  function editing({ field, label }: ColumnMeta) {
    if (field === undefined || id === null || !item.$can.edit || !meta.grid?.editable.includes(field)) return undefined;
    return (
      <>
        {/* For the pointer. The keyboard has F2, so a row does not gain a tab stop for each cell. */}
        <span
          className={classes.pencil}
          data-edit
          aria-hidden
          title={t('Edit {name}', { name: label })}
          onClick={({ currentTarget }) => onEdit({ id, field, element: currentTarget.closest('td') })}
        />
        {edited?.id === id && edited.field === field && (
          <CellEditor address={address} id={id} field={field} onClose={closeEditor} />
        )}
      </>
    );
  }

  return (
    <tr
      className={classes.record}
      data-record
      data-selected={row.getIsSelected() || undefined}
      data-opens={path && ''}
      onClick={open}
      {...(moves && node && dropTargetProps(moves, node))}
    >
      {layout.selectable && (
        <td className={classes.tick} {...layout.tickProps}>
          {id !== null && (
            <Checkbox
              size="xs"
              radius="sm"
              aria-label={t('Select {name}', { name })}
              checked={row.getIsSelected()}
              onChange={row.getToggleSelectedHandler()}
            />
          )}
        </td>
      )}
      {columns.map((column) => {
        const to = column === opener || column.opensRecord ? path : undefined;
        const value = <CellValue column={column} item={item} to={to} style={layout.contentStyle(column)} />;
        return (
          <td key={column.name} data-editing={edited?.id === id || undefined} {...layout.cellProps(column)}>
            {tree && node && column === opener ? (
              <Branch tree={tree} node={node} name={name}>
                {value}
              </Branch>
            ) : (
              value
            )}
            {editing(column)}
          </td>
        );
      })}
      {moves && <td className={classes.tick}>{node && <MoveControls moves={moves} node={node} name={name} />}</td>}
    </tr>
  );
}
