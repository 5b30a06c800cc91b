import type { FieldMeta } from '../../shared/metadata.ts';
import { Diagnostics } from '../config/diagnostics.ts';
import { element } from '../config/xml.ts';
import { humanise } from '../common/naming.ts';
import { isDated, isNumeric, type Column } from '../database/schema.ts';
import { cellOfColumn } from './column-controls.ts';
import { isToMany, meaningOf, type Entity, type Relation } from '../orm/entity.ts';
import { formatPath } from '../orm/paths.ts';
import { mention } from '../orm/query.ts';
import { cellOf } from './cells.ts';
import { withColumnField } from './column-fields.ts';
import type { FormContext } from './form-context.ts';
import { fieldOf, filterTypeOf, isBookkeeping } from './scaffold.ts';
import { columnLabel, relationLabel, rollupLabels, useOf } from './subjects.ts';

interface Candidate {
  /** From where it is listed. */
  path: string;
  /** Where it is not simply its label. */
  title?: string;
  cellType?: string;
  filterType?: string;
}

function candidatesOf({ gate, wording }: FormContext, entity: Entity, isOwn: boolean): Candidate[] {
  const columns = gate.readableColumns(entity).filter((column) => !isBookkeeping(entity, column));
  // A foreign key's column already stands for its relation, and a path cannot go on through a list.
  const relations = [...entity.relations.values()].filter((relation) =>
    isToMany(relation) ? isOwn : relation.type === 'hasOne' || relation.from.length > 1,
  );
  return [
    ...columns.map((column) => ({
      path: formatPath(column.name),
      title: columnLabel(entity, column),
      cellType: fieldOf(entity, column).attributes.type,
      filterType: filterTypeOf(entity, column),
    })),
    ...relations.map((relation) => ({
      path: formatPath(relation.name),
      title: relationLabel(entity, relation),
      filterType: 'Multi',
    })),
    ...[...entity.computed].map(([name, { label }]) => ({
      path: formatPath(name),
      title: wording.optional(label) ?? humanise(name),
    })),
  ];
}

/** The number of its rows, and the figures of those fields that measure something: no key, link or state. */
function rollupsOver(form: FormContext, under: string, { target }: Relation): Candidate[] {
  const gate = form.gate.open(target);
  const isMeasure = (column: Column) =>
    !target.key.includes(column) &&
    !isBookkeeping(target, column) &&
    !meaningOf(target, column).isFlag &&
    !cellOfColumn(column, false).plain &&
    ['Range', 'Period'].includes(filterTypeOf(target, column) ?? '');
  const names = [
    ...gate
      .readableColumns()
      .filter(isMeasure)
      .map(({ name }) => name),
    ...target.computed.keys(),
  ];
  const figures = names.flatMap((name) => {
    const named = withColumnField(target, element('field', { name: formatPath(name) }));
    const type = named && useOf({ ...form, gate }, named)?.column?.type;
    const steps =
      type && isNumeric(type) ? ['$sum', '$avg', '$min', '$max'] : type && isDated(type) ? ['$min', '$max'] : [];
    return steps.map((step) => `${step}.${formatPath(name)}`);
  });
  return ['$count', ...figures].map((path) => ({ path, title: rollupLabels(form, `${under}.${path}`)?.title }));
}

async function describe(form: FormContext, under: string, candidate: Candidate): Promise<FieldMeta | undefined> {
  const name = [under, candidate.path].filter(Boolean).join('.');
  const field = withColumnField(form.gate.root.entity, element('field', { name, type: candidate.cellType }));
  if (!field) return undefined;
  const [use, column] = [useOf(form, field), await cellOf(form, field)];
  if (!use || !column) return undefined;
  const isDerived = use.column?.name === '';
  const filterType = isDerived && use.column ? filterTypeOf(form.gate.root.entity, use.column) : candidate.filterType;
  const filter = await form.types.headers
    .find(field.children.length > 0 ? 'Multi' : (filterType ?? 'Field'))
    ?.filter?.(use);
  return {
    title: form.wording.optional(field.attributes.label) ?? candidate.title ?? column.label,
    column,
    filter: filter && { name: column.name, label: column.label, ...filter },
    groupable: filter !== undefined && filter.type !== 'pivot',
    leadsTo: use.referencePath?.replace(/\.\$ref$/, ''),
    rollsUp: use.relation && isToMany(use.relation) ? use.path : undefined,
  };
}

/** The fields that this user may read, of the view itself or at the end of a path: for a to-many relation, its rollups. None for a path that leads nowhere. */
export async function fieldsUnder(context: FormContext, under: string): Promise<FieldMeta[]> {
  // No file names these fields, so there is nobody to tell about one that does not fit.
  const form = { ...context, diagnostics: new Diagnostics() };
  const { gate } = form;
  let candidates = under === '' ? candidatesOf(form, gate.root.entity, true) : [];
  gate.permits(() => {
    const relation = under === '' ? undefined : gate.relation(mention(under)).relation;
    if (relation)
      candidates = isToMany(relation) ? rollupsOver(form, under, relation) : candidatesOf(form, relation.target, false);
  });
  const fields = await Promise.all(candidates.map((each) => describe(form, under, each)));
  return fields.filter((field) => field !== undefined);
}
