import { IconLock } from '@tabler/icons-react';
import { use } from 'react';
import { formattedText, linkFor } from '../../shared/cell-text.ts';
import type { ColumnMeta } from '../../shared/metadata.ts';
import type { Item } from '../../shared/replies.ts';
import { textOf, type Json } from '../../shared/values.ts';
import { t } from '../app/translate.ts';
import { formatInstant, userZone } from '../format/dates.ts';
import { Contained } from '../ui/Contained.tsx';
import classes from './cells.module.css';
import { CellLink } from './linkCells.tsx';
import { cellTypes } from './registry.ts';
import { CellScope } from './scope.ts';
import { CodeCell, HtmlCell, TextCell } from './valueCells.tsx';

/** More than any line shows. A megabyte in each cell would stop the page. */
const BRIEF_LETTERS = 2000;

interface Props {
  column: ColumnMeta;
  item: Item;
  links?: boolean;
}

interface ContentProps extends Props {
  /** It has one line, so a long text is cut. */
  brief: boolean;
}

/** One value of a record, with the link, lock and note that its column gives it. */
export function Cell({ column, item, links = true }: Props) {
  return <CellContent column={column} item={item} links={links} brief={false} />;
}

export function CellContent({ column, item, links = true, brief }: ContentProps) {
  const { link, lockedBy, opensRecord, note } = column;
  const href = links ? linkFor(link, item) : undefined;
  const value = <Value column={column} item={item} links={links && !href} brief={brief} />;
  return (
    <>
      {(lockedBy ?? opensRecord) && <Lock item={item} lockedBy={lockedBy} />}
      {href ? <CellLink href={href}>{value}</CellLink> : value}
      {note && Boolean(item[note.name]) && (
        <span className={classes.note}>
          <Value column={note} item={item} links={false} brief={brief} />
        </span>
      )}
    </>
  );
}

/** A grid knows who holds the lock, and whether it has run out. Elsewhere, only the row itself tells of it. */
function Lock({ item, lockedBy }: { item: Item; lockedBy: string | undefined }) {
  const { locks } = use(CellScope);
  const lock = locks?.find(({ id }) => id === item.$id);
  if (locks ? !lock : !(lockedBy && Number(item[lockedBy]) > 0)) return null;
  const label = lock?.name
    ? t('Locked by {name} since {time}', { name: lock.name, time: formatInstant(lock.since) })
    : t('Locked');
  return <IconLock className={classes.symbol} size={14} role="img" aria-label={label} title={label} />;
}

function Value({ column, item, links, brief }: Required<ContentProps>) {
  const alternative = column.alternatives?.find(({ name }) => item[name]);
  if (alternative) return <Value column={alternative} item={item} links={links} brief={brief} />;
  const plain = column.plainPath === undefined ? null : item[column.plainPath];
  // 0 is how older schemas say "none".
  const value = item[column.name] ?? (plain && plain !== '0' ? plain : null);
  const type = cellTypes.get(column.part) ?? cellTypes.get(column.lookup ? 'choice' : column.type);
  const { View = TextCell, graphic } = type ?? {};
  const draw = (shown: NonNullable<Json>) => {
    const cell = <View value={shown} column={column} item={item} links={links} />;
    // A grid has thousands of cells, and our own need no box.
    return type && !cellTypes.isDefault(type) ? <Contained part={View}>{cell}</Contained> : cell;
  };
  if (graphic) return draw(value ?? '');
  const formatted = formattedText(column, item, userZone());
  if (formatted !== undefined) return formatted;
  if (value === null || (Array.isArray(value) && value.length === 0 && column.type !== 'json')) {
    return <span className={classes.muted}>—</span>;
  }
  const isText = View === TextCell || View === CodeCell || View === HtmlCell;
  const text = brief && isText ? textOf(value) : '';
  return draw(text.length > BRIEF_LETTERS ? `${text.slice(0, BRIEF_LETTERS)}…` : value);
}
