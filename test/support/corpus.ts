import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

export const corpus = process.env.CORPUS_DIR ?? '';

/** An application's dump and its seed, without what only psql understands. */
export function appScript(name: string): string {
  const files = ['pg', 'mysql', 'seed']
    .map((kind) => path.join(corpus, 'apps', `${name}.${kind}.sql`))
    .filter(existsSync);
  return files
    .map((file) => readFileSync(file, 'utf8').replace(/^(\\\w.*|SELECT pg_catalog.set_config.*|\/\*M!999999.*)$/gm, ''))
    .join('\n');
}
