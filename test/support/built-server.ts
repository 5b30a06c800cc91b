import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Plugin } from 'vite';

const root = path.resolve(import.meta.dirname, '../..');
const builtOf = (source: string) => path.join(root, 'dist', path.relative(root, source)).replace(/\.ts$/, '.js');
const changedAt = (file: string) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** What Node loads by itself, with no transform in between. */
export const builtFiles = new RegExp(`^${path.join(root, 'dist').replace(/\W/g, '\\$&')}`);

/**
 * Gives tests the built server in place of its sources, since code that Vitest has transformed is much slower.
 * It stands aside when any source is newer than its build, and for watching or coverage.
 */
export function builtServer(): Plugin | undefined {
  const sources = new Set(
    ['server', 'shared']
      .flatMap((folder) =>
        readdirSync(path.join(root, folder), { recursive: true, encoding: 'utf8' }).map((file) =>
          path.join(root, folder, file),
        ),
      )
      .filter((file) => /(?<!\.test|\.d)\.ts$/.test(file)),
  );
  const isSingleRun = process.argv.includes('run') && !process.argv.some((flag) => flag.startsWith('--coverage'));
  if (!isSingleRun || [...sources].some((source) => changedAt(source) > changedAt(builtOf(source)))) return undefined;
  return {
    name: 'built-server',
    enforce: 'pre',
    resolveId(id, importer = '') {
      const file = path.resolve(path.dirname(importer), id);
      return sources.has(file) && !builtFiles.test(importer) ? builtOf(file) : undefined;
    },
  };
}
