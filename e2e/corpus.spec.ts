import { join } from 'node:path';
import { Crawler, pointsAt } from './support/crawl.ts';
import {
  serveMysql,
  servePostgres,
  TEST_MYSQL_URL,
  TEST_POSTGRES_URL,
  type ServerSite,
} from './support/database-servers.ts';
import { expect, test } from './support/test.ts';

const { CORPUS_DIR = '' } = process.env;

// Each crawl has its own database and server, and they are the longest tests.
test.describe.configure({ mode: 'parallel' });

const mysql = { database: 'MySQL', available: TEST_MYSQL_URL, serve: serveMysql };
const postgres = { database: 'PostgreSQL', available: TEST_POSTGRES_URL, serve: servePostgres };

/** `forms`: how many views must take a record through its whole life. `browsedOnly`: those that offer no New. */
const packages = [
  { name: 'contactus', ...mysql, forms: 2, browsedOnly: [] },
  { name: 'fof3basic', ...mysql, forms: 2, browsedOnly: [] },
  { name: 'akeebasubs', ...mysql, forms: 14, browsedOnly: ['Invoices'] },
  { name: 'akeebasubs', ...postgres, forms: 14, browsedOnly: ['Invoices'] },
];

for (const { name, database, available, serve, forms, browsedOnly } of packages) {
  test.describe(`${name} on ${database}`, () => {
    test.skip(!CORPUS_DIR, 'CORPUS_DIR is not set.');
    test.skip(!available, `No ${database} server is named in the environment.`);

    let site: ServerSite;
    test.beforeAll(async () => {
      site = await serve('', { commands: [['install', join(CORPUS_DIR, name)]], env: { BACKDESK_PREFIX: 'jos_' } });
    });
    test.afterAll(() => site.stop());

    test('every form creates, finds, edits and deletes a record', async ({ page, panel }) => {
      test.setTimeout(360_000);
      await panel.open(site, '/');
      const crawler = new Crawler(panel, site);
      const views = await crawler.views();
      const lateRemovals: (() => Promise<void>)[] = [];

      for (const view of views) {
        await test.step(view.name, async () => {
          await crawler.openGrid(view);
          if (!view.add) return;
          const id = await crawler.create(view, view.add);
          await crawler.find(view, view.add, id);
          await crawler.edit(view, view.add, id);
          const gridUrl = page.url();
          const remove = () => crawler.remove(view, id, gridUrl);
          // A record that later forms may pick has to outlive theirs.
          if (views.some((other) => pointsAt(other, view))) lateRemovals.unshift(remove);
          else await remove();
        });
      }
      for (const remove of lateRemovals) await remove();

      expect(views.filter(({ add }) => !add).map((view) => view.name)).toEqual(browsedOnly);
      expect(views.filter(({ add }) => add)).toHaveLength(forms);
    });
  });
}
