import { startSite, type TestSite } from 'backdesk/testing';
import { expect, test } from './support/test.ts';

const script = `
  CREATE TABLE notes (id INTEGER PRIMARY KEY, name VARCHAR(40), body TEXT, data JSON);
  WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 60) INSERT INTO notes (id, name) SELECT i, 'Note ' || i FROM n;
  UPDATE notes SET body = 'one' || char(13, 10) || 'two', data = '{"price":10.00,"n":1}' WHERE id = 1;
  CREATE TABLE dumps (id INTEGER PRIMARY KEY, name VARCHAR(40));
  INSERT INTO dumps VALUES (1, 'Dump ' || hex(zeroblob(200000)));
`;

let site: TestSite;
test.beforeAll(async () => {
  site = await startSite({ sql: script });
});
test.afterAll(() => site.stop());

test('an edit changes only what was typed, and a super user erases its past', async ({ page, panel }) => {
  await panel.open(site, '/com_db/notes/edit?id=1');
  await panel.field('Body').press('ControlOrMeta+End');
  await page.keyboard.type('!');
  await panel.field('Data').fill('{"chat": 1546786128982089729}');
  await panel.press('Apply');
  await expect(page.getByText('1546786128982089729 has too many digits').first()).toBeVisible();
  await panel.field('Data').fill('{"price": 10, "n": 2}');
  await panel.press('Apply');
  await expect
    .poll(() => site.sql('SELECT body, data FROM notes WHERE id = 1'))
    .toEqual([['one\r\ntwo!', '{"price":10.00,"n":2}']]);

  await panel.button('History').click();
  await expect(panel.button('Restore')).toBeVisible();
  await panel.button('Erase history…').click();
  await panel.button('Erase').click();
  await expect(panel.button('Restore')).toBeHidden();
});

test('a grid cuts long values, keeps its place, and leaves Escape to an input method', async ({ page, panel }) => {
  await page.setViewportSize({ width: 1440, height: 600 });
  await panel.open(site, '/com_db/dumps');
  await expect(panel.rows).toHaveText([/^.{1000,3000}$/]);

  await panel.open(site, '/com_db/notes?size=50');
  await page.getByRole('link', { name: 'Note 40', exact: true }).click();
  await expect(page).toHaveURL(/id=40/);
  await page.goBack();
  await expect(page.getByRole('link', { name: 'Note 40', exact: true })).toBeInViewport();

  await panel.editCell('Note 40', 'Name');
  await panel.field('Name').fill('東京');
  await panel.field('Name').dispatchEvent('keydown', { key: 'Escape', isComposing: true });
  await expect(panel.field('Name')).toHaveValue('東京');
  await page.keyboard.press('Escape');
  await expect(panel.field('Name')).toBeHidden();
});
