import { writeFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { expect, test } from './support/test.ts';

const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);

async function upload(page: Page, button: string, name: string, buffer: Buffer): Promise<void> {
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: button, exact: true }).click();
  const file = test.info().outputPath(name);
  await writeFile(file, buffer);
  await (await chooser).setFiles(file);
}

test("a pivot's rows are added, changed and deleted with their parent, all or nothing", async ({
  page,
  panel,
  demo,
  expectRefusals,
}) => {
  expectRefusals(409, 422);
  const visits = 'travel_visits JOIN travel_cities USING (travel_city_id) WHERE travel_traveller_id = 5';
  const stored = () => demo.sql(`SELECT name, nights FROM ${visits} ORDER BY visited_on DESC, travel_city_id`);
  const before = stored();
  const [changed = '', deleted = ''] = before.flat().filter((value) => typeof value === 'string');
  await panel.open(demo, '/com_travel/Travellers/edit?id=5');
  await panel.field('First name').fill('Isabella');
  await panel.button(`Delete ${deleted}`).click();
  await panel.button(`Edit ${changed}`).click();
  await page.getByRole('group', { name: changed }).getByLabel('Nights').fill('77');
  await panel.button('Add visit').click();
  const added = page.getByRole('group', { name: 'New visit 1' });
  await added.getByRole('combobox', { name: 'City' }).fill('Vaduz');
  await page.getByRole('option', { name: 'Vaduz' }).click();
  await added.getByLabel('Nights').fill('0');
  await panel.press('Save');
  await expect(added.getByLabel('Nights')).toHaveAccessibleDescription('Enter 1 or more.');
  expect([stored(), demo.value(`SELECT count(*) FROM travel_travellers WHERE first_name = 'Isabella'`)]).toEqual([
    before,
    0,
  ]);

  await added.getByLabel('Nights').fill('88');
  demo.sql(
    `UPDATE travel_visits SET cost = 5 WHERE travel_traveller_id = 5 AND travel_city_id IN (SELECT travel_city_id FROM ${visits} AND name = '${changed}')`,
  );
  await panel.press('Save');
  await panel.button('Keep my changes').click();
  await panel.save();
  expect(
    demo.sql(
      `SELECT name, nights, cost FROM ${visits} AND name IN ('${changed}', '${deleted}', 'Vaduz') ORDER BY nights`,
    ),
  ).toEqual([
    [changed, 77, 5],
    ['Vaduz', 88, null],
  ]);
});

test('a picker pages, follows another field, and creates what is missing', async ({ page, panel, demo }) => {
  await panel.open(demo, '/com_travel/Tips/new');
  await panel.field('Title').fill('Walk the walls');
  await panel.field('City').click();
  await page.getByRole('option', { name: /There are more/ }).scrollIntoViewIfNeeded();
  await page.getByRole('listbox').hover();
  await page.mouse.wheel(0, 2000);
  await expect(page.getByRole('option').nth(45)).toBeAttached();
  await panel.pick('City', 'Lisbon');

  await panel.pick('Country', 'Estonia');
  await expect(panel.field('City')).toHaveValue('');
  await panel.field('City').click();
  await expect(page.getByRole('option')).toHaveText(['TallinnEstonia', 'TartuEstonia', 'Show the others too']);
  await panel.field('City').fill('Narva');
  await page.getByRole('option', { name: 'Create “Narva”…' }).click();
  await panel.dialog.getByLabel('Population').fill('53000');
  await panel.confirm('Create');
  await expect(panel.dialog).toBeHidden();
  await expect(panel.field('City')).toHaveValue('Narva');
  await panel.save();
  expect(
    demo.sql(`SELECT city.name, code FROM travel_tips JOIN travel_cities city USING (travel_city_id, travel_country_id)
      JOIN travel_countries USING (travel_country_id) WHERE title = 'Walk the walls'`),
  ).toEqual([['Narva', 'EE']]);
});

