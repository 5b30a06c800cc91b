import type { Command } from 'commander';
import { trustedActor } from '../access/actor.ts';
import { differenceOf } from '../design/files.ts';
import { pulledFiles } from '../design/pulling.ts';
import { pullDesign } from '../design/saving.ts';
import { siteCommand, withSite, type SiteFlags } from './site-flags.ts';

const NOTHING = 'The design layer has nothing that the files lack.';

export function designCommand(program: Command): void {
  const design = program
    .command('design')
    .description('move what was designed in the browser into files')
    .addHelpText('after', '\nExample:\n  backdesk design diff --db shop.sqlite');

  siteCommand(
    design,
    'diff',
    'show what pull would change, as a patch',
    'backdesk design diff --db shop.sqlite',
  ).action((flags: SiteFlags) =>
    withSite(flags, async (site) => {
      const files = pulledFiles(site);
      if (files.length === 0) console.error(NOTHING);
      for (const change of files) {
        const file = `overrides/${change.file}`;
        console.log(
          [
            `--- ${change.before === undefined ? '/dev/null' : `a/${file}`}`,
            `+++ b/${file}`,
            ...(await differenceOf(change)),
          ].join('\n'),
        );
      }
    }),
  );

  siteCommand(
    design,
    'pull',
    'merge the design layer into overrides/, and empty it',
    'backdesk design pull --db shop.sqlite',
  )
    .option('--keep', 'leave the layer as it is, for servers that do not have these files yet')
    .action((flags: SiteFlags & { keep?: boolean }) =>
      withSite(flags, async ({ workshop }) => {
        const files = await pullDesign(workshop, { ...trustedActor, address: 'terminal' }, flags.keep === true);
        console.log(files.map(({ file }) => `Wrote overrides/${file}`).join('\n') || NOTHING);
      }),
    );
}
