import path from 'node:path';
import { filesIn } from '../common/files.ts';
import type { Side } from '../config/fof-settings.ts';
import type { ComponentFolders } from './folders.ts';

/** The `.tsx` files of these folders by their names. A later folder's replaces an earlier one's. */
export function scriptsIn(...folders: string[]): Map<string, { name: string; file: string }> {
  const found = folders.flatMap((folder) =>
    filesIn(folder).flatMap((file) =>
      /(?<!\.test|\.spec)\.tsx$/.test(file)
        ? [{ name: file.slice(0, -'.tsx'.length), file: path.join(folder, file) }]
        : [],
    ),
  );
  return new Map(found.map((script) => [script.name.toLowerCase(), script]));
}

/** Where a component keeps things of one kind, weakest first. `sides` has the one being served first. */
export function placesOf(folders: ComponentFolders, sides: Side[], inside: string): string[] {
  const overrides = sides[0] === 'frontend' ? path.join(folders.overrides, 'frontend') : folders.overrides;
  return [...sides.toReversed().map((side) => folders[side]), overrides].map((folder) => path.join(folder, inside));
}
