import type { Command } from 'commander';
import { formatDiagnostic } from '../config/diagnostics.ts';
import { createDevApp } from '../dev/dev-app.ts';
import { WatchedSite } from '../dev/watched-site.ts';
import { listenWith, type Listening } from '../http/listen.ts';
import { welcomeAdministrator } from '../site/first-administrator.ts';
import type { BackdeskOptions } from '../site/settings.ts';
import { openSite } from '../site/site.ts';
import { stopSignal, withServingFlags } from './serve.ts';
import { siteCommand } from './site-flags.ts';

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
  let server: Listening | undefined;
  try {
    await watched.start();
    // A page's stream of news never ends, so nothing is waited for.
    const place = { ...watched.site.settings, host: LOOPBACK, drainSeconds: 0 };
    server = await listenWith(createDevApp(watched.setMaxListeners(0)), place);
    const stopped = stopSignal();
    const lines = [
      `Backdesk is ready at ${server.url} and watching for changes`,
      await welcomeAdministrator(watched.site),
    ];
    await report(watched, lines.filter(Boolean).join('\n'));
    watched.on('news', () => void report(watched, 'Read the changes.'));
    await stopped;
  } finally {
    await server?.close();
    await watched.close();
  }
}

export function devCommand(program: Command): void {
  const description = 'serve, taking up changes to XML, classes and .tsx files as they are saved';
  withServingFlags(siteCommand(program, 'dev', description, 'backdesk dev --db shop.sqlite')).action(develop);
}
