import { startSite, type TestSite } from 'backdesk/testing';
import { expect, test } from './support/test.ts';

const upTo = (last: number) => `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${last})`;

const script = `
  CREATE TABLE pings (host TEXT, ms INT);
  INSERT INTO pings VALUES ('alpha', 5), ('alpha', 5);
  CREATE VIEW slow_pings AS SELECT * FROM pings;

  CREATE TABLE desks (id INTEGER PRIMARY KEY, name VARCHAR(40));
  INSERT INTO desks VALUES (1, 'Front'), (2, 'Rear');
  CREATE TABLE tickets (id INTEGER PRIMARY KEY, name VARCHAR(40), desk_id INT REFERENCES desks (id));
  ${upTo(17)} INSERT INTO tickets SELECT i, 'ticket ' || i, CASE WHEN i > 3 THEN 1 END FROM n;

  CREATE TABLE foods (name VARCHAR(40) PRIMARY KEY);
  ${upTo(44)} INSERT INTO foods SELECT printf('Food %02d', i) FROM n;
  INSERT INTO foods VALUES ('Nuts, salted'), ('Nuts');
  CREATE TABLE meals (id INTEGER PRIMARY KEY, food_id VARCHAR(40) NOT NULL REFERENCES foods (name));
  INSERT INTO meals (food_id) SELECT name FROM foods;

  CREATE TABLE clients (id INTEGER PRIMARY KEY, name VARCHAR(40));
  ${upTo(30_000)} INSERT INTO clients SELECT i, printf('Client %05d', i) FROM n;
  CREATE TABLE orders (id INTEGER PRIMARY KEY, client_id INT REFERENCES clients (id));
  INSERT INTO orders VALUES (1, 30000);

  CREATE TABLE letters (id INTEGER PRIMARY KEY, name VARCHAR(40));
  ${upTo(200)} INSERT INTO letters SELECT i, CASE WHEN i > 188 THEN 'junk ' ELSE 'keep ' END || i FROM n;
`;

let site: TestSite;
// Under a base path, so that every test here also shows that addresses keep it.
test.beforeAll(async () => {
  site = await startSite({ sql: script, flags: ['--base-path', '/ops/panel'] });
});
test.afterAll(() => site.stop());

test('a base path holds through sign-in, reload and sign-out', async ({ page, panel, expectRefusals }) => {
  expectRefusals(401);
  expect(site.url).toMatch(/\/ops\/panel$/);
  for (const url of [site.url, `${site.url}/`, `${site.url}/com_db/desks/edit?id=2`]) {
    await page.goto(url);
    await expect(panel.title).toHaveText('Sign in to Backdesk');
  }
  await panel.signIn('admin', site.password);
  await expect(panel.title).toHaveText('Rear');
  await page.reload();
  await expect(panel.field('Name')).toHaveValue('Rear');
  await panel.signOut();
  await expect(page).toHaveURL(`${site.url}/sign-in`);
});

for (const view of ['pings', 'slow_pings']) {
  test(`${view}, which has no key, is browsed but not changed`, async ({ page, panel }) => {
    await panel.open(site, `/com_db/${view}`);
    await expect(panel.rows).toHaveText([/alpha/, /alpha/]);
    await expect(page.getByRole('main')).toContainText(/key/);
    await expect(panel.rows.getByRole('link')).toHaveCount(0);
    await expect(panel.toolbar.getByRole('button', { name: /Edit|Delete/ })).toHaveCount(0);
  });
}

test('records with no relation form a group, and a split group keeps its count', async ({ panel }) => {
  await panel.open(site, '/com_db/tickets?size=10&q=ticket');
  await panel.groupBy('Desk');
  await expect(panel.groupHeadings).toHaveText(['No desk 3 tickets', 'Front 14 tickets']);
  await expect(panel.rows).toHaveCount(10);
  await panel.button('Next page').click();
  await expect(panel.groupHeadings).toHaveText(['Front 14 tickets']);
  await expect(panel.rows).toHaveCount(7);
});

