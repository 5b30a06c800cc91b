// The design layer as edits to the files under `overrides`.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { SetupError } from '../common/errors.ts';
import { groupBy } from '../common/lists.ts';
import type { Component } from '../component/component.ts';
import { defaultLayouts } from '../component/templates.ts';
import { fileOfPiece, isDesigned, type Piece } from '../config/design-layer.ts';
import { readTextFile } from '../config/text-file.ts';
import { editXml } from '../config/xml-editor.ts';
import { formatXml } from '../config/xml-writer.ts';
import { element, readXml, type XmlElement } from '../config/xml.ts';
import { layOverForm } from '../forms/form-merge.ts';
import { isSameXml } from './draft.ts';
import { lostSettingsOf } from './lost.ts';
import { withPieces } from './pulled-settings.ts';
import type { FileChange } from './store.ts';
import type { DesignedSite } from './workshop.ts';

export const overridesOf = ({ settings }: Pick<DesignedSite, 'settings'>): string =>
  path.join(settings.site, 'overrides');

function changed(
  site: DesignedSite,
  file: string,
  blank: XmlElement,
  change: (root: XmlElement) => XmlElement,
): FileChange {
  const [whole, { limits }] = [path.join(overridesOf(site), file), site.settings];
  if (!existsSync(whole)) return { file, after: formatXml(change(blank)) };
  const before = readTextFile(whole, limits.xmlBytes);
  const root = readXml(whole, before, limits);
  return { file, before, after: editXml(before, root, change(structuredClone(root))) };
}

/**
 * A merging form's elements take effect in turn, so ours could simply follow the file's own. They are folded into those,
 * and these dropped, wherever the form then comes out the same.
 */
function folded(below: XmlElement, own: XmlElement, added: XmlElement): XmlElement {
  const form = {
    ...own,
    attributes: { ...own.attributes, ...added.attributes },
    children: [...own.children, ...added.children],
  };
  const sorted = (each: XmlElement): XmlElement => ({
    ...each,
    attributes: Object.fromEntries(
      Object.entries(each.attributes).toSorted(([one], [other]) => (one < other ? -1 : 1)),
    ),
    children: each.children.map(sorted),
  });
  const wanted = sorted(layOverForm(below, form));
  const tryAs = (children: XmlElement[]) => {
    if (isSameXml(sorted(layOverForm(below, { ...form, children })), wanted)) form.children = children;
  };
  for (const change of added.children) {
    const earlier = form.children
      .slice(0, form.children.indexOf(change))
      .findLast(({ name, attributes }) => name === change.name && attributes.name === change.attributes.name);
    if (!earlier) continue;
    const { after: _after, before: _before, remove: _remove, ...kept } = earlier.attributes;
    const isPlaced = (change.attributes.after ?? change.attributes.before) !== undefined;
    const isKept = (child: XmlElement) =>
      !change.children.some(({ name, attributes }) => name === child.name && attributes.name === child.attributes.name);
    const both = {
      ...earlier,
      attributes: { ...(isPlaced ? kept : earlier.attributes), ...change.attributes },
      children: [...earlier.children.filter(isKept), ...change.children],
      text: change.text,
    };
    tryAs(form.children.flatMap((each) => (each === earlier ? both : each === change ? [] : each)));
    if (form.children.includes(change)) tryAs(form.children.filter((each) => each !== earlier));
  }
  return form;
}

function pullForm(site: DesignedSite, { views }: Component, piece: Piece): FileChange {
  const kind = (['browse', 'edit', 'read'] as const).find((each) => defaultLayouts[each] === piece.id) ?? 'edit';
  const { base, over = [] } = views.find(piece.owner?.name ?? '')?.$formLayers(kind) ?? {};
  const layers = [...(base ? [base] : []), ...over.filter(({ at }) => !isDesigned(at))];
  const top = path.relative(overridesOf(site), layers.at(-1)?.at?.file ?? '.');
  const isOurs = new RegExp(`^${piece.component}/[^/]+/form\\.${piece.id}\\.`).test(top.replaceAll(path.sep, '/'));
  if (!isOurs || !base)
    return changed(site, fileOfPiece(piece), piece.element, (root) =>
      root === piece.element ? root : layOverForm(root, piece.element),
    );
  if (layers.length === 1) return changed(site, top, base, (root) => layOverForm(root, piece.element));
  const below = layers.slice(0, -1).reduce((form, changes) => layOverForm(form, changes));
  return changed(site, top, base, (root) => folded(below, root, piece.element));
}

/** The files that would change, with their text before and after. Nothing is written. */
export function pulledFiles(site: DesignedSite): FileChange[] {
  const { pieces } = site.design;
  const [lost] = lostSettingsOf(site.backend, pieces);
  if (lost)
    throw new SetupError(
      `The settings of ${[lost.model, lost.column].filter(Boolean).join('.')} have lost their subject. Re-point or remove them in Design first.`,
    );
  const files = [...groupBy(pieces, fileOfPiece)].flatMap(([file, own]) => {
    const [first, component] = [own[0], site.backend.components.get(own[0]?.component ?? '')];
    if (!first || !component)
      throw new SetupError(`The design has settings for ${first?.component}, which is not installed.`);
    if (first.tag === 'form') return pullForm(site, component, first);
    const { backend, overrides } = component.folders;
    const hasLayerBelow =
      [backend, overrides].some((folder) => existsSync(path.join(folder, 'fof.xml'))) || backend !== overrides;
    return changed(site, file, element('fof', {}), (root) => withPieces(root, own, component, hasLayerBelow));
  });
  return files.filter(({ before, after }) => before !== after);
}
