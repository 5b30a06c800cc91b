import { groupBy, sameMembers } from '../common/lists.ts';
import type { Column, Table } from '../database/schema.ts';
import { areUnique, isConditional, relationOfColumn, type Entity, type Relation } from '../orm/entity.ts';
import type { Link } from './links.ts';
import { lowerWords } from './names.ts';

/** How the tables and columns of one group of models are named. */
export interface Naming {
  /** A column's name is evidence of a relation even where the database declares foreign keys. */
  isConventional: boolean;
  /** Without what every table of the group starts with. */
  nounOfTable(table: Table): string;
  /** The same for the noun in a column's name. */
  nounOfColumn(noun: string): string;
  /** The model that a column such as `author_id` is named after. */
  modelOfColumn(noun: string, column: Column): Entity | undefined;
}

/** What relations are made from: every model of every component, and every table. */
export interface Neighbourhood {
  tables: Table[];
  namingOf(component: string): Naming;
  /** The model of a table, of this component where it has one. */
  entityOf(table: string, component: string): Entity | undefined;
  /** The same, or else the bare table: a pivot needs no model. */
  pivotOf(table: Table, component: string): Entity;
}

export interface Candidate {
  relation: Relation;
  /** One, or the two of a pivot. */
  links: Link[];
  /** What tells it from another of the same name, in order. */
  qualifiers: string[];
}

export const withoutIdEnding = (name: string): string => name.replace(/(?<=.)(_id|_ID|(?<=[a-z\d])(Id|ID))$/, '');

export function columnsNamed(entity: Entity, names: string[]): Column[] | undefined {
  const columns = names.map((name) => entity.columns.get(name));
  return columns.every((column) => column !== undefined) ? columns : undefined;
}

/** `author_id`, where no foreign key says what it is and a model `Authors` has such a key. */
export function guessedLinks(entity: Entity, around: Neighbourhood): Link[] {
  const { component, table } = entity;
  return [...entity.columns.values()].flatMap((column) => {
    const noun = withoutIdEnding(column.name);
    const isOwnKey = entity.key.length === 1 && entity.key[0] === column;
    if (noun === column.name || table.foreignKeys.some(({ columns }) => columns.includes(column.name))) return [];
    const target = around.namingOf(component).modelOfColumn(noun, column);
    const [key, ...more] = target?.key ?? [];
    const fits = target && key?.type.kind === column.type.kind && more.length === 0 && !(target === entity && isOwnKey);
    const guess = around.namingOf(component).isConventional ? undefined : 'it is named after that table';
    return fits
      ? [{ owner: table, columns: [column.name], table: target.table.id, references: [key.name], guess }]
      : [];
  });
}

/** The two links of a pivot: its key is made of them, or it holds nothing else but a key of its own. */
function pivotPairs(table: Table, links: Link[], isUpkept?: (column: Column) => boolean): [Link, Link][] {
  const pairs = links.flatMap((one) =>
    links.filter((other) => other !== one).map((other): [Link, Link] => [one, other]),
  );
  return pairs.filter(([one, other]) => {
    const both = [...new Set([...one.columns, ...other.columns])];
    if (table.isView || both.length === one.columns.length || both.length === other.columns.length) return false;
    // A table of figures for each pair is a report, however it is keyed.
    if (isUpkept && (one.guess ?? other.guess) && /_(lookup|stats|cache)$/.test(table.name)) return false;
    const rest = table.columns.filter(({ name }) => !both.includes(name));
    const isBare = rest.every(({ name, autoIncrement }) => autoIncrement && table.primaryKey.includes(name));
    const isUnique = table.uniqueKeys.some(({ columns }) => sameMembers(columns, both));
    // Two links and an id may as well be an order, unless they are unique together or the table is named after both.
    const isNamedAfter = (name: string) =>
      lowerWords(withoutIdEnding(name)).some((word) =>
        table.name.toLowerCase().includes(word.slice(0, Math.max(3, word.length - 2))),
      );
    return (
      sameMembers(table.primaryKey, both) ||
      (isBare && (rest.length === 0 || isUnique)) ||
      (isUpkept !== undefined &&
        rest.every(isUpkept) &&
        (isUnique || (one.table !== other.table && both.every(isNamedAfter))))
    );
  });
}

/** Links by both their ends. */
export class LinkIndex {
  readonly #byOwner: Map<Table, Link[]>;
  readonly #byTarget: Map<string, Link[]>;

  /** Of two that say the same, the later counts. */
  constructor(links: Link[]) {
    const distinct = [
      ...new Map(links.map((link) => [JSON.stringify([link.owner.id, link.columns, link.table]), link])).values(),
    ];
    this.#byOwner = groupBy(distinct, ({ owner }) => owner);
    this.#byTarget = groupBy(
      distinct.filter(({ owner }) => !owner.isView),
      ({ table }) => table,
    );
  }

  from(table: Table): Link[] {
    return this.#byOwner.get(table) ?? [];
  }

  to({ id }: Table): Link[] {
    return this.#byTarget.get(id) ?? [];
  }
}

