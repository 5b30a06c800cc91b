import { queryFor } from '../../shared/cell-query.ts';
import { aggregateFunctions } from '../../shared/description.ts';
import type { ColumnMeta, ScreenQuery, ViewMeta } from '../../shared/metadata.ts';
import { readOrm } from '../config/orm-xml.ts';
import { childOf, childrenOf, element, isOn, type XmlElement } from '../config/xml.ts';
import { messageOf } from '../common/errors.ts';
import { Input } from '../common/input.ts';
import { uniqueBy } from '../common/lists.ts';
import { DEFAULT_LAYOUT } from '../model/query-model.ts';
import { isToMany } from '../orm/entity.ts';
import { splitOutsideQuotes } from '../orm/paths.ts';
import { emptyQuery, readQuery, type Query } from '../orm/query.ts';
import { cellOf, plainCell } from './cells.ts';
import { typeOf } from './field-types.ts';
import type { FormContext, FieldUse } from './form-context.ts';
import { firstUse, labelOf, useOf } from './subjects.ts';
import { drawnBy } from './headers.ts';

export type BrowseForm = Pick<
  ViewMeta,
  'query' | 'columns' | 'filters' | 'searchOn' | 'groupings' | 'emptyMessage' | 'hides'
>;

/** The `<orm>` of a browse form gives the grid its first order, grouping and page size. */
function formDefaults(form: FormContext, root: XmlElement): Query {
  const orm = childOf(root, 'orm');
  const stray = orm?.children.find(({ name }) => !['order', 'groupOrder', 'pagination'].includes(name));
  if (stray)
    form.diagnostics.stop(
      stray.at,
      `A form only sets order, groupOrder and pagination. Put <${stray.name}> in the model's <orm> in fof.xml.`,
    );
  try {
    const query = orm && !stray ? readQuery(new Input(readOrm(orm)), form.gate.reader.limits) : emptyQuery();
    for (const term of [...query.order, ...query.groupOrder]) form.fullGate.field(term);
    return query;
  } catch (error) {
    form.diagnostics.error(orm?.at, messageOf(error));
    return emptyQuery();
  }
}

function layoutOf(form: FormContext, { attributes, at }: XmlElement): Pick<ColumnMeta, 'hidden' | 'pinned' | 'total'> {
  const total = aggregateFunctions.find((name) => name === attributes.total);
  if (attributes.total && !total)
    form.diagnostics.warn(at, `total must be one of ${aggregateFunctions.join(', ')}, not "${attributes.total}".`);
  return {
    ...(isOn(attributes.hidden) && { hidden: true }),
    ...(isOn(attributes.pinned) && { pinned: true }),
    ...(total && { total }),
  };
}

/** Headers and cells pair by position. A header with no cell shows its own name; a cell needs no header. */
async function columnsOf(form: FormContext, headers: XmlElement[], fields: XmlElement[]): Promise<ColumnMeta[]> {
  const shown = headers.filter(({ attributes }) => !isOn(attributes.onlyFilter));
  const columns: ColumnMeta[] = [];
  for (let index = 0; index < Math.max(shown.length, fields.length); index += 1) {
    const header = shown[index];
    const field = fields[index] ?? { ...element('field', { name: header?.attributes.name }), at: header?.at };
    const isSelector = !fields[index] && header && typeOf(form, form.types.headers, header).decorative;
    const cell = isSelector ? undefined : await cellOf(form, field);
    if (!cell) continue;
    const heading =
      header &&
      (form.wording.optional(header.attributes.label) ??
        form.wording.conventional(`${form.model.getName()}_FIELD_${header.attributes.name}`));
    const opens = isOn(field.attributes.opens);
    const width = /^(\d+)(%|px|em)?$/.exec(header?.attributes.tdwidth ?? '');
    columns.push({
      ...cell,
      label: heading ?? cell.label,
      sortable: cell.sortable && header?.attributes.sortable !== 'false',
      ...(opens && { opensRecord: true }),
      ...(header && layoutOf(form, header)),
      ...(width && { width: `${width[1]}${width[2] ?? 'px'}` }),
    });
  }
  const distinct = uniqueBy(columns, ({ name }) => name);
  const unlinked = distinct.filter(({ type, link }) => !link && !/^(reference|state|buttons)/.test(type));
  const opener = unlinked.find(({ type }) => type === 'text') ?? unlinked[0];
  return distinct.some(({ opensRecord }) => opensRecord)
    ? distinct
    : distinct.map((cell) => (cell === opener ? { ...cell, opensRecord: true } : cell));
}

