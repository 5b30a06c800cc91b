import path from 'node:path';
import { foldersIn } from '../common/files.ts';
import { NameIndex } from '../common/naming.ts';
import type { Diagnostics, FileError } from '../config/diagnostics.ts';
import type { Side } from '../config/fof-settings.ts';
import type { ComponentFolders } from './folders.ts';

type AnyClass = abstract new (...args: never[]) => unknown;
type Loaded = { file: string; value: unknown };

export interface ModuleLoader {
  /** What each script of a folder exports, by its name without the ending. */
  loadFolder(folder: string, onError: (error: FileError) => void): Promise<Map<string, Loaded>>;
}

const classFolders = [
  'Model',
  'Model/Behaviour',
  'Controller',
  'Dispatcher',
  'Toolbar',
  'Factory',
  'Form/Field',
  'Form/Header',
  'OptionSource',
];

export function extendsClass<Base extends AnyClass>(value: unknown, base: Base): value is Base {
  return typeof value === 'function' && (value === base || value.prototype instanceof base);
}

/** A component's own classes, by side and folder. */
export class ClassFiles {
  readonly #folders = new Map<string, NameIndex<Loaded>>();
  readonly #viewFolders = { backend: new NameIndex<string>(), frontend: new NameIndex<string>() };
  readonly #diagnostics: Diagnostics;

  private constructor(diagnostics: Diagnostics) {
    this.#diagnostics = diagnostics;
  }

  static async load(folders: ComponentFolders, modules: ModuleLoader, diagnostics: Diagnostics): Promise<ClassFiles> {
    const files = new ClassFiles(diagnostics);
    for (const side of ['backend', 'frontend'] as const) {
      const views = foldersIn(path.join(folders[side], 'View'));
      for (const folder of [...classFolders, ...views.map((view) => `View/${view}`)]) {
        const index = new NameIndex<Loaded>();
        // A class may hold rules, so the site does not start without it.
        const loaded = await modules.loadFolder(path.join(folders[side], folder), ({ diagnostic }) =>
          diagnostics.stop(diagnostic, diagnostic.message),
        );
        for (const [name, each] of loaded) index.add(name, each);
        files.#folders.set(`${side}/${folder}`, index);
        if (loaded.size > 0 && folder.startsWith('View/'))
          files.#viewFolders[side].add(folder.slice('View/'.length), folder);
      }
    }
    return files;
  }

  names(sides: Side[], folder: string): string[] {
    return [...new Set(sides.flatMap((side) => this.#folders.get(`${side}/${folder}`)?.names() ?? []))];
  }

  /** The class of this name, in any letter case or number, from the first side that has it. */
  find<Base extends AnyClass>(sides: Side[], folder: string, name: string, base: Base): Base | undefined {
    const loaded = this.#first(sides, folder, name);
    if (!loaded) return undefined;
    if (extendsClass(loaded.value, base)) return loaded.value;
    this.#diagnostics.stop({ file: loaded.file }, `This file must export a class that extends ${base.name}.`);
    return undefined;
  }

  all<Base extends AnyClass>(sides: Side[], folder: string, base: Base): [string, Base][] {
    return this.names(sides, folder).flatMap((name): [string, Base][] => {
      const found = this.find(sides, folder, name, base);
      return found ? [[name, found]] : [];
    });
  }

  /** What a folder's files export, where that is not a class of ours. */
  exported<T>(sides: Side[], folder: string, fits: (value: unknown) => value is T): Record<string, T> {
    const entries = this.names(sides, folder).flatMap((name) => {
      const { file, value } = this.#first(sides, folder, name) ?? {};
      const instance: unknown =
        typeof value === 'function' && /^class\b/.test(String(value)) ? Reflect.construct(value, []) : value;
      if (!fits(instance))
        this.#diagnostics.stop({ file }, `The default export of this file is not what ${folder}/ holds.`);
      return fits(instance) ? [[name, instance] as const] : [];
    });
    return Object.fromEntries(entries);
  }

  viewFolder(sides: Side[], view: string): string | undefined {
    return sides.map((side) => this.#viewFolders[side].find(view)).find(Boolean);
  }

  #first(sides: Side[], folder: string, name: string): Loaded | undefined {
    return sides.map((side) => this.#folders.get(`${side}/${folder}`)?.find(name)).find(Boolean);
  }
}
