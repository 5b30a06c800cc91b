// A column's own settings, which hold on every screen that shows it.
import type { Wording } from '../forms/wording.ts';
import { listTypes, type FieldDesign, type FieldSettings } from '../../shared/design.ts';
import { parseShowOn } from '../../shared/show-on.ts';
import { colorNames, textOf, type ValueKind } from '../../shared/values.ts';
import { messageOf, ValidationError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { groupBy } from '../common/lists.ts';
import { quoted, suggest } from '../common/naming.ts';
import { Diagnostics } from '../config/diagnostics.ts';
import { childOf, childrenOf, descendantsOf, element, isOn, type XmlElement } from '../config/xml.ts';
import { formContextOf } from '../controller/form-contexts.ts';
import { isDated, isNumeric, wireKind, type Column } from '../database/schema.ts';
import { typedValue } from '../forms/column-controls.ts';
import { columnAt, withColumnField } from '../forms/column-fields.ts';
import { isBookkeeping } from '../forms/scaffold.ts';
import { columnLabel, labelOf, useOf } from '../forms/subjects.ts';
import { needsValue } from '../model/filling.ts';
import { meaningOf, relationOfColumn } from '../orm/entity.ts';
import { formatPath } from '../orm/paths.ts';
import { changeColumn, columnIn, lineIn, modelInFiles, setAttribute, type Draft } from './draft.ts';
import { formWith } from './forms.ts';
import { linkOf } from './links.ts';
import type { Subject } from './workshop.ts';

const MOST_OPTIONS = 500;

/** None of these runs anything, or names a file or a class. */
const typesByKind: Partial<Record<ValueKind, string[]>> = {
  text: ['Text', 'TextArea', ...listTypes, 'Email', 'Url', 'Tel', 'Color', 'Tag', 'Editor', 'Json', 'Media', 'File'],
  integer: ['Number', 'List', 'Radio', 'Boolean'],
  decimal: ['Number'],
  float: ['Number'],
  enum: ['List', 'Radio'],
  boolean: ['List', 'Radio'],
};

const typesOf = ({ entity }: Subject, column: Column) =>
  relationOfColumn(entity, column) ? [] : (typesByKind[column.type.kind] ?? []);

/** By column: its `<field>` in each of the view's forms, before what the column itself says. */
function fieldsInForms(subject: Subject): Map<Column | undefined, XmlElement[]> {
  const forms = (['edit', 'browse', 'read'] as const).flatMap((kind) => formWith(subject, kind, 'design') ?? []);
  const fields = forms.flatMap(descendantsOf).filter(({ name }) => name === 'field');
  return groupBy(fields, ({ attributes }) => columnAt(subject.entity, attributes.name ?? '')?.column);
}

function settingsOf(subject: Subject, column: Column, inForms: XmlElement[]): FieldSettings {
  const { entity, controller } = subject;
  const { field: own } = meaningOf(entity, column);
  const attributes: XmlElement['attributes'] = Object.assign(
    {},
    ...inForms.toReversed().map((each) => each.attributes),
    own?.attributes,
  );
  const { wording } = controller.container;
  const written = [own, ...inForms].map((each) => childrenOf(each, 'option')).find(({ length }) => length > 0) ?? [];
  const options = written.map(({ attributes: { value, color }, text }) => ({
    value: value ?? text,
    label: wording.text(text || (value ?? '')),
    color: colorNames.find((each) => each === color),
  }));
  const text = (name: string) => attributes[name] ?? '';
  return {
    label: wording.optional(attributes.label) ?? '',
    description: wording.optional(attributes.description) ?? '',
    type:
      typesOf(subject, column).find(
        (each) => each.toLowerCase() === text('type').toLowerCase().replace('generic', ''),
      ) ?? '',
    format: isDated(column.type) ? text('format') : '',
    decimals: text('decimals'),
    currency: text('currency_symbol'),
    options: options.length > 0 ? options : (column.type.choices ?? []).map((value) => ({ value, label: value })),
    default: text('default'),
    min: text('min'),
    max: text('max'),
    maxlength: text('maxlength'),
    showon: text('showon'),
    required: isOn(attributes.required),
    readonly: isOn(attributes.readonly),
    hidden: isOn(attributes.remove),
    secret: entity.secrets.has(column.name),
  };
}

export function fieldsOfSubject(subject: Subject): FieldDesign[] {
  const { entity, controller, component, view } = subject;
  const [form, inForms] = [
    { ...formContextOf(controller, 'some'), diagnostics: new Diagnostics() },
    fieldsInForms(subject),
  ];
  const { columns: written } = component.xml.all.model((name) => component.models.find(name) === view.model);
  return [...entity.columns.values()]
    .filter((column) => !isBookkeeping(entity, column))
    .map((column) => {
      const [first] = inForms.get(column) ?? [];
      const dressed = first && withColumnField(entity, first);
      const [use, relation] = [dressed && useOf(form, dressed), relationOfColumn(entity, column)];
      const others = [...entity.aliases].flatMap(([alias, name]) => (name === column.name ? formatPath(alias) : []));
      return {
        name: column.name,
        paths: [
          column.name,
          formatPath(column.name),
          ...others,
          ...(relation ? [formatPath(relation.name), `${formatPath(relation.name)}.$ref`] : []),
        ],
        title: use
          ? labelOf(use)
          : (form.wording.optional(meaningOf(entity, column).field?.attributes.label) ?? columnLabel(entity, column)),
        kind: wireKind(column.type),
        isKey: entity.key.includes(column),
        types: typesOf(subject, column),
        settings: settingsOf(subject, column, inForms.get(column) ?? []),
        link: relation && linkOf(subject, relation),
        isRejected: !relation && !isOn(written.get(column.name)?.attributes.relation, true),
      };
    });
}

function settingsIn(given: Input, before: FieldSettings): FieldSettings {
  const read = (name: string, was: unknown): unknown => {
    const input = given.at(name);
    if (!input.given) return was;
    if (name !== 'options') return typeof was === 'boolean' ? input.boolean() : lineIn(input);
    return input.list().map((option) => ({
      value: lineIn(option.at('value')),
      label: lineIn(option.at('label')),
      color: option.at('color').blank ? undefined : option.at('color').oneOf(colorNames),
    }));
  };
  given.allowing(Object.keys(before));
  return { ...before, ...Object.fromEntries(Object.entries(before).map(([name, was]) => [name, read(name, was)])) };
}

function problemOfShowOn({ entity }: Subject, column: Column, text: string): string | undefined {
  try {
    const wrong = parseShowOn(text).find(({ field }) => field === column.name || !entity.columns.has(field));
    return wrong && `There is no other field ${quoted(wrong.field)}.${suggest(wrong.field, entity.columns.keys())}`;
  } catch (error) {
    return messageOf(error);
  }
}

function problemsIn(
  subject: Subject,
  column: Column,
  settings: FieldSettings,
): Partial<Record<keyof FieldSettings, string | false>> {
  const { entity, controller } = subject;
  const { type, options, min, max, hidden, readonly } = settings;
  const typed = (text: string) => {
    const value = typedValue(controller.container.internals.reader.database.dialect, column, text);
    return value === undefined || (column.type.length ?? Infinity) < text.length ? undefined : value;
  };
  const isList = listTypes.includes(type);
  const misfit = options.find(
    ({ value }) => typed(value) === undefined || (type === 'Checkboxes' && value.includes(',')),
  );
  const isNow = isDated(column.type) && settings.default.toLowerCase() === 'now';
  const bound = (text: string) =>
    text !== '' && !(isNumeric(column.type) && /^-?\d+(\.\d+)?$/.test(text)) && 'Enter a number.';
  const isNeeded =
    settings.default === '' && needsValue(entity, column) && !subject.view.model.options.lax && !column.autoIncrement;
  const unfilled = isNeeded && 'A new record needs a value here. Give the field a default first.';
  return {
    type: type !== '' && !typesOf(subject, column).includes(type) && 'This widget does not suit the column.',
    options:
      isList &&
      (options.length === 0 || options.length > MOST_OPTIONS
        ? `Give 1 to ${MOST_OPTIONS} choices.`
        : misfit
          ? `The column cannot hold ${quoted(misfit.value)}.`
          : new Set(options.map(({ value }) => textOf(typed(value)))).size < options.length &&
            'Two choices have the same value.'),
    default:
      settings.default !== '' &&
      !isNow &&
      typed(settings.default) === undefined &&
      `The column cannot hold ${quoted(settings.default)}.`,
    format:
      settings.format !== '' &&
      !(isDated(column.type) && /^[^[\]]*%[^[\]]*$/.test(settings.format)) &&
      'Enter a pattern such as %d.%m.%Y.',
    decimals: !/^(|\d|1\d)$/.test(settings.decimals) && 'Enter a number from 0 to 19.',
    min: bound(min),
    max: bound(max) || (min !== '' && max !== '' && Number(max) < Number(min) && `Enter ${min} or more.`),
    maxlength: !/^(|[1-9]\d{0,8})$/.test(settings.maxlength) && 'Enter a whole number.',
    showon: settings.showon !== '' && problemOfShowOn(subject, column, settings.showon),
    hidden: hidden && unfilled,
    readonly: readonly && unfilled,
    secret:
      settings.secret && entity.key.includes(column) && "This is part of the key, which is every record's address.",
  };
}

function attributesOf(wording: Wording, settings: FieldSettings): Record<string, string> {
  const { label, description, format, decimals, currency, min, max, maxlength, showon } = settings;
  const flag = (isSet: boolean) => (isSet ? '1' : '');
  return {
    label: wording.literal(label),
    description: wording.literal(description),
    // A format is only read by the type that it belongs to.
    type: settings.type || (format ? 'Calendar' : decimals || currency ? 'Number' : ''),
    format,
    format_number: flag(decimals !== ''),
    decimals,
    currency_symbol: currency,
    default: settings.default,
    validate: min || max ? 'number' : '',
    min,
    max,
    maxlength,
    showon,
    required: flag(settings.required),
    readonly: flag(settings.readonly),
    remove: flag(settings.hidden),
  };
}

export function editField(draft: Draft, subject: Subject, edit: Input): string {
  const column = columnIn(subject, edit.at('column'));
  const inForms = fieldsInForms(subject).get(column) ?? [];
  const before = settingsOf(subject, column, inForms);
  const wanted = settingsIn(edit.at('settings'), before);
  const known = problemsIn(subject, column, before);
  const problems = Object.entries(problemsIn(subject, column, wanted)).flatMap(([name, problem]) =>
    problem && problem !== Reflect.get(known, name) ? [[name, problem] as const] : [],
  );
  if (problems.length > 0) throw new ValidationError(Object.fromEntries(problems));

  const { wording } = subject.controller.container;
  const [had, inFiles] = [attributesOf(wording, before), modelInFiles(subject).fields.get(column.name)];
  const isList = listTypes.includes(wanted.type);
  const setsOptions =
    isList && (wanted.type !== before.type || JSON.stringify(wanted.options) !== JSON.stringify(before.options));
  changeColumn(draft, subject, column.name, (piece) => {
    const field = childOf(piece, 'field') ?? element('field', {});
    for (const [name, value] of Object.entries(attributesOf(wording, wanted)).filter(
      ([each, text]) => text !== had[each],
    )) {
      const ofForms = inForms.some(({ attributes }) => attributes[name]) ? '\0' : undefined;
      setAttribute(field, name, value, inFiles?.attributes[name] ?? ofForms);
    }
    if (setsOptions) {
      field.attributes.type = wanted.type;
      field.children = wanted.options.map(({ value, label, color }) =>
        element('option', { value, color }, [], wording.literal(label || value)),
      );
    } else if (!isList) field.children = [];
    piece.children = [field];
    if (wanted.secret === before.secret) return;
    if (piece.attributes.secret === undefined) piece.attributes.secret = String(Number(wanted.secret));
    else delete piece.attributes.secret;
  });
  return `Changed the field ${column.name} of ${subject.entity.name}.`;
}
