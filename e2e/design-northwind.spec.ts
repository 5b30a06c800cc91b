import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { promisify } from 'node:util';
import type { Page } from '@playwright/test';
import { startSite, type Panel, type TestSite } from 'backdesk/testing';
import { appScript, corpus } from '../test/support/corpus.ts';
import { expectAccessible } from './support/accessibility.ts';
import { servePostgres, TEST_POSTGRES_URL } from './support/database-servers.ts';
import { Designer } from './support/designer.ts';
import { keepPicture } from './support/pictures.ts';
import { expect, test } from './support/test.ts';

test.skip(!corpus || !TEST_POSTGRES_URL, 'It needs the corpus and PostgreSQL.');

const PASSWORD = 'a long password for tests';

/** Grids and forms have their own test of accessibility, and are slow to check. */
async function look(page: Page, name: string, within = 'aside[aria-label="Design"]') {
  await expectAccessible(page, within);
  await keepPicture(page, name);
}

async function designFields(panel: Panel, designer: Designer) {
  const { page } = panel;
  await panel.columnOption('Ship name', 'Rename…');
  await expect(designer.input('Label')).toBeFocused();
  await page.keyboard.type('Recipient');
  await designer.saving(() => page.keyboard.press('Enter'));
  await expect(page.getByRole('columnheader', { name: 'Recipient' })).toBeVisible();

  await designer.saving(() => panel.columnOption('Ship via', 'Hide on every screen'));
  await expect(page.getByRole('columnheader', { name: 'Ship via' })).toBeHidden();

  await designer.press('All fields');
  await look(page, 'fields');
  await designer.press('Ship region');
  await designer.input('To the table').selectOption('US states');
  await designer.input('By its column').selectOption('state_abbr');
  await expect(designer.panel.getByText(/^\d+ of 323 values match/)).toBeVisible();
  await designer.panel.getByRole('button', { name: 'Link the columns' }).scrollIntoViewIfNeeded();
  await look(page, 'link');
  await designer.saving(() => designer.press('Link the columns'));
  await expect(designer.panel.getByText('It links to US states.')).toBeVisible();

  await designer.tab('Table');
  await designer.press('cart');
  await look(page, 'table');
  await designer.save();

  await panel.goToView('Employees');
  await designer.tab('Fields');
  await designer.press('Title of courtesy');
  await designer.input('Widget').selectOption('List');
  await designer.press('Add the values in use');
  for (const [index, color] of ['Violet', 'Blue', 'Orange', 'Teal'].entries()) {
    await designer
      .list(`Choice ${index + 1}`)
      .getByRole('button', { name: 'Colour' })
      .click();
    await panel.choose(color);
  }
  await designer.list('Choice 1').getByLabel('Shown as').fill('Doctor');
  await designer.save();
  await page.goto(
    `${page.url().split('?')[0]}?col=last_name&col=first_name&col=title_of_courtesy&col=city&sort=last_name.asc`,
  );
  await designer.tab('Table');
  await designer.saving(() => designer.press('Make this the standard view'));
  await expect(page).toHaveURL(/employees$/);
  await designer.tab('Fields');
  await designer.press('Title of courtesy');
  await look(page, 'list');
}

async function arrangeForm(panel: Panel, designer: Designer) {
  await designer.tab('Layout');
  await designer.input('Tab').first().fill('Order');
  await designer.press('Add a section');
  await designer.input('Tab').last().fill('Shipping');
  await designer.input('Heading').last().focus();
  for (const name of ['Recipient', 'Ship address', 'Ship city', 'Ship region', 'Ship postal code'])
    await designer.send(name, 'Shipping');
  await designer.drag('Ship country', designer.handle('Ship city'));
  await designer.handle('Freight').focus();
  // Past the order's lines, and into the next section.
  for (const key of ['ArrowDown', 'ArrowDown']) await designer.page.keyboard.press(key);
  await designer.input('Width of Recipient').selectOption('Full');
  await designer.save();
  await panel.page.getByRole('main').getByRole('tab', { name: 'Shipping' }).click();
  await look(panel.page, 'layout');
}

