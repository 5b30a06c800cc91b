import { expect, test } from './support/test.ts';

const fileOf = (text: string) => ({ name: 'cities.csv', mimeType: 'text/csv', buffer: Buffer.from(text, 'latin1') });

test('a file is mapped, checked, mended, imported and undone', async ({ page, panel, demo }) => {
  const choose = (country: string) =>
    panel.dialog
      .locator('input[type=file]')
      .setInputFiles(
        fileOf(`Town;Country;Population;Reviewed\nSønderby;Denmark;1 200;03/04/2021\nZzyzx;${country};9;\n`),
      );
  const check = async () => {
    await panel.field('Field for Town').selectOption('Name');
    await expect(panel.field('Field for Town')).toHaveValue('name');
    await panel.confirm('Check rows');
    await panel.confirm('The day');
  };
  const imported = () =>
    demo.sql("SELECT name, population, reviewed_on FROM travel_cities WHERE name IN ('Sønderby', 'Zzyzx') ORDER BY 1");

  await panel.open(demo, '/com_travel/Cities?size=5');
  await panel.button('Import').click();
  await choose('Atlantis');
  await expect(panel.dialog).toContainText('read as Windows-1252');
  await check();
  await expect(page.getByRole('table', { name: 'Problems' })).toContainText('3CountryThere is no record "Atlantis"');

  await choose('france');
  await check();
  await expect(panel.dialog.getByRole('status')).toContainText('2 new, 0 changed, 0 unchanged');
  expect(imported()).toEqual([]);
  await panel.confirm('Import');
  await panel.expectMessage('Imported: 2 new');
  expect(imported()).toEqual([
    ['Sønderby', 1200, '2021-04-03'],
    ['Zzyzx', 9, null],
  ]);

  await panel.button('Undo').click();
  await panel.expectMessage('Undone');
  expect(imported()).toEqual([]);
});

test('the workbook that a grid exports goes back in unchanged', async ({ page, panel, demo }) => {
  await panel.open(demo, '/com_travel/Cities?q=paris');
  await panel.button('Export').click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: 'XLSX' }).click(),
  ]);
  await panel.button('Import').click();
  await panel.dialog.locator('input[type=file]').setInputFiles(await download.path());
  await panel.confirm('Check rows');
  await expect(panel.dialog.getByRole('status')).toContainText(/0 new, 0 changed, [1-9]\d* unchanged/);
});
