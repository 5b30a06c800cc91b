import path from 'node:path';
import type { Command } from 'commander';
import { NotFoundError, SetupError } from '../common/errors.ts';
import { filesIn } from '../common/files.ts';
import { suggest } from '../common/naming.ts';
import { trustedContainer } from '../container/trusted.ts';
import { asRefusal } from '../model/events.ts';
import { Modules } from '../site/modules.ts';
import { siteCommand, withSite, type SiteFlags } from './site-flags.ts';

export function runCommand(program: Command): void {
  siteCommand(
    program,
    'run <script> [arguments...]',
    "run a script from a component's cli folder",
    'backdesk run com_library/remind --db library.sqlite -- --days 7',
  ).action((address: string, args: string[], flags: SiteFlags) =>
    withSite(flags, async (site) => {
      const [component = '', name = ''] = address.split('/');
      const container = trustedContainer(site, component);
      const folder = path.join(site.backend.components.get(component)?.folders.root ?? '', 'cli');
      const scripts = new Map(
        filesIn(folder)
          .filter((file) => /\.m?[jt]s$/.test(file))
          .map((file) => [file.replace(/\.\w+$/, ''), path.join(folder, file)]),
      );
      const file = scripts.get(name.replace(/\.m?[jt]s$/, ''));
      if (!file) throw new NotFoundError(`${component} has no script "${name}".${suggest(name, scripts.keys())}`);
      const main = await new Modules().load(file);
      if (typeof main !== 'function') throw new SetupError(`${file} must export a function of (container, args).`);
      try {
        await Reflect.apply(main, undefined, [container, args]);
      } catch (error) {
        throw asRefusal(error);
      }
    }),
  );
}
