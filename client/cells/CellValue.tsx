import type { CSSProperties } from 'react';
import { Link } from 'react-router';
import type { ColumnMeta } from '../../shared/metadata.ts';
import type { Item } from '../../shared/replies.ts';
import { t } from '../app/translate.ts';
import { CellContent } from './Cell.tsx';
import classes from './cells.module.css';

/** The column whose cells open their row: the one that says so, else the first with no link or button of its own. */
export function openerOf(columns: ColumnMeta[]): ColumnMeta | undefined {
  return (
    columns.find(({ opensRecord }) => opensRecord) ??
    columns.find(({ link, toggle, buttons }) => !link && !toggle && !buttons)
  );
}

interface CellValueProps {
  column: ColumnMeta;
  item: Item;
  /** Makes the value a link to its own record. */
  to?: string;
  style?: CSSProperties;
}

/** A value on one line of a table. */
export function CellValue({ column, item, to, style }: CellValueProps) {
  return (
    <div className={classes.value} style={style}>
      {to ? (
        <Link to={to} className={classes.opener}>
          {item[column.name] === '' ? t('(empty)') : <CellContent column={column} item={item} links={false} brief />}
        </Link>
      ) : (
        <CellContent column={column} item={item} brief />
      )}
    </div>
  );
}
