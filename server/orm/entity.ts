import type { SourcePosition } from '../../shared/diagnostics.ts';
import type { Knex } from 'knex';
import type * as Objection from 'objection';
import type { Dialect } from '../database/dialect.ts';
import type { Column, Table } from '../database/schema.ts';
import type { Formula } from './formulas/parse.ts';
import type { Mask } from './masks.ts';
import type { Meaning } from './meaning.ts';

/** Literal text, and paths whose values stand between it. */
export type TextTemplate = (string | { path: string })[];

/** What a model is: a table, as the schema and the XML describe it together. */
export interface Entity {
  component: string;
  name: string;
  table: Table;
  columns: Map<string, Column>;
  /** Empty where rows have no address. */
  key: Column[];
  /** Other names for columns. */
  aliases: Map<string, string>;
  relations: Map<string, Relation>;
  /** Other names for relations, among them each foreign key's own column. */
  relationAliases: Map<string, Relation>;
  computed: Map<string, Computed>;
  label: TextTemplate;
  /** What stands in for a label that is empty, in turn. */
  otherLabels: TextTemplate[];
  /** Paths that tell two records of one label apart, for a picker's second line. */
  details: string[];
  /** The paths, besides the label, by which a record is looked for. */
  identifiers: string[];
  /** What its records are called together, where no component names them. */
  title?: string;
  /** The grid's columns, where its framework has an opinion. */
  gridColumns?: string[];
  /** Columns that are never sent to anybody, such as passwords. */
  secrets: Set<string>;
  /** Columns that are secret in some rows. */
  masks: Mask[];
  tree?: Tree;
  /** By column: what is known of it beyond its type. */
  meanings: Map<string, Meaning>;
  /** The named Objection modifiers of its model's class. */
  modifiers: Objection.Modifiers;
  application?: ApplicationClass;
}

/** A field that is a formula, or else a figure over those related rows that pass some filters. */
export interface Computed {
  formula?: Formula;
  path?: string;
  filters?: Record<string, unknown>;
  /** Text, or a language key. */
  label?: string;
  at?: SourcePosition;
}

/** The application's own Objection class for a table. */
export interface ApplicationClass {
  Model: typeof Objection.Model;
  dialect: Dialect;
  /** A connection of ours, made to spell names and give values as the application's own Knex does. */
  adapt(knex: Knex): Knex;
  /** The column that a name in the class's queries stands for. */
  columnName(name: string): string;
  propertyOf(column: string): string;
  /** Properties that its jsonSchema takes and its hooks turn into columns, such as a password. */
  inputs: Map<string, Meaning>;
}

/** A function that narrows an Objection query, or the name of one. */
export type RowModifier = string | ((query: Objection.QueryBuilder<Objection.Model>, ...args: never[]) => unknown);

/** Nested sets may carry a parent key too, which is then kept in step. */
export type Tree = {
  key: Column;
  /** By its names or its settings. Any other table that refers to itself can still be read as a tree. */
  isMeant: boolean;
  /** The database refuses to delete a parent, and nobody has said to do otherwise. */
  keepsChildren: boolean;
} & ({ kind: 'nested'; left: Column; right: Column; parent?: Column } | { kind: 'parent'; parent: Column });

export type RelationType = 'belongsTo' | 'hasOne' | 'hasMany' | 'belongsToMany';

export interface Relation {
  name: string;
  type: RelationType;
  target: Entity;
  /** The owner's columns, and the target's that they match, directly or through the pivot. */
  from: Column[];
  to: Column[];
  /** The XML or a class names it, rather than a foreign key alone. */
  isDeclared?: boolean;
  /** Its `from` columns match the owner's, and its `to` columns the target's. */
  pivot?: { entity: Entity; from: Column[]; to: Column[]; modifier?: RowModifier };
  /** Only the target's rows that this keeps belong to the relation. */
  modifier?: RowModifier;
  /** For one side of a polymorphic pair: the column, beside the id, that must hold one of these values. */
  kind?: { column: Column; values: string[] };
  /** Why it is thought to exist, where nothing declares it. Such a relation refuses no value. */
  guess?: string;
}

export const isToMany = ({ type }: Relation): boolean => type === 'hasMany' || type === 'belongsToMany';

/** Matching keys are not enough to belong to it. */
export const isConditional = ({ modifier, pivot, kind }: Relation): boolean =>
  (modifier ?? pivot?.modifier ?? kind) !== undefined;

