import type { RelationProperty } from 'objection';
import type { Diagnostics } from '../config/diagnostics.ts';
import { adoptRelation, columnsNamed, type Neighbourhood } from '../inference/relations.ts';
import type { Entity, Relation, RelationType } from '../orm/entity.ts';
import type { AppClasses } from './app-classes.ts';
import { mappingsOf, type Mapping } from './mappings.ts';

/** By Objection's marks, since the application may have another copy of it. Nothing for a list of keys in one column. */
function typeOf(mapping: Mapping): RelationType | undefined {
  const is = (kind: string) => Reflect.get(mapping, `isObjection${kind}Relation`) === true;
  if (is('BelongsToMany')) return undefined;
  if (mapping.joinTableModelClass) return 'belongsToMany';
  return is('BelongsToOne') ? 'belongsTo' : mapping.isOneToOne() ? 'hasOne' : 'hasMany';
}

function relationOf(
  entity: Entity,
  mapping: Mapping,
  classes: AppClasses,
  around: Neighbourhood,
): Relation | undefined {
  const columnsOf = (owner: Entity, property: RelationProperty) => {
    const isInsideJson = property.cols.some(
      (_, index) => Reflect.get(property, '_refs')?.[index]?.isPlainColumnRef === false,
    );
    return isInsideJson
      ? undefined
      : columnsNamed(
          owner,
          property.cols.map((name) => classes.columnName(owner.table, name)),
        );
  };
  const type = typeOf(mapping);
  const table = classes.tableOf(mapping.relatedModelClass);
  const target = table && around.entityOf(table.id, entity.component);
  const [from, to] = [columnsOf(entity, mapping.ownerProp), target && columnsOf(target, mapping.relatedProp)];
  if (!type || !target || !from || !to) return undefined;

  const relation = { name: mapping.name, type, target, from, to, modifier: mapping.modify ?? undefined };
  if (!mapping.joinTableModelClass) return relation;
  const pivotTable = classes.tableOf(mapping.joinTableModelClass);
  const pivot = pivotTable && around.pivotOf(pivotTable, entity.component);
  const [near, far] = [mapping.joinTableOwnerProp, mapping.joinTableRelatedProp].map(
    (each) => pivot && columnsOf(pivot, each),
  );
  return (
    pivot &&
    near &&
    far && {
      ...relation,
      pivot: { entity: pivot, from: near, to: far, modifier: mapping.joinTableModify ?? undefined },
    }
  );
}

/** Gives an entity the relations of its class's `relationMappings`. */
export function relateByClass(
  entity: Entity,
  classes: AppClasses,
  around: Neighbourhood,
  diagnostics: Diagnostics,
): void {
  const Class = entity.application?.Model;
  for (const mapping of Class ? mappingsOf(Class, diagnostics) : []) {
    const relation = relationOf(entity, mapping, classes, around);
    if (relation) adoptRelation(entity, relation);
    else
      diagnostics.warn(
        undefined,
        `The relation ${mapping.name} of the class ${Class?.name} is left out: it does not join plain columns of tables that are served.`,
      );
  }
}
