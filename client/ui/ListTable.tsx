import { Group, Pagination, Text, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import { LIST_PAGE_SIZE } from '../api/paging.ts';
import bars from '../browse/browse.module.css';
import grid from '../browse/grid/grid.module.css';
import { t } from '../app/translate.ts';

interface ListTableProps<Row> {
  label: string;
  rows: Row[];
  /** Each column's cell, by its heading. */
  columns: Record<string, (row: Row) => ReactNode>;
  actions?: (row: Row) => ReactNode;
  empty: string;
}

/** A plain list for the built-in screens, dressed as the grid is. */
export function ListTable<Row extends { id: string | number }>(props: ListTableProps<Row>) {
  const { label, rows, columns, actions, empty } = props;
  if (rows.length === 0) {
    return (
      <Text size="sm" c="dimmed" ta="center" p="xl">
        {empty}
      </Text>
    );
  }
  return (
    <div className={grid.scroller} tabIndex={actions ? undefined : 0}>
      <table className={grid.table} aria-label={label}>
        <thead>
          <tr>
            {Object.keys(columns).map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
            {actions && (
              <th scope="col">
                <VisuallyHidden>{t('Actions')}</VisuallyHidden>
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row.id} className={grid.record}>
              {Object.entries(columns).map(([heading, cell]) => (
                <td key={heading}>{cell(row)}</td>
              ))}
              {actions && (
                <td>
                  <Group gap={4} justify="flex-end" wrap="nowrap">
                    {actions(row)}
                  </Group>
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function ListPager({
  page,
  total,
  onChange,
}: {
  page: number;
  total: number;
  onChange: (page: number) => void;
}) {
  if (total <= LIST_PAGE_SIZE && page === 1) return null;
  return (
    <div className={bars.pager}>
      <Text size="sm" c="dimmed">
        {t('{count} in all', { count: total })}
      </Text>
      <Pagination
        size={30}
        total={Math.ceil(total / LIST_PAGE_SIZE)}
        value={page}
        onChange={onChange}
        getItemProps={(number) => ({ 'aria-label': t('Page {page}', { page: number }) })}
        getControlProps={(control) => ({ 'aria-label': control === 'next' ? t('Next page') : t('Previous page') })}
      />
    </div>
  );
}
