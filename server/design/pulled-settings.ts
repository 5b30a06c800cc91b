// Pieces of the design layer, each put into a fof.user.xml where it says the same as it did above that file.
import type { Component } from '../component/component.ts';
import type { Piece } from '../config/design-layer.ts';
import { groupsKey } from '../config/fof-settings.ts';
import { childOf, childrenOf, element, isOn, type XmlElement } from '../config/xml.ts';
import { isSameXml } from './draft.ts';

function lastOrNew(parent: XmlElement, isIt: (child: XmlElement) => boolean, blank: XmlElement): XmlElement {
  const known = parent.children.findLast(isIt);
  if (!known) parent.children.push(blank);
  return known ?? blank;
}

/** The wanted element, but that whatever of it the file has already keeps its place and its comments. */
function inPlaceOf(known: XmlElement, wanted: XmlElement): XmlElement {
  const left = new Set(known.children);
  const idOf = ({ name, attributes }: XmlElement) =>
    `${name} ${attributes.value ?? attributes.name ?? attributes.title}`;
  const children = wanted.children.map((child) => {
    const like =
      [...left].find((each) => isSameXml(each, child)) ?? [...left].find((each) => idOf(each) === idOf(child));
    return like && left.delete(like) ? inPlaceOf(like, child) : child;
  });
  return { ...wanted, children, span: known.span };
}

/** `keepsBlanks`: an empty value has a layer below, from which it takes something away. */
function mergeColumn(known: XmlElement, wanted: XmlElement, keepsBlanks: boolean): void {
  const [field, wantedField] = [childOf(known, 'field'), childOf(wanted, 'field')];
  const merge = (into: XmlElement, { attributes }: XmlElement, isKeptBlank: (name: string) => boolean) => {
    for (const [name, value] of Object.entries(attributes)) {
      if (value === '' && !isKeptBlank(name)) delete into.attributes[name];
      else if (value !== undefined) into.attributes[name] = value;
    }
  };
  merge(known, wanted, () => keepsBlanks);
  if (!field || !wantedField) return void known.children.push(...(wantedField ? [wantedField] : []));
  // A type may come from a scaffold, which is below every file.
  merge(field, wantedField, (name) => keepsBlanks || name === 'type');
  if (wantedField.attributes.type !== undefined) field.children = inPlaceOf(field, wantedField).children;
  if (Object.keys(field.attributes).length + field.children.length === 0)
    known.children = known.children.filter((each) => each !== field);
}

function isSameSetting({ tag, id, element: wanted }: Piece, child: XmlElement): boolean {
  if (child.name !== tag) return false;
  return tag === 'rows' || tag === 'rights'
    ? groupsKey(child) === groupsKey(wanted)
    : tag === 'navigation' || child.attributes.name?.trim() === id;
}

/** Gives the file's root, changed. */
export function withPieces(
  root: XmlElement,
  pieces: Piece[],
  { models, views }: Component,
  hasLayerBelow: boolean,
): XmlElement {
  for (const piece of pieces) {
    const { owner, tag, element: wanted } = piece;
    const index = owner?.kind === 'view' ? views : models;
    const isOwner = ({ name, attributes }: XmlElement) =>
      name === owner?.kind && attributes.name !== '*' && index.find(attributes.name ?? '') === index.find(owner.name);
    const parentsIn = (section: XmlElement) => {
      const owners = owner ? section.children.filter(isOwner) : [section];
      return tag === 'option' ? owners.flatMap((each) => childrenOf(each, 'config')) : owners;
    };
    const places = root.children.flatMap((section) =>
      parentsIn(section).flatMap((parent) =>
        parent.children.filter((child) => isSameSetting(piece, child)).map((child) => ({ section, parent, child })),
      ),
    );
    // What one side's section says overrules <common>, so it must follow too.
    const main = places.findLast(({ section }) => section.name === 'common');
    const isVoid = !hasLayerBelow && (isOn(wanted.attributes.remove) || (tag === 'option' && wanted.text === ''));
    for (const place of places) {
      const { parent, child } = place;
      if (tag === 'column') mergeColumn(child, wanted, hasLayerBelow);
      const kept =
        tag === 'column'
          ? Object.keys(child.attributes).length + child.children.length > 1
            ? [child]
            : []
          : place === main && !isVoid
            ? [inPlaceOf(child, wanted)]
            : [];
      parent.children.splice(parent.children.indexOf(child), 1, ...kept);
    }
    if (main ?? isVoid) continue;
    const common = lastOrNew(root, ({ name }) => name === 'common', element('common', {}));
    const own = owner ? lastOrNew(common, isOwner, element(owner.kind, { name: owner.name })) : common;
    const parent = tag === 'option' ? lastOrNew(own, ({ name }) => name === 'config', element('config', {})) : own;
    parent.children.push(structuredClone(wanted));
  }
  return root;
}
