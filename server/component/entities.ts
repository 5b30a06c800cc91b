import { commaList } from '../common/lists.ts';
import { pluralOf, singularOf, suggest, wordsOf } from '../common/naming.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import type { ModelSettings } from '../config/fof-settings.ts';
import type { Column, Table } from '../database/schema.ts';
import { inferTitles } from '../inference/titles.ts';
import { inferTree } from '../inference/trees.ts';
import type { Understanding } from '../inference/understanding.ts';
import { describeByClass } from '../objection/json-schema.ts';
import { entityOfTable, findColumn, type ApplicationClass, type Entity, type Tree } from '../orm/entity.ts';
import { parseTemplate } from '../orm/paths.ts';
import { applyMeanings, type MeaningSource } from './column-settings.ts';
import { IMPLICIT_COMPONENT } from './folders.ts';

const booleanFieldTypes = ['', 'text', 'boolean', 'booleantoggle', 'checkbox', 'hidden'];

export const bareName = (component: string): string => component.replace(/^com_/, '');

/** Finds tables by name; another letter case will do where no table has the exact one. */
export class TableIndex {
  readonly tables: Table[];
  readonly prefix: string;
  readonly #byId: Map<string, Table>;

  constructor(tables: Table[], prefix: string) {
    this.tables = tables;
    this.prefix = prefix;
    const qualified = tables.flatMap((table) =>
      table.schema ? [[`${table.schema}.${table.name}`, table] as const] : [],
    );
    this.#byId = new Map([
      ...tables.map((table) => [table.id.toLowerCase(), table] as const),
      ...qualified,
      ...tables.map((table) => [table.id, table] as const),
    ]);
  }

  find(name: string): Table | undefined {
    const id = name.replaceAll('#__', this.prefix);
    return this.#byId.get(id) ?? this.#byId.get(id.toLowerCase());
  }

  /** FOF's name for a model's table, and then the other names that people give it. */
  conventional(component: string, model: string): Table | undefined {
    const spellings = [pluralOf(model), model, singularOf(model)].flatMap((name) => [
      name.toLowerCase(),
      wordsOf(name).join('_').toLowerCase(),
      name,
    ]);
    return [`#__${bareName(component)}_`, '#__', '']
      .flatMap((start) => spellings.map((name) => this.find(start + name)))
      .find(Boolean);
  }
}

export interface EntitySource extends MeaningSource {
  component: string;
  name: string;
  table: Table;
  storedZone: string | undefined;
  application: ApplicationClass | undefined;
}

/** Looks a column up for a setting, and reports a wrong name with the nearest right one. */
export function columnFor(entity: Entity, name: string, report: (message: string) => void): Column | undefined {
  const column = findColumn(entity, name);
  if (!column) report(`${entity.table.name} has no column "${name}".${suggest(name, entity.columns.keys())}`);
  return column;
}

function applyKey(entity: Entity, { options }: ModelSettings, diagnostics: Diagnostics): void {
  const option = options.get('tbl_key');
  const named = commaList(option?.text).map((name) =>
    columnFor(entity, name, (message) => diagnostics.error(option?.at, message)),
  );
  const conventional = entity.columns.get(`${bareName(entity.component)}_${singularOf(entity.name).toLowerCase()}_id`);
  if (named.length > 0 && named.every((column) => column !== undefined)) entity.key = named;
  else if (entity.key.length === 0 && conventional) entity.key = [conventional];
}

/** `TINYINT(1)` is a boolean until something says that it holds other numbers too. */
function applyTypes(entity: Entity, { settings, fields, storedZone }: EntitySource): void {
  for (const column of entity.columns.values()) {
    const asked = settings.columns.get(column.name)?.attributes.type;
    const types = fields
      .filter(({ attributes }) => findColumn(entity, attributes.name ?? '') === column)
      .map(({ attributes }) => attributes.type?.toLowerCase() ?? '');
    const isJoomlaState =
      column === findColumn(entity, 'enabled') && column.type.base === 'tinyint' && entity.component !== 'com_db';
    const isNumber = asked
      ? /^(integer|number)$/.test(asked)
      : isJoomlaState ||
        types.some(
          (type) =>
            !booleanFieldTypes.includes(type) &&
            !(column.type.base !== 'tinyint' && ['published', 'actions'].includes(type)),
        );
    if (column.type.asInteger && isNumber) column.type = column.type.asInteger;
    if (column.type.kind === 'datetime' && storedZone) column.type = { ...column.type, storedZone };
  }
}

export function buildEntity(source: EntitySource, diagnostics: Diagnostics): Entity {
  const { component, name, table, settings } = source;
  const entity = entityOfTable(component, name, table);
  if (source.application) describeByClass(entity, source.application);
  const said = source.followsFof ? [] : source.understanding.saidOf(table);
  for (const [alias, column] of said.flatMap(({ aliases = {} }) => Object.entries(aliases)))
    if (entity.columns.has(column) && !entity.columns.has(alias)) entity.aliases.set(alias, column);
  entity.gridColumns = said.findLast(({ grid }) => grid)?.grid;
  for (const [alias, { text, at }] of settings.aliases) {
    // An alias in `<model name="*">` is meant for those tables that have the column.
    const column = columnFor(entity, text, (message) => !settings.general.has(at) && diagnostics.error(at, message));
    if (column) entity.aliases.set(alias, column.name);
  }
  applyKey(entity, settings, diagnostics);
  applyTypes(entity, source);
  applyMeanings(entity, source, diagnostics);
  return entity;
}

/** The option `label` is a path, or text with `{paths}` in it. */
export function applyLabels(entity: Entity, { options }: ModelSettings, understanding: Understanding): void {
  const usual = understanding
    .saidOf(entity.table)
    .findLast(({ label }) => label && entity.columns.has(label) && !entity.secrets.has(label));
  const written = options.get('label')?.text ?? usual?.label;
  Object.assign(entity, inferTitles(entity, written ? (parseTemplate(written) ?? [{ path: written }]) : undefined));
}

/** The option `tree` names the parent key, or is `0` for no tree. */
export function treeOf(
  entity: Entity,
  { options }: ModelSettings,
  isTreeClass: boolean,
  diagnostics: Diagnostics,
): Tree | undefined {
  const option = options.get('tree');
  if (entity.key.length !== 1 || /^(0|false|no|off)$/i.test(option?.text ?? '')) return undefined;
  const parent = option && !/^(1|true|yes|on)$/i.test(option.text) ? option.text : undefined;
  if (parent) columnFor(entity, parent, (message) => diagnostics.error(option?.at, message));
  return inferTree(entity, {
    parent,
    isAsked: option !== undefined || isTreeClass,
    isConventional: entity.component !== IMPLICIT_COMPONENT,
  });
}
