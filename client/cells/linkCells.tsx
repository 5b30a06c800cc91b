import { Fragment, type ReactNode } from 'react';
import { Link } from 'react-router';
import { isJsonObject, textOf } from '../../shared/values.ts';
import { recordPath } from '../app/paths.ts';
import classes from './cells.module.css';
import type { CellProps, CellType } from './types.ts';
import { t } from '../app/translate.ts';

/** A route of the panel if it starts with a slash. Stored text is anybody's, so only harmless schemes become links. */
export function CellLink({
  href,
  className = classes.link,
  children,
}: {
  href: string;
  className?: string;
  children: ReactNode;
}) {
  if (/^\/(?![/\\])/.test(href)) {
    return (
      <Link className={className} to={href}>
        {children}
      </Link>
    );
  }
  if (!/^(https?:\/\/|mailto:|tel:)/i.test(href)) return children;
  return (
    <a className={className} href={href} target="_blank" rel="noreferrer">
      {children}
    </a>
  );
}

export function ReferenceCell({ value, column, links }: CellProps) {
  if (!isJsonObject(value)) return textOf(value);
  const label = textOf(value.$label) || textOf(value.$id);
  if (!links || !column.target || typeof value.$id !== 'string') return label;
  return (
    <Link className={classes.link} to={recordPath(column.target, 'read', value.$id)}>
      {label}
    </Link>
  );
}

export function ReferencesCell({ value, ...props }: CellProps) {
  const all = Array.isArray(value) ? value.filter(isJsonObject) : [];
  const shown = all.slice(0, props.column.shown);
  return (
    <>
      {shown.map((reference, index) => (
        <Fragment key={index}>
          {index > 0 && ', '}
          <ReferenceCell {...props} value={reference} />
        </Fragment>
      ))}
      {all.length > shown.length && <span className={classes.muted}> {t('and more')}</span>}
    </>
  );
}

/** A cell that links to wherever `hrefOf` says, and is plain text when it says nothing. */
export function externalLinkCell(hrefOf: (text: string) => string | undefined): CellType {
  return {
    View: ({ value, links }) => {
      const text = textOf(value);
      const href = links && text !== '' ? hrefOf(text) : undefined;
      if (!href) return text;
      return <CellLink href={href}>{text}</CellLink>;
    },
  };
}
