import { InvalidArgumentError, type Command } from 'commander';
import { commaList } from '../common/lists.ts';
import type { BackdeskOptions } from '../site/settings.ts';
import type { Site } from '../site/site.ts';
import { keepHeapSmall } from './memory.ts';

export type SiteFlags = Pick<BackdeskOptions, 'site' | 'db' | 'systemDb' | 'prefix' | 'prisma' | 'schemas'>;

/** A subcommand with the flags that all commands take, and an example in its help. */
export function siteCommand(parent: Command, usage: string, description: string, example: string): Command {
  return parent
    .command(usage)
    .description(description)
    .option('--site <dir>', 'the site folder (default: .)')
    .option('--db <url>', 'a SQLite file, postgres://... or mysql://...')
    .option('--system-db <url>', 'where users and history are kept (default: .backdesk/system.sqlite)')
    .option('--prefix <prefix>', 'what #__ stands for in table names')
    .option('--prisma <file>', "the application's schema.prisma, for exact relations and defaults")
    .option('--schemas <names>', 'the only PostgreSQL schemas to serve, with commas between them', (text) =>
      commaList(text),
    )
    .addHelpText('after', `\nExample:\n  ${example}`);
}

export const siteOptionsIn = ({ site, db, systemDb, prefix, prisma, schemas }: SiteFlags): SiteFlags => ({
  site,
  db,
  systemDb,
  prefix,
  prisma,
  schemas,
});

export async function withSite<T>(flags: SiteFlags, work: (site: Site) => Promise<T>): Promise<T> {
  keepHeapSmall();
  // Only now, since help and most of the account commands need none of it.
  const { openSite } = await import('../site/site.ts');
  const site = await openSite(siteOptionsIn(flags));
  try {
    await site.sampler.settled();
    return await work(site);
  } finally {
    await site.close();
  }
}

export function wholeNumberUpTo(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number up to ${most}.`);
  };
}

export const parsePort = wholeNumberUpTo(65_535);
