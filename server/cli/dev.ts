import { once } from 'node:events';
import { createServer } from 'node:http';
import type { Command } from 'commander';
import type { BackdeskOptions } from '../component/site-options.ts';
import { openSite, welcomeAdministrator } from '../component/site.ts';
import { formatDiagnostic } from '../config/diagnostics.ts';
import { createDevApp } from '../dev/dev-app.ts';
import { WatchedSite } from '../dev/watched-site.ts';
import { messageOf, SetupError } from '../errors.ts';
import { parsePort, siteCommand } from './site-flags.ts';

/** Its routes name the site's files to anybody who asks. */
const LOOPBACK = '127.0.0.1';

async function report(watched: WatchedSite, outcome: string): Promise<void> {
  const { problems } = await watched.news();
  const warnings = watched.site.diagnostics.all.filter(({ severity }) => severity === 'warning');
  for (const diagnostic of [...warnings, ...problems]) console.error(formatDiagnostic(diagnostic));
  console.log(outcome);
}

async function develop(options: BackdeskOptions): Promise<void> {
  const watched = new WatchedSite(await openSite(options), options);
  const { port, basePath } = watched.site.settings;
  const server = createServer({ maxHeaderSize: 256 * 1024 }, createDevApp(watched.setMaxListeners(0)));
  try {
    await watched.start();
    await once(server.listen(port, LOOPBACK), 'listening').catch((error: unknown) => {
      throw new SetupError(`Cannot listen on port ${port}: ${messageOf(error)}. Choose another with --port.`);
    });
    const stopped = Promise.race(['SIGINT', 'SIGTERM'].map((signal) => once(process, signal)));
    const address = server.address();
    const url = `http://${LOOPBACK}:${typeof address === 'object' ? address?.port : port}${basePath}/`;
    await report(
      watched,
      [`Backdesk is ready at ${url} and watching for changes`, await welcomeAdministrator(watched.site)]
        .filter(Boolean)
        .join('\n'),
    );
    watched.on('news', () => void report(watched, 'Read the changes.'));
    await stopped;
  } finally {
    server.close().closeAllConnections();
    await watched.close();
  }
}

export function devCommand(program: Command): void {
  siteCommand(
    program,
    'dev',
    'serve, taking up changes to XML, classes and .tsx files as they are saved',
    'backdesk dev --db shop.sqlite',
  )
    .option('--port <port>', 'the port; 0 takes a free one (default: 3000)', parsePort)
    .option('--base-path <path>', 'serve under a path, such as /ops/panel')
    .option('--frontend', 'serve the front-end area at /site/ too')
    .action(develop);
}