/** The column of this name, or the one that the name is an alias of. */
export function findColumn(entity: Entity, name: string): Column | undefined {
  return entity.columns.get(entity.aliases.get(name) ?? name);
}

export function findRelation(entity: Entity, name: string): Relation | undefined {
  return entity.relations.get(name) ?? entity.relationAliases.get(entity.aliases.get(name) ?? name);
}

/** The relation that a foreign key column stands for. */
export function relationOfColumn(entity: Entity, column: Column): Relation | undefined {
  return [...entity.relations.values()].find(
    (each) => each.type === 'belongsTo' && each.from.length === 1 && each.from[0] === column && !isConditional(each),
  );
}

export function areUnique(entity: Pick<Entity, 'key' | 'table'>, columns: readonly Column[]): boolean {
  const names = columns.map(({ name }) => name);
  const keys = [entity.key.map(({ name }) => name), ...entity.table.uniqueKeys.map((key) => key.columns)];
  return keys.some((key) => key.length > 0 && key.every((name) => names.includes(name)));
}

/** Whether the key tells all rows apart. SQLite lets several hold NULL in their primary key. */
export function hasSureKey({ key, table }: Entity): boolean {
  return key.length > 0 && !key.some(({ name, nullable }) => nullable && table.primaryKey.includes(name));
}

/** For a relation that points at the target's key: the columns on `side` that hold it, in key order. */
export function holdersOfKey(relation: Relation, side: readonly Column[]): Column[] | undefined {
  const { target, to } = relation;
  const holders = target.key.flatMap((column) => {
    const holder = side[to.indexOf(column)];
    return holder?.type.kind === column.type.kind ? [holder] : [];
  });
  return holders.length > 0 && holders.length === to.length && to.length === target.key.length ? holders : undefined;
}

/** The primary key, or else a unique key that no row can lack. */
export function naturalKey({ primaryKey, uniqueKeys, columns }: Table): string[] {
  const isRequired = (name: string) => columns.some((column) => column.name === name && !column.nullable);
  return primaryKey.length > 0 ? primaryKey : (uniqueKeys.find((key) => key.columns.every(isRequired))?.columns ?? []);
}

/** A table as an entity with no relations yet. Its columns are copies, which the XML may retype. */
export function entityOfTable(component: string, name: string, table: Table): Entity {
  const columns = new Map(table.columns.map((column) => [column.name, { ...column }]));
  const key = naturalKey(table).map((each) => columns.get(each));
  return {
    component,
    name,
    table,
    columns,
    key: key.every((column) => column !== undefined) ? key : [],
    aliases: new Map(),
    relations: new Map(),
    relationAliases: new Map(),
    computed: new Map(),
    label: [{ path: '$id' }],
    otherLabels: [],
    details: [],
    identifiers: [],
    secrets: new Set(),
    masks: [],
    meanings: new Map(),
    modifiers: {},
  };
}

export function addMeaning({ meanings }: Entity, { name }: Column, more: Meaning): void {
  meanings.set(name, { ...meanings.get(name), ...more });
}

const NO_MEANING: Meaning = {};

export const meaningOf = ({ meanings }: Entity, { name }: Column): Meaning => meanings.get(name) ?? NO_MEANING;

/** The column that `created_by` or one of its kin stands for, unless it holds the application's users and not ours. */
export function findStamp(entity: Entity, role: string): Column | undefined {
  const column = findColumn(entity, role);
  return column && !meaningOf(entity, column).namesTheirUser ? column : undefined;
}

/** The column that is set while a row is in the trash, where `enabled` does not say so. */
export function trashColumnOf(entity: Entity): Column | undefined {
  if (findColumn(entity, 'enabled')?.type.kind === 'integer') return undefined;
  return [...entity.columns.values()].find((column) => meaningOf(entity, column).isTrash);
}

/** What that column holds outside the trash. */
export const liveValuesOf = ({ type, nullable }: Column): (null | boolean | number)[] =>
  type.kind === 'boolean' ? [false, null] : type.kind === 'integer' ? (nullable ? [null, 0] : [0]) : [null];

/** The relations of the polymorphic pair whose id is in this column. */
export const polymorphsOf = (entity: Entity, column: Column): Relation[] =>
  [...entity.relations.values()].filter(({ type, from, kind }) => kind && type === 'belongsTo' && from[0] === column);

/** All the owner's columns that say which rows belong to it. */
export const ownerColumnsOf = ({ type, from, kind }: Relation): Column[] =>
  kind && type === 'belongsTo' ? [...from, kind.column] : from;
