import { startSite } from 'backdesk/testing';
import { expectAccessible } from './support/accessibility.ts';
import { Designer } from './support/designer.ts';
import { keepPicture } from './support/pictures.ts';
import { expect, test } from './support/test.ts';

const sql = `
  CREATE TABLE customers (id INTEGER PRIMARY KEY, name TEXT);
  CREATE TABLE orders (id INTEGER PRIMARY KEY, stage TEXT, total DECIMAL(8, 2), customer_id INTEGER REFERENCES customers);
  INSERT INTO customers VALUES (1, 'Ann'), (2, 'Bob'), (3, 'Cy');
  INSERT INTO orders VALUES (1, 'open', 10.5, 2), (2, 'paid', 20, 2), (3, 'open', 5, 1);`;

test('a grid shows and sorts by rollups, and Design adds a formula and a conditional one', async ({
  page,
  panel,
  expectRefusals,
}) => {
  expectRefusals(422);
  const [site, designer] = [await startSite({ sql }), new Designer(page)];
  try {
    await panel.open(site, '/com_db/customers');
    await panel.button('Columns').click();
    for (const figure of ['Number of orders', 'Sum of total']) {
      await panel.button('Related column').click();
      await panel.choose('Totals of Orders', figure);
    }
    await page.keyboard.press('Escape');
    await panel.columnOption('Number of orders', 'Sort descending');
    await page.reload();
    await expect(panel.rows).toHaveText([/Bob.*2.*30\.50/, /Ann.*1.*5\.00/, /Cy.*0.*0\.00/]);
    await expect(page.getByRole('columnheader', { name: 'Orders: sum of total' })).toBeVisible();

    await designer.switchOn();
    const preview = designer.panel.getByRole('status', { name: 'Preview' });
    await designer.press('Add a computed field');
    await designer.input('Label').fill('With tax');
    await designer.input('Formula').pressSequentially('rou');
    await page.getByRole('option', { name: 'round(' }).click();
    await page.keyboard.type('ord');
    await page.getByRole('option', { name: 'orders.', exact: true }).click();
    await page.keyboard.type('$s');
    await page.getByRole('option', { name: 'orders.$sum.total' }).click();
    await expect(preview).toContainText('Expected )');
    await page.keyboard.type(' * 1.2, 2)');
    await expect(preview).toContainText('Bob36.60');
    await keepPicture(page, 'formula');
    await designer.save();

    await designer.press('Add a computed field');
    await designer.input('Label').fill('Open orders');
    await designer.input('Computed from').selectOption('Totals of Orders');
    await designer.press('Add filter');
    await panel.choose('Stage');
    await panel.tickChoices('open');
    await panel.closeFilter();
    await expect(preview).toContainText('Ann1Bob1Cy0');
    await expectAccessible(page);
    await keepPicture(page, 'rollup');
    await designer.save();

    await panel.button('Columns').click();
    for (const label of ['With tax', 'Open orders']) await page.getByRole('checkbox', { name: label }).click();
    await expect(panel.row('Bob')).toContainText(/36\.60.*1$/);
    await page.goto('about:blank');
  } finally {
    await site.stop();
  }
});
