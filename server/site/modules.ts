import { createRequire } from 'node:module';
import path from 'node:path';
import type { Jiti } from 'jiti';
import { isRecord } from '../../shared/values.ts';
import { messageOf } from '../common/errors.ts';
import { filesIn, isInside } from '../common/files.ts';
import type { ModuleLoader } from '../component/class-files.ts';
import { FileError } from '../config/diagnostics.ts';

const scriptFile = /^([^.]+)\.m?[jt]s$/;

/** Loads a site's `.ts` and `.js` files with no build step. */
export class Modules implements ModuleLoader {
  #jiti: Promise<Jiti> | undefined;

  /** The file's default export, or the one named after the file. */
  async load(file: string): Promise<unknown> {
    const jiti = await (this.#jiti ??= this.#start());
    try {
      const exports: unknown = await jiti.import(file);
      const name = path.basename(file).split('.')[0] ?? '';
      return isRecord(exports) && !Object.hasOwn(exports, 'default') && name in exports
        ? exports[name]
        : await jiti.import(file, { default: true });
    } catch (error) {
      const where = `${messageOf(error)}\n${error instanceof Error ? error.stack : ''}`.split(`${file}:`)[1];
      const [, line, column] = /^(\d+):(\d+)/.exec(where ?? '') ?? [];
      const at = { file, ...(line && { line: Number(line), column: Number(column) }) };
      throw new FileError(at, `This file cannot be loaded: ${messageOf(error).split('\n')[0]?.trim()}`);
    }
  }

  /** Makes the next load of a site read its files again. Those of its packages stay. */
  static forget(site: string): void {
    const { cache } = createRequire(import.meta.url);
    for (const file of Object.keys(cache))
      if (isInside(site, file) && !file.includes('node_modules', site.length)) delete cache[file];
  }

  async loadFolder(
    folder: string,
    onError: (error: FileError) => void,
  ): Promise<Map<string, { file: string; value: unknown }>> {
    const loaded = new Map<string, { file: string; value: unknown }>();
    for (const entry of filesIn(folder)) {
      const [name, file] = [scriptFile.exec(entry)?.[1], path.join(folder, entry)];
      try {
        if (name) loaded.set(name, { file, value: await this.load(file) });
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        onError(error);
      }
    }
    return loaded;
  }

  // Their `import ... from 'backdesk'` gets this very copy, so that their classes extend ours wherever the site lies.
  async #start(): Promise<Jiti> {
    const [{ createJiti }, backdesk] = await Promise.all([import('jiti'), import('./public-api.ts')]);
    return createJiti(import.meta.url, {
      virtualModules: { backdesk },
      fsCache: false,
      interopDefault: false,
      sourceMaps: true,
    });
  }
}
