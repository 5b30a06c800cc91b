import { commaList } from '../common/lists.ts';
import { suggest } from '../common/naming.ts';
import { FileError } from './diagnostics.ts';
import { childrenOf, isOn, type XmlElement } from './xml.ts';

type Directives = Record<string, unknown>;

function required({ name, attributes, at }: XmlElement, attribute: string): string {
  const value = attributes[attribute];
  if (value) return value;
  throw new FileError({ ...at }, `<${name}> needs a ${attribute} attribute.`);
}

function without({ attributes }: XmlElement, ...names: string[]): Directives {
  return Object.fromEntries(Object.entries(attributes).filter(([name]) => !names.includes(name)));
}

function byName(elements: XmlElement[], read: (element: XmlElement) => unknown): Directives {
  return Object.fromEntries(elements.map((each) => [required(each, 'name'), read(each)]));
}

function readFilter(filter: XmlElement): Directives {
  const values = childrenOf(filter, 'value').map((value) => (isOn(value.attributes.null) ? null : value.text));
  const nested = childrenOf(filter, 'filter');
  const isList = ['multi', 'pivot'].includes(filter.attributes.type ?? '');
  const listed = isList && filter.attributes.value !== undefined ? commaList(filter.attributes.value) : undefined;
  const value = values.length === 0 ? listed : isList ? values : values[0];
  return {
    ...without(filter, 'name'),
    ...(value !== undefined && { value }),
    ...(nested.length > 0 && { filter: byName(nested, readFilter) }),
  };
}

/** The `<filter>` children of an element. One that shares its name with another must not take its place. */
export function readAllFilters(parent: XmlElement): Directives {
  const filters = childrenOf(parent, 'filter').map((filter, index) => {
    const [name, { type = 'string' }] = [required(filter, 'name'), filter.attributes];
    const subject = type === 'pivot' ? { relation: name } : type === 'group' ? {} : { namespace: name };
    const nested = type === 'group' ? { filter: readAllFilters(filter) } : {};
    return [`${name} ${index + 1}`, { ...subject, ...readFilter(filter), ...nested }];
  });
  return Object.fromEntries(filters);
}

function readSearch(search: XmlElement): Directives {
  const fields = childrenOf(search, 'on').map((on) => [required(on, 'path'), on.attributes.match ?? 'like']);
  const listed = commaList(search.attributes.on).map((path) => [path, 'like']);
  const on = Object.fromEntries([...listed, ...fields]);
  return { ...without(search, 'name', 'on'), ...(fields.length + listed.length > 0 && { on }) };
}

/** `<by path direction>` children, or text such as `country.name, population DESC`. */
function readOrdering(ordering: XmlElement): Directives[] {
  const written = commaList(ordering.text).map((term) => {
    const [, path = term, direction = 'ASC'] = /^(.*\S)\s+(asc|desc)$/i.exec(term) ?? [];
    return { [path]: direction };
  });
  const listed = childrenOf(ordering, 'by').map((by) => ({ [required(by, 'path')]: by.attributes.direction ?? 'ASC' }));
  return [...written, ...listed];
}

const merged = (elements: XmlElement[]) => Object.assign({}, ...elements.map(({ attributes }) => attributes));

const readers: Record<string, (elements: XmlElement[]) => unknown> = {
  select: (elements) => elements.map((each) => (each.attributes.as ? { [each.text]: each.attributes.as } : each.text)),
  id: (elements) => elements.at(-1)?.text || merged(elements),
  filter: (elements) => byName(elements, readFilter),
  search: (elements) => byName(elements, readSearch),
  relation: (elements) => byName(elements, readOrm),
  access: (elements) =>
    Object.fromEntries(elements.map((each) => [each.attributes.table ?? 'a', without(each, 'table')])),
  groupOrder: (elements) => elements.flatMap(readOrdering),
  order: (elements) => elements.flatMap(readOrdering),
  aggregate: (elements) => Object.fromEntries(elements.map((each) => [required(each, 'path'), commaList(each.text)])),
  pagination: merged,
  tree: merged,
};

/** An `<orm>` element as the description that JSON would give. The ORM checks the content. */
export function readOrm(orm: XmlElement): Directives {
  const stray = orm.children.find(({ name }) => !Object.hasOwn(readers, name));
  if (stray) {
    throw new FileError(
      { ...stray.at },
      `<${stray.name}> is not a directive.${suggest(stray.name, Object.keys(readers))}`,
    );
  }
  const present = Object.entries(readers).filter(([name]) => childrenOf(orm, name).length > 0);
  return Object.fromEntries(present.map(([name, read]) => [name, read(childrenOf(orm, name))]));
}
