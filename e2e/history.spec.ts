import { readFile } from 'node:fs/promises';
import { expect, test } from './support/test.ts';

test('fifty cities are deleted with their visits, and undone to identical rows', async ({ panel, demo }) => {
  const allRows = () => [
    demo.sql('SELECT * FROM travel_cities ORDER BY 1'),
    demo.sql('SELECT * FROM travel_visits ORDER BY 1, 2'),
  ];
  const before = allRows();
  const cities = Number(demo.value('SELECT count(*) FROM travel_cities'));
  const visits = Number(
    demo.value(`SELECT count(*) FROM travel_visits WHERE travel_city_id IN
      (SELECT travel_city_id FROM travel_cities ORDER BY population DESC LIMIT 50)`),
  );

  await panel.open(demo, '/com_travel/Cities?size=50');
  await expect(panel.rows).toHaveCount(50);
  await panel.field('Select this page').check();
  await panel.press('Delete');
  await expect(panel.dialog).toContainText('Delete 50 cities?');
  await expect(panel.dialog).toContainText(`Visits: ${visits} will be deleted too.`);
  await panel.confirm('Delete');
  await panel.expectTotal(cities - 50);
  expect(allRows()[1]).toHaveLength(Number(before[1]?.length) - visits);

  await panel.button('Undo').click();
  await panel.expectTotal(cities);
  expect(allRows()).toEqual(before);
});

test('a save is undone from its toast, and from the list of changes', async ({ page, panel, demo }) => {
  await panel.open(demo, '/com_travel/Cities?q=bratislava');
  await panel.openRow('Bratislava');
  const population = await panel.field('Population').inputValue();
  await panel.field('Population').fill('5');
  await panel.press('Apply');
  await panel.button('Undo').click();
  await expect(panel.field('Population')).toHaveValue(population);

  await panel.field('Population').fill('6');
  await panel.save();
  await panel.goToView('Changes');
  await expect(page.getByRole('row', { name: /Undone/ }).first()).toBeVisible();
  await panel.rows.first().getByRole('button', { name: 'Undo' }).click();
  await panel.expectMessage('Undone.');
  expect(demo.value(`SELECT population FROM travel_cities WHERE name = 'Bratislava'`)).toBe(Number(population));
});

test('a message is gone before the next one shows, so there is never a second Undo', async ({ page, panel, demo }) => {
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await panel.open(demo, '/com_travel/Cities?q=bratislava');
  await panel.openRow('Bratislava');
  await panel.field('Population').fill('5');
  await panel.press('Apply');
  await panel.expectMessage('City saved.');
  const first = await panel.button('Undo').elementHandle();
  const bothShow = page.waitForFunction((earlier) => {
    const next = [...document.querySelectorAll('button')].find((each) => each !== earlier && each.innerText === 'Undo');
    return next && String(earlier.isConnected);
  }, first);
  await panel.field('Population').fill('6');
  await panel.press('Apply');
  expect(await (await bothShow).jsonValue()).toBe('false');
});

test('history shows differences and earlier versions, and restores one', async ({ page, panel, demo }) => {
  await panel.open(demo, '/com_travel/Cities?q=ljubljana');
  await panel.openRow('Ljubljana');
  await panel.field('Name').fill('Emona');
  await panel.pick('Country', 'Italy');
  await panel.press('Apply');
  await expect(panel.title).toHaveText('Emona');

  await panel.button('History').click();
  const version = (number: number) => page.getByRole('article', { name: `Version ${number}` });
  await expect(version(2)).toContainText('Changed by admin');
  await expect(version(2).getByRole('deletion')).toHaveText(['Slovenia', 'Ljubljana']);
  await expect(version(2).getByRole('insertion')).toHaveText(['Italy', 'Emona']);

  await version(1).getByRole('button', { name: 'View' }).click();
  await expect(panel.dialog).toContainText('Slovenia');
  await panel.confirm('All versions');
  await page.getByLabel('As of').fill('2001-01-01T12:00');
  await panel.confirm('Show');
  await expect(panel.dialog).toContainText('Ljubljana');
  await panel.confirm('All versions');

  await version(1).getByRole('button', { name: 'Restore' }).click();
  await expect(panel.field('Name')).toHaveValue('Ljubljana');
  await expect(panel.field('Country')).toHaveValue('Slovenia');
});

