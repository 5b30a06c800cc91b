import type { ColumnMeta, FieldSchema, RecordSchema, ScreenQuery, UiSchema } from '../../shared/metadata.ts';
import type { Json } from '../../shared/values.ts';
import { childrenOf, isOn, type XmlElement } from '../config/xml.ts';
import { isDated, type Column } from '../database/schema.ts';
import { groupBy, uniqueBy } from '../lists.ts';
import { defaultOf, momentFor } from '../model/attributes.ts';
import { isRequired } from '../model/storing.ts';
import { findColumn, type Relation } from '../orm/entity.ts';
import { formatPath } from '../orm/paths.ts';
import { cellOf, queryFor } from './cells.ts';
import { controlOfColumn, orNull, typedValue } from './column-controls.ts';
import { optionsOf, typeOf } from './field-types.ts';
import { withBounds } from './fields/numbers.ts';
import { sourceOf } from './fields/relations.ts';
import { textRules } from './fields/text.ts';
import type { Control, FieldType, FieldUse, FormContext } from './form-context.ts';
import { labelOf, useOf } from './subjects.ts';

/** How many links of a many-to-many field a form loads. The others stay linked. */
const SHOWN_LINKS = 500;

export interface EditForm {
  schema: RecordSchema;
  uiSchema: UiSchema;
  query: Pick<ScreenQuery, 'select' | 'relation'>;
  /** What the XML gives a new record where it is sent nothing. */
  defaults: Map<string, Json>;
  prepare: Map<string, NonNullable<Control['prepare']>>;
  /** The relations whose rows may be saved with the record, each under its own view's form and rules. */
  children: Map<string, Relation>;
}

interface Compiled extends Control {
  name: string;
  isRequired: boolean;
  formDefault?: Json;
  relation?: Relation;
}

export function emptySchema(): RecordSchema {
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    type: 'object',
    properties: {},
    required: [],
    additionalProperties: false,
  };
}

function formDefaultOf({ attributes, form }: FieldUse, column: Column): Json | undefined {
  const text = attributes.default;
  if (text === undefined) return undefined;
  const now = new Date(Math.floor(form.gate.reader.now().epochMilliseconds / 1000) * 1000);
  return isDated(column.type) && text.toLowerCase() === 'now'
    ? momentFor(column.type, now)
    : typedValue(form.gate.dialect, column, text);
}

/** `validate` names one more rule for the value. */
function withRule(use: FieldUse, control: Control): Control {
  const { validate = '', maxlength } = use.attributes;
  if (validate === 'number') return withBounds(use, control);
  if (use.column?.type.kind !== 'text' || control.schema.oneOf) return control;
  const [schema, message] = (Object.hasOwn(textRules, validate) && textRules[validate]) || [{}];
  const maxLength = Math.min(Number(maxlength) || Infinity, control.schema.maxLength ?? Infinity);
  return {
    ...control,
    schema: { ...control.schema, ...schema, ...(maxLength < Infinity && { maxLength }) },
    ui: { ...control.ui, ...(message && { message }) },
  };
}

async function columnControl(
  use: FieldUse,
  type: FieldType,
  column: Column,
  isNew: boolean,
): Promise<Compiled | undefined> {
  const { form, attributes } = use;
  const { entity } = form.gate.root;
  const isNumbered = column.autoIncrement && entity.key.includes(column);
  if (isNew && (column.generated || isNumbered)) return undefined;
  const [options, source] = [await optionsOf(type, use), sourceOf(use, false)];
  let control = controlOfColumn(column);
  if (options) {
    control = {
      schema: { type: control.schema.type, oneOf: options.map(({ value, label }) => ({ const: value, title: label })) },
      ui: { widget: 'list' },
    };
  } else if (source) control.ui = { widget: 'relation', source };
  control = withRule(use, (await type.control?.(use, control)) ?? control);

  // A link that the user may not follow is not theirs to change.
  const isBlindLink = use.relation !== undefined && use.referencePath === undefined;
  const readOnly =
    column.generated || isNumbered || isBlindLink || !form.mayWrite(column) || control.schema.readOnly === true;
  const isDemanded = isOn(attributes.required);
  const formDefault = formDefaultOf(use, column);
  const initial = formDefault === undefined ? defaultOf(form.gate.dialect, column) : formDefault;
  const isSecret = entity.secrets.has(column.name);
  const isFilledIn =
    form.model.$definition.options.lax || (column === findColumn(entity, 'slug') && form.model.hasField('title'));
  const schema: FieldSchema = {
    ...(column.nullable && !isDemanded ? orNull(control.schema) : control.schema),
    ...(isDemanded && column.type.kind === 'text' && !control.schema.oneOf && { minLength: 1 }),
    ...(initial !== undefined && !isSecret && { default: initial }),
    ...(readOnly && { readOnly }),
    ...(isSecret && { writeOnly: true }),
    ...(column.comment && { description: column.comment }),
  };
  const isNeeded = (isRequired(column) && !isFilledIn) || (isDemanded && !column.hasDefault);
  const ui = isSecret ? { widget: 'password' } : control.ui;
  return { ...control, name: column.name, schema, ui, formDefault, isRequired: isNeeded && formDefault === undefined };
}

