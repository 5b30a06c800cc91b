import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { findView, trustedContainer } from '../component/get-data.ts';
import { exportOf } from '../controller/reading.ts';
import { Input } from '../input.ts';
import { siteCommand, withSite, type SiteFlags } from './site-flags.ts';

export function exportCommand(program: Command): void {
  siteCommand(
    program,
    'export <view> [description]',
    'write every match to standard output',
    'backdesk export com_db/Track --format csv --db chinook.sqlite > tracks.csv',
  )
    .option('--format <format>', "csv, xlsx, json, or one of the view's own", 'csv')
    .action((address: string, json: string | undefined, flags: SiteFlags & { format: string }) =>
      withSite(flags, async (site) => {
        const view = findView(site, address);
        const controller = trustedContainer(site, view.component).controller(view);
        const data = await exportOf(controller, Input.parse(json ?? '{}', 'description'), flags.format);
        await pipeline(Readable.from(controller.getView(flags.format).render(data)), process.stdout, { end: false });
      }),
    );
}
