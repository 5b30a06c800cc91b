// Which of a table's columns a person wants to see first: in the grid, and on the form.
import { isDated, type Column } from '../database/schema.ts';
import { snakeOf } from '../inference/names.ts';
import { isNamedLikeState } from '../inference/facts.ts';
import { mainDateOf } from '../inference/titles.ts';
import { fofStampsOf, needsValue } from '../model/filling.ts';
import { findColumn, meaningOf, polymorphsOf, relationOfColumn, type Entity } from '../orm/entity.ts';
import { formatPath } from '../orm/paths.ts';

/** More than this crowds a grid; the others are still in its filters and in the record. */
const MOST_GRID_COLUMNS = 10;
/** Of a table that has more, fewer are shown, so that each has room. */
const CHOSEN_GRID_COLUMNS = 8;
const MOST_GRID_LINKS = 3;
/** A form with more fields than this folds away those that no sampled row uses. */
const LONG_FORM = 16;

export const playsRole = (entity: Entity, column: Column, ...roles: string[]) =>
  roles.some((role) => findColumn(entity, role) === column);
export const isState = (entity: Entity, column: Column) =>
  playsRole(entity, column, 'enabled') && column.type.kind === 'integer';

const isInLabel = ({ label }: Entity, { name }: Column) =>
  label.some((piece) => typeof piece !== 'string' && piece.path === formatPath(name));
const isLink = (entity: Entity, column: Column) =>
  relationOfColumn(entity, column) !== undefined || polymorphsOf(entity, column).length > 0;

/** The application fills it in, and a person seldom should. */
export function isUpkept(entity: Entity, column: Column): boolean {
  const { stamp, utcOf, generate, fromKey, isLockVersion, isTrash, isBookkeeping, secret } = meaningOf(entity, column);
  const isAutomatic =
    Boolean(stamp ?? utcOf ?? generate ?? fromKey ?? isLockVersion ?? isTrash ?? isBookkeeping) ||
    secret === 'token' ||
    secret === 'salt';
  return isAutomatic && !needsValue(entity, column);
}

const telling =
  /(^|_)(e_?mail|user_?name|login|name|title|subject|total|amount|price|quantity|freight|country|city|sku|code|phone|domain|guess)$/;
const technical =
  /(^|_)(ip|url|uri|uuid|guid|path|hash|checksum|lat|lng|latitude|longitude|geom|zone|locale|agent|address|fax|version|id|zip|postal_code)$|^private_/;

/** The lower, the more a grid wants it. */
function interestIn(entity: Entity, column: Column): number {
  const { values, states, stamp, isFlag } = meaningOf(entity, column);
  const [snake, { kind, base }] = [snakeOf(column.name), column.type];
  if (
    isInLabel(entity, column) ||
    isState(entity, column) ||
    entity.masks.some((mask) => mask.key && mask.column === column)
  )
    return 0;
  if (entity.key.includes(column)) return kind === 'uuid' && entity.key.length === 1 && !isLink(entity, column) ? 7 : 0;
  if (values?.areAbsent) return 9;
  if (column === mainDateOf(entity)) return 1;
  if (isLink(entity, column)) return 2;
  if (isUpkept(entity, column) || fofStampsOf(entity).includes(column) || playsRole(entity, column, 'slug'))
    return stamp?.on === 'created' ? 5 : 8;
  if (['json', 'binary'].includes(kind) || /^(medium|long)text$/.test(base) || values?.areLong) return 7;
  if (technical.test(snake) && !/mail/.test(snake)) return 7;
  if (telling.test(snake) || kind === 'enum' || (isNamedLikeState(column.name) && (states ?? kind === 'text')))
    return 3;
  return states || isDated(column.type) ? 4 : kind === 'boolean' || isFlag ? 6 : 5;
}

export function gridColumnsOf(entity: Entity, columns: Column[]): Column[] {
  const named = entity.gridColumns?.flatMap((name) => columns.filter((column) => column.name === name));
  if (named?.length) return named;
  const isWide = columns.length > MOST_GRID_COLUMNS;
  const links = columns.filter((column) => interestIn(entity, column) === 2);
  const ranked = columns
    .map((column) => ({
      column,
      interest: isWide && links.indexOf(column) >= MOST_GRID_LINKS ? 5 : interestIn(entity, column),
    }))
    .toSorted((one, other) => one.interest - other.interest);
  const isWanted = ({ column }: (typeof ranked)[number], place: number) => {
    const { isTrash, isLockVersion, utcOf } = meaningOf(entity, column);
    const isOpaqueKey =
      entity.key.length === 1 &&
      entity.key[0] === column &&
      column.type.kind === 'uuid' &&
      !isInLabel(entity, column) &&
      !isLink(entity, column);
    return (
      place === 0 || (!isTrash && !isLockVersion && !utcOf && !isOpaqueKey && (!isWide || place < CHOSEN_GRID_COLUMNS))
    );
  };
  const kept = new Set(ranked.filter(isWanted).map(({ column }) => column));
  const leads = (column: Column) => (entity.key.includes(column) ? 0 : isWide && isInLabel(entity, column) ? 1 : 2);
  return columns
    .filter((column) => kept.has(column))
    .toSorted((one, other) => (isWide && entity.title ? leads(one) - leads(other) : 0));
}

/** For a table of things that happen. One of things that are, such as countries, stays in the order of its key. */
export function newestFirstBy(entity: Entity): Column | undefined {
  const { table, key, tree } = entity;
  const created = [...entity.columns.values()].find(
    (column) => meaningOf(entity, column).stamp?.on === 'created' && !meaningOf(entity, column).values?.areAbsent,
  );
  const date = created ?? (entity.title === undefined ? undefined : mainDateOf(entity));
  if (!date || tree?.isMeant || findColumn(entity, 'ordering')) return undefined;
  const counter = key.length === 1 && key[0]?.type.kind === 'integer' ? key[0] : undefined;
  const { values } = meaningOf(entity, date);
  const isQuick =
    table.indexed?.includes(date.name) === true || (table.size ?? (values?.areAll ? 'small' : undefined)) === 'small';
  return isQuick && !(values?.haveNulls && counter)
    ? date
    : (counter ?? (table.size === 'large' || !isDated(date.type) ? undefined : date));
}

export function sectionsOf(entity: Entity, columns: Column[]): Record<'main' | 'rare' | 'upkept', Column[]> {
  const upkept = columns.filter((column) => isUpkept(entity, column) && !isInLabel(entity, column));
  const rest = columns.filter((column) => !upkept.includes(column));
  const isLong = rest.length > LONG_FORM && entity.title !== undefined;
  const isRare = (column: Column) => {
    const { values, secret, isDemanded } = meaningOf(entity, column);
    const isSwitch = values?.areAlike === true && column.hasDefault && interestIn(entity, column) > 4;
    return (
      (values?.areAbsent === true || isSwitch) &&
      !needsValue(entity, column) &&
      !isInLabel(entity, column) &&
      !secret &&
      !isDemanded
    );
  };
  const rare = isLong ? rest.filter(isRare) : [];
  const leads = (column: Column) =>
    isInLabel(entity, column) ? 0 : relationOfColumn(entity, column) && isLong ? 1 : 2;
  const main = rest.filter((column) => !rare.includes(column));
  return {
    main: isLong || entity.gridColumns ? main.toSorted((one, other) => leads(one) - leads(other)) : main,
    rare,
    upkept,
  };
}
