import { queryFor } from '../../shared/cell-query.ts';
import type { ColumnMeta, RecordSchema, ScreenQuery, UiSchema } from '../../shared/metadata.ts';
import { createValidator, type RecordValidator } from '../../shared/validator.ts';
import type { Json } from '../../shared/values.ts';
import { uniqueBy } from '../common/lists.ts';
import { isOn, type XmlElement } from '../config/xml.ts';
import { isBarePivot } from '../inference/navigation.ts';
import type { Relation } from '../orm/entity.ts';
import { formatPath } from '../orm/paths.ts';
import { cellOf, revealableCells } from './cells.ts';
import { columnControl, extraControl, relationControl, secretUse, SHOWN_LINKS, type Compiled } from './controls.ts';
import { partFor, typeOf } from './field-types.ts';
import { fieldsetsOf, layOut, type Fieldset } from './fieldsets.ts';
import type { Control, FieldType, FieldUse, FormContext } from './form-context.ts';
import { withPickerHelp } from './pickers.ts';
import { relatedList, relatedListsOf } from './related-lists.ts';
import { firstUse, labelOf } from './subjects.ts';

/** How many related records a read screen names. */
const SHOWN_IN_RECORD = 20;

export interface EditForm {
  schema: RecordSchema;
  uiSchema: UiSchema;
  validate: RecordValidator;
  query: Pick<ScreenQuery, 'select' | 'relation'>;
  /** What the XML gives a new record where it is sent nothing. */
  defaults: Map<string, Json>;
  prepare: Map<string, NonNullable<Control['prepare']>>;
  /** The relations whose rows may be saved with the record, each under its own view's form and rules. */
  children: Map<string, Relation>;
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

/** The texts around a control, and whether the form lets it be changed. */
function dressed(use: FieldUse, compiled: Compiled): Compiled {
  const { form, attributes } = use;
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
  const hideLabel = isOn(attributes.emptylabel) || ['empty', 'none'].includes(attributes.label_placement ?? '');
  return {
    ...compiled,
    isRequired: compiled.isRequired && !readOnly,
    schema: {
      title: labelOf(use),
      ...compiled.schema,
      ...(description && { description }),
      ...(readOnly && { readOnly }),
    },
    ui: {
      ...compiled.ui,
      ...Object.fromEntries(Object.entries(texts).filter(([, value]) => value !== undefined)),
      ...partFor(form, 'field', use.element),
      ...(hideLabel && { hideLabel }),
      ...((attributes.width === 'full' || attributes.width === 'half') && { width: attributes.width }),
    },
  };
}

async function compileField(
  form: FormContext,
  element: XmlElement,
  type: FieldType,
  isNew: boolean,
  children: FieldUse[],
) {
  const extra = extraControl(form, element);
  if (extra) return extra.name === '$parent' && !isNew ? undefined : extra;
  const use = type.decorative
    ? undefined
    : (secretUse(form, element) ?? firstUse(form, element, [element.attributes.name, element.attributes.name_from]));
  if (!use) return undefined;
  const { column, relation, attributes, isOwn } = use;
  if (!isOwn)
    form.diagnostics.warn(element.at, `"${attributes.name}" belongs to another table, so an edit form leaves it out.`);
  if (isOwn && relation?.type === 'hasMany') children.push(use);
  const compiled = !isOwn
    ? undefined
    : column
      ? await columnControl(use, type, column, isNew)
      : relation && relationControl(use, relation);
  return compiled && { ...dressed(use, compiled), use };
}

export async function compileEditForm(form: FormContext, root: XmlElement, isNew: boolean): Promise<EditForm> {
  const children: FieldUse[] = [];
  const fields = new Map<string, Compiled>();
  const fieldsOf = new Map<Fieldset, string[]>();
  for (const set of fieldsetsOf(root)) {
    const names: string[] = [];
    let caption: string | undefined;
    for (const element of set.fields) {
      const type: FieldType = typeOf(form, form.types.fields, element);
      caption = type.caption?.(element, form) ?? caption;
      const field = await compileField(form, element, type, isNew, children);
      if (!field) continue;
      if (!fields.has(field.name)) names.push(field.name);
      fields.set(field.name, caption === undefined ? field : { ...field, ui: { ...field.ui, caption } });
      caption = undefined;
    }
    fieldsOf.set(set, names);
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
  const lists = children.flatMap((use) => {
    const isShown = use.relation && !isBarePivot(form.gate.root.entity, use.relation.target);
    return (isShown && use.relation && relatedList(form, use.relation, labelOf(use))) || [];
  });
  const schema = {
    ...emptySchema(),
    properties: Object.fromEntries(byName((field) => field.schema)),
    required: all.filter((field) => field.isRequired).map(({ name }) => name),
  };
  const uiSchema = {
    ...layOut(form, root, fieldsOf),
    fields: Object.fromEntries(byName((field) => withPickerHelp(field, all))),
    ...(lists.length > 0 && { children: lists }),
  };
  let validator: RecordValidator | undefined;
  return {
    schema,
    uiSchema,
    // Most forms are only shown.
    validate: (values, options) => (validator ??= createValidator(schema, uiSchema))(values, options),
    query: {
      select: ['*', '$label', ...references],
      relation: Object.fromEntries(byName(({ relation }) => (relation?.pivot ? links : undefined))),
    },
    defaults: new Map(byName(({ formDefault }) => formDefault)),
    prepare: new Map(byName(({ prepare }) => prepare)),
    children: new Map(children.flatMap(({ relation }) => (relation ? [[relation.name, relation]] : []))),
  };
}

/** A read form's values. An edit form serves as one too. */
export async function compileReadForm(form: FormContext, root: XmlElement) {
  const cells: ColumnMeta[] = [];
  const related = relatedListsOf(form, root);
  for (const [field, set] of fieldsetsOf(root).flatMap((each) => each.fields.map((one) => [one, each] as const))) {
    const isUnshown = extraControl(form, field) !== undefined || field.attributes.type?.toLowerCase() === 'hidden';
    const cell = isUnshown ? undefined : await cellOf(form, field);
    // An edit form's child rows are among the related lists.
    const isListed =
      root.attributes.type !== 'read' &&
      related.some(({ name, linkFields }) => name === cell?.name && linkFields.length > 0);
    if (cell && !isListed)
      cells.push({
        ...cell,
        opensRecord: undefined,
        toggle: undefined,
        field: undefined,
        ...(isOn(set.attributes.folded) && { folded: true }),
        ...(cell.type === 'references' && { shown: SHOWN_IN_RECORD }),
      });
  }
  const columns = uniqueBy([...cells, ...revealableCells(form)], ({ name }) => name);
  return { columns, query: queryFor(columns), related };
}
