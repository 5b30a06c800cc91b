import { Group, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import type { ColumnMeta } from '../../shared/metadata.ts';
import type { Item } from '../../shared/replies.ts';
import grid from '../browse/grid/grid.module.css';
import { CellValue, openerOf } from '../cells/CellValue.tsx';
import { isNumeric } from '../cells/registry.ts';
import { CellScope } from '../cells/scope.ts';
import { t } from '../app/translate.ts';

interface RecordsTableProps {
  label: string;
  columns: ColumnMeta[];
  rows: Item[];
  /** Where a row opens. */
  pathOf?: (item: Item) => string | undefined;
  actions?: (item: Item) => ReactNode;
  isStruck?: (item: Item) => boolean;
}

/** A few records, dressed as the grid is but with none of its controls. */
export function RecordsTable({ label, columns, rows, pathOf, actions, isStruck }: RecordsTableProps) {
  const opener = openerOf(columns);
  return (
    <div className={grid.scroller} tabIndex={0} role="group" aria-label={label}>
      <table className={grid.table} aria-label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column.name} scope="col" data-numeric={isNumeric(column) || undefined}>
                {column.label}
              </th>
            ))}
            {actions && (
              <th scope="col" className={grid.actions}>
                <VisuallyHidden>{t('Actions')}</VisuallyHidden>
              </th>
            )}
          </tr>
        </thead>
        <CellScope value={{ rows }}>
          <tbody>
            {rows.map((item, index) => (
              <tr key={item.$id ?? index} className={grid.record} data-struck={isStruck?.(item) || undefined}>
                {columns.map((column) => (
                  <td key={column.name} data-numeric={isNumeric(column) || undefined}>
                    <CellValue column={column} item={item} to={column === opener ? pathOf?.(item) : undefined} />
                  </td>
                ))}
                {actions && (
                  <td className={grid.actions}>
                    <Group gap={2} justify="flex-end" wrap="nowrap">
                      {actions(item)}
                    </Group>
                  </td>
                )}
              </tr>
            ))}
          </tbody>
        </CellScope>
      </table>
    </div>
  );
}
