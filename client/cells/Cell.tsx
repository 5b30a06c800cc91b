import { IconLock } from '@tabler/icons-react';
import { formattedText, linkFor } from '../../shared/cell-text.ts';
import type { ColumnMeta } from '../../shared/metadata.ts';
import type { Item } from '../../shared/replies.ts';
import { userZone } from '../format/dates.ts';
import classes from './cells.module.css';
import { CellLink } from './linkCells.tsx';
import { cellTypes } from './registry.ts';
import { TextCell } from './valueCells.tsx';

interface Props {
  column: ColumnMeta;
  item: Item;
  links?: boolean;
}

/** One value of a record, with the link, lock and note that its column gives it. */
export function Cell({ column, item, links = true }: Props) {
  const { link, lockedBy, note } = column;
  const href = links ? linkFor(link, item) : undefined;
  const value = <Value column={column} item={item} links={links && !href} />;
  return (
    <>
      {lockedBy && Number(item[lockedBy]) > 0 && (
        <IconLock className={classes.symbol} size={14} role="img" aria-label="Locked" />
      )}
      {href ? <CellLink href={href}>{value}</CellLink> : value}
      {note && Boolean(item[note.name]) && (
        <span className={classes.note}>
          <Value column={note} item={item} links={false} />
        </span>
      )}
    </>
  );
}

function Value({ column, item, links }: Required<Props>) {
  const value = item[column.name] ?? null;
  const { View = TextCell, graphic } = cellTypes.get(column.lookup ? 'choice' : column.type) ?? {};
  if (graphic) return <View value={value ?? ''} column={column} item={item} links={links} />;
  const formatted = formattedText(column, item, userZone());
  if (formatted !== undefined) return formatted;
  if (value === null || (Array.isArray(value) && value.length === 0 && column.type !== 'json')) {
    return <span className={classes.muted}>—</span>;
  }
  return <View value={value} column={column} item={item} links={links} />;
}
