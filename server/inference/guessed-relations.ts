// The relations that only inference knows of. They come after all that is declared, and take the names that are left.
import type { Column, Table } from '../database/schema.ts';
import { addMeaning, isConditional, type Entity, type Relation } from '../orm/entity.ts';
import type { Link } from './links.ts';
import { snakeOf } from './names.ts';
import type { PolymorphicLink } from './polymorphic.ts';
import {
  addCandidates,
  candidatesFor,
  columnsNamed,
  LinkIndex,
  signature,
  type Candidate,
  type Neighbourhood,
} from './relations.ts';
import type { Understanding } from './understanding.ts';
import { singularOf } from '../common/naming.ts';

/** Whether the site says that a column refers to nothing. */
export type IsRejected = (entity: Entity, column: string) => boolean;

const isFree = ({ relations, relationAliases, columns }: Entity, name: string) =>
  !relations.has(name) && !relationAliases.has(name) && !columns.has(name);

/** It is no longer shown, but a program may use its name. */
function withdraw(entity: Entity, relation: Relation): void {
  if (entity.relations.get(relation.name) !== relation) return;
  entity.relations.delete(relation.name);
  entity.relationAliases.set(relation.name, relation);
}

/** The table and the columns that hold each link that a relation rests on. */
function holdersOf(entity: Entity, { type, target, from, to, pivot }: Relation): [Table, Column[]][] {
  if (pivot)
    return [
      [pivot.entity.table, pivot.from],
      [pivot.entity.table, pivot.to],
    ];
  return [type === 'belongsTo' ? [entity.table, from] : [target.table, to]];
}

function addNew(entity: Entity, candidates: Candidate[]): void {
  if (candidates.length === 0) return;
  const known = new Map(
    [...entity.relationAliases.values(), ...entity.relations.values()]
      .filter((each) => !isConditional(each))
      .map((each) => [signature(each), each]),
  );
  const fresh: Candidate[] = [];
  for (const candidate of candidates) {
    const {
      relation,
      links: [link, far],
    } = candidate;
    // A pivot's own rows do not take the name of the list at its far end.
    const isPivotRow =
      !far && relation.type !== 'belongsTo' && candidates.some((other) => other.links[1] && other.links[0] === link);
    const own =
      relation.type === 'belongsTo'
        ? link?.name
        : isPivotRow && link?.name === undefined
          ? undefined
          : far && link?.name
            ? undefined
            : link?.inverse;
    const same = known.get(signature(relation));
    if (same && own && isFree(entity, own)) entity.relationAliases.set(own, same);
    if (same?.guess && relation.guess) same.guess = relation.guess;
    if (!same) fresh.push({ ...candidate, relation: Object.assign(relation, { name: own ?? relation.name }) });
  }
  addCandidates(entity, fresh);
  for (const { relation, links } of fresh) if (links.some(({ isWithdrawn }) => isWithdrawn)) withdraw(entity, relation);
}

function addPolymorphic(owner: Entity, link: PolymorphicLink, around: Neighbourhood): void {
  const [kindColumn, id] = columnsNamed(owner, [link.kind.name, link.id.name]) ?? [];
  for (const { table, key, values } of link.targets) {
    const target = around.entityOf(table.id, owner.component);
    const to = target && columnsNamed(target, [key.name]);
    if (!target || !to || !id || !kindColumn) continue;
    const shared = { kind: { column: kindColumn, values }, guess: `${link.kind.name} holds ${values.join(' or ')}` };
    const add = (entity: Entity, names: string[], relation: Omit<Relation, 'name'>) => {
      const name = names.find((each) => isFree(entity, each));
      if (name) entity.relations.set(name, { ...relation, name });
    };
    add(owner, [`${link.name}_${singularOf(snakeOf(table.name))}`], {
      ...shared,
      type: 'belongsTo',
      target,
      from: [id],
      to,
    });
    const names = [owner.table.name, `${owner.table.name}_by_${id.name}`];
    if (!owner.table.isView) add(target, names, { ...shared, type: 'hasMany', target: owner, from: to, to: [id] });
  }
  if (kindColumn?.type.kind === 'text')
    addMeaning(owner, kindColumn, { states: link.targets.flatMap(({ values }) => values) });
}

/** `entities` are those that inference applies to, and `first` the links that `relateByKeys` gave. */
export function relateByInference(
  entities: Entity[],
  first: Link[],
  understanding: Understanding,
  around: Neighbourhood,
  isRejected: IsRejected,
): void {
  const byTable = new Map(entities.map((entity) => [entity.table, entity]));
  const isDoubted = (table: Table, columns: string[], target?: string) => {
    const owner = byTable.get(table);
    const { refuted, held } = understanding.linksOf(table);
    const isOther = held.some(
      (link) =>
        !link.isWithdrawn && link.columns.join() === columns.join() && target !== undefined && link.table !== target,
    );
    const isAgainst = (column: string) =>
      refuted.some((each) => each.column === column && (each.table ?? target) === target);
    return owner !== undefined && (isOther || columns.some((column) => isRejected(owner, column) || isAgainst(column)));
  };
  const doubted = first.filter(({ guess, owner, columns, table }) => guess && isDoubted(owner, columns, table));
  for (const entity of doubted.length > 0 ? entities : []) {
    const restsOnDoubt = ([table, columns]: [Table, Column[]]) =>
      doubted.some((link) => link.owner === table && link.columns[0] === columns[0]?.name);
    for (const relation of entity.relations.values())
      if (relation.guess && !relation.isDeclared && holdersOf(entity, relation).some(restsOnDoubt))
        withdraw(entity, relation);
  }

  const isOpen = (entity: Entity, { columns, table }: Pick<Link, 'columns'> & { table?: string }) =>
    !columns.some((column) => isRejected(entity, column)) &&
    ![...entity.relations.values()].some(
      ({ type, from, target }) =>
        type === 'belongsTo' &&
        from[0]?.name === columns[0] &&
        from.length === columns.length &&
        target.table.id !== table,
    );
  const held = [...byTable.values()].flatMap((entity) =>
    understanding.linksOf(entity.table).held.filter((link) => isOpen(entity, link)),
  );
  const declared = new Set(
    first.filter(({ guess }) => !guess).map(({ owner, columns, table }) => JSON.stringify([owner.id, columns, table])),
  );
  const asKnown = (link: Link) =>
    declared.has(JSON.stringify([link.owner.id, link.columns, link.table])) ? { ...link, guess: undefined } : link;
  const isUpkept = (table: Table, { name }: Column) => {
    const { stamp, generate } = understanding.meaningsOf(table).get(name) ?? {};
    return table.primaryKey.join() === name || (stamp ?? generate) !== undefined;
  };
  for (const links of [held.filter(({ isLate }) => !isLate), ...(held.some(({ isLate }) => isLate) ? [held] : [])]) {
    const index = new LinkIndex([...first.filter((link) => !doubted.includes(link)), ...links.map(asKnown)]);
    for (const entity of entities) addNew(entity, candidatesFor(entity, index, around, isUpkept));
  }
  for (const entity of byTable.values())
    for (const link of understanding.linksOf(entity.table).polymorphic)
      if (!isRejected(entity, link.id.name)) addPolymorphic(entity, link, around);
}
