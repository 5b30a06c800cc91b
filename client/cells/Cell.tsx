import type { ColumnMeta } from '../../shared/metadata.ts';
import type { Item } from '../../shared/replies.ts';
import classes from './cells.module.css';
import { cellTypes } from './registry.ts';
import { TextCell } from './valueCells.tsx';

/** One value of a record, drawn as its column's type says. */
export function Cell({ column, item, links = true }: { column: ColumnMeta; item: Item; links?: boolean }) {
  const value = item[column.name] ?? null;
  if (value === null || (Array.isArray(value) && value.length === 0 && column.type !== 'json')) {
    return <span className={classes.muted}>—</span>;
  }
  const View = cellTypes.get(column.type)?.View ?? TextCell;
  return <View value={value} column={column} item={item} links={links} />;
}
