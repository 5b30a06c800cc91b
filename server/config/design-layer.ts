// What the Design screens have set: the top layer of the XML, kept as pieces so that each can be changed, compared and
// taken back by itself.
import type { SourcePosition } from '../../shared/diagnostics.ts';
import { groupBy } from '../common/lists.ts';
import { formatXml } from './xml-writer.ts';
import { element, readXml, type XmlElement } from './xml.ts';

export const pieceTags = [
  'column',
  'computed',
  'rows',
  'rights',
  'relation',
  'option',
  'form',
  'navigation',
  'dashboard',
] as const;

export interface PieceName {
  component: string;
  owner?: { kind: 'model' | 'view'; name: string };
  tag: (typeof pieceTags)[number];
  /** Its `name` or `groups`; for a form, its layout. */
  id: string;
}

/** It is stored as JSON, so its shape only ever grows. */
export interface Piece extends PieceName {
  element: XmlElement;
}

export interface DesignLayer {
  revision: number;
  pieces: readonly Piece[];
}

const PREFIX = 'design:';
const UNLIMITED = { xmlBytes: Infinity, xmlDepth: Infinity };

export const keyOfPiece = ({ component, owner, tag, id }: PieceName): string =>
  JSON.stringify([component, owner?.kind, owner?.name, tag, id]);

/** Whether something was read from the design layer. Such a thing never stops a site. */
export const isDesigned = (at: Partial<SourcePosition> | undefined): boolean => at?.file?.startsWith(PREFIX) ?? false;

/** Where a piece belongs, under the site's `overrides`. */
export const fileOfPiece = ({ component, owner, tag, id }: PieceName): string =>
  tag === 'form' ? `${component}/${owner?.name}/form.${id}.xml` : `${component}/fof.user.xml`;

/** These pieces of one component as the content of a `<common>`. */
export function settingsOf(pieces: readonly Piece[]): XmlElement[] {
  return [...groupBy(pieces, ({ owner }) => owner && `${owner.kind} ${owner.name}`).values()].flatMap((own) => {
    const [owner, elements] = [own[0]?.owner, own.map((piece) => piece.element)];
    const options = elements.filter(({ name }) => name === 'option');
    const children = [
      ...(options.length > 0 ? [element('config', {}, options)] : []),
      ...elements.filter((each) => !options.includes(each)),
    ];
    return owner ? [element(owner.kind, { name: owner.name }, children)] : children;
  });
}

/** Through text, so that each element has a position, and says no more than a file could. */
const asRead = (file: string, root: XmlElement) => readXml(PREFIX + file, formatXml(root), UNLIMITED);

/** A component's part of the layer, as a `<common>`. */
export function designedSettings({ pieces }: DesignLayer, component: string): XmlElement {
  const own = pieces.filter((piece) => piece.component === component && piece.tag !== 'form');
  return asRead(`${component}/fof.user.xml`, element('common', {}, settingsOf(own)));
}

/** A view's merging forms, by layout. */
export function designedForms({ pieces }: DesignLayer, component: string, view: string): Map<string, XmlElement> {
  const own = pieces.filter(
    (piece) => piece.tag === 'form' && piece.owner?.name === view && piece.component === component,
  );
  return new Map(own.map((piece) => [piece.id, asRead(fileOfPiece(piece), piece.element)]));
}
