import type { FieldSchema, JsonType } from '../../shared/metadata.ts';
import { pluralOf, singularOf } from '../common/naming.ts';
import type { Area } from '../component/component.ts';
import type { ViewDefinition } from '../controller/controller.ts';
import { integerBounds, type Column } from '../database/schema.ts';
import { shapeOf } from '../forms/value-schema.ts';
import { keyOfColumn } from '../orm/directives/select.ts';
import { findColumn, isToMany, type Entity } from '../orm/entity.ts';

type Member = [name: string, type: string];

const literal = (value: unknown) => JSON.stringify(value);
const keyOf = ({ component, name }: ViewDefinition) => `${component}/${name}`;

function typeText({ type, oneOf, items = {} }: FieldSchema): string {
  if (oneOf?.length) return oneOf.map((each) => literal(each.const)).join(' | ');
  const textOf = (each: JsonType) => {
    if (each === 'array') return `(${typeText(items)})[]`;
    return each === 'integer' ? 'number' : each === 'object' ? '{ $base64: string } | { $size: number }' : each;
  };
  return type ? [type].flat().map(textOf).join(' | ') : 'Json';
}

/** SQLite's integers are all 64 bits wide, and hardly any are beyond what a number holds. */
function narrowed(column: Column): Column {
  return column.type.base === 'integer' ? { ...column, type: { ...column.type, bounds: integerBounds(53) } } : column;
}

function block(members: Member[], depth: number): string {
  const indent = '  '.repeat(depth);
  const lines = [...new Map(members)].map(
    ([name, type]) => `${indent}  ${/^[a-z_]\w*$/i.test(name) ? name : literal(name)}: ${type};\n`,
  );
  return lines.length === 0 ? '{}' : `{\n${lines.join('')}${indent}}`;
}

function shapeText({ views }: Area, entity: Entity): string {
  const valuesOf = (names: Iterable<string>) =>
    [...names].flatMap((name): Member[] => {
      const column = findColumn(entity, name) ?? entity.columns.get(name);
      return column && !entity.secrets.has(column.name)
        ? [[keyOfColumn(name), typeText(shapeOf(narrowed(column)))]]
        : [];
    });
  const relations = (areMany: boolean) =>
    [...entity.relationAliases, ...entity.relations].flatMap(([name, relation]): Member[] => {
      const view = views.get(relation.target);
      return view && isToMany(relation) === areMany ? [[name, literal(keyOf(view))]] : [];
    });
  const parts = {
    columns: valuesOf(entity.columns.keys()),
    aliases: valuesOf(entity.aliases.keys()),
    one: relations(false),
    many: relations(true),
  };
  return block(
    Object.entries(parts).map(([name, members]) => [name, block(members, 3)]),
    2,
  );
}

/** The usual spellings that lead to a view: as it is or in lower case, singular or plural, with its component or without. */
function namesOf({ components }: Area, view: ViewDefinition): string[] {
  const spellings = [view.name, view.name.toLowerCase()].flatMap((name) => [name, singularOf(name), pluralOf(name)]);
  return spellings
    .filter((name) => components.get(view.component)?.views.find(name) === view)
    .flatMap((name) => {
      const isAlone = [...components.values()].filter(({ views }) => views.find(name)).length === 1;
      return [`${view.component}/${name}`, ...(isAlone ? [name] : [])];
    });
}

/** The text of a `.d.ts` file that tells `getData` of every view. */
export function declarationsOf(area: Area): string {
  const views = [...area.components.values()].flatMap((component) => component.views.values());
  const shapes = views.flatMap((view): Member[] =>
    view.model.entity ? [[keyOf(view), shapeText(area, view.model.entity)]] : [],
  );
  const names = views.flatMap((view) =>
    (view.model.entity ? namesOf(area, view) : []).map((name): Member => [name, literal(keyOf(view))]),
  );
  return [
    '// Written by "backdesk types". Run that again when the tables or the XML change.',
    "import type { Json } from 'backdesk';",
    '',
    "declare module 'backdesk' {",
    `  interface Views ${block(shapes, 1)}`,
    `  interface ViewNames ${block(names, 1)}`,
    '}',
    '',
    'export type { Json };',
    '',
  ].join('\n');
}
