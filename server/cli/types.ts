import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { declarationsOf } from '../devtools/type-declarations.ts';
import { messageOf, SetupError } from '../common/errors.ts';
import { siteCommand, withSite, type SiteFlags } from './site-flags.ts';

const FILE_NAME = 'backdesk-types.d.ts';

export function typesCommand(program: Command): void {
  siteCommand(program, 'types', 'write TypeScript types of every view, for getData', 'backdesk types --db shop.sqlite')
    .option('--out <file>', `where to write them; - is standard output (default: ${FILE_NAME} in the site)`)
    .action((flags: SiteFlags & { out?: string }) =>
      withSite(flags, async ({ backend, settings }) => {
        const text = declarationsOf(backend);
        if (flags.out === '-') return void process.stdout.write(text);
        const file = path.resolve(flags.out ?? path.join(settings.site, FILE_NAME));
        try {
          mkdirSync(path.dirname(file), { recursive: true });
          writeFileSync(file, text);
        } catch (error) {
          throw new SetupError(`Cannot write the types: ${messageOf(error)}.`);
        }
        console.log(`Wrote ${file}`);
      }),
    );
}
