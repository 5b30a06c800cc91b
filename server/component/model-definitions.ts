import { DataModel } from '../model/data-model.ts';
import type { ModelDefinition } from '../model/definition.ts';
import { Model, raiseEventsAround } from '../model/model.ts';
import { TreeModel } from '../model/tree-model.ts';
import { findColumn, type Entity } from '../orm/entity.ts';

const basePrototypes: object[] = [Model.prototype, DataModel.prototype, TreeModel.prototype];
const ownProperties = ['container', 'orm', 'then'];

/** Lets `city.name` and `city.country` stand for the field and the loaded relation, where no method has that name. */
function addProperties(prototype: object, entity: Entity): void {
  const define = (name: string, descriptor: PropertyDescriptor) => {
    if (!(name in prototype) && !ownProperties.includes(name) && !name.startsWith('$'))
      Object.defineProperty(prototype, name, descriptor);
  };
  for (const name of [...entity.columns.keys(), ...entity.aliases.keys()]) {
    define(name, {
      get(this: DataModel) {
        return this.getFieldValue(name);
      },
      set(this: DataModel, value: unknown) {
        this.setFieldValue(name, value);
      },
    });
  }
  for (const [name, relation] of [...entity.relations, ...entity.relationAliases]) {
    define(name, {
      get(this: DataModel) {
        return this.$related.get(relation);
      },
    });
  }
}

/** With `fillable` or `guarded` set, a new instance takes its first field values from its state. */
function fillFromState(model: DataModel): void {
  const { fillable, guarded } = model.$definition.options;
  const listed = (names: string[]) => names.map((name) => findColumn(model.$entity, name));
  for (const column of fillable.length + guarded.length > 0 ? model.$entity.columns.values() : []) {
    const isFilled =
      guarded.length > 0
        ? !listed(guarded).includes(column) && !model.$entity.key.includes(column)
        : listed(fillable).includes(column);
    if (isFilled) model.setFieldValue(column.name, model.getState(column.name));
  }
}

/** Binds a class to one model. The subclass is made on first use, so that a thousand tables cost nothing at start. */
export function defineModel(ModelClass: typeof Model, parts: Omit<ModelDefinition, 'create'>): ModelDefinition {
  let Bound: typeof Model | undefined;
  const bind = () => {
    const bound = class extends ModelClass {};
    raiseEventsAround(bound, (prototype) => basePrototypes.includes(prototype));
    if (parts.entity) addProperties(bound.prototype, parts.entity);
    return bound;
  };
  const definition: ModelDefinition = {
    ...parts,
    create(container, options, isBlank = false) {
      const model = new (Bound ??= bind())(
        container,
        options ? { ...definition, options: { ...definition.options, ...options } } : definition,
      );
      if (model instanceof DataModel && !isBlank) fillFromState(model);
      return model;
    },
  };
  return Object.freeze(definition);
}
