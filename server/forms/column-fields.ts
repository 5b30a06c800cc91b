// The <field> inside a <column> says how that column is shown in every form, the forms of other tables included.
import { descendantsOf, isOn, type XmlElement } from '../config/xml.ts';
import type { Column } from '../database/schema.ts';
import { findColumn, findRelation, meaningOf, type Entity } from '../orm/entity.ts';
import { parsePath } from '../orm/paths.ts';
import type { FormKind } from './scaffold.ts';

/** The column that a path ends at, or that holds the relation at which it ends. */
export function columnAt(root: Entity, path: string): { entity: Entity; column: Column } | undefined {
  const names = parsePath(path.replace(/\.\$ref$/, '')).map(({ name }) => name);
  const last = names.pop() ?? '';
  const entity = names.reduce<Entity | undefined>((owner, name) => owner && findRelation(owner, name)?.target, root);
  const relation = entity && findRelation(entity, last);
  const holder =
    relation?.type === 'belongsTo' && relation.from.length === 1 && !relation.kind ? relation.from[0] : undefined;
  const column = entity && (findColumn(entity, last) ?? holder);
  return column && { entity, column };
}

function columnFieldOf(root: Entity, { attributes }: XmlElement): XmlElement | undefined {
  const found = columnAt(root, attributes.name ?? '');
  return found && meaningOf(found.entity, found.column).field;
}

/** An empty attribute takes the form's own away. */
function laidOver(
  own: XmlElement,
  over: XmlElement,
  isTaken: (attribute: string) => boolean,
): XmlElement['attributes'] {
  const taken = Object.entries(over.attributes).filter(([name]) => isTaken(name));
  return { ...own.attributes, ...Object.fromEntries(taken.map(([name, value]) => [name, value || undefined])) };
}

/** A form's `<field>` or `<header>` with what its column says. Nothing where the column is to be in no form. */
export function withColumnField(root: Entity, own: XmlElement): XmlElement | undefined {
  const over = columnFieldOf(root, own);
  if (!over) return own;
  if (isOn(over.attributes.remove)) return undefined;
  const isField = own.name === 'field';
  const attributes = laidOver(own, over, (name) => (isField ? name !== 'name' : name === 'label'));
  const takesOptions =
    over.children.length > 0 && /list|radio|checkboxes|published/i.test(over.attributes.type ?? 'List');
  return { ...own, attributes, children: takesOptions ? over.children : own.children, at: isField ? over.at : own.at };
}

/** What is left where a column has gone: a grid keeps its place, and a new record its default. */
function standInFor(root: Entity, own: XmlElement, kind: FormKind): XmlElement[] {
  const over = columnFieldOf(root, own);
  if (kind === 'browse') return isOn(own.attributes.onlyFilter) ? [] : [{ ...own, attributes: { type: 'SelectRow' } }];
  const value = over?.attributes.default || own.attributes.default;
  return kind === 'edit' && value !== undefined
    ? [{ ...own, attributes: { name: own.attributes.name, type: 'Hidden', default: value } }]
    : [];
}

export function withColumnFields(root: Entity, form: XmlElement, kind: FormKind): XmlElement {
  const isNamed = ({ name }: XmlElement) => name === 'field' || name === 'header';
  if (!descendantsOf(form).some((each) => isNamed(each) && columnFieldOf(root, each))) return form;
  const dress = (own: XmlElement): XmlElement[] => {
    if (!isNamed(own)) return [{ ...own, children: own.children.flatMap(dress) }];
    const dressed = withColumnField(root, own);
    return dressed ? [dressed] : standInFor(root, own, kind);
  };
  return { ...form, children: form.children.flatMap(dress) };
}
