import { servePostgres, TEST_POSTGRES_URL, type ServerSite } from './support/database-servers.ts';
import { expect, test } from './support/test.ts';

test.skip(!TEST_POSTGRES_URL, 'TEST_POSTGRES_URL is not set.');
test.use({ timezoneId: 'Asia/Kolkata' });

let site: ServerSite;
test.beforeAll(async () => {
  site = await servePostgres(`
    CREATE TYPE shirt_size AS ENUM ('small', 'large');
    CREATE TABLE shirts (id int PRIMARY KEY, sold timestamptz, opens time, amount decimal(24, 6), size shirt_size,
      fits shirt_size[], tags text[], extra jsonb);
    INSERT INTO shirts (id, sold) VALUES (1, '2031-07-04 04:00:00+00')`);
});
test.afterAll(() => site.stop());

test('instants, decimals, enums, arrays and JSON are saved as typed', async ({ page, panel }) => {
  await panel.open(site, '/com_db/shirts/edit?id=1');
  await expect(panel.field('Sold')).toHaveValue('2031-07-04T09:30');
  await expect(panel.field('Sold')).toHaveAccessibleDescription(/Time zone: Asia\/(Kolkata|Calcutta)/);
  await panel.field('Sold').fill('2031-07-04T09:45');
  await panel.field('Opens').fill('08:15');
  await panel.field('Amount').fill('876543210987654321.000010');
  await panel.field('Size').click();
  await page.getByRole('option', { name: 'large' }).click();
  await panel.field('Fits').fill('small');
  await page.getByRole('listbox', { name: 'Fits' }).getByRole('option').click();
  await panel.field('Tags').fill('x,y');
  await panel.field('Tags').press('Enter');
  await panel.field('Extra').fill('[1,');
  await panel.press('Save');
  await expect(panel.field('Extra')).toHaveAccessibleDescription('Enter valid JSON.');
  await panel.field('Extra').fill('[1,{"a.b":null}]');
  await panel.save();

  await expect(panel.rows).toContainText([/4 Jul 2031, 09:45.*876,543,210,987,654,321\.000010/]);
  expect(
    await site.value(
      `SELECT json_build_array(sold AT TIME ZONE 'UTC', opens, amount::text, size, fits, tags, extra) FROM shirts`,
    ),
  ).toEqual([
    '2031-07-04T04:15:00',
    '08:15:00',
    '876543210987654321.000010',
    'large',
    ['small'],
    ['x,y'],
    [1, { 'a.b': null }],
  ]);
});
