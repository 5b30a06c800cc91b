import { commaList, sameMembers } from '../common/lists.ts';
import { pluralOf, singularOf, suggest } from '../common/naming.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import type { XmlElement } from '../config/xml.ts';
import type { Column } from '../database/schema.ts';
import { adoptRelation, withoutIdEnding } from '../inference/relations.ts';
import { findColumn, relationOfColumn, type Entity, type Relation, type RelationType } from '../orm/entity.ts';
import { bareName, type TableIndex } from './entities.ts';
import type { Models } from './neighbourhood.ts';

const relationTypes: RelationType[] = ['belongsTo', 'hasOne', 'hasMany', 'belongsToMany'];

/** Says what is wrong with a `<relation>`, and which attribute would mend it. */
class Unresolved extends Error {}

function columnsIn(entity: Entity, names: string[]): Column[] | undefined {
  const columns = names.map((name) => findColumn(entity, name));
  return names.length > 0 && columns.every((column) => column !== undefined) ? columns : undefined;
}

/** The attribute's columns if it is given; else the first of the usual answers that exists. */
function keyOf(
  entity: Entity,
  { attributes }: XmlElement,
  attribute: string,
  ...usual: (Column[] | string[] | undefined)[]
): Column[] {
  const written = commaList(attributes[attribute]);
  const wrong = written.find((name) => !findColumn(entity, name));
  if (wrong !== undefined)
    throw new Unresolved(`${entity.table.name} has no column "${wrong}".${suggest(wrong, entity.columns.keys())}`);
  const found = [written, ...usual]
    .map((names) =>
      columnsIn(
        entity,
        (names ?? []).map((each) => (typeof each === 'string' ? each : each.name)),
      ),
    )
    .find(Boolean);
  if (found) return found;
  throw new Unresolved(
    `No column of ${entity.table.name} is known to hold this relation. Give it a ${attribute} attribute.`,
  );
}

/** FOF's convention, that a foreign key has the name of the key, says nothing where keys are all called `id`. */
const namesLikeKey = (holder: Entity, owner: Entity, key: Column[]) => {
  const names = key.map(({ name }) => name);
  const noun = singularOf(owner.name).toLowerCase();
  return [
    sameMembers(
      names,
      holder.key.map(({ name }) => name),
    ) && names[0] === 'id'
      ? undefined
      : names,
    [`${noun}_id`],
    [`${bareName(owner.component)}_${noun}_id`],
  ];
};

function pivotOf(
  entity: Entity,
  target: Entity,
  element: XmlElement,
  known: Relation | undefined,
  tables: TableIndex,
  around: Models,
): Entity {
  const { pivotTable } = element.attributes;
  const [ours, theirs] = [entity, target].map(({ name }) => pluralOf(name).toLowerCase());
  const usual = [entity, target].flatMap(({ component }) =>
    [`${ours}_${theirs}`, `${theirs}_${ours}`].map((name) => `#__${bareName(component)}_${name}`),
  );
  const table = pivotTable
    ? tables.find(pivotTable)
    : (usual.map((name) => tables.find(name)).findLast(Boolean) ?? known?.pivot?.entity.table);
  if (table) return around.pivotOf(table, entity.component);
  throw new Unresolved(
    pivotTable
      ? `There is no table "${pivotTable}".${suggest(
          pivotTable,
          tables.tables.map(({ id }) => id),
        )}`
      : 'No pivot table was found. Give the relation a pivotTable attribute.',
  );
}

function resolve(entity: Entity, name: string, element: XmlElement, tables: TableIndex, around: Models): Relation {
  const { type: typeName = '', foreignModelClass } = element.attributes;
  const type = relationTypes.find((each) => each.toLowerCase() === typeName.toLowerCase());
  if (!type) throw new Unresolved(`There is no relation type "${typeName}".${suggest(typeName, relationTypes)}`);
  const [model = name, component = entity.component] = foreignModelClass?.split('\\').at(-1)?.split('@') ?? [];
  const target =
    around.entityNamed(model, component) ?? (foreignModelClass ? undefined : entity.relations.get(name)?.target);
  if (!target) throw new Unresolved(`There is no model "${model}" in ${component}. Name one with foreignModelClass.`);
  const sameKind = (each: Relation) =>
    each.target.table === target.table &&
    (each.type === type || (each.type.startsWith('has') && type.startsWith('has')));
  const inferred = [...entity.relations.values()].filter(sameKind);
  const known = inferred.find((each) => each.name === name) ?? (inferred.length === 1 ? inferred[0] : undefined);

  if (type === 'belongsTo') {
    const to = keyOf(target, element, 'foreignKey', element.attributes.localKey ? undefined : known?.to, target.key);
    return {
      name,
      type,
      target,
      to,
      from: keyOf(entity, element, 'localKey', [`${name}_id`], known?.from, ...namesLikeKey(entity, target, to)),
    };
  }
  const from = keyOf(entity, element, 'localKey', element.attributes.foreignKey ? undefined : known?.from, entity.key);
  if (type !== 'belongsToMany')
    return {
      name,
      type,
      target,
      from,
      to: keyOf(target, element, 'foreignKey', known?.to, ...namesLikeKey(target, entity, from)),
    };
  const to = keyOf(target, element, 'foreignKey', known?.to, target.key);
  const pivot = pivotOf(entity, target, element, known, tables, around);
  const knownPivot = known?.pivot?.entity === pivot ? known.pivot : undefined;
  const pivotFrom = keyOf(pivot, element, 'pivotLocalKey', knownPivot?.from, ...namesLikeKey(pivot, entity, from));
  const pivotTo = keyOf(pivot, element, 'pivotForeignKey', knownPivot?.to, ...namesLikeKey(pivot, target, to));
  return { name, type, target, from, to, pivot: { entity: pivot, from: pivotFrom, to: pivotTo } };
}

export function declareRelation(
  entity: Entity,
  name: string,
  element: XmlElement,
  tables: TableIndex,
  around: Models,
  report: (message: string) => void,
): void {
  try {
    const relation = resolve(entity, name, element, tables, around);
    const { from, to, pivot } = relation;
    if (from.length !== (pivot?.from ?? to).length || to.length !== (pivot?.to ?? from).length)
      throw new Unresolved('Its keys have different numbers of columns.');
    adoptRelation(entity, relation);
  } catch (error) {
    if (!(error instanceof Unresolved)) throw error;
    report(`The relation "${name}" is left out. ${error.message}`);
  }
}

/** `<field type="Model">` says what a column refers to, where no foreign key or `<relation>` has. */
export function relateByField(
  entity: Entity,
  { attributes, at }: XmlElement,
  around: Models,
  diagnostics: Diagnostics,
): void {
  const { name = '', model, key_field: keyField, multiple } = attributes;
  const column = findColumn(entity, name);
  if (!column || !model || multiple || relationOfColumn(entity, column)) return;
  const [, component = entity.component, modelName = model] = /^(com_\w+)\.(.+)$/.exec(model) ?? [];
  const target = around.entityNamed(modelName, component);
  const to = target && (columnsIn(target, commaList(keyField)) ?? target.key);
  if (!target || to?.length !== 1)
    return diagnostics.warn(
      at,
      `There is no model "${model}" with a key of one column, so "${name}" is a plain field.`,
    );
  const relationName = [withoutIdEnding(column.name), column.name].find(
    (each) => !entity.relations.has(each) && (each === column.name || !entity.columns.has(each)),
  );
  if (relationName)
    entity.relations.set(relationName, { name: relationName, type: 'belongsTo', target, from: [column], to });
}
