import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { filesIn, isInside } from '../common/files.ts';

/** Finds files by the paths that Joomla sites store: `images/...` of the site, and `media/com_x/...` of a component. */
export class Media {
  readonly #roots: [start: string, folder: string][];

  constructor(site: string, components: { name: string; root: string }[]) {
    const ofComponents = components.map(({ name, root }): [string, string] => [
      `media/${name}/`,
      path.join(root, 'media'),
    ]);
    const [images, media] = [path.join(site, 'images'), path.join(site, 'media')];
    this.#roots = [...ofComponents, ['media/', media], ['images/', images], ['', images]];
  }

  /** Nothing where the path, or a link along it, would lead out of those folders. */
  locate(stored: string): string | undefined {
    const relative = stored.replace(/^\/+/, '');
    if (relative.includes('\0')) return undefined;
    for (const [start, folder] of this.#roots) {
      const file = path.join(folder, relative.slice(start.length));
      if (!`${relative}/`.startsWith(start) || !existsSync(file)) continue;
      const [realFolder, real] = [existsSync(folder) ? realpathSync(folder) : folder, realpathSync(file)];
      if (real === realFolder || isInside(realFolder, real)) return real;
    }
    return undefined;
  }

  filesIn(folder: string): string[] {
    const found = this.locate(folder);
    return found ? filesIn(found) : [];
  }
}
