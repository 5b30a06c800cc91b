import { Model, type RelationMapping, type RelationType as ObjectionRelation } from 'objection';
import { tableSteps, type Column } from '../database/schema.ts';
import { shieldName } from '../database/sql.ts';
import type { Entity, Relation, RelationType } from './entity.ts';

const relationClasses: Record<RelationType, ObjectionRelation> = {
  belongsTo: Model.BelongsToOneRelation,
  hasOne: Model.HasOneRelation,
  hasMany: Model.HasManyRelation,
  belongsToMany: Model.ManyToManyRelation,
};

const tableNameOf = (entity: Entity) =>
  tableSteps(entity.table)
    .map((step) => shieldName(step))
    .join('.');

function qualified(entity: Entity, columns: Column[]): string[] {
  return columns.map(({ name }) => `${tableNameOf(entity)}.${shieldName(name)}`);
}

function mappingOf(owner: Entity, { type, target, from, to, pivot }: Relation): RelationMapping<Model> {
  const through = pivot && { from: qualified(pivot.entity, pivot.from), to: qualified(pivot.entity, pivot.to) };
  return {
    relation: relationClasses[type],
    modelClass: () => target.objection(),
    join: { from: qualified(owner, from), to: qualified(target, to), ...(through && { through }) },
  };
}

/** The entity as an Objection class. Its `jsonSchema` stays unset, so that there is one validator. */
export function createObjectionModel(entity: Entity): typeof Model {
  class EntityModel extends Model {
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
