import { createRequire } from 'node:module';
import type * as Objection from 'objection';
import { tableSteps, type Column } from '../database/schema.ts';
import { shieldName } from '../database/sql.ts';
import { remembered } from '../common/lists.ts';
import type { Entity, Relation } from './entity.ts';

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

const tableNameOf = (entity: Entity) =>
  tableSteps(entity.table)
    .map((step) => shieldName(step))
    .join('.');

function qualified(entity: Entity, columns: Column[]): string[] {
  return columns.map(({ name }) => `${tableNameOf(entity)}.${shieldName(name)}`);
}

function mappingOf(
  owner: Entity,
  { type, target, from, to, pivot }: Relation,
): Objection.RelationMapping<Objection.Model> {
  const through = pivot && { from: qualified(pivot.entity, pivot.from), to: qualified(pivot.entity, pivot.to) };
  return {
    relation: objection().Model[relationClasses[type]],
    modelClass: () => objectionModelOf(target),
    join: { from: qualified(owner, from), to: qualified(target, to), ...(through && { through }) },
  };
}

/** Its `jsonSchema` stays unset, so that there is one validator. */
function createModel(entity: Entity): typeof Objection.Model {
  class EntityModel extends objection().Model {
    static override tableName = tableNameOf(entity);
    static override idColumn = entity.key.map(({ name }) => shieldName(name));
    // Objection keeps a relation and a column in the same property, so a shared name is left to the column.
    static override relationMappings = () =>
      Object.fromEntries(
        [...entity.relations.values()]
          .filter(({ name }) => !entity.columns.has(name))
          .map((relation) => [shieldName(relation.name), mappingOf(entity, relation)]),
      );
  }
  return Object.defineProperty(EntityModel, 'name', { value: entity.name });
}

const models = new WeakMap<Entity, typeof Objection.Model>();

/** The entity as an Objection class. */
export const objectionModelOf = (entity: Entity): typeof Objection.Model =>
  remembered(models, entity, () => createModel(entity));