function relationControl(use: FieldUse, relation: Relation): Compiled | undefined {
  const { form, attributes } = use;
  const source = sourceOf(use, true);
  const id: FieldSchema = { type: ['string', 'number', 'array'] };
  if (!source || relation.type === 'hasOne' || relation.type === 'hasMany') return undefined;
  const isDemanded = isOn(attributes.required);
  if (relation.type === 'belongsToMany') {
    const schema: FieldSchema = {
      type: 'array',
      items: id,
      ...(isDemanded && { minItems: 1 }),
      ...(!form.mayLink(relation) && { readOnly: true }),
    };
    return {
      name: relation.name,
      schema,
      ui: { widget: 'relations', source, shown: SHOWN_LINKS },
      isRequired: isDemanded,
      relation,
    };
  }
  const isOptional = !isDemanded && relation.from.some(({ nullable }) => nullable);
  const readOnly = !relation.from.every((column) => form.mayWrite(column));
  const schema = { ...(isOptional ? orNull(id) : id), ...(readOnly && { readOnly }) };
  return { name: relation.name, schema, ui: { widget: 'relation', source }, isRequired: !isOptional, relation };
}

/** A password is in no reply, so the gate does not know it; a form may still set it. */
function secretUse(form: FormContext, element: XmlElement): FieldUse | undefined {
  const { entity } = form.gate.root;
  const column = [...entity.columns.values()].find(({ name }) =>
    [name, formatPath(name)].includes(element.attributes.name ?? ''),
  );
  const isSecret = column && entity.secrets.has(column.name) && form.mayWrite(column);
  return isSecret
    ? { path: formatPath(column.name), column, isOwn: true, element, attributes: element.attributes, form }
    : undefined;
}

/** A field that a behaviour or a tree adds, with no column behind it. */
function extraControl(form: FormContext, { attributes }: XmlElement): Compiled | undefined {
  const { name = '', label } = attributes;
  const extras = form.model.$definition.behaviours.flatMap(({ extraFields }) => extraFields ?? []);
  const address = form.addressOf(form.gate.root.entity);
  const field = (title: string, schema: FieldSchema, ui: Control['ui']) => ({
    name,
    schema: { title: form.wording.optional(label) ?? title, ...schema },
    ui,
    isRequired: false,
  });
  if (name === '$parent' && form.gate.root.entity.tree && address) {
    return field(
      'Parent',
      { type: ['string', 'number', 'null'] },
      { widget: 'relation', source: { ...address, value: '$id', label: '$label' } },
    );
  }
  if (!extras.includes(name) || form.model.hasField(name)) return undefined;
  return name === 'tags'
    ? field('Tags', { type: 'array', items: { type: 'string' } }, { widget: 'values' })
    : field(name, {}, { widget: 'hidden' });
}

