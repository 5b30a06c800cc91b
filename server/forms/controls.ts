import type { FieldSchema } from '../../shared/metadata.ts';
import { textOf, type Choice, type Json } from '../../shared/values.ts';
import { isOn, type XmlElement } from '../config/xml.ts';
import { momentFor } from '../database/moments.ts';
import { isDated, type Column } from '../database/schema.ts';
import { secretByName } from '../inference/secrets.ts';
import { defaultOf } from '../model/attributes.ts';
import { isFilledIn } from '../model/filling.ts';
import { isRequired } from '../model/storing.ts';
import { keyOfColumn } from '../orm/directives/select.ts';
import { findColumn, meaningOf, type Entity, type Relation } from '../orm/entity.ts';
import { formatPath } from '../orm/paths.ts';
import { controlOfColumn, orNull, typedValue } from './column-controls.ts';
import { withRules } from './field-rules.ts';
import { isMultiple, optionsOf } from './field-types.ts';
import { inlineUpload } from './fields/files.ts';
import { sourceOf } from './fields/relations.ts';
import type { Control, FieldType, FieldUse, FormContext } from './form-context.ts';
import { inferredUi } from './inferred-controls.ts';

/** How many links of a many-to-many field a form loads. The others stay linked. */
export const SHOWN_LINKS = 500;

/** One property of an edit form. */
export interface Compiled extends Control {
  name: string;
  isRequired: boolean;
  formDefault?: Json;
  relation?: Relation;
  /** Absent for a field with no column or relation behind it. */
  use?: FieldUse;
}

function formDefaultOf({ attributes, form }: FieldUse, column: Column): Json | undefined {
  const text = attributes.default;
  if (text === undefined) return undefined;
  const now = new Date(Math.floor(form.gate.reader.now().epochMilliseconds / 1000) * 1000);
  return isDated(column.type) && text.toLowerCase() === 'now'
    ? momentFor(column.type, now)
    : typedValue(form.gate.dialect, column, text);
}

/** A default that the list leaves out is still a value that new records get, so it is offered too. */
function withInitial({ attributes, form }: FieldUse, options: Choice[], initial: Json | undefined): Choice[] {
  if (initial === undefined || initial === null || options.some(({ value }) => value === initial)) return options;
  const isNone = ['', '0'].includes(textOf(initial));
  return [
    { value: initial, label: isNone ? form.wording.text(attributes.none ?? 'JNONE') : textOf(initial) },
    ...options,
  ];
}

async function shapedControl(
  use: FieldUse,
  type: FieldType,
  column: Column,
  initial: Json | undefined,
): Promise<Control> {
  const [options, source] = [await optionsOf(type, use), type.source?.(use) ?? sourceOf(use, false)];
  const control = controlOfColumn(column);
  if (column.type.kind === 'binary') control.ui.upload = inlineUpload(use);
  if (isMultiple(use) && (options ?? source)) control.ui = { widget: 'commaList', options, source };
  else if (options) {
    const oneOf = withInitial(use, options, initial).map(({ value, label }) => ({ const: value, title: label }));
    Object.assign(control, { schema: { type: control.schema.type, oneOf }, ui: { widget: 'list' } });
  } else if (source) {
    control.ui = { widget: 'relation', source };
    // A key that is a number may be kept in a text column.
    if (column.type.kind === 'text') control.schema.type = ['string', 'number'];
  } else control.ui = { ...control.ui, ...inferredUi(use.form, column) };
  return withRules(use, (await type.control?.(use, control)) ?? control);
}

/** Lays the application's checks over a control. Where both limit a value, the narrower limit holds. */
function withChecks(
  control: Control,
  { default: _default, title: _title, oneOf, format, ...checks }: FieldSchema,
): Control {
  const schema = { ...checks, ...control.schema };
  for (const key of ['maxLength', 'maximum'] as const)
    if (checks[key] !== undefined) schema[key] = Math.min(checks[key], schema[key] ?? Infinity);
  for (const key of ['minLength', 'minimum'] as const)
    if (checks[key] !== undefined) schema[key] = Math.max(checks[key], schema[key] ?? -Infinity);
  const isPlain = ['text', 'textarea', 'integer', 'suggestions', 'flag'].includes(control.ui.widget ?? '');
  if (oneOf && isPlain)
    return {
      ...control,
      schema: { type: schema.type, description: schema.description, oneOf },
      ui: { ...control.ui, widget: 'list' },
    };
  const widget = isPlain && format ? (format === 'email' ? 'email' : 'url') : control.ui.widget;
  return { ...control, schema, ui: { ...control.ui, ...(widget && { widget }) } };
}