async function sortNavigation(designer: Designer) {
  await designer.tab('Navigation');
  for (const [folder, views] of [
    ['Sales', ['Orders', 'Customers']],
    ['Catalogue', ['Products', 'Categories', 'Suppliers']],
  ] as const) {
    await designer.press('Add a folder');
    await designer.input('Name of the folder').last().fill(folder);
    for (const view of views) await designer.send(view, folder);
  }
  await designer.send('US states', 'Hidden');
  await designer.save();
  await look(designer.page, 'navigation');
}

async function addMember(panel: Panel, site: TestSite) {
  const { page } = panel;
  await panel.open(site, '/admin/users');
  await panel.button('New user').click();
  await panel.field('Username').fill('hanna');
  await panel.field('Password').fill(PASSWORD);
  await panel.field('Attributes').fill('country = Germany');
  await panel.dialog.getByLabel('Groups').and(page.locator('input:visible')).click();
  await page.getByRole('option', { name: 'Support' }).click();
  await panel.field('Name').click();
  await panel.confirm('Save');
  await expect(panel.row('hanna')).toContainText('Support');
}

async function setUpSupport(panel: Panel, designer: Designer, site: TestSite) {
  const { page } = panel;
  await designer.panel.getByRole('link', { name: 'Access' }).click();
  await designer.press('Close');
  await panel.button('New group').click();
  await panel.field('Name').fill('Support');
  await panel.confirm('Save');
  await expect(page.getByRole('table', { name: 'Access of Support' })).toBeVisible();
  const access = page.url();

  await addMember(panel, site);
  await page.goto(access);
  for (const name of ['Orders: Edit', 'Customers: Read', 'Products: Read'])
    await page.getByRole('checkbox', { name, exact: true }).check();
  await panel.button('Orders: All columns and rows').click();
  await panel.field('Freight').selectOption('Hidden');
  await panel.button('Match the user').click();
  await panel.choose('Ship country');
  await expect(page.getByRole('combobox', { name: 'Ship country is the user’s' })).toHaveValue('country');
  await look(page, 'access', 'main');
  await panel.button('Review and save…').click();
  await expect(panel.dialog).toContainText('hanna');
  await expect(panel.dialog).toContainText('Gains in Customers: reading');
  await look(page, 'effects', '[role="dialog"]');
  await designer.saving(() => panel.confirm('Save'));

  await page.goto(`${site.url}/com_db/orders?chart=order_date`);
  await designer.switchOn();
  await designer.tab('Dashboards');
  await designer.press('New dashboard');
  await designer.input('Name').fill('Support desk');
  await designer.input('Home of').and(page.locator(':visible')).click();
  await page.getByRole('option', { name: 'Support' }).click();
  await designer.input('Name').click();
  for (const [table, source, type, title] of [
    ['Orders', 'The grid as it is now', 'Chart', 'Orders over time'],
    ['Orders', 'All records', 'Figure', 'Our orders'],
    ['Products', 'All records', 'Figure', 'Products'],
    ['Customers', 'All records', 'List', 'Customers'],
    ['Employees', 'All records', 'List', 'Staff'],
  ] as const) {
    await designer.press('Add a tile');
    await panel.dialog.getByLabel('Table').selectOption(table);
    await panel.dialog.getByLabel('Saved view').selectOption(source);
    await panel.dialog.getByRole('radio', { name: type }).check();
    await panel.dialog.getByLabel('Title').fill(title);
    await panel.confirm('Apply');
  }
  await designer.drag('Orders over time', designer.handle('Products'));
  await designer.input('Width of Our orders').selectOption('Half');
  await designer.input('Width of Products').selectOption('Half');
  await designer.save();
  await expect(panel.title).toHaveText('Support desk');
  await expect(page.getByRole('link', { name: 'Our orders 830' })).toBeVisible();
  await look(page, 'dashboard', 'html');
}