export async function compileBrowseForm(form: FormContext, root: XmlElement): Promise<BrowseForm> {
  const headers = childrenOf(root, 'headerset').flatMap((set) => childrenOf(set, 'header'));
  const itemSets = childrenOf(root, 'fieldset').filter(({ attributes }) => (attributes.name ?? 'items') === 'items');
  const columns = await columnsOf(
    form,
    headers,
    itemSets.flatMap((set) => childrenOf(set, 'field')),
  );
  const browse: Omit<BrowseForm, 'query'> = { columns, filters: [], searchOn: {}, groupings: [] };
  const asGrouping = (cell: ColumnMeta) => ({
    ...(columns.find(({ name }) => name === cell.name) ?? cell),
    opensRecord: undefined,
  });

  const search = ({ referencePath, column, path }: FieldUse) => {
    const isText = referencePath !== undefined || !column || ['text', 'unknown', 'enum'].includes(column.type.kind);
    browse.searchOn[referencePath ?? path] = isText ? 'like' : 'exact';
  };
  for (const name of splitOutsideQuotes(root.attributes.search ?? '', ',').filter((each) => each.trim())) {
    const use = useOf(form, { ...element('search', {}), at: root.at }, name.trim());
    if (use && !(use.relation && isToMany(use.relation))) search(use);
  }
  const showsHeadings = isOn(root.attributes.show_header, true);
  const offersFilters = showsHeadings && isOn(root.attributes.show_filters, true);
  for (const header of headers) {
    const part = form.partOf('filter', header.attributes.type ?? '');
    const type = part ? drawnBy(part) : typeOf(form, form.types.headers, header);
    const { name, searchfieldname, filter_source: source, groupable } = header.attributes;
    const own = offersFilters ? type.ownFilter?.(header, form) : undefined;
    if (own) browse.filters.push(own);
    const matters = type.searches === true || type.filter !== undefined || isOn(groupable);
    const use = matters ? firstUse(form, header, [searchfieldname, source, name]) : undefined;
    if (!use) continue;
    const isList = use.relation !== undefined && isToMany(use.relation);
    if (type.searches && !isList && showsHeadings && root.attributes.search === undefined) search(use);
    const filter = offersFilters ? await type.filter?.(use) : undefined;
    if (filter) browse.filters.push({ name: header.attributes.id ?? name ?? use.path, label: labelOf(use), ...filter });
    if (isOn(groupable) && !isList) browse.groupings.push(asGrouping(plainCell(use)));
  }

  const [own, declared] = [formDefaults(form, root), form.model.$complete(emptyQuery(), DEFAULT_LAYOUT)];
  const terms = (directive: 'order' | 'groupOrder') =>
    (own.written.has(directive) ? own : declared)[directive].flatMap(({ path, direction }) => {
      const use = useOf(form, element('by', { name: path }));
      return use ? [{ cell: plainCell(use), direction }] : [];
    });
  const [order, groupOrder] = [terms('order'), terms('groupOrder')];
  const limit = own.pagination.limit ?? declared.pagination.limit;
  const written = (list: typeof order): ScreenQuery['order'] =>
    list.map(({ cell, direction }) => ({ [cell.name]: direction }));
  return {
    ...browse,
    filters: uniqueBy(browse.filters, ({ name }) => name),
    groupings: uniqueBy([...browse.groupings, ...groupOrder.map(({ cell }) => asGrouping(cell))], ({ name }) => name),
    query: {
      ...queryFor(columns),
      order: written(order),
      groupOrder: written(groupOrder),
      ...(limit && { pagination: { limit } }),
    },
    hides: [
      ...(showsHeadings ? [] : ['headings' as const]),
      ...(isOn(root.attributes.show_pagination, true) ? [] : ['pageSize' as const]),
    ],
    emptyMessage: form.wording.optional(root.attributes.norows_placeholder),
  };
}
