import { uniqueBy } from '../common/lists.ts';
import { suggest, type NameIndex } from '../common/naming.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import { childrenOf, isOn, type XmlElement } from '../config/xml.ts';
import type { ViewDefinition } from '../controller/controller.ts';

/** A view in the navigation. */
export interface Placed {
  view: ViewDefinition;
  folder?: string;
  isTucked: boolean;
  isListed: boolean;
}

export interface Navigation {
  /** In order, those that are not listed included. */
  views: Placed[];
  /** The folders that come first, in this order. */
  folders: string[];
}

export const usualPlace = (view: ViewDefinition): Placed => ({
  view,
  folder: view.place.folder,
  isTucked: view.place.isTucked === true,
  isListed: view.listed,
});

/** The views that `<navigation>` names come first, where it has them. The others follow in their usual places. */
export function navigationOf(
  views: NameIndex<ViewDefinition>,
  written: XmlElement | undefined,
  diagnostics: Diagnostics,
): Navigation {
  const entries = (written?.children ?? []).flatMap((child): [XmlElement, string?][] =>
    child.name === 'folder' ? child.children.map((entry) => [entry, child.attributes.name]) : [[child]],
  );
  const named = entries.flatMap(([{ attributes, at }, folder]): Placed[] => {
    const { name = '', hidden, tucked } = attributes;
    const view = views.find(name);
    if (!view) diagnostics.warn(at, `There is no view "${name}" for the navigation.${suggest(name, views.names())}`);
    const isListed = view?.served === true && view.model.entity !== undefined && !isOn(hidden);
    return view ? [{ view, folder, isTucked: isOn(tucked), isListed }] : [];
  });
  return {
    views: uniqueBy([...named, ...views.values().map(usualPlace)], ({ view }) => view),
    folders: childrenOf(written, 'folder').flatMap(({ attributes }) => attributes.name ?? []),
  };
}