/** Checks the design as the administrator and as a member of Support, and gives the text of each screen. */
async function screensOf(panel: Panel, site: TestSite): Promise<string[]> {
  const { page } = panel;
  const [main, navigation] = [page.getByRole('main'), page.getByRole('navigation', { name: 'Views' })];
  const screens: string[] = [];
  const keep = async () => screens.push(await navigation.innerText(), await main.innerText());

  await panel.open(site, '/com_db/employees');
  await expect(panel.row('Fuller').getByText('Doctor')).toHaveCSS('--tone', '#7950f2');
  await panel.expectTotal(9);
  await expect(navigation).toContainText(/Sales.*Catalogue/);
  await expect(navigation).not.toContainText('US states');
  await keep();
  await page.goto(`${site.url}/com_db/orders/edit?id=10262`);
  await expect(main.getByRole('tab', { name: 'Order', exact: true })).toBeVisible();
  await main.getByRole('tab', { name: 'Shipping' }).click();
  await expect(panel.field('Ship region')).toHaveValue('New Mexico');
  await expect(main.getByRole('tabpanel', { name: 'Shipping' })).toContainText(
    /Freight.*Recipient.*Ship address.*Ship country.*Ship city/,
  );
  await expect(panel.field('Ship via')).toHaveCount(0);
  screens.push(await main.getByRole('form').innerText());

  await panel.open(site, '/', 'hanna');
  await expect(panel.title).toHaveText('Support desk');
  await expect(main.getByRole('link', { name: 'Our orders 122' })).toBeVisible();
  await expect(main.getByRole('region', { name: 'Customers' })).toContainText('91');
  await expect(main).not.toContainText('Staff');
  await expect(page.getByRole('switch', { name: 'Design' })).toHaveCount(0);
  for (const folder of ['Sales', 'Catalogue']) await navigation.getByText(folder).click();
  await expect(navigation.getByRole('link')).toHaveText(['Home', 'Changes', 'Orders', 'Customers', 'Products']);
  await panel.goToView('Orders');
  await panel.expectTotal(122);
  await expect(panel.rows).toHaveCount(20);
  await expect(main).not.toContainText('Freight');
  await keep();
  const api = `${site.url}/api/com_db/orders/items`;
  expect((await page.request.get(`${api}/10248`)).status()).toBe(404);
  expect(await (await page.request.get(`${api}/10249`)).text()).not.toContain('freight');
  return screens;
}

test('Northwind is designed in the browser, and a new site from the pulled files is the same', async ({
  page,
  panel,
}, info) => {
  test.setTimeout(360_000);
  const folder = info.outputPath('site');
  mkdirSync(folder, { recursive: true });
  const env = { BACKDESK_SYSTEM_DB: info.outputPath('system.sqlite') };
  const site = await servePostgres(appScript('northwind'), { site: folder, env });
  const designer = new Designer(page);
  let second: TestSite | undefined;
  try {
    await panel.open(site, '/com_db/orders');
    await designer.switchOn();
    await designFields(panel, designer);
    await page.goto(`${site.url}/com_db/orders/edit?id=10262`);
    await arrangeForm(panel, designer);
    await sortNavigation(designer);
    await setUpSupport(panel, designer, site);
    await designer.panel.getByRole('link', { name: 'Design history' }).click();
    await designer.press('Close');
    await expect(page.getByText('Added the dashboard Support desk.')).toBeVisible();
    await look(page, 'history', 'main');
    const designed = await screensOf(panel, site);
    expect(readdirSync(folder)).toEqual([]);

    const flags = ['--site', folder, '--db', site.db];
    await promisify(execFile)(process.execPath, ['dist/server/cli/main.js', 'design', 'pull', ...flags], {
      env: { ...process.env, ...env },
    });
    second = await startSite({ site: folder, db: site.db, commands: [['user', 'add-group', 'Support']] });
    await addMember(panel, second);
    expect(await screensOf(panel, second)).toEqual(designed);
    await page.goto('about:blank');
  } finally {
    await second?.stop();
    await site.stop();
  }
});
