import type { FilterMeta } from '../../shared/metadata.ts';
import type { Choice } from '../../shared/values.ts';
import { humanise, suggest } from '../common/naming.ts';
import { isDated, isNumeric, wireKind } from '../database/schema.ts';
import { isToMany } from '../orm/entity.ts';
import { namedModifiers, offeredModifiers } from '../orm/modifiers.ts';
import { typedChoices } from './column-controls.ts';
import { listedOptions, stateOptions } from './fields/lists.ts';
import { sourceOf } from './fields/relations.ts';
import { accessLevel, language, sqlList, usersSource } from './fields/site.ts';
import type { FieldType, FieldUse, HeaderType } from './form-context.ts';

type Filter = Omit<FilterMeta, 'name' | 'label'>;

function unfit({ form, element, attributes }: FieldUse, needs: string): undefined {
  form.diagnostics.warn(
    element.at,
    `A ${attributes.type} header needs ${needs}, and "${attributes.name}" is none. It gets no filter.`,
  );
  return undefined;
}

function onColumn(type: Filter['type'], { path, column, isOwn }: FieldUse): Filter {
  return { type, path, kind: column ? wireKind(column.type) : 'text', nullable: !isOwn || (column?.nullable ?? false) };
}

function ownOptions({ column, form }: FieldUse): Choice[] {
  if (column?.type.kind !== 'boolean') return (column?.type.choices ?? []).map((value) => ({ value, label: value }));
  return [true, false].map((value) => ({ value, label: form.wording.text(value ? 'JYES' : 'JNO') }));
}

function pivot(use: FieldUse): Filter | undefined {
  if (!use.relation || !isToMany(use.relation)) return unfit(use, 'a to-many relation');
  const source = sourceOf(use, true);
  return source && { type: 'pivot', path: use.path, kind: 'reference', nullable: false, source };
}

/** Choices come from the options given; else from the relation; else from the values that the column holds. */
export function multi(use: FieldUse, given: Choice[]): Filter | undefined {
  const { form, column, relation, referencePath, path } = use;
  if (relation && isToMany(relation)) return pivot(use);
  const options = typedChoices(form.gate.dialect, column, given.length > 0 ? given : ownOptions(use));
  if (options.length > 0) return { ...onColumn('multi', use), options };
  const records = sourceOf(use, true);
  if (records && referencePath)
    return { ...onColumn('multi', use), path: referencePath, kind: 'reference', source: records };
  if (!column || ['json', 'array', 'unknown', 'binary'].includes(column.type.kind))
    return unfit(use, 'a column of plain values');
  const address = form.addressOf(form.gate.root.entity);
  return address && { ...onColumn('multi', use), source: { ...address, value: path, label: path } };
}

const range: HeaderType = {
  filter(use) {
    const type = use.column?.type;
    const hasOrder = type && (isNumeric(type) || isDated(type) || type.kind === 'time' || type.kind === 'text');
    return hasOrder ? onColumn('range', use) : unfit(use, 'a number, date or time');
  },
};

const period: HeaderType = {
  filter: (use) => (use.column && isDated(use.column.type) ? onColumn('period', use) : unfit(use, 'a date')),
};

const selectable: HeaderType = { filter: async (use) => multi(use, await listedOptions(use)) };

/** The header of a list type filters by the same options as its field. */
const likeField = (type: FieldType): HeaderType => ({
  filter: async (use) => multi(use, (await type.options?.(use)) ?? []),
});

const user: HeaderType = {
  filter(use) {
    const source = usersSource(use);
    return source && { ...onColumn('multi', use), source };
  },
};

/** A modifier that only sorts or selects, or that this user may not use, gives no filter. */
const modifier: HeaderType = {
  decorative: true,
  ownFilter({ attributes: { name = '', label }, at }, { gate, wording, diagnostics }) {
    const { entity } = gate.root;
    const known = Object.keys(namedModifiers(entity));
    if (!known.includes(name)) diagnostics.warn(at, `${entity.name} has no modifier "${name}".${suggest(name, known)}`);
    if (!offeredModifiers(gate.reader, entity).includes(name)) return undefined;
    return {
      name: `modifier.${name}`,
      type: 'modifier',
      label: wording.optional(label) ?? humanise(name),
      path: name,
      kind: 'boolean',
      nullable: false,
    };
  },
};

/** A filter whose control, and whose meaning, a site's `.tsx` file gives. */
export const drawnBy = (part: string): HeaderType => ({ filter: (use) => onColumn(part, use) });

export const builtInHeaderTypes: Record<string, HeaderType> = {
  Field: {},
  Ordering: {},
  RowSelect: { decorative: true },
  SelectRow: { decorative: true },
  Searchable: { searches: true },
  Equals: { filter: (use) => onColumn('string', use) },
  Range: range,
  Filterable: range,
  Period: period,
  Date: period,
  Multi: selectable,
  Selectable: selectable,
  Model: { filter: (use) => multi(use, []) },
  Pivot: { filter: pivot },
  Modifier: modifier,
  AccessLevel: likeField(accessLevel),
  Language: likeField(language),
  Sql: likeField(sqlList),
  User: user,
  Published: { filter: (use) => multi(use, stateOptions(use, false)) },
};
