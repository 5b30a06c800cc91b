import { readdirSync, statSync, type Dirent } from 'node:fs';
import path from 'node:path';

export const isFolder = (folder: string): boolean =>
  statSync(folder, { throwIfNoEntry: false })?.isDirectory() ?? false;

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

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== '' && relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}
