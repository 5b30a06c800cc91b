import type { BrowseState } from './browseState.ts';

type Change = (current: BrowseState) => Partial<BrowseState>;

export const toggled = (names: string[], name: string): string[] =>
  names.includes(name) ? names.filter((other) => other !== name) : [...names, name];

export const toggleShown =
  (name: string): Change =>
  ({ columns }) => ({ columns: toggled(columns, name) });

export const togglePinned =
  (name: string): Change =>
  ({ pinned }) => ({ pinned: toggled(pinned, name) });

/** Puts a column where another stands, and pins it or not as that one is. */
export const moveColumn =
  (name: string, place: string): Change =>
  ({ columns, pinned }) => ({
    columns: columns.filter((other) => other !== name).toSpliced(columns.indexOf(place), 0, name),
    pinned: pinned.includes(name) === pinned.includes(place) ? pinned : toggled(pinned, name),
  });
