import path from 'node:path';
import { isRecord } from '../../shared/values.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import type { ModuleLoader } from './class-files.ts';
import type { LoadedPackage } from './load-area.ts';

/** A component's own plugins/ folder, and under it those that its install queued and that are switched on. */
export function pluginFolders({ folders, installed }: LoadedPackage): string[] {
  const queued = (installed?.extras ?? []).filter(({ kind, enabled }) => kind === 'plugin' && enabled);
  return ['', ...queued.map(({ name }) => name)].map((name) => path.join(folders.root, 'plugins', name));
}

export async function loadPlugins(
  folders: string[],
  modules: ModuleLoader,
  diagnostics: Diagnostics,
): Promise<object[]> {
  const plugins: object[] = [];
  for (const folder of folders) {
    const loaded = await modules.loadFolder(folder, ({ diagnostic }) =>
      diagnostics.stop(diagnostic, diagnostic.message),
    );
    for (const { file, value } of loaded.values()) {
      const plugin: unknown = typeof value === 'function' ? Reflect.construct(value, []) : value;
      if (isRecord(plugin)) plugins.push(plugin);
      else diagnostics.stop({ file }, 'A plugin exports an object, or a class, with a method for each event.');
    }
  }
  return plugins;
}
