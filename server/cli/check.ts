import type { Command } from 'commander';
import { phraseProblems } from '../site/phrases.ts';
import { areasOf, inspectSite } from '../site/site.ts';
import { formatDiagnostic } from '../config/diagnostics.ts';
import { buildParts } from '../parts/build-parts.ts';
import { siteCommand, siteOptionsIn, type SiteFlags } from './site-flags.ts';

export function checkCommand(program: Command): void {
  siteCommand(
    program,
    'check',
    'check all XML and classes against the database, and compile the .tsx files',
    'backdesk check --site my-site --db shop.sqlite',
  )
    .option('--json', 'print the findings as JSON')
    .action(async (flags: SiteFlags & { json?: boolean }) => {
      const site = await inspectSite(siteOptionsIn(flags));
      await site.close();
      const found = [...site.diagnostics.all, ...site.diagnostics.notes, ...phraseProblems(site.settings.site)];
      for (const area of areasOf(site)) found.push(...(await buildParts(site, area)).problems);
      const errors = found.filter(({ severity }) => severity === 'error').length;
      const summary = `${errors} error${errors === 1 ? '' : 's'}, ${found.length - errors} warning${found.length - errors === 1 ? '' : 's'}`;
      console.log(
        flags.json
          ? JSON.stringify({ diagnostics: found }, undefined, 2)
          : [...found.map(formatDiagnostic), summary].join('\n'),
      );
      if (errors > 0) process.exitCode = 1;
    });
}