test('a translation is kept beside the original', async ({ page, panel, demo }) => {
  const id = String(demo.value(`SELECT travel_city_id FROM travel_cities WHERE name = 'Munich'`));
  await panel.open(demo, `/com_travel/Cities/edit?id=${id}`);
  await panel.button('Translations').click();
  await page.getByRole('tabpanel', { name: 'German' }).getByLabel('Name').fill('München');
  await panel.confirm('Save translation');
  await panel.expectMessage('German translation saved.');

  const q = JSON.stringify({ select: 'name', version: { language: 'de' } });
  const reply = await page.request.get(`${demo.url}/api/com_travel/Cities/items/${id}`, { params: { q } });
  expect(await reply.json()).toMatchObject({ item: { name: 'München' } });
  expect(demo.value(`SELECT name FROM travel_cities WHERE travel_city_id = ${id}`)).toBe('Munich');
});

test('a draft waits for its author, and others can look at it', async ({ page, panel, demo }) => {
  const notes = () => demo.value(`SELECT notes FROM travel_cities WHERE name = 'Helsinki'`);
  await panel.open(demo, '/com_travel/Cities?q=helsinki', 'editor');
  await panel.openRow('Helsinki');
  const form = page.url().slice(demo.url.length);
  await panel.field('Notes').fill('Saunas by the sea');
  await panel.button('Save draft').click();
  await panel.expectMessage('Draft saved.');
  await panel.press('Cancel');
  await expect(panel.row('Helsinki')).toBeVisible();
  expect(notes()).toBeNull();

  await panel.open(demo, form);
  await panel.button('View draft').click();
  await expect(page.getByRole('dialog', { name: 'Draft by Editor' })).toContainText('Saunas by the sea');

  await panel.open(demo, form, 'editor');
  await panel.button('Load draft').click();
  await panel.save();
  expect(notes()).toBe('Saunas by the sea');
  const drafts = page.waitForResponse(/drafts$/);
  await panel.openRow('Helsinki');
  expect(await (await drafts).json()).toEqual({ drafts: [] });
});

test('a custom task asks for its parameters, and the model may refuse them', async ({
  panel,
  demo,
  expectRefusals,
}) => {
  expectRefusals(422);
  await panel.open(demo, '/com_travel/Cities?q=iceland');
  await panel.tickRow('Reykjavík');
  await panel.press('Review');
  await panel.confirm('Review');
  await expect(panel.field('Reviewed on')).toHaveAccessibleDescription('This field is required.');
  await panel.field('Reviewed on').fill('2999-01-01');
  await panel.confirm('Review');
  await expect(panel.field('Reviewed on')).toHaveAccessibleDescription('A review cannot lie in the future.');
  await panel.field('Reviewed on').fill('2020-02-02');
  await panel.confirm('Review');
  await panel.expectMessage('Reviewed 1 city.');
  await panel.button('Columns').click();
  await panel.dialog.getByRole('checkbox', { name: 'Reviewed', exact: true }).click();
  await expect(panel.row('Reykjavík')).toContainText('2 Feb 2020');
});

test('an export holds every match, not just the page', async ({ page, panel, demo }) => {
  await panel.open(demo, '/com_travel/Cities?q=netherlands&size=5');
  await panel.button('Export').click();
  const download = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: 'CSV' }).click();
  const lines = (await readFile(await (await download).path(), 'utf8')).trim().split('\n');
  expect(lines[1]).toMatch(/Amsterdam.*Netherlands/);
  await panel.expectTotal(lines.length - 1);
});