test('rich text, tags, colour, JSON and uploads need no configuration', async ({
  page,
  panel,
  demo,
  expectRefusals,
}) => {
  expectRefusals(422);
  const stored = (columns: string) => demo.sql(`SELECT ${columns} FROM travel_tips WHERE travel_tip_id = 6`).flat();
  await panel.open(demo, '/com_travel/Tips/edit?id=6');
  await page.getByRole('textbox', { name: 'Text HTML' }).press('ControlOrMeta+a');
  await panel.button('Bold').click();
  await panel.field('Tags').fill('packing');
  await panel.field('Tags').press('Enter');
  await panel.field('Pick Color').fill('#112233');
  await panel.field('Details').fill('{"layers": 3}');
  await upload(page, 'Upload Photo', 'page.png', Buffer.from('<script>alert(1)</script>'));
  await expect(panel.field('Photo')).toHaveAccessibleDescription(/not a PNG file/);
  await upload(page, 'Upload Attachment', 'huge.pdf', Buffer.alloc(11_000_000));
  await expect(panel.field('Attachment')).toHaveAccessibleDescription(/the limit is 10.5 MB/);
  await upload(page, 'Upload Photo', 'Rainy day.png', PNG);
  await expect(page.getByRole('img', { name: 'Rainy-day.png' })).toHaveJSProperty('naturalWidth', 1);
  await page.keyboard.press('ControlOrMeta+s');
  await panel.expectMessage('Tip saved.');
  expect(stored('text_html, tags, color, json(details), photo')).toEqual([
    '<p><strong>They may all come in one afternoon.</strong></p>',
    'weather,packing',
    '#112233',
    '{"layers":3}',
    expect.stringMatching(/^uploads\/.*Rainy-day/),
  ]);

  demo.sql(`UPDATE travel_tips SET text_html = '<table><tr><td>Kept</td></tr></table>' WHERE travel_tip_id = 5`);
  await panel.button('Previous record').click();
  await expect(panel.field('Text HTML')).toHaveValue(/<table>/);
  await panel.button('Choose Photo').click();
  await panel.confirm('Rainy-day.png');
  await expect(panel.field('Photo')).toHaveValue(String(stored('photo')[0]));
  await panel.save();

  await panel.goToView('Media');
  for (const folder of ['com_travel', 'Tips', 'photo']) await panel.button(folder).click();
  await upload(page, 'Upload', 'spare.png', PNG);
  await panel.button('Delete spare.png').click();
  await panel.confirm('Delete');
  await expect(page.getByRole('list', { name: 'Files' }).getByRole('link')).toHaveText(['Rainy-day.png']);
});

test('a record is found by keyboard, read with what is related, and left for its neighbours', async ({
  page,
  panel,
  demo,
}) => {
  async function command(typed: string, choice: string | RegExp) {
    await page.keyboard.press('ControlOrMeta+k');
    await page.getByPlaceholder('Find a view, record or task').fill(typed);
    await expect(panel.dialog.getByRole('option').first()).toHaveAccessibleName(choice);
    await page.keyboard.press('Enter');
  }
  await panel.open(demo, '/com_travel/Countries?q=land&group=&sort=name.desc');
  await expect(panel.rows.first()).toBeVisible();
  await command('finland', /^Finland/);
  await expect(panel.title).toHaveText('Finland');
  await expect(page.getByRole('table', { name: 'Cities' })).toContainText('Helsinki');

  const before = demo.value(
    `SELECT name FROM travel_countries WHERE name < 'Finland' AND (name LIKE '%land%' OR native_name LIKE '%land%') ORDER BY name DESC`,
  );
  await page.keyboard.press('Alt+j');
  await expect(panel.title).toHaveText(String(before));
  await panel.button('Previous record').press('Enter');
  await expect(panel.title).toHaveText('Finland');

  const cities = demo.value(
    `SELECT count(*) FROM travel_cities JOIN travel_countries USING (travel_country_id) WHERE code = 'FI'`,
  );
  await command('delete', 'Delete');
  await expect(panel.dialog).toContainText(`Cities: ${Number(cities)} still in use`);
  await page.keyboard.press('Escape');
  await page.getByRole('link', { name: 'Open as a grid' }).press('Enter');
  await panel.expectTotal(cities);
  const download = page.waitForEvent('download');
  await command('export j', 'Export: JSON');
  expect((await download).suggestedFilename()).toMatch(/\.json$/);
  await command('visi', /^Visits/);
  await expect(panel.title).toHaveText('Visits');
});

test("the demo's own cell, field and page are drawn", async ({ page, panel, demo }) => {
  demo.sql(`UPDATE travel_cities SET rating = 2 WHERE name = 'Riga'`);
  await panel.open(demo, '/com_travel/Cities?q=riga+latvia');
  await expect(panel.row('Riga').getByRole('img', { name: '2 of 5' })).toBeVisible();
  await panel.openRow('Riga');
  await page.getByRole('radio', { name: '4 of 5' }).press('Space');
  await panel.save();
  await expect(panel.row('Riga').getByRole('img', { name: '4 of 5' })).toBeVisible();
  await panel.goToView('Atlas');
  await expect(page.getByRole('link', { name: 'Shanghai' })).toBeAttached();
});
