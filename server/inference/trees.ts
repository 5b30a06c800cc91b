import { squashed } from '../common/naming.ts';
import type { Column } from '../database/schema.ts';
import { findColumn, relationOfColumn, type Entity, type Tree } from '../orm/entity.ts';

export interface TreeHints {
  /** The column that somebody has named as the parent key. */
  parent?: string;
  /** Somebody has said that this table is a tree. */
  isAsked: boolean;
  /** Its columns' names follow a convention, so `parent_id` needs no foreign key to be believed. */
  isConventional: boolean;
}

/** Nested sets by `lft` and `rgt`; else a key to itself. */
export function inferTree(entity: Entity, hints: TreeHints): Tree | undefined {
  const [key, ...more] = entity.key;
  if (!key || more.length > 0) return undefined;

  const toItself = [...entity.columns.values()].filter((column) => {
    const relation = relationOfColumn(entity, column);
    return relation?.target === entity && relation.to[0] === key;
  });
  const isDeclaredLink = (column: Column) =>
    [relationOfColumn(entity, column) ?? []].flat().some(({ guess }) => !guess);
  const declared = toItself.filter(isDeclaredLink);
  const isParentName = ({ name }: Column) => /^parent(id|key|code)?$/.test(squashed(name));
  const byName = findColumn(entity, hints.parent ?? 'parent_id') ?? toItself.find(isParentName);
  const pointsElsewhere = byName && isDeclaredLink(byName) && !toItself.includes(byName);
  const conventional =
    byName && !pointsElsewhere && byName !== key && byName.type.kind === key.type.kind ? byName : undefined;

  const [left, right] = [findColumn(entity, 'lft'), findColumn(entity, 'rgt')];
  if (left?.type.kind === 'integer' && right?.type.kind === 'integer')
    return { kind: 'nested', key, left, right, parent: conventional, isMeant: true, keepsChildren: false };

  const [only, other] = declared.length > 0 ? declared : toItself;
  const parent = conventional ?? (other ? undefined : only);
  const cascades = entity.table.foreignKeys.some(
    ({ columns, onDelete }) => columns[0] === parent?.name && onDelete === 'cascade',
  );
  // With no foreign key, a column's name alone is too little to reshape a stranger's table by.
  const isMeant =
    hints.isAsked || (conventional !== undefined && (declared.includes(conventional) || hints.isConventional));
  return parent && { kind: 'parent', key, parent, isMeant, keepsChildren: !hints.isAsked && !cascades };
}
