import type { FieldMeta } from '../../shared/metadata.ts';
import { Diagnostics } from '../config/diagnostics.ts';
import { element } from '../config/xml.ts';
import { isToMany, type Entity } from '../orm/entity.ts';
import { formatPath } from '../orm/paths.ts';
import { mention } from '../orm/query.ts';
import { cellOf } from './cells.ts';
import { withColumnField } from './column-fields.ts';
import type { FormContext } from './form-context.ts';
import { fieldOf, filterTypeOf, isBookkeeping } from './scaffold.ts';
import { columnLabel, relationLabel, useOf } from './subjects.ts';

interface Candidate {
  name: string;
  title: string;
  cellType?: string;
  filterType?: string;
}

function candidatesOf({ gate }: FormContext, entity: Entity, isOwn: boolean): Candidate[] {
  const columns = gate.readableColumns(entity).filter((column) => !isBookkeeping(entity, column));
  // A foreign key's column already stands for its relation, and a path cannot go on through a list.
  const relations = [...entity.relations.values()].filter((relation) =>
    isToMany(relation) ? isOwn : relation.type === 'hasOne' || relation.from.length > 1,
  );
  return [
    ...columns.map((column) => ({
      name: column.name,
      title: columnLabel(entity, column),
      cellType: fieldOf(entity, column).attributes.type,
      filterType: filterTypeOf(entity, column),
    })),
    ...relations.map((relation) => ({
      name: relation.name,
      title: relationLabel(entity, relation),
      filterType: 'Multi',
    })),
  ];
}

async function describe(form: FormContext, under: string, candidate: Candidate): Promise<FieldMeta | undefined> {
  const name = [under, formatPath(candidate.name)].filter(Boolean).join('.');
  const field = withColumnField(form.gate.root.entity, element('field', { name, type: candidate.cellType }));
  if (!field) return undefined;
  const [use, column] = [useOf(form, field), await cellOf(form, field)];
  if (!use || !column) return undefined;
  const filter = await form.types.headers
    .find(field.children.length > 0 ? 'Multi' : (candidate.filterType ?? 'Field'))
    ?.filter?.(use);
  return {
    title: form.wording.optional(field.attributes.label) ?? candidate.title,
    column,
    filter: filter && { name: column.name, label: column.label, ...filter },
    groupable: filter !== undefined && filter.type !== 'pivot',
    leadsTo: use.referencePath?.replace(/\.\$ref$/, ''),
  };
}

/** The fields that this user may read, of the view itself or at the end of a path. None for a path that leads nowhere. */
export async function fieldsUnder(context: FormContext, under: string): Promise<FieldMeta[]> {
  // No file names these fields, so there is nobody to tell about one that does not fit.
  const form = { ...context, diagnostics: new Diagnostics() };
  let { entity } = form.gate.root;
  if (under !== '' && !form.gate.permits(() => ({ entity } = form.gate.source(mention(under))))) return [];
  const fields = await Promise.all(candidatesOf(form, entity, under === '').map((each) => describe(form, under, each)));
  return fields.filter((field) => field !== undefined);
}
