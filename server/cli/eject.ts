import path from 'node:path';
import type { Command } from 'commander';
import { eject } from '../devtools/eject.ts';
import { SetupError } from '../common/errors.ts';
import { siteCommand, withSite, type SiteFlags } from './site-flags.ts';

export function ejectCommand(program: Command): void {
  siteCommand(
    program,
    'eject <screen>',
    'copy a screen into overrides/; its layout is default (the grid), form or item',
    'backdesk eject com_db/orders/default --tsx --db shop.sqlite',
  )
    .option('--tsx', 'copy the React screen rather than its XML')
    .option('--force', 'replace a copy that is there already')
    .action((screen: string, flags: SiteFlags & { tsx?: boolean; force?: boolean }) =>
      withSite(flags, async (site) => {
        const { file, outcome } = eject(site.backend, screen, flags);
        const shown = path.relative(process.cwd(), file);
        if (outcome === 'kept')
          throw new SetupError(`${shown} is there already, and differs. Pass --force to replace it.`);
        console.log(outcome === 'written' ? `Wrote ${shown}` : `${shown} is there already.`);
      }),
    );
}
