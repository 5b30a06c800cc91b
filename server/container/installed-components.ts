import path from 'node:path';
import type { ComponentsReply } from '../../shared/components.ts';
import { textOfManifest } from '../component/manifest.ts';
import { titleOf } from '../screens/titles.ts';
import type { Scope } from './container.ts';
import { componentTitle } from './navigation.ts';

/** What is installed, with all that is wrong with its files. */
export function inventoryOf(scope: Scope): ComponentsReply {
  const all = [...scope.area.components.values()];
  const components = all.map(({ name, manifest, installed, views, options, diagnostics }) => {
    const { wording } = scope.container(name);
    const text = (key: string) => wording.optional(manifest && textOfManifest(manifest, key));
    const served = views.values().filter((view) => view.served);
    return {
      name,
      title: componentTitle(scope, name),
      version: manifest?.version,
      author: text('author'),
      description: text('description'),
      views: served.map((view) => ({
        name: view.name,
        title: titleOf(view, wording),
        table: view.model.entity?.table.id,
      })),
      needs: Object.keys(installed?.needs ?? {}),
      neededBy: all.filter((other) => other.installed?.needs[name] !== undefined).map((other) => other.name),
      extras: (installed?.extras ?? []).map(({ kind, name: extra, enabled }) => ({ kind, name: extra, enabled })),
      hasOptions: options !== undefined,
      diagnostics: [...diagnostics.all, ...diagnostics.notes].map((each) => ({
        ...each,
        file: each.file && path.relative(scope.site.settings.site, each.file),
      })),
    };
  });
  return { components };
}
