import { createRequire } from 'node:module';
import type { Knex } from 'knex';
import type * as Objection from 'objection';
import { remembered } from '../common/lists.ts';
import { tableSteps, type Column } from '../database/schema.ts';
import { revealName, shieldName } from '../database/sql.ts';
import type { ApplicationClass, Entity, Relation, RowModifier } from './entity.ts';
import { foundBy } from './modified-rows.ts';

let library: typeof Objection | undefined;

/** On first use: it is a fifth of the time to start, and neither signing in nor most commands need it. */
export function objection(): typeof Objection {
  const loaded: typeof Objection = library ?? createRequire(import.meta.url)('objection');
  return (library = loaded);
}

const relationClasses = {
  belongsTo: 'BelongsToOneRelation',
  hasOne: 'HasOneRelation',
  hasMany: 'HasManyRelation',
  belongsToMany: 'ManyToManyRelation',
} as const;

// Without the default schema's name, since Objection also uses a table's name as an alias.
const tableNameOf = ({ table }: Entity) =>
  (table.id === table.name ? [table.name] : tableSteps(table)).map((step) => shieldName(step)).join('.');

function qualified(entity: Entity, columns: Column[]): string[] {
  return columns.map(({ name }) => `${tableNameOf(entity)}.${shieldName(name)}`);
}

/** The entity's rows as a modifier leaves them. It gets a query of the class that it was written for. */
export function modifiedQuery(
  pool: Knex,
  entity: Entity,
  modifier: RowModifier,
  args: unknown[] = [],
): Objection.QueryBuilder<Objection.Model> {
  const { application, modifiers } = entity;
  const isApplications =
    application !== undefined && !(typeof modifier === 'string' && Object.hasOwn(modifiers, modifier));
  const query = isApplications
    ? application.Model.query(application.adapt(pool))
    : objectionModelOf(entity).query(pool);
  return query.modify(
    typeof modifier === 'string' ? modifier : (each) => Reflect.apply(modifier, each, [each, ...args]),
    ...args,
  );
}

/** A modifier of the application's class, for a query of ours. Only its choice of rows carries over. */
function carriedOver({ dialect }: ApplicationClass, entity: Entity, modifier: RowModifier) {
  return (query: Objection.QueryBuilder<Objection.Model>, ...args: unknown[]): void => {
    const alias = revealName(query.tableRef().split('.').at(-1) ?? '');
    void query.whereRaw(
      ...foundBy(modifiedQuery(query.knex(), entity, modifier, args), dialect, entity, alias).toRaw(),
    );
  };
}

function mappingOf(
  owner: Entity,
  { type, target, from, to, pivot, modifier, kind }: Relation,
): Objection.RelationMapping<Objection.Model> {
  const narrowing = (entity: Entity, each: RowModifier | undefined) =>
    each && entity.application && { modify: carriedOver(entity.application, entity, each) };
  const through = pivot && {
    from: qualified(pivot.entity, pivot.from),
    to: qualified(pivot.entity, pivot.to),
    ...narrowing(pivot.entity, pivot.modifier),
  };
  return {
    relation: objection().Model[relationClasses[type]],
    modelClass: () => objectionModelOf(target),
    join: { from: qualified(owner, from), to: qualified(target, to), ...(through && { through }) },
    ...narrowing(target, modifier),
    ...(kind && {
      modify: (query) => void query.whereIn(`${query.tableRef()}.${shieldName(kind.column.name)}`, kind.values),
    }),
  };
}

/** Objection keeps a relation and a column in the same property, so a relation with a column's name ends in `Record`. */
function mappingsOf(entity: Entity): Objection.RelationMappings {
  const aliases = [...entity.relationAliases].filter(([name]) => !entity.columns.has(name));
  // Objection cannot make a relation depend on a column of its owner.
  const mappable = [...aliases, ...entity.relations].filter(([, { type, kind }]) => !kind || type !== 'belongsTo');
  const named = mappable.map(([name, relation]) => [
    shieldName(entity.columns.has(name) ? `${name}Record` : name),
    mappingOf(entity, relation),
  ]);
  return Object.fromEntries(named);
}

function modifiersOf(entity: Entity): Objection.Modifiers {
  const { application } = entity;
  const carried = Object.keys(application?.Model.modifiers ?? {}).map((name) => [
    name,
    application && carriedOver(application, entity, name),
  ]);
  return { ...Object.fromEntries(carried), ...entity.modifiers };
}

/** Its `jsonSchema` stays unset, so that there is one validator. */
function createModel(entity: Entity): typeof Objection.Model {
  class EntityModel extends objection().Model {
    static override tableName = tableNameOf(entity);
    static override idColumn = entity.key.map(({ name }) => shieldName(name));
    static override relationMappings = () => mappingsOf(entity);
    static override modifiers = modifiersOf(entity);
  }
  return Object.defineProperty(EntityModel, 'name', { value: entity.name });
}

const models = new WeakMap<Entity, typeof Objection.Model>();

/** The entity as an Objection class. */
export const objectionModelOf = (entity: Entity): typeof Objection.Model =>
  remembered(models, entity, () => createModel(entity));