/** `isUpkept` tells a pivot's columns that say nothing of a link, such as its own id and its stamps. */
export function candidatesFor(
  entity: Entity,
  links: LinkIndex,
  around: Neighbourhood,
  isUpkept?: (table: Table, column: Column) => boolean,
): Candidate[] {
  const { component } = entity;
  const [own, incoming] = [links.from(entity.table), links.to(entity.table)];
  const naming = around.namingOf(component);
  const noun = (table: Table) => naming.nounOfTable(table);
  const toOne = own.flatMap((link): Candidate[] => {
    const target = around.entityOf(link.table, component);
    const [from, to] = [columnsNamed(entity, link.columns), target && columnsNamed(target, link.references)];
    if (!target || !from || !to) return [];
    const [column = ''] = link.columns;
    const name = link.columns.length > 1 ? noun(target.table) : naming.nounOfColumn(withoutIdEnding(column));
    return [
      {
        relation: { name, type: 'belongsTo', target, from, to, guess: link.guess },
        links: [link],
        qualifiers: [link.columns.join('_'), target.name],
      },
    ];
  });
  const toMany = incoming.flatMap((link): Candidate[] => {
    const [child, from] = [around.entityOf(link.owner.id, component), columnsNamed(entity, link.references)];
    const to = child && columnsNamed(child, link.columns);
    const qualifiers = [link.columns.join('_'), link.owner.id];
    const direct: Candidate[] =
      child && from && to
        ? [
            {
              relation: {
                name: noun(link.owner),
                type: areUnique(child, to) ? 'hasOne' : 'hasMany',
                target: child,
                from,
                to,
                guess: link.guess,
              },
              links: [link],
              qualifiers,
            },
          ]
        : [];
    const throughPivot = pivotPairs(
      link.owner,
      links.from(link.owner),
      isUpkept && ((column) => isUpkept(link.owner, column)),
    ).flatMap(([near, far]): Candidate[] => {
      const [pivot, target] = [around.pivotOf(link.owner, component), around.entityOf(far.table, component)];
      const [pivotFrom, pivotTo, farKey] = [
        columnsNamed(pivot, near.columns),
        columnsNamed(pivot, far.columns),
        target && columnsNamed(target, far.references),
      ];
      if (near !== link || !target || !from || !pivotFrom || !pivotTo || !farKey) return [];
      return [
        {
          relation: {
            name: noun(target.table),
            type: 'belongsToMany',
            target,
            from,
            to: farKey,
            pivot: { entity: pivot, from: pivotFrom, to: pivotTo },
            guess: near.guess ?? far.guess,
          },
          links: [near, far],
          qualifiers,
        },
      ];
    });
    return [...direct, ...throughPivot];
  });
  return [...toOne, ...toMany];
}

export function addCandidates(entity: Entity, candidates: Candidate[]): void {
  for (const [name, rivals] of groupBy(candidates, ({ relation }) => relation.name)) {
    // A to-one relation keeps its name against to-many ones, and may share that of its own column.
    const toOne = rivals.filter(({ relation }) => relation.type === 'belongsTo');
    const [keeper] = toOne.length === 1 ? toOne : rivals.length === 1 ? rivals : [];
    for (const candidate of rivals) {
      const {
        relation,
        qualifiers: [first, second],
      } = candidate;
      const isFree = (each: string) =>
        !entity.relations.has(each) &&
        !entity.relationAliases.has(each) &&
        (!entity.columns.has(each) || (relation.type === 'belongsTo' && relation.from[0]?.name === each));
      const isAmbiguous = rivals.some(
        (other) => other !== candidate && other !== keeper && other.qualifiers[0] === first,
      );
      const names = [
        ...(candidate === keeper ? [name] : []),
        ...(isAmbiguous ? [] : [`${name}_by_${first}`]),
        `${name}_by_${second}`,
        `${name}_by_${second}_${first}`,
      ];
      const free = names.find(isFree);
      if (free !== undefined) entity.relations.set(free, Object.assign(relation, { name: free }));
    }
  }
}

/**
 * Gives each entity the relations that foreign keys imply, and those of the plainest guesses. They are named before all
 * others, so that no later guess changes their names. Gives their links.
 */
export function relateByKeys(entities: Entity[], around: Neighbourhood): Link[] {
  const hasForeignKeys = around.tables.some(({ foreignKeys }) => foreignKeys.length > 0);
  const guessing = entities.filter(
    (entity) =>
      (around.namingOf(entity.component).isConventional || !hasForeignKeys || entity.table.isView) &&
      around.entityOf(entity.table.id, entity.component) === entity,
  );
  const declared = around.tables.flatMap((owner) =>
    owner.foreignKeys.map(({ columns, table, references }): Link => ({ owner, columns, table, references })),
  );
  const links = [...guessing.flatMap((entity) => guessedLinks(entity, around)), ...declared];
  const index = new LinkIndex(links);
  for (const entity of entities) addCandidates(entity, candidatesFor(entity, index, around));
  return links;
}

/** A foreign key's own column always works as a step, and so does its name without the `_id`. */
export function aliasRelations(entity: Entity): void {
  for (const column of entity.columns.values()) {
    const relation = relationOfColumn(entity, column);
    for (const name of relation ? [column.name, withoutIdEnding(column.name)] : []) {
      if (relation && !entity.relations.has(name) && !entity.relationAliases.has(name))
        entity.relationAliases.set(name, relation);
    }
  }
}

export const signature = ({ target, from, to, pivot }: Relation) =>
  JSON.stringify([
    target.table.id,
    ...[from, to, pivot?.from ?? []].map((side) => side.map(({ name }) => name)),
    pivot?.entity.table.id,
  ]);

/** A declared relation takes the place of the inferred one that it describes, whose name goes on working. */
export function adoptRelation(entity: Entity, relation: Relation): void {
  const isReplaced = (other: Relation) =>
    !other.isDeclared && !isConditional(relation) && signature(other) === signature(relation);
  for (const other of [...entity.relations.values()].filter(isReplaced)) {
    entity.relations.delete(other.name);
    entity.relationAliases.set(other.name, relation);
  }
  entity.relations.set(relation.name, Object.assign(relation, { isDeclared: true }));
}