test('forty values, one with a comma, survive a reload', async ({ page, panel }) => {
  const value = site.sql('SELECT name FROM foods ORDER BY name LIMIT 39').flat();
  await panel.open(site, `/com_db/meals?${new URLSearchParams({ 'f.food_id': JSON.stringify({ value }) })}`);
  await panel.expectTotal(39);
  await panel.chips.getByRole('button', { name: /^Food/ }).click();
  await panel.tickChoices('Nuts, salted');
  await panel.expectTotal(40);
  await page.reload();
  await panel.expectTotal(40);
  await panel.chips.getByRole('button', { name: /^Food/ }).click();
  await expect(panel.dialog.getByRole('checkbox', { checked: true })).toHaveCount(40);
  await expect(panel.dialog.getByRole('checkbox', { name: 'Nuts, salted' })).toBeChecked();
});

test('rows and paging do not wait for the total', async ({ page, panel }) => {
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  // Holds the real request back, as a slow count would.
  await page.route(
    (url) => url.searchParams.get('q')?.includes('"limit":0') === true,
    (route) => released.then(() => route.continue()),
  );
  await panel.open(site, '/com_db/clients?size=10&sort=name.asc');
  await panel.button('Next page').click();
  await expect(panel.rows.first()).toContainText('Client 00011');
  await panel.button('Previous page').click();
  await expect(panel.rows.first()).toContainText('Client 00001');
  await expect(panel.total).toBeEmpty();
  release();
  await panel.expectTotal(30_000);
});

test('a slow grid tells a super user which index would help', async ({ page, panel }) => {
  const advised = page.waitForResponse(/advice$/);
  // Holds the rows back until the grid has found them slow.
  await page.route(/clients\/items/, (route) => advised.then(() => route.continue()));
  await panel.open(site, '/com_db/clients?sort=name.desc');
  await panel.button('An index would speed this up').click();
  await expect(panel.dialog).toContainText(/CREATE INDEX .* ON .clients. \(.name/);
  expect(site.value(`SELECT count(*) FROM sqlite_master WHERE tbl_name = 'clients' AND type = 'index'`)).toBe(0);
});

test('a picker names the current record and loads only a few others', async ({ page, panel }) => {
  await panel.open(site, '/com_db/orders/edit?id=1');
  await expect(panel.field('Client')).toHaveValue('Client 30000');
  await panel.field('Client').click();
  await expect(page.getByRole('option', { name: /^Client/ })).toHaveCount(30);
  await panel.pick('Client', 'Client 12345');
  await panel.press('Apply');
  await panel.expectMessage('Order saved.');
  expect(site.value('SELECT client_id FROM orders')).toBe(12_345);

  await panel.button('Clear Client').click();
  await panel.save();
  expect(site.value('SELECT client_id FROM orders')).toBeNull();
});

test('a record in use is not deleted, and the reason is plain', async ({ page, panel, expectRefusals }) => {
  expectRefusals(409);
  await panel.open(site, '/com_db/desks');
  await panel.tickRow('Front');
  await panel.press('Delete');
  await panel.confirm('Delete');
  await panel.expectMessage(/Delete failed.*use/);
  await expect(page.getByRole('alert')).not.toContainText(/FOREIGN KEY|SQLITE/);
  await expect(panel.row('Front')).toBeVisible();
});

test('a bulk task reaches all matches and nothing else', async ({ page, panel }) => {
  await panel.open(site, '/com_db/letters?size=10&sort=name.desc');
  await panel.tickRow('keep 99');
  await panel.search('junk');
  await panel.expectTotal(12);
  await expect(page.getByText(/selected$/)).toBeHidden();
  await panel.field('Select this page').check();
  await panel.button('Select all 12 matches').click();
  await panel.press('Delete');
  await expect(panel.dialog).toContainText('Delete 12 letters?');
  await panel.confirm('Delete');
  await panel.expectMessage('12 letters deleted.');
  expect(site.sql(`SELECT count(*), sum(name LIKE 'keep%') FROM letters`)).toEqual([[188, 188]]);
});
