// The sections, tabs and order of an edit form or a record page.
import type { Wording } from '../forms/wording.ts';
import type { LayoutDesign, SectionDesign } from '../../shared/design.ts';
import { ValidationError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { uniqueBy } from '../common/lists.ts';
import { humanise, quoted } from '../common/naming.ts';
import { Diagnostics } from '../config/diagnostics.ts';
import { element, type XmlElement } from '../config/xml.ts';
import { formContextOf } from '../controller/form-contexts.ts';
import { columnAt, withColumnField } from '../forms/column-fields.ts';
import { fieldsetsOf, sectionOf } from '../forms/fieldsets.ts';
import { fieldOf, isBookkeeping } from '../forms/scaffold.ts';
import { columnLabel, labelOf, useOf } from '../forms/subjects.ts';
import { slugOf } from '../model/checks.ts';
import { fofStampsOf, needsValue } from '../model/filling.ts';
import { meaningOf } from '../orm/entity.ts';
import { lineIn, type Draft } from './draft.ts';
import { changeForm, differing, formWith, movesOf } from './forms.ts';
import type { Subject } from './workshop.ts';

type Screen = 'edit' | 'read';

const widths = ['full', 'half'] as const;

const fieldsIn = (form: XmlElement | undefined) => (form ? fieldsetsOf(form).flatMap(({ fields }) => fields) : []);

function sectionsIn({ controller }: Subject, form: XmlElement): SectionDesign[] {
  const sets = fieldsetsOf(form);
  const firsts = uniqueBy(fieldsIn(form), ({ attributes }) => attributes.name);
  return sets.map((set) => {
    const {
      label = '',
      tab = '',
      half = false,
      folded = false,
    } = sectionOf(controller.container.wording, form, sets, set);
    const fields = set.fields.flatMap((field) => {
      const { name, width } = field.attributes;
      return name && firsts.includes(field) ? [{ name, width: widths.find((each) => each === width) }] : [];
    });
    return { name: set.name, label, tab, half, folded, fields };
  });
}

/** Those of its files, and one for each column that these lack. */
function possibleFields(subject: Subject, screen: Screen): XmlElement[] {
  const { entity } = subject;
  const written = fieldsIn(formWith(subject, screen, 'files')).filter(({ attributes }) => attributes.name);
  const present = new Set(written.map(({ attributes }) => columnAt(entity, attributes.name ?? '')?.column));
  const others = [...entity.columns.values()].filter(
    (column) =>
      !present.has(column) &&
      !isBookkeeping(entity, column) &&
      !entity.secrets.has(column.name) &&
      (screen === 'read' || !fofStampsOf(entity).includes(column)),
  );
  return uniqueBy(
    [...written, ...others.map((column) => fieldOf(entity, column))],
    ({ attributes }) => attributes.name,
  );
}

export function layoutOf(subject: Subject, screen: Screen): LayoutDesign | undefined {
  const { entity, controller } = subject;
  const [form, context] = [
    formWith(subject, screen, 'design'),
    { ...formContextOf(controller, 'some'), diagnostics: new Diagnostics() },
  ];
  const titles = possibleFields(subject, screen).map((field) => {
    const { name = '', label } = field.attributes;
    const [use, own] = [useOf(context, withColumnField(entity, field) ?? field), columnAt(entity, name)];
    return {
      name,
      title: use
        ? labelOf(use)
        : own
          ? columnLabel(own.entity, own.column)
          : (context.wording.optional(label) ?? humanise(name)),
    };
  });
  const isKnown = ({ name }: { name: string }) => titles.some((each) => each.name === name);
  const sections =
    form && sectionsIn(subject, form).map((section) => ({ ...section, fields: section.fields.filter(isKnown) }));
  return sections && { titles, sections: sections.filter(({ fields }) => fields.length > 0) };
}

function wantedSections(input: Input, present: SectionDesign[]): SectionDesign[] {
  const taken = new Set(present.map(({ name }) => name));
  const freeName = (title: string, number = 1): string => {
    const name = `${slugOf(title) || 'section'}${number > 1 ? `-${number}` : ''}`;
    return taken.has(name) ? freeName(title, number + 1) : (taken.add(name), name);
  };
  const sections = input.list().filter((section) => section.at('fields').list().length > 0);
  return sections.map((section) => {
    const [name, label, tab] = ['name', 'label', 'tab'].map((key) => lineIn(section.at(key)));
    const flag = (key: string) => section.at(key).given && section.at(key).boolean();
    const isOld =
      present.some((each) => each.name === name) &&
      !(name === '' && (label || tab || flag('half') || flag('folded') || section !== sections[0]));
    return {
      name: isOld ? (name ?? '') : freeName(label || tab || ''),
      label: label ?? '',
      tab: tab ?? '',
      half: flag('half'),
      folded: flag('folded'),
      fields: section
        .at('fields')
        .list()
        .map((field) => ({
          name: field.at('name').text(),
          width: field.at('width').blank ? undefined : field.at('width').oneOf(widths),
        })),
    };
  });
}

const attributesOf = (wording: Wording, { label = '', tab = '', half, folded }: Partial<SectionDesign> = {}) => ({
  label: wording.literal(label),
  tab: wording.literal(tab),
  width: half ? 'half' : 'full',
  folded: folded ? '1' : '0',
});

function assertMayLeaveOut({ entity, view }: Subject, field: XmlElement): void {
  const { column, entity: owner } = columnAt(entity, field.attributes.name ?? '') ?? {};
  const isAnswered =
    !column || owner !== entity || view.model.options.lax || !needsValue(entity, column) || column.autoIncrement;
  if (!isAnswered)
    throw new ValidationError(
      `A new record needs a value for ${meaningOf(entity, column).label ?? column.name}. To take it off the form, give it a default and hide it.`,
    );
}

export function editLayout(draft: Draft, subject: Subject, edit: Input): string {
  const screen = edit.at('screen').oneOf(['edit', 'read']);
  const below = formWith(subject, screen, 'files');
  if (!below) throw new ValidationError(`${subject.view.name} has no such form.`);
  const [present, { wording }] = [sectionsIn(subject, below), subject.controller.container];
  const [wanted, possible] = [wantedSections(edit.at('sections'), present), possibleFields(subject, screen)];
  const names = wanted.flatMap(({ fields }) => fields.map(({ name }) => name));
  const odd = names.find(
    (name, index) => names.indexOf(name) < index || !possible.some(({ attributes }) => attributes.name === name),
  );
  if (odd !== undefined || uniqueBy(wanted, ({ name }) => name).length < wanted.length)
    throw edit.at('sections').problem(`Name each section and each of the form's fields once, unlike ${quoted(odd)}.`);

  const presentFields = new Map(present.flatMap(({ fields }) => fields.map((field) => [field.name, field])));
  const namesOf = (list: { name: string }[]) => list.map(({ name }) => name).filter(Boolean);
  const moves = movesOf(namesOf(present), namesOf(wanted));
  const changes = wanted.flatMap((section, index) => {
    const was = present.find(({ name }) => name === section.name);
    const fieldMoves = movesOf(namesOf(was?.fields ?? []), namesOf(section.fields));
    const fields = section.fields.map(({ name, width = '' }) => {
      const old = presentFields.get(name);
      const own = old ? { name } : possible.find(({ attributes }) => attributes.name === name)?.attributes;
      return element('field', {
        ...own,
        ...differing({ width: old?.width ?? '' }, { width }),
        ...fieldMoves.get(name),
      });
    });
    const move = moves.get(section.name);
    const place = move && (move.before === undefined && was ? { after: wanted[index - 1]?.name } : move);
    const [had, has] = [attributesOf(wording, was), attributesOf(wording, section)];
    const own = differing(had, has);
    // A pane of FOF's has its label as its tab's title, so the one cannot change without the other being said.
    const attributes = {
      name: section.name,
      ...own,
      ...(was?.tab && (own.tab ?? own.label) !== undefined && { label: has.label, tab: has.tab }),
      ...place,
    };
    const moved = fields.filter((field) => fieldMoves.has(field.attributes.name ?? ''));
    const resized = fields.filter((field) => !moved.includes(field) && field.attributes.width !== undefined);
    return [
      ...(Object.keys(attributes).length + moved.length > 1 ? [element('fieldset', attributes, moved)] : []),
      ...resized,
    ];
  });
  const left = possible.filter(({ attributes: { name = '' } }) => presentFields.has(name) && !names.includes(name));
  for (const field of screen === 'edit' ? left : []) assertMayLeaveOut(subject, field);
  changeForm(draft, subject, screen, (form) => {
    form.children = [
      ...changes,
      ...left.map(({ attributes }) => element('field', { name: attributes.name, remove: '1' })),
    ];
  });
  return `Arranged the ${screen === 'edit' ? 'form' : 'record page'} of ${subject.view.name}.`;
}
