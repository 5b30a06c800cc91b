import type { ColumnMeta } from '../../shared/metadata.ts';
import type { Item } from '../../shared/replies.ts';
import { Cell } from '../cells/Cell.tsx';
import classes from './read.module.css';

export function RecordValues({ columns, item, links }: { columns: ColumnMeta[]; item: Item; links?: boolean }) {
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
