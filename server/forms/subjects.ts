import { messageOf } from '../common/errors.ts';
import { at } from '../common/lists.ts';
import { humanise, pluralOf, squashed } from '../common/naming.ts';
import { element as xmlElement, type XmlElement } from '../config/xml.ts';
import { isDated, type Column } from '../database/schema.ts';
import { singularsOf } from '../inference/names.ts';
import { withoutIdEnding } from '../inference/relations.ts';
import {
  findRelation,
  isToMany,
  meaningOf,
  polymorphsOf,
  relationOfColumn,
  type Entity,
  type Relation,
} from '../orm/entity.ts';
import type { Gate, Source } from '../orm/gate.ts';
import { formatPath, parsePath, splitOutsideQuotes } from '../orm/paths.ts';
import { mention } from '../orm/query.ts';
import { rollupIn } from '../orm/derived.ts';
import { withColumnField } from './column-fields.ts';
import type { FieldUse, FormContext, Subject } from './form-context.ts';

const stepsTo = ({ via }: Source): string[] => (via ? [...stepsTo(via.owner), via.relation.name] : []);

/** Where a column has the relation's own name, the plain path would mean the column. */
function referencePathOf(owner: Source, relation: Relation): string {
  const path = formatPath(...stepsTo(owner), relation.name);
  return owner.entity.columns.has(relation.name) || owner.entity.aliases.has(relation.name) ? `${path}.$ref` : path;
}

function resolve(gate: Gate, name: string): Subject {
  const { entity } = gate.root;
  const direct = findRelation(entity, at(parsePath(name), 0).name);
  if (direct && isToMany(direct) && parsePath(name).length === 1 && !entity.columns.has(direct.name)) {
    return { path: formatPath(gate.relation(mention(name)).relation.name), relation: direct, isOwn: true };
  }
  const field = gate.field(mention(name));
  if (field.shape === 'reference' && field.source.via) {
    const { owner, relation } = field.source.via;
    const path = referencePathOf(owner, relation);
    const column = relation.type === 'belongsTo' && relation.from.length === 1 ? relation.from[0] : undefined;
    const columnPath = column && formatPath(...stepsTo(owner), column.name);
    return { path: columnPath ?? path, column, relation, referencePath: path, isOwn: owner === gate.root };
  }
  if (field.shape !== 'column') return { path: name, isOwn: false };
  const { column, source, expression, nullable } = field;
  if (!column || !source)
    return {
      path: name,
      column: { name: '', type: expression.type, nullable, hasDefault: true, autoIncrement: false, generated: true },
      isOwn: false,
    };
  const relation = relationOfColumn(source.entity, column);
  const reference = relation &&
    gate.mayFollow(source.entity, relation) && { referencePath: referencePathOf(source, relation) };
  return {
    path: formatPath(...stepsTo(source), column.name),
    column,
    relation,
    ...reference,
    isOwn: source === gate.root,
  };
}

/** What a form element is about. Nothing if this user may not see it, or if it is wrong, which is reported. */
export function useOf(
  form: FormContext,
  element: XmlElement,
  name = element.attributes.name ?? '',
): FieldUse | undefined {
  let subject: Subject | undefined;
  if (form.gate.permits(() => (subject = resolve(form.gate, name))) && subject) {
    return { ...subject, element, attributes: element.attributes, form };
  }
  try {
    resolve(form.fullGate, name);
  } catch (error) {
    form.diagnostics.warn(element.at, `${messageOf(error)} The <${element.name}> is left out.`);
  }
  return undefined;
}

/** The first of these names that the model has. Real forms name things that only their PHP knows, with a plain column beside. */
export function firstUse(form: FormContext, element: XmlElement, names: (string | undefined)[]): FieldUse | undefined {
  const given = names.filter((name) => name !== undefined);
  return useOf(
    form,
    element,
    given.find((name) => form.fullGate.permits(() => resolve(form.fullGate, name))) ?? given[0],
  );
}

/** Without the component's own prefix, which says nothing on a screen: `travel_city_id` gives `city_id`. */
const bare = ({ component }: Entity, name: string) =>
  name.replace(new RegExp(`^${component.replace(/^com_|\W/g, '')}_(?=.)`), '');

export function columnLabel(entity: Entity, column: Column): string {
  const { checks, label } = meaningOf(entity, column);
  const relation = relationOfColumn(entity, column);
  if (checks?.title) return checks.title;
  if (relation) return relationLabel(entity, relation);
  if (label) return label;
  if (polymorphsOf(entity, column).length > 0) return humanise(withoutIdEnding(column.name));
  return entity.key.length === 1 && entity.key[0] === column && column.autoIncrement
    ? 'ID'
    : humanise(bare(entity, column.name));
}

