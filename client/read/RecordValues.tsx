import type { ColumnMeta } from '../../shared/metadata.ts';
import type { Item } from '../../shared/replies.ts';
import { textOf } from '../../shared/values.ts';
import { t } from '../app/translate.ts';
import { Cell } from '../cells/Cell.tsx';
import { Fold } from '../ui/Fold.tsx';
import classes from './read.module.css';

/** A longer list folds its empty values and its bookkeeping away. */
const SHORT_LIST = 12;

export function RecordValues({ columns, item, links }: { columns: ColumnMeta[]; item: Item; links?: boolean }) {
  const isEmpty = ({ name, type, plainPath }: ColumnMeta) =>
    !['buttons', 'secret'].includes(type) && ['', '[]'].includes(textOf(item[name] ?? item[plainPath ?? name]));
  const folded =
    columns.length > SHORT_LIST ? columns.filter((column) => column.folded === true || isEmpty(column)) : [];
  return (
    <>
      <Values columns={columns.filter((column) => !folded.includes(column))} item={item} links={links} />
      {folded.length > 0 && (
        <Fold className={classes.fold} label={t('Empty fields and bookkeeping')} count={folded.length}>
          <Values columns={folded} item={item} links={links} />
        </Fold>
      )}
    </>
  );
}

function Values({ columns, item, links }: Parameters<typeof RecordValues>[0]) {
  return (
    <dl className={classes.values}>
      {columns.map((column, index) => (
        <div key={index}>
          <dt>{column.label}</dt>
          <dd>
            <Cell column={column} item={item} links={links} />
          </dd>
        </div>
      ))}
    </dl>
  );
}
