// Settings whose column or table has been renamed or dropped.
import type { LostSettings } from '../../shared/design.ts';
import { NotFoundError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { uniqueBy } from '../common/lists.ts';
import { quoted } from '../common/naming.ts';
import type { Area } from '../component/component.ts';
import type { Piece } from '../config/design-layer.ts';
import { isOn, type XmlElement } from '../config/xml.ts';
import type { Scope } from '../container/container.ts';
import type { ModelDefinition } from '../model/definition.ts';
import { findColumn, findRelation } from '../orm/entity.ts';
import { formatPath, parsePath, parseTemplate, splitOutsideQuotes } from '../orm/paths.ts';
import { columnIn, type Draft } from './draft.ts';
import { subjectAt } from './workshop.ts';

/** Gives a column's new name, or nothing for one that is to be forgotten. */
type Rename = (column: string) => string | undefined;

function inPath(path: string, rename: Rename): string | undefined {
  const [first = '', ...rest] = splitOutsideQuotes(path, '.');
  const name = parsePath(first)[0]?.name ?? '';
  const renamed = first.startsWith('$') ? name : rename(name);
  return renamed === name ? path : renamed && [formatPath(renamed), ...rest].join('.');
}

function inLabel(text: string, rename: Rename): string | undefined {
  const pieces = parseTemplate(text)?.map((piece) =>
    typeof piece === 'string' ? piece : inPath(piece.path, rename)?.replace(/^.*$/s, '{$&}'),
  );
  return pieces ? (pieces.includes(undefined) ? undefined : pieces.join('')) : text && inPath(text, rename);
}

/** A copy in which every mention of one of its model's columns has been through `rename`. Nothing if it is about one that goes. */
function renamed(own: XmlElement, rename: Rename): XmlElement | undefined {
  // Its filters are about another table, and what is wrong with it is shown in its editor.
  if (own.name === 'computed') return own;
  const attributes = { ...own.attributes };
  const apply = (name: string, change: (text: string) => string | undefined) => {
    const text = attributes[name];
    return !text || (attributes[name] = change(text)) !== undefined;
  };
  const asPath = (text: string) => inPath(text, rename);
  const subjects: Record<string, () => boolean> = {
    column: () => apply('name', rename),
    relation: () => apply('localKey', rename),
    filter: () => attributes.type === 'group' || apply('name', asPath),
    by: () => apply('path', asPath),
    field() {
      for (const name of ['after', 'before']) apply(name, asPath);
      apply(
        'showon',
        (text) =>
          text.replace(/(?<=^|\])[^:![\]]+(?=!?:)/g, (name) => rename(name) ?? '\0').replace(/^.*\0.*$/s, '') ||
          undefined,
      );
      return apply('name', asPath);
    },
    form: () =>
      apply('search', (text) =>
        splitOutsideQuotes(text, ',')
          .flatMap((path) => asPath(path.trim()) ?? [])
          .join(', '),
      ),
  };
  const text = own.name === 'option' && attributes.name === 'label' ? inLabel(own.text, rename) : own.text;
  if (subjects[own.name]?.() === false || text === undefined) return undefined;
  const children = own.children.flatMap((child) => renamed(child, rename) ?? []);
  const isEmptied = children.length === 0 && own.children.length > 0 && (own.name === 'rows' || own.name === 'filter');
  return isEmptied ? undefined : { ...own, attributes, children, text };
}

function modelOf({ components }: Area, { component, owner }: Piece): ModelDefinition | undefined {
  const { models, views } = components.get(component) ?? {};
  const [name = '', view] = [owner?.name, owner?.kind === 'view' ? views?.find(owner.name) : undefined];
  const model = view ? view.model : models?.find(name);
  return (view ?? model)?.name === name && model?.entity ? model : undefined;
}

const isGuard = ({ tag, element: { attributes } }: Piece) =>
  tag === 'rows' ||
  (tag === 'column' && Boolean(attributes.hiddenFrom || attributes.readOnlyFor || isOn(attributes.secret)));