async function compileField(form: FormContext, element: XmlElement, isNew: boolean, children: EditForm['children']) {
  const extra = extraControl(form, element);
  if (extra) return extra.name === '$parent' && !isNew ? undefined : extra;
  const type = typeOf(form, form.types.fields, element);
  const use = type.decorative ? undefined : (secretUse(form, element) ?? useOf(form, element));
  if (!use) return undefined;
  const { column, relation, attributes, isOwn } = use;
  if (!isOwn)
    form.diagnostics.warn(element.at, `"${attributes.name}" belongs to another table, so an edit form leaves it out.`);
  if (isOwn && relation?.type === 'hasMany') children.set(relation.name, relation);
  const compiled = !isOwn
    ? undefined
    : column
      ? await columnControl(use, type, column, isNew)
      : relation && relationControl(use, relation);
  if (!compiled) return undefined;
  const text = (key: string | undefined) => form.wording.optional(key);
  const description =
    text(attributes.description ?? attributes.tooltip) ??
    form.wording.conventional(`${form.model.getName()}_${attributes.name}_DESC`);
  const readOnly = compiled.schema.readOnly === true || isOn(attributes.readonly) || isOn(attributes.disabled);
  const texts = {
    placeholder: text(attributes.hint),
    prefix: text(attributes.prepend_text),
    suffix: text(attributes.append_text),
    message: text(attributes.message),
  };
  return {
    ...compiled,
    isRequired: compiled.isRequired && !readOnly,
    schema: {
      title: labelOf(use),
      ...compiled.schema,
      ...(description && { description }),
      ...(readOnly && { readOnly }),
    },
    ui: { ...compiled.ui, ...Object.fromEntries(Object.entries(texts).filter(([, value]) => value !== undefined)) },
  };
}

/** Fieldsets that share a name act as one. Fields outside any come first. */
export function fieldsetsOf(
  root: XmlElement,
): { name: string; attributes: XmlElement['attributes']; fields: XmlElement[] }[] {
  const within = (parent: XmlElement): XmlElement[] =>
    parent.children.flatMap((child) =>
      child.name === 'fieldset' ? [child] : child.name === 'fields' ? within(child) : [],
    );
  const named = groupBy([root, ...within(root)].entries(), ([index, set]) =>
    set === root ? '' : (set.attributes.name ?? `fieldset${index}`),
  );
  return [...named].map(([name, sets]) => ({
    name,
    attributes: name === '' ? {} : Object.assign({}, ...sets.toReversed().map(([, set]) => set.attributes)),
    fields: sets.flatMap(([, set]) => childrenOf(set, 'field')),
  }));
}

export async function compileEditForm(form: FormContext, root: XmlElement, isNew: boolean): Promise<EditForm> {
  const children: EditForm['children'] = new Map();
  const fields = new Map<string, Compiled>();
  const sections: UiSchema['sections'] = [];
  for (const { name, attributes, fields: elements } of fieldsetsOf(root)) {
    const names: string[] = [];
    for (const element of elements) {
      const field = await compileField(form, element, isNew, children);
      if (field && !fields.has(field.name)) names.push(field.name);
      if (field) fields.set(field.name, field);
    }
    const half = /\bspan6\b/.test(attributes.class ?? '');
    if (names.length > 0)
      sections.push({ name, label: form.wording.optional(attributes.label), ...(half && { half }), fields: names });
  }
  const all = [...fields.values()];
  const byName = <T>(read: (field: Compiled) => T | undefined) =>
    all.flatMap((field): [string, T][] => {
      const value = read(field);
      return value === undefined ? [] : [[field.name, value]];
    });
  const links = { select: '$label', order: { $label: 'ASC' as const }, pagination: { limit: SHOWN_LINKS + 1 } };
  const references = all.flatMap(({ name, relation }) =>
    relation?.type === 'belongsTo' ? [{ [`${formatPath(name)}.$id`]: name }] : [],
  );
  return {
    schema: {
      ...emptySchema(),
      properties: Object.fromEntries(byName(({ schema }) => schema)),
      required: all.filter((field) => field.isRequired).map(({ name }) => name),
    },
    uiSchema: { sections, fields: Object.fromEntries(byName(({ ui }) => ui)) },
    query: {
      select: ['*', '$label', ...references],
      relation: Object.fromEntries(byName(({ relation }) => (relation?.pivot ? links : undefined))),
    },
    defaults: new Map(byName(({ formDefault }) => formDefault)),
    prepare: new Map(byName(({ prepare }) => prepare)),
    children,
  };
}

/** A read form's values. An edit form serves as one too. */
export async function compileReadForm(form: FormContext, root: XmlElement) {
  const cells: ColumnMeta[] = [];
  for (const field of fieldsetsOf(root).flatMap(({ fields }) => fields)) {
    const cell = extraControl(form, field) ? undefined : await cellOf(form, field);
    if (cell) cells.push(cell.type === 'references' ? { ...cell, shown: 20 } : cell);
  }
  const columns = uniqueBy(cells, ({ name }) => name);
  return { columns, query: queryFor(columns) };
}
