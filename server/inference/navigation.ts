// Where each table stands in the navigation, and which are the ones that the application is about.
import type { ViewPlace } from '../../shared/metadata.ts';
import { groupBy } from '../common/lists.ts';
import { humanise, pluralOf, singularOf } from '../common/naming.ts';
import type { Table } from '../database/schema.ts';
import { meaningOf, type Entity } from '../orm/entity.ts';
import type { Understanding } from './understanding.ts';

export interface Place extends ViewPlace {
  /** A migration table or the like, which has only its address. */
  isLeftOut?: boolean;
}

/** Up to this many are one list. */
const FLAT_VIEWS = 20;
const CENTRAL_VIEWS = 8;
const LEAST_PER_FOLDER = 3;

/** Without the prefix that all tables have, a schema or an app label, unless two would then be called the same. */
export function titlesOf(tables: readonly Table[], understanding: Understanding): Map<Table, string> {
  const { names, conventions } = understanding;
  const hasAppLabels = conventions.some((each) => each.hasAppLabels);
  const full = (table: Table) => humanise(table.id === table.name ? names.bare(table) : table.id);
  const short = (table: Table) => {
    const said = understanding.saidOf(table).findLast(({ title }) => title)?.title;
    return said && table.id.length - names.bare(table).length === names.prefix.length && !/^\d/.test(names.bare(table))
      ? humanise(said)
      : hasAppLabels
        ? humanise(names.bare(table).replace(/^[^_]+_(?=.)/, ''))
        : full(table);
  };
  const rivals = groupBy(tables, short);
  return new Map(
    [...rivals].flatMap(([title, sharers]) =>
      sharers.map((table) => [table, sharers.length > 1 ? full(table) : title]),
    ),
  );
}

/** Its rows say nothing but which two records are linked. */
export function isBarePivot(owner: Entity, { table }: Entity): boolean {
  return [...owner.relations.values()].some(({ pivot }) => {
    const saysNothing = (entity: Entity) =>
      [...entity.columns.values()].every((column) => {
        const { stamp, generate } = meaningOf(entity, column);
        return (
          pivot?.from.includes(column) || pivot?.to.includes(column) || column.autoIncrement || (stamp ?? generate)
        );
      });
    return pivot?.entity.table === table && saysNothing(pivot.entity);
  });
}

const parentsOf = (entity: Entity) =>
  [...entity.relations.values()]
    .filter(({ type, target }) => type === 'belongsTo' && target !== entity)
    .map(({ target }) => target);

function centralAmong(entities: Entity[], understanding: Understanding): Entity[] {
  const { conventions, names, given } = understanding;
  const named = conventions.flatMap(({ central = [] }) => central);
  const weightOf = (entity: Entity) => {
    const place = named.indexOf(names.bare(entity.table));
    const children = new Set(
      [...entity.relations.values()].filter(({ type }) => type !== 'belongsTo').map(({ target }) => target),
    ).size;
    const size = { small: 1, medium: 1.5, large: 2 }[entity.table.size ?? 'small'];
    const isUsed = given.evidence.get(entity.table.id)?.hasRows === true;
    return place >= 0 ? 1e6 - place : (1 + 2 * children + parentsOf(entity).length) * size * (isUsed ? 10 : 1);
  };
  return entities
    .map((entity) => ({ entity, weight: weightOf(entity) }))
    .toSorted((one, other) => other.weight - one.weight)
    .slice(
      0,
      named.length > 0 ? entities.filter(({ table }) => named.includes(names.bare(table))).length : CENTRAL_VIEWS,
    )
    .map(({ entity }) => entity);
}

export function navigationPlaces(all: Entity[], understanding: Understanding): Map<Entity, Place> {
  const isLeftOut = ({ table }: Entity) => understanding.standingOf(table)?.kind === 'unlisted';
  const entities = all.filter((entity) => !isLeftOut(entity));
  const { names, conventions } = understanding;
  const isTucked = (entity: Entity) =>
    understanding.standingOf(entity.table)?.kind === 'tucked' ||
    (entities.length > FLAT_VIEWS && parentsOf(entity).some((parent) => isBarePivot(parent, entity)));
  const shown = entities.filter((entity) => !isTucked(entity));
  const places = new Map<Entity, Place>(
    all.map((entity) => [entity, { isLeftOut: isLeftOut(entity), isTucked: isTucked(entity) || undefined }]),
  );
  const put = (entity: Entity, more: Place) => places.set(entity, { ...places.get(entity), ...more });
  const central = centralAmong(
    shown.filter(({ table }) => !table.isView),
    understanding,
  );
  central.forEach((entity, index) => put(entity, { rank: index + 1 }));
  if (entities.length <= FLAT_VIEWS) return places;

  const isLoose = (entity: Entity) => places.get(entity)?.folder === undefined && !central.includes(entity);
  for (const entity of shown)
    if (entity.table.id !== entity.table.name) put(entity, { folder: humanise(entity.table.schema ?? '') });
  const least = conventions.some(({ hasAppLabels }) => hasAppLabels) ? 1 : LEAST_PER_FOLDER;
  const firstWord = ({ table }: Entity) => singularOf(names.wordsOf(table)[0] ?? '');
  const sharedStart = ([first, ...others]: Entity[]) =>
    first
      ? names
          .wordsOf(first.table)
          .slice(
            0,
            Math.min(...others.map(({ table }) => names.kinship(first.table, table)), others.length > 0 ? 2 : 1),
          )
          .join(' ')
      : '';
  const folderOfWord = new Map<string, string>();
  for (const [word, kin] of groupBy(
    shown.filter(({ table }) => table.id === table.name),
    firstWord,
  )) {
    const loose = kin.filter(isLoose);
    if (kin.length < least || loose.length < Math.min(least, 2) || kin.length === shown.length) continue;
    const head = kin.find(({ table }) => names.wordsOf(table).length === 1);
    folderOfWord.set(
      word,
      /^\d+$/.test(word)
        ? `Site ${word}`
        : head
          ? (head.title ?? humanise(pluralOf(word)))
          : humanise(sharedStart(kin)),
    );
    for (const entity of loose) put(entity, { folder: folderOfWord.get(word) });
  }

  // The rest go with the most particular table that they belong to, if they would still make a long list.
  const rest = shown.filter(isLoose);
  for (const entity of rest.length > FLAT_VIEWS - CENTRAL_VIEWS ? rest : []) {
    const homes = parentsOf(entity).toSorted((one, other) => one.relations.size - other.relations.size);
    put(entity, {
      folder:
        homes
          .map((parent) => folderOfWord.get(firstWord(parent)) ?? places.get(parent)?.folder)
          .find((folder) => folder && folder !== 'Other') ?? 'Other',
    });
  }
  return places;
}