export function lostSettingsOf(area: Area, pieces: readonly Piece[]): LostSettings[] {
  const all = pieces.flatMap((piece): LostSettings[] => {
    const [{ component, owner }, model] = [piece, modelOf(area, piece)];
    const { entity } = model ?? {};
    if (!owner) return [];
    if (!model || !entity) {
      const candidates = area.components
        .get(component)
        ?.models.values()
        .flatMap((each) => (each.entity ? each.name : []));
      return [{ component, model: owner.name, isGuard: isGuard(piece), candidates: candidates ?? [] }];
    }
    const [lost, extras] = [
      new Set<string>(),
      [...entity.computed.keys(), ...model.behaviours.flatMap(({ extraFields }) => extraFields ?? [])],
    ];
    renamed(piece.element, (name) => {
      if (!findColumn(entity, name) && !findRelation(entity, name) && !extras.includes(name)) lost.add(name);
      return name;
    });
    return [...lost].map((column) => ({
      component,
      model: model.name,
      column,
      isGuard: isGuard(piece) && (piece.tag === 'rows' || piece.id === column),
      candidates: [...entity.columns.keys()],
    }));
  });
  return uniqueBy(
    all.toSorted((one, other) => Number(other.isGuard) - Number(one.isGuard)),
    ({ component, model, column }) => JSON.stringify([component, model, column]),
  );
}

/** What its new place has already stays, where the two do not say the same thing. */
function move(draft: Draft, piece: Piece, to: Piece | undefined): void {
  draft.set(piece, undefined);
  const there = to && draft.get(to);
  if (to)
    draft.set(
      to,
      there
        ? {
            ...to.element,
            attributes: { ...there.attributes, ...to.element.attributes },
            children: to.element.children.length > 0 ? to.element.children : there.children,
          }
        : to.element,
    );
}

const leadsTo = ({ tag, element: { attributes } }: Piece, model: string) =>
  tag === 'relation' && attributes.foreignModelClass?.split('@')[0] === model;

const withAttributes = (piece: Piece, more: XmlElement['attributes']): Piece => ({
  ...piece,
  element: { ...piece.element, attributes: { ...piece.element.attributes, ...more } },
});

export function editRepoint(draft: Draft, scope: Scope, edit: Input): string {
  const [component, model, column] = [
    edit.at('component').text(),
    edit.at('model').text(),
    edit.at('column').optionalText(),
  ];
  const isThis = (each: LostSettings) => each.component === component && each.model === model && each.column === column;
  if (!lostSettingsOf(scope.area, draft.pieces).some(isThis))
    throw new NotFoundError(`No settings have lost ${quoted(column ?? model)}.`);
  const own = draft.pieces.filter((piece) => piece.component === component);
  const given = edit.at('to');
  const to = given.blank
    ? undefined
    : column === undefined
      ? subjectAt(scope, { component, view: given.text() }).view.model.name
      : columnIn(subjectAt(scope, { component, view: model }), given).name;
  if (column === undefined) {
    for (const piece of own)
      if (piece.owner?.name === model)
        move(draft, piece, to ? { ...piece, owner: { ...piece.owner, name: to } } : undefined);
    for (const piece of draft.pieces.filter((each) => leadsTo(each, model)))
      move(draft, piece, to ? withAttributes(piece, { foreignModelClass: to }) : undefined);
  } else {
    for (const piece of own.filter((each) => modelOf(scope.area, each)?.name === model)) {
      const changed = renamed(piece.element, (name) => (name === column ? to : name));
      move(
        draft,
        piece,
        changed && {
          ...piece,
          id: piece.tag === 'column' ? (changed.attributes.name ?? '') : piece.id,
          element: changed,
        },
      );
    }
    for (const piece of draft.pieces.filter(
      (each) => leadsTo(each, model) && each.element.attributes.foreignKey === column,
    ))
      move(draft, piece, to ? withAttributes(piece, { foreignKey: to }) : undefined);
  }
  const lost = column === undefined ? model : `${model}.${column}`;
  return to === undefined ? `Removed the settings of ${lost}.` : `Re-pointed the settings of ${lost} to ${to}.`;
}
