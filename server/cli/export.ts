import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { Input } from '../common/input.ts';
import { findView, trustedContainer } from '../container/trusted.ts';
import { exportOf } from '../export/export.ts';
import { withProgress, type Progress } from './progress.ts';
import { siteCommand, withSite, type SiteFlags } from './site-flags.ts';

async function* counted<T>(items: AsyncIterable<T>, progress: Progress): AsyncIterable<T> {
  let count = 0;
  for await (const item of items) {
    progress.show(`${(count += 1)} rows`);
    yield item;
  }
}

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
        await withProgress((progress) => {
          // Rows that go to the terminal are their own progress.
          const items = progress && !process.stdout.isTTY ? counted(data.items, progress) : data.items;
          const pieces = controller.getView(flags.format).render({ ...data, items });
          return pipeline(Readable.from(pieces), process.stdout, { end: false });
        });
      }),
    );
}
