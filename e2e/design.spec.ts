import { startSite, type TestSite } from 'backdesk/testing';
import { expectAccessible } from './support/accessibility.ts';
import { Designer } from './support/designer.ts';
import { expect, test } from './support/test.ts';

const sql = `
  CREATE TABLE carriers (id INTEGER PRIMARY KEY, name TEXT);
  CREATE TABLE orders (id INTEGER PRIMARY KEY, title TEXT, region TEXT, weight INTEGER, carrier_id INTEGER);
  INSERT INTO carriers VALUES (1, 'Rail'), (2, 'Road');
  INSERT INTO orders VALUES (1, 'Tea', 'north', 5, 1), (2, 'Rice', 'south', 50, 2), (3, 'Salt', 'north', 500, 1);`;

let site: TestSite;
test.beforeEach(async () => void (site = await startSite({ sql, env: { BACKDESK_SCHEMA_SECONDS: '1' } })));
test.afterEach(async ({ page }) => {
  await page.goto('about:blank');
  await site.stop();
});

test('a change is undone, and one that somebody else made first is never overwritten', async ({
  page,
  panel,
  browser,
  expectRefusals,
}) => {
  expectRefusals(409, 422);
  const designer = new Designer(page);
  await panel.open(site, '/com_db/orders');
  await designer.switchOn();
  await designer.press('Weight');
  await designer.input('Label').fill('<b>Kilos</b>');
  await designer.input('Default').fill('heavy');
  await designer.press('Save');
  await expect(designer.input('Default')).toHaveAttribute('aria-invalid', 'true');
  await designer.input('Default').fill('1');
  await designer.press('Save');
  await expect(page.getByRole('columnheader', { name: '<b>Kilos</b>' })).toBeVisible();
  await panel.button('Undo').click();
  await expect(page.getByRole('columnheader', { name: 'Weight' })).toBeVisible();

  await designer.input('Label').fill('Mine');
  await panel.goToView('Carriers');
  await panel.goToView('Orders');
  await expect(designer.input('Label')).toHaveValue('Mine');
  const other = new Designer(
    await (await browser.newContext({ storageState: await page.context().storageState() })).newPage(),
  );
  await other.page.goto(page.url());
  await other.switchOn();
  await other.press('Weight');
  await other.input('Label').fill('Theirs');
  await other.save();
  await other.page.close();
  await designer.press('Save');
  await expect(designer.panel.getByRole('alert')).toContainText('admin has changed this');
  await expect(designer.input('Label')).toHaveValue('Mine');
  await designer.press('Reload');
  await expect(designer.input('Label')).toHaveValue('Theirs');
});

test('a suggested link is rejected, a grid gets standard filters, and settings follow a renamed column', async ({
  page,
  panel,
  expectRefusals,
}) => {
  expectRefusals(400);
  const designer = new Designer(page);
  await panel.open(site, '/com_db/orders');
  await designer.switchOn();
  await designer.press('Carrier Suggested link');
  await expect(designer.panel).toContainText('3 of 3 values match.');
  await designer.saving(() => designer.press('Reject'));
  await expect(panel.row('Tea')).not.toContainText('Rail');

  await panel.addFilter('Region');
  await panel.tickChoices('north');
  await panel.closeFilter();
  await designer.tab('Table');
  await designer.saving(() => designer.press('Make this the standard view'));
  await page.evaluate(() => localStorage.clear());
  await page.goto(`${site.url}/com_db/orders`);
  await panel.expectTotal(2);

  await designer.press('Weight');
  await designer.input('Label').fill('Kilos');
  await designer.save();
  site.sql('ALTER TABLE orders RENAME COLUMN weight TO mass');
  await expect(async () => {
    await page.reload();
    await expect(designer.panel).toContainText('orders.weight is gone', { timeout: 2000 });
  }).toPass();
  await expectAccessible(page);
  await designer.input('Its new name').selectOption('mass');
  await designer.saving(() => designer.press('Move its settings'));
  await expect(page.getByRole('columnheader', { name: 'Kilos' })).toBeVisible();
});

test("a group's rows are set with the grid's filters, and previewed", async ({ page, panel }) => {
  await panel.open(site, '/admin/users');
  await panel.button('New user').click();
  await panel.field('Username').fill('vera');
  await panel.dialog.getByLabel('Groups').and(page.locator('input:visible')).click();
  await page.getByRole('option', { name: 'Viewer' }).click();
  await panel.field('Name').click();
  await panel.confirm('Save');
  await page.getByRole('link', { name: 'Access', exact: true }).click();
  await panel.field('Group').selectOption('Viewer');
  await panel.button('Orders: All columns and rows').click();
  await panel.addFilter('Weight');
  await panel.setBounds('10', '');
  await panel.addFilter('Fields of Carrier', 'Name');
  await panel.tickChoices('Rail');
  await panel.closeFilter();
  await panel.button('Review and save…').click();
  await expect(panel.dialog).toContainText('Loses in Orders: some rows');
  await new Designer(page).saving(() => panel.confirm('Save'));

  await page.reload();
  await panel.button('Orders: some rows').click();
  await expect(page.getByRole('group', { name: 'Rows of Orders' })).toContainText(/Weight: from 10.*: Rail/);
  await panel.button('Preview as vera').click();
  await expect(panel.title).toHaveText('Home');
  await panel.goToView('Orders');
  await expect(panel.rows).toHaveText([/Salt/]);
});
