import { mkdirSync, writeFileSync } from 'node:fs';
import { startSite } from 'backdesk/testing';
import { expect, test } from './support/test.ts';

const sizes = ['tiny', 'small', 'smallish', 'medium', 'large', 'larger', 'huge', 'vast', 'endless'];
const sql = `
  CREATE TABLE customers (id INTEGER PRIMARY KEY, name TEXT);
  CREATE TABLE orders (id INTEGER PRIMARY KEY, title TEXT, size TEXT, customer_id INTEGER REFERENCES customers);
  INSERT INTO customers VALUES (1, 'Alfreds Futterkiste'), (2, 'Alpen Markt'), (3, 'Bon app');`;

test('Enter in a list that was typed into makes the choice, and never saves without it', async ({
  page,
  panel,
}, info) => {
  const options = sizes.map((size) => `<option>${size}</option>`).join('');
  const folder = info.outputPath('site/overrides/com_db/orders');
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/form.form.xml`, `<form merge="1"><field name="size" type="List">${options}</field></form>`);
  const site = await startSite({ sql, site: info.outputPath('site') });
  try {
    await panel.open(site, '/com_db/orders/new');
    await panel.field('Title').fill('Tea');
    const customer = panel.field('Customer');
    for (const [text, offered] of [
      ['Al', /Alpen Markt/],
      ['Nobody', /Create “Nobody”/],
    ] as const) {
      await customer.fill(text);
      await expect(page.getByRole('option', { name: offered })).toBeVisible();
      await customer.press('Enter');
      await customer.press('Control+s');
      await expect(customer).toHaveValue(text);
    }
    await customer.fill('Alfreds');
    await expect(page.getByRole('option', { name: 'Create “Alfreds”' })).toBeVisible();
    await customer.press('Enter');
    await expect(customer).toHaveValue('Alfreds Futterkiste');

    await panel.field('Size').fill('Small');
    await panel.field('Size').press('Enter');
    await expect(panel.field('Size')).toHaveValue('small');
    expect(site.sql('SELECT * FROM orders')).toEqual([]);
    await panel.field('Size').press('Enter');
    await expect.poll(() => site.sql('SELECT title, size, customer_id FROM orders')).toEqual([['Tea', 'small', 1]]);
    await page.goto('about:blank');
  } finally {
    await site.stop();
  }
});