/** The part that the owner plays for its related rows, where their other links or their kind make that unclear. */
function roleOf(entity: Entity, relation: Relation): string | undefined {
  const { target, pivot, to, kind } = relation;
  const [holder, [column]] = pivot ? [pivot.entity, pivot.from] : [target, to];
  const rivals = [...entity.relations.values()].filter(
    (other) => other.target === target && other.type !== 'belongsTo' && !other.pivot === !pivot,
  );
  if (!column || (rivals.length < 2 && target !== entity)) return undefined;
  if (pivot && target !== entity) return pivot.entity.title;
  if (pivot && /^[AB]$/.test(column.name)) return column.name === 'A' ? 'linked to' : 'linked from';
  const role = meaningOf(holder, column).label ?? humanise(bare(holder, withoutIdEnding(column.name)));
  return !kind && target !== entity && singularsOf(squashed(entity.title ?? entity.name)).includes(squashed(role))
    ? undefined
    : role;
}

const lowered = (label: string) => label.replace(/^\p{Lu}(?=\p{Ll})/u, (letter) => letter.toLowerCase());

export function relationLabel(entity: Entity, relation: Relation): string {
  const { type, from, target, isDeclared } = relation;
  const [noun = '', ...by] = bare(entity, relation.name).split('_by_');
  const inNumber = (name: string) => (isToMany(relation) ? pluralOf(name) : name);
  if (type === 'belongsTo') {
    const [column, ...more] = from;
    const own = column && more.length === 0 && !relation.kind ? meaningOf(entity, column).label : undefined;
    return (
      own ??
      (noun === target.table.name && target.title && from.length > 1
        ? target.title
        : humanise(bare(entity, relation.name)))
    );
  }
  if (isDeclared) return humanise([inNumber(noun), ...by].join(' by '));
  const records =
    noun === target.table.name && target.title
      ? target.title.replace(/\w+$/, (word) => (/(s|ed|meta|data|taxa)$/i.test(word) ? word : inNumber(word)))
      : humanise(inNumber(noun));
  const role = roleOf(entity, relation);
  if (role === 'Parent' && target === entity) return `Child ${lowered(records)}`;
  return role ? `${records} (${lowered(role)})` : records;
}

/** "Number of orders", or "Sum of freight"; and as a heading, where its relation must be said too. */
export function rollupLabels(form: FormContext, path: string): { title: string; label: string } | undefined {
  const rollup = rollupIn(path);
  if (!rollup) return undefined;
  const { owner, relation } = form.gate.relation(mention(rollup.relation));
  const records = relationLabel(owner.entity, relation);
  if (rollup.of === '') return { title: `Number of ${lowered(records)}`, label: `Number of ${lowered(records)}` };
  const far = { ...form, gate: form.gate.open(relation.target) };
  const subject = resolve(far.gate, rollup.of);
  const isDate = subject.column && isDated(subject.column.type);
  const words = {
    count: 'Number with',
    sum: 'Sum of',
    avg: 'Average',
    min: isDate ? 'Earliest' : 'Least',
    max: isDate ? 'Latest' : 'Greatest',
  };
  const named =
    withColumnField(relation.target, xmlElement('field', { name: rollup.of })) ??
    xmlElement('field', { name: rollup.of });
  const title = `${words[rollup.name]} ${lowered(labelOf({ ...subject, element: named, attributes: named.attributes, form: far }))}`;
  return { title, label: `${records}: ${lowered(title)}` };
}

function derivedLabel(form: FormContext, path: string): string | undefined {
  const steps = splitOutsideQuotes(path, '.');
  const rollup = rollupLabels(form, path);
  if (rollup) return rollup.label;
  const { entity } = steps.length > 1 ? form.gate.source(mention(steps.slice(0, -1).join('.'))) : form.gate.root;
  return form.wording.optional(entity.computed.get(at(parsePath(path), -1).name)?.label);
}

/** The element's own label; else the one that the language files have by convention; else its name in words. */
export function labelOf({ form, attributes, column, relation, path, isOwn }: FieldUse): string {
  const { entity } = form.gate.root;
  const [model, name] = [entity.name, attributes.name ?? ''];
  const written =
    form.wording.optional(attributes.label) ??
    form.wording.conventional(
      `${model}_${attributes.id ?? name}_LABEL`,
      `${pluralOf(model)}_FIELD_${name}`,
      `${model}_${name}_LBL`,
    );
  const label = written || (column?.name === '' && derivedLabel(form, path));
  if (label) return label;
  if (!isOwn && !relation)
    return humanise(
      parsePath(path)
        .map((step) => bare(entity, step.name.replace('$', '')))
        .slice(-2)
        .join(' '),
    );
  return relation ? relationLabel(entity, relation) : column ? columnLabel(entity, column) : humanise(name);
}
