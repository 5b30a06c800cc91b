import type { JsonObject } from '../../shared/values.ts';
import { childOf, type XmlElement } from '../config/xml.ts';
import type { Column, ColumnType, Table } from '../database/schema.ts';
import { fieldsetsOf } from '../forms/fieldsets.ts';
import { uniqueBy } from '../common/lists.ts';
import { DataModel } from '../model/data-model.ts';
import { type ModelDefinition, NO_GROUP_RULES } from '../model/definition.ts';
import { entityOfTable } from '../orm/entity.ts';
import type { SystemDatabase } from '../system/system-database.ts';
import { defineModel } from './model-definitions.ts';
import { defaultModelOptions } from './model-settings.ts';

/** A component's config.xml. Its fields pose as the columns of a model, so that the one form compiler serves it too. */
export interface OptionsForm {
  root: XmlElement;
  model: ModelDefinition;
  defaults: JsonObject;
}

const withoutValue = /^(rules|spacer|note)$/i;

function typeOfField(field: XmlElement): ColumnType {
  const type = field.attributes.type?.toLowerCase() ?? '';
  const nestsFields = ['subform', 'repeatable'].includes(type) || childOf(field, 'fields') !== undefined;
  return nestsFields ? { kind: 'json', base: 'json' } : { kind: 'text', base: 'text' };
}

export function optionsFormOf(component: string, root: XmlElement): OptionsForm | undefined {
  const all = fieldsetsOf(root).flatMap(({ fields }) => fields);
  const fields = uniqueBy(
    all.filter(({ attributes }) => attributes.name && !withoutValue.test(attributes.type ?? '')),
    ({ attributes }) => attributes.name,
  );
  if (fields.length === 0) return undefined;
  const columns = fields.map((field): Column => {
    const type = typeOfField(field);
    const { name = '', default: defaultText = '' } = field.attributes;
    return {
      name,
      type,
      nullable: type.kind === 'json',
      hasDefault: true,
      defaultText: type.kind === 'json' ? undefined : defaultText,
      autoIncrement: false,
      generated: false,
    };
  });
  const table: Table = {
    id: 'config.xml',
    name: 'config.xml',
    isView: false,
    columns,
    primaryKey: [],
    uniqueKeys: [],
    foreignKeys: [],
    hasTriggers: false,
  };
  const entity = entityOfTable(component, 'Config', table);
  for (const { attributes } of fields)
    if (attributes.type?.toLowerCase() === 'password') entity.secrets.add(attributes.name ?? '');
  const model = defineModel(DataModel, {
    component,
    name: 'Config',
    entity,
    isAvailable: false,
    options: defaultModelOptions,
    behaviours: [],
    declared: [],
    columnRules: new Map(),
    groupRules: NO_GROUP_RULES,
  });
  return {
    root,
    model,
    defaults: Object.fromEntries(columns.map(({ name, defaultText }) => [name, defaultText ?? null])),
  };
}

/** What the Options screens have saved. Models read it without waiting, so a request refreshes it first. */
export class SavedOptions {
  readonly #system: SystemDatabase;
  #values = new Map<string, JsonObject>();

  constructor(system: SystemDatabase) {
    this.#system = system;
  }

  of(component: string): JsonObject {
    return this.#values.get(component) ?? {};
  }

  async refresh(): Promise<void> {
    const values = new Map<string, JsonObject>();
    for (const { component, name, value } of await this.#system.table('options')) {
      values.set(component, { ...values.get(component), [name]: JSON.parse(value) });
    }
    this.#values = values;
  }

  /** A row for each option, so that two people who change different ones lose nothing. */
  async save(component: string, values: JsonObject): Promise<void> {
    await this.#system.transaction(async () => {
      for (const [name, value] of Object.entries(values)) {
        await this.#system
          .table('options')
          .insert({ component, name, value: JSON.stringify(value) })
          .onConflict(['component', 'name'])
          .merge();
      }
    });
    await this.refresh();
  }
}