export async function columnControl(
  use: FieldUse,
  type: FieldType,
  column: Column,
  isNew: boolean,
): Promise<Compiled | undefined> {
  const { form, attributes } = use;
  const { entity } = form.gate.root;
  const { lax } = form.model.$definition.options;
  const isNumbered = column.autoIncrement && entity.key.includes(column);
  if (isNew && (column.generated || isNumbered)) return undefined;
  const {
    checks = {},
    isDemanded: isAskedFor = false,
    emptyText,
    initial: usual,
    secret,
    hash,
  } = meaningOf(entity, column);
  const isAutomatic = isNew && isFilledIn(entity, column);
  const formDefault = formDefaultOf(use, column);
  const given =
    formDefault === undefined ? (checks.default ?? usual ?? defaultOf(form.gate.dialect, column)) : formDefault;
  const control = withChecks(await shapedControl(use, type, column, given), checks);

  // Joomla's tables say "none" with 0 or a zero date. On a form that is simply an empty field.
  const isLink = control.ui.widget === 'relation';
  const initial =
    (lax && isLink && given === 0) || meaningOf(entity, column).stamp
      ? undefined
      : given === undefined && emptyText === 'allowed'
        ? ''
        : given;
  const isDemanded = isOn(attributes.required);
  const mayBeEmpty =
    (column.nullable ||
      (isAutomatic && column.type.kind !== 'text' && usual === undefined) ||
      (lax && column.type.kind !== 'text' && control.ui.widget !== 'list' && column.type.kind !== 'boolean')) &&
    !isDemanded;
  // A link that the user may not follow is not theirs to change.
  const isBlindLink = use.relation !== undefined && !use.relation.guess && use.referencePath === undefined;
  const readOnly =
    column.generated || isNumbered || isBlindLink || !form.mayWrite(column) || control.schema.readOnly === true;
  const isSecret = entity.secrets.has(column.name);
  const schema: FieldSchema = {
    ...(mayBeEmpty ? orNull(control.schema) : control.schema),
    ...(isDemanded && column.type.kind === 'text' && !control.schema.oneOf && { minLength: 1 }),
    ...(initial !== undefined && !isSecret && !(isDemanded && initial === '') && { default: initial }),
    ...(readOnly && { readOnly }),
    ...(isSecret && { writeOnly: true }),
    // The limit is the hash's, and the password may be longer.
    ...(secret && hash && hash !== 'none' && { maxLength: undefined }),
    ...(column.comment && { description: column.comment }),
  };
  const comesByItself =
    isFilledIn(entity, column) ||
    (lax && !entity.key.includes(column)) ||
    (column === findColumn(entity, 'slug') && form.model.hasField('title'));
  const isNeeded =
    isAskedFor ||
    (isRequired(column) && !comesByItself) ||
    (isDemanded && (!column.hasDefault || initial === '' || initial !== given));
  const { stamp, generate } = meaningOf(entity, column);
  const ui = isSecret
    ? { widget: 'password' }
    : { ...(isNew && (stamp ?? generate) && { placeholder: 'Automatic' }), ...control.ui };
  return {
    ...control,
    name: keyOfColumn(column.name),
    schema,
    ui,
    formDefault,
    isRequired: isNeeded && (formDefault === undefined || formDefault === ''),
  };
}

export function relationControl(use: FieldUse, relation: Relation): Compiled | undefined {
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
      ...withRules(use, { schema, ui: { widget: 'relations', source, shown: SHOWN_LINKS } }),
      name: relation.name,
      isRequired: isDemanded,
      relation,
    };
  }
  const isOptional = !isDemanded && relation.from.some(({ nullable }) => nullable);
  const readOnly = !relation.from.every((column) => form.mayWrite(column));
  const schema = { ...(isOptional ? orNull(id) : id), ...(readOnly && { readOnly }) };
  return {
    ...withRules(use, { schema, ui: { widget: 'relation', source } }),
    name: relation.name,
    isRequired: !isOptional,
    relation,
  };
}

/** A password is not, where we could not store it as the application expects. */
export function isOffered(entity: Entity, column: Column): boolean {
  const { secret, hash } = meaningOf(entity, column);
  return secret !== 'password' || hash !== undefined;
}

/** A password is in no reply, so the gate does not know it; a form may still set it. */
export function secretUse(form: FormContext, element: XmlElement): FieldUse | undefined {
  const { entity } = form.gate.root;
  const column = [...entity.columns.values()].find(({ name }) =>
    [name, formatPath(name)].includes(element.attributes.name ?? ''),
  );
  const isSecret = column && entity.secrets.has(column.name) && form.mayWrite(column) && isOffered(entity, column);
  return isSecret
    ? { path: formatPath(column.name), column, isOwn: true, element, attributes: element.attributes, form }
    : undefined;
}

/** A field that a behaviour or a tree adds, with no column behind it. */
export function extraControl(form: FormContext, { attributes }: XmlElement): Compiled | undefined {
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
  const input = form.gate.root.entity.application?.inputs.get(name);
  if (input) {
    const widget = secretByName(name) ? 'password' : 'text';
    const schema: FieldSchema = { ...input.checks, type: 'string', writeOnly: true };
    return { ...field(name, schema, { widget }), isRequired: input.isDemanded === true };
  }
  if (!extras.includes(name) || form.model.hasField(name)) return undefined;
  return name === 'tags'
    ? field('Tags', { type: 'array', items: { type: 'string' } }, { widget: 'values' })
    : field(name, {}, { widget: 'hidden' });
}
