import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { trustedActor } from '../access/actor.ts';
import { createFirstAdministrator, createUser } from '../access/users.ts';
import type { Site } from '../site/site.ts';
import { packageRoot } from '../common/version.ts';
import { serve } from './serve.ts';
import { parsePort } from './site-flags.ts';

const PASSWORD = 'backdesk-demo';

const example = path.join(packageRoot, 'examples', 'travel');

async function prepareData(folder: string): Promise<string> {
  const file = path.join(folder, 'travel.sqlite');
  if (existsSync(file)) return file;
  const { seedTravelDatabase } = await import('../demo/travel-data.ts');
  // Under another name until it is whole, so that an interrupted first start leaves nothing half made.
  const unfinished = `${file}.new`;
  mkdirSync(folder, { recursive: true });
  rmSync(unfinished, { force: true });
  seedTravelDatabase(unfinished, path.join(example, 'geography.json'), new Date());
  renameSync(unfinished, file);
  return file;
}

/** These well-known accounts are made here alone, in the demo's own system database. */
async function welcome({ directory }: Site): Promise<string> {
  if (await createFirstAdministrator(directory, PASSWORD)) {
    const groups = [(await directory.rulebook()).findGroup('Editor')?.id ?? []].flat();
    await createUser(directory, trustedActor, { username: 'editor', name: 'Editor', password: PASSWORD, groups });
  }
  return `Sign in as admin, or as editor, with the password ${PASSWORD}`;
}

export function demoCommand(program: Command): void {
  program
    .command('demo')
    .description('serve the travel example on its own copy of the data')
    .option('--port <port>', 'the port; 0 takes a free one (default: 3000)', parsePort)
    .option('--data <dir>', 'where the copy is kept; delete it to start afresh', path.join('.backdesk', 'demo'))
    .addHelpText('after', '\nExample:\n  backdesk demo --port 4000')
    .action(async ({ port, data }: { port?: number; data: string }) => {
      const folder = path.resolve(data);
      const own = {
        site: example,
        db: await prepareData(folder),
        systemDb: path.join(folder, 'system.sqlite'),
        uploads: path.join(folder, 'uploads'),
        cache: path.join(folder, 'cache'),
      };
      // Always on loopback: its passwords are public.
      await serve({ ...own, port, host: '127.0.0.1', prefix: '', languages: ['de', 'es', 'fr'] }, welcome);
    });
}
