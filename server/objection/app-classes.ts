import type { Knex } from 'knex';
import type { Model } from 'objection';
import { isRecord } from '../../shared/values.ts';
import { SetupError } from '../common/errors.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import type { Dialect } from '../database/dialect.ts';
import type { Table } from '../database/schema.ts';
import type { ApplicationClass } from '../orm/entity.ts';
import { adaptKnex, nameMappersOf, realName, spokenName, type NameMappers } from './app-knex.ts';
import { inputsOf } from './json-schema.ts';
import { mappingsOf, tableNameOf } from './mappings.ts';

export type ObjectionClass = typeof Model;

/** By a mark rather than by descent, since the application may have another copy of Objection than ours. */
const isObjectionClass = (value: unknown): value is ObjectionClass =>
  typeof value === 'function' && Reflect.get(value, 'isObjectionModelClass') === true;

/** The setting `models`: a list of classes, or a module that exports them. */
export function readModelsSetting(given: unknown): ObjectionClass[] {
  if (isRecord(given)) return Object.values(given).filter(isObjectionClass);
  const stray = Array.isArray(given) ? given.findIndex((each) => !isObjectionClass(each)) : 0;
  if (Array.isArray(given) && stray < 0) return given;
  throw new SetupError(
    `models must list classes that extend Objection's Model, and ${Array.isArray(given) ? `number ${stray + 1}` : 'this'} does not.`,
  );
}

/** The application's own Objection classes, by the table that each is for. */
export class AppClasses {
  readonly #byTable = new Map<Table, ApplicationClass>();
  readonly #findTable: (name: string) => Table | undefined;
  readonly #mappers: NameMappers;

  constructor(
    classes: ObjectionClass[],
    knex: Knex | undefined,
    dialect: Dialect,
    findTable: (name: string) => Table | undefined,
    diagnostics: Diagnostics,
  ) {
    this.#findTable = findTable;
    this.#mappers = nameMappersOf(knex ?? classes.map((each) => each.knex()).find(Boolean));
    // A class that only a relation names has hooks too.
    const all = new Set(classes);
    for (const Class of all) {
      // One with no table is a base for the others.
      if (!Class.tableName) continue;
      const table = this.tableOf(Class);
      if (!table)
        diagnostics.error(undefined, `The class ${Class.name} is left out: there is no table "${tableNameOf(Class)}".`);
      else if (!this.#byTable.has(table)) this.#byTable.set(table, this.#describe(Class, table, dialect));
      for (const { relatedModelClass, joinTableModelClass: pivot, joinTableModify } of table
        ? mappingsOf(Class, diagnostics)
        : []) {
        all.add(relatedModelClass);
        // For a pivot with no class Objection makes a plain Model, which matters only to a modifier.
        if (pivot && (pivot.name !== 'Model' || joinTableModify)) all.add(pivot);
      }
    }
  }

  of(table: Table): ApplicationClass | undefined {
    return this.#byTable.get(table);
  }

  tableOf(Class: ObjectionClass): Table | undefined {
    const steps = tableNameOf(Class).split('.');
    return this.#findTable(steps.map((step) => realName(this.#mappers, step)).join('.'));
  }

  columnName({ columns }: Table, name: string): string {
    return columns.some((column) => column.name === name) ? name : realName(this.#mappers, name);
  }

  #describe(Class: ObjectionClass, table: Table, dialect: Dialect): ApplicationClass {
    const mappers = this.#mappers;
    const properties = new Map(
      table.columns.map(({ name }) => [name, Class.columnNameToPropertyName(spokenName(mappers, name))]),
    );
    return {
      Model: Class,
      dialect,
      adapt: (knex) => adaptKnex(knex, mappers),
      columnName: (name) => this.columnName(table, name),
      propertyOf: (column) => properties.get(column) ?? column,
      inputs: inputsOf(Class, [...properties.values()]),
    };
  }
}
