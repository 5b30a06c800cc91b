import path from 'node:path';
import { foldersIn, isFolder } from '../common/files.ts';
import type { Side } from '../config/fof-settings.ts';

export const IMPLICIT_COMPONENT = 'com_db';

export interface ComponentFolders extends Record<Side, string> {
  name: string;
  root: string;
  overrides: string;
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
