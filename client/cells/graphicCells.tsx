import { use, useState } from 'react';
import { formattedText, linkFor } from '../../shared/cell-text.ts';
import { textOf } from '../../shared/values.ts';
import { mediaUrl } from '../app/paths.ts';
import classes from './cells.module.css';
import { CellLink } from './linkCells.tsx';
import { CellScope } from './scope.ts';
import type { CellProps } from './types.ts';
import { fileNameOf } from '../../shared/uploads.ts';

export function ColorCell({ value }: CellProps) {
  return (
    <>
      <span className={classes.swatch} style={{ backgroundColor: textOf(value) }} />
      {textOf(value)}
    </>
  );
}

export function ImageCell({ value, column, item }: CellProps) {
  const [missing, setMissing] = useState<string>();
  const src = value === '' ? undefined : mediaUrl(formattedText(column, item) ?? textOf(value));
  if (!src || src === missing) return textOf(value) || <span className={classes.muted}>{column.emptyText ?? '—'}</span>;
  return <img className={classes.image} src={src} alt={textOf(value)} loading="lazy" onError={() => setMissing(src)} />;
}

export function FileCell({ value, links }: CellProps) {
  const [name, href] = [fileNameOf(textOf(value)), mediaUrl(textOf(value))];
  if (!links || !href) return name;
  return (
    <a className={classes.link} href={href} download>
      {name}
    </a>
  );
}

export function ButtonsCell({ column, item }: CellProps) {
  const { runTask } = use(CellScope);
  const id = item.$id;
  return column.buttons?.map(({ label, link, task }, index) => {
    const href = linkFor(link, item);
    if (href) {
      return (
        <CellLink key={index} className={classes.button} href={href}>
          {label}
        </CellLink>
      );
    }
    if (!task || !runTask || id === null || item.$can[task] === false) return null;
    return (
      <button key={index} type="button" className={classes.button} onClick={() => runTask(task, label, id)}>
        {label}
      </button>
    );
  });
}
