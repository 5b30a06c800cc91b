import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { serveMysql, servePostgres, TEST_MYSQL_URL, TEST_POSTGRES_URL } from './support/database-servers.ts';
import { startSite } from 'backdesk/testing';
import { expect, test } from './support/test.ts';

const { CORPUS_DIR = '' } = process.env;
const CHINOOK_TABLES = 11;

/** The scripts make and enter a database of a fixed name; the tests bring their own. */
function readScript(file: string): string {
  const script = readFileSync(join(CORPUS_DIR, 'chinook', file), 'utf8');
  return script.replace(/^(DROP DATABASE|CREATE DATABASE|USE|\\c) .*$/gm, '');
}

const databases = [
  {
    name: 'SQLite',
    available: true,
    load: () => startSite({ sql: readScript('Chinook_Sqlite.sql') }),
    tables: `sqlite_master WHERE type = 'table'`,
  },
  {
    name: 'PostgreSQL',
    available: TEST_POSTGRES_URL,
    load: () => servePostgres(readScript('Chinook_PostgreSql_SerialPKs.sql')),
    tables: 'pg_stat_user_tables',
    snakeCase: true,
  },
  {
    name: 'MySQL',
    available: TEST_MYSQL_URL,
    load: () => serveMysql(readScript('Chinook_MySql_AutoIncrementPKs.sql')),
    tables: 'information_schema.tables WHERE table_schema = database()',
  },
];

for (const { name, available, load, tables, snakeCase } of databases) {
  test.describe(`Chinook on ${name}`, () => {
    test.skip(!CORPUS_DIR, 'CORPUS_DIR is not set.');
    test.skip(!available, `No ${name} server is named in the environment.`);

    let site: Awaited<ReturnType<typeof load>>;
    const ask = (query: string) => site.value(snakeCase ? query.replace(/([a-z])([A-Z])/g, '$1_$2') : query);
    test.beforeAll(async () => {
      site = await load();
    });
    test.afterAll(() => site.stop());

    test('is toured with no configuration', async ({ page, panel }) => {
      await panel.open(site, '/');
      const views = page.getByRole('navigation', { name: 'Views' });

      await test.step('tracks show their album and genre by name', async () => {
        await views.getByRole('link', { name: /^Tracks?$/ }).click();
        await panel.expectTotal(await ask('SELECT count(*) FROM Track'));
        await panel.search('Princess of the Dawn');
        await expect(panel.row('Princess of the Dawn')).toContainText(/Restless and Wild.*Rock/);
        await panel.search('');
      });

      let matching = 'Milliseconds BETWEEN 200000 AND 400000';
      await test.step('they filter by length, genres and playlist', async () => {
        await panel.addFilter('Milliseconds');
        await panel.setBounds('200000', '400000');
        await panel.expectTotal(await ask(`SELECT count(*) FROM Track WHERE ${matching}`));

        await panel.addFilter('Genre');
        await panel.tickChoices('Rock', 'Metal');
        await panel.closeFilter();
        matching += ` AND GenreId IN (SELECT GenreId FROM Genre WHERE Name IN ('Rock', 'Metal'))`;
        await panel.expectTotal(await ask(`SELECT count(*) FROM Track WHERE ${matching}`));

        await panel.addFilter(/^Playlists?$/);
        await panel.tickChoices('Grunge');
        await panel.closeFilter();
        matching += ` AND TrackId IN (SELECT TrackId FROM PlaylistTrack JOIN Playlist USING (PlaylistId) WHERE Name = 'Grunge')`;
        await panel.expectTotal(await ask(`SELECT count(*) FROM Track WHERE ${matching}`));
      });

      await test.step('they group by artist', async () => {
        await panel.groupBy(/artist/i);
        const count = await ask(`SELECT count(*) FROM Track WHERE ${matching} AND AlbumId IN
          (SELECT AlbumId FROM Album JOIN Artist USING (ArtistId) WHERE Name = 'Nirvana')`);
        await expect(panel.groupHeadings.filter({ hasText: 'Nirvana' })).toHaveText(`Nirvana ${Number(count)} tracks`);
      });

      await test.step('a track is edited and saved', async () => {
        await panel.openRow('Smells Like Teen Spirit');
        await panel.field('Composer').fill('Cobain, Novoselic & Grohl');
        await panel.field('Unit price').fill('1.29');
        await panel.save();
        const saved = `SELECT count(*) FROM Track WHERE Composer = 'Cobain, Novoselic & Grohl' AND UnitPrice = 1.29`;
        expect(Number(await ask(saved))).toBe(1);
      });

      await test.step('invoices filter by period', async () => {
        await views.getByRole('link', { name: /^Invoices?$/ }).click();
        await expect(panel.title).toHaveText(/^Invoices?$/);
        await panel.addFilter(/^Invoice date$/i);
        await panel.chooseMode('Dates');
        await panel.setBounds('2023-01-01', '2023-06-30');
        await panel.expectTotal(
          await ask(`SELECT count(*) FROM Invoice WHERE InvoiceDate >= '2023-01-01' AND InvoiceDate < '2023-07-01'`),
        );
      });

      await test.step('they flip to a chart by country', async () => {
        await panel.button('Chart').click();
        await page.getByRole('button', { name: /^By:/ }).click();
        await panel.choose('Billing country');
        const count = await ask(`SELECT count(*) FROM Invoice
          WHERE BillingCountry = 'USA' AND InvoiceDate >= '2023-01-01' AND InvoiceDate < '2023-07-01'`);
        await expect(page.getByRole('row', { name: `USA ${Number(count)}`, exact: true })).toBeAttached();
      });

      await test.step('the palette finds an album, which gains a track in the same save', async () => {
        await page.keyboard.press('ControlOrMeta+k');
        await page.getByPlaceholder('Find a view, record or task').fill('Restless and Wild');
        await panel.dialog.getByRole('option', { name: /Album/ }).click();
        await expect(panel.title).toHaveText('Restless and Wild');
        await expect(page.getByRole('table', { name: /^Tracks?$/ })).toContainText('Fast As a Shark');
        await panel.press('Edit');
        await panel.button('Add track').click();
        const added = page.getByRole('group', { name: 'New track 1' });
        await added.getByLabel('Name').fill('Encore');
        await added.getByRole('combobox', { name: 'Media type' }).click();
        await page.getByRole('option', { name: 'AAC audio file', exact: true }).click();
        await added.getByLabel('Milliseconds').fill('1000');
        await added.getByLabel('Unit price').fill('0.99');
        await panel.press('Apply');
        await panel.expectMessage('Album saved.');
        expect(await ask(`SELECT Title FROM Album JOIN Track USING (AlbumId) WHERE Name = 'Encore'`)).toBe(
          'Restless and Wild',
        );
      });

      await test.step('a cell is edited in place, and undone', async () => {
        const city = () => ask(`SELECT City FROM Employee WHERE LastName = 'Adams'`);
        await views.getByRole('link', { name: /^Employees?$/ }).click();
        await panel.editCell('General Manager', 'City');
        await panel.field('City').fill('Banff');
        await page.keyboard.press('Enter');
        await expect.poll(city).toBe('Banff');
        await panel.expectMessage('Employee saved.');
        await panel.button('Undo').click();
        await expect.poll(city).toBe('Edmonton');
      });

      expect(Number(await ask(`SELECT count(*) FROM ${tables}`))).toBe(CHINOOK_TABLES);
    });
  });
}
