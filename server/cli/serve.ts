import { once } from 'node:events';
import type { Command } from 'commander';
import { formatDiagnostic } from '../config/diagnostics.ts';
import { summaryOfInference } from '../devtools/explain.ts';
import { listen } from '../http/listen.ts';
import { objection } from '../orm/objection-model.ts';
import { partsOf } from '../parts/build-parts.ts';
import { welcomeAdministrator } from '../site/first-administrator.ts';
import type { BackdeskOptions } from '../site/settings.ts';
import { areasOf, openSite, type Site } from '../site/site.ts';
import { keepHeapSmall } from './memory.ts';
import { parsePort, siteCommand } from './site-flags.ts';

const QUIET_MILLISECONDS = 1000;

export const stopSignal = (): Promise<unknown> =>
  Promise.race(['SIGINT', 'SIGTERM'].map((signal) => once(process, signal)));

/** The flags of every command that serves. */
export const withServingFlags = (command: Command): Command =>
  command
    .option('--port <port>', 'the port; 0 takes a free one (default: 3000)', parsePort)
    .option('--base-path <path>', 'serve under a path, such as /ops/panel')
    .option('--frontend', 'serve the front-end area at /site/ too');

/** Serves until a signal says to stop, and then lets the requests under way finish. */
export async function serve(
  options: BackdeskOptions,
  welcome: (site: Site) => Promise<string | undefined>,
): Promise<void> {
  const site = await openSite(options);
  try {
    let welcoming: ReturnType<typeof welcome> | undefined;
    const server = await listen(site, () => welcoming);
    try {
      const stopped = stopSignal();
      // Only once the port is ours: a password that is shown once must not be lost in a failed start.
      const signIn = await (welcoming = welcome(site));
      welcoming = undefined;
      for (const diagnostic of site.diagnostics.all) console.error(formatDiagnostic(diagnostic));
      console.log([`Backdesk is ready at ${server.url}`, signIn].filter(Boolean).join('\n'));
      void Promise.resolve(site.sampler.settled()).then(() =>
        console.log(summaryOfInference(site.backend, site.understanding)),
      );
      keepHeapSmall();
      // Now, so that the first visitor does not wait for the build, and the log has its errors at once.
      for (const area of areasOf(site)) void partsOf(site, area);
      // Once the sign-in page is out, so that the first grid does not wait for it.
      setTimeout(objection, QUIET_MILLISECONDS).unref();
      await stopped;
    } finally {
      await server.close();
    }
  } finally {
    await site.close();
  }
}

export function serveCommand(program: Command): void {
  const example = 'backdesk serve --db postgres://user@localhost/shop';
  withServingFlags(siteCommand(program, 'serve', 'serve the admin panel', example))
    .option('--host <host>', 'the address to listen on (default: 127.0.0.1)')
    .option('--trust-proxy <proxies>', 'believe X-Forwarded-* from these addresses, or "loopback"')
    .option('--read-db <url>', 'a replica of the database, for reading')
    .option('--log-requests', 'log every request, not only those that fail')
    .option('--read-only', 'refuse every change')
    .action((flags: BackdeskOptions) => serve(flags, welcomeAdministrator));
}
