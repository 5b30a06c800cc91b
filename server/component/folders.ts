import { readdirSync, statSync, type Dirent } from 'node:fs';
import path from 'node:path';
import type { Side } from '../config/fof-settings.ts';

export const IMPLICIT_COMPONENT = 'com_db';

export interface ComponentFolders extends Record<Side, string> {
  name: string;
  root: string;
  overrides: string;
}

const isFolder = (folder: string) => statSync(folder, { throwIfNoEntry: false })?.isDirectory() ?? false;

export const isFile = (file: string): boolean => statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;

/** A folder's entries in a fixed order, without hidden ones; none if it does not exist. */
function entriesIn(folder: string, wantsFolders: boolean): string[] {
  const entries = isFolder(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  const leadsToFolder = (entry: Dirent) => !entry.isFile() && isFolder(path.join(folder, entry.name));
  return entries
    .filter((entry) => !entry.name.startsWith('.') && leadsToFolder(entry) === wantsFolders)
    .map(({ name }) => name)
    .toSorted();
}

export const foldersIn = (folder: string): string[] => entriesIn(folder, true);
export const filesIn = (folder: string): string[] => entriesIn(folder, false);

export function filesUnder(folder: string, depth: number): string[] {
  const deeper = depth === 0 ? [] : foldersIn(folder).filter((name) => name !== 'node_modules');
  return [
    ...filesIn(folder).map((name) => path.join(folder, name)),
    ...deeper.flatMap((name) => filesUnder(path.join(folder, name), depth - 1)),
  ];
}

/** Each component of a site. With none, the implicit one, whose files are all overrides. */
export function componentsOf(site: string): ComponentFolders[] {
  const overridesOf = (name: string) => path.join(site, 'overrides', name);
  const names = foldersIn(path.join(site, 'components')).filter((name) => /^com_[\w-]+$/.test(name));
  if (names.length === 0) {
    const root = overridesOf(IMPLICIT_COMPONENT);
    return [{ name: IMPLICIT_COMPONENT, root, backend: root, frontend: path.join(root, 'frontend'), overrides: root }];
  }
  return names.map((name) => {
    const root = path.join(site, 'components', name);
    // A package keeps its sides in backend/ and frontend/; a copy of an installed site, in Joomla's folders.
    const first = (...candidates: string[]) =>
      candidates.map((each) => path.join(root, each)).find(isFolder) ?? path.join(root, candidates[0] ?? '');
    const backend = first('backend', 'admin', `administrator/components/${name}`);
    return {
      name,
      root,
      backend,
      frontend: first('frontend', 'site', `components/${name}`),
      overrides: overridesOf(name),
    };
  });
}
