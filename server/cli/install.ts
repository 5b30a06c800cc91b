import type { Command } from 'commander';
import { withProgress } from './progress.ts';
import { siteCommand, siteOptionsIn, type SiteFlags } from './site-flags.ts';

export function installCommands(program: Command): void {
  siteCommand(
    program,
    'install <path>',
    'install or update a component from a folder or a ZIP',
    'backdesk install com_library.zip --db mysql://root@localhost/joomla --prefix jos_',
  ).action(async (from: string, flags: SiteFlags) => {
    const { install } = await import('../installer/install.ts');
    const lines = await withProgress((progress) => install(from, siteOptionsIn(flags), (step) => progress?.show(step)));
    console.log(lines.join('\n'));
  });
  siteCommand(
    program,
    'uninstall <component>',
    "remove a component's files",
    'backdesk uninstall com_library --db library.sqlite',
  )
    .option('--drop-tables', 'drop its tables too, with all their data')
    .action(async (name: string, flags: SiteFlags & { dropTables?: boolean }) => {
      const { uninstall } = await import('../installer/uninstall.ts');
      console.log((await uninstall(name, siteOptionsIn(flags), flags.dropTables ?? false)).join('\n'));
    });
}
