import type { TestSite } from 'backdesk/testing';
import { expect, test } from './support/test.ts';

function childrenOf(demo: TestSite, title: string) {
  const parent = `(SELECT travel_theme_id FROM travel_themes WHERE title = '${title}')`;
  return demo.sql(`SELECT title FROM travel_themes WHERE parent_id = ${parent} ORDER BY ordering`).flat();
}

test('a tree opens level by level, and is flat while searching', async ({ page, panel, demo }) => {
  await panel.open(demo, '/com_travel/Themes?size=2');
  const titles = panel.rows.getByRole('link');
  await expect(titles).toHaveText(['Culture', 'Food and drink']);
  await panel.button('Expand Culture').click();
  await panel.button('Expand Architecture').click();
  await page.reload();
  await panel.button('Show more').click();
  await expect(titles).toHaveText([
    'Culture',
    'Architecture',
    'Art Nouveau',
    'Modernism',
    'Museums',
    'Festivals',
    'Food and drink',
  ]);

  await panel.search('skiing');
  await expect(titles).toHaveText(['Skiing']);
});

test('a node is dragged into another and beside another, but not into itself', async ({ page, panel, demo }) => {
  await panel.open(demo, '/com_travel/Themes');
  await panel.button('Expand Outdoors').click();
  await page.getByTitle('Drag Outdoors').dragTo(panel.row('Coast'));
  await page.getByTitle('Drag Coast').dragTo(panel.rows.filter({ hasText: 'Rest' }));
  await expect(panel.row('Night trains')).toBeVisible();
  expect(childrenOf(demo, 'Rest')).toEqual(['Hot springs', 'Night trains', 'Coast']);
  expect(childrenOf(demo, 'Coast')).toEqual([]);

  await page.getByTitle('Drag Coast').dragTo(panel.row('Hot springs'), { targetPosition: { x: 200, y: 3 } });
  await expect.poll(() => childrenOf(demo, 'Rest')).toEqual(['Coast', 'Hot springs', 'Night trains']);
});

test('the menu moves a node without a pointer', async ({ page, panel, demo, expectRefusals }) => {
  expectRefusals(422);
  async function move(title: string, step: string) {
    await panel.button(`Move ${title}`).press('Enter');
    await page.getByRole('menuitem', { name: step }).press('Enter');
  }
  await panel.open(demo, '/com_travel/Themes');
  await panel.button('Expand Food and drink').click();
  await move('Vineyards', 'Move up');
  await panel.expectMessage('Theme moved.');
  expect(childrenOf(demo, 'Food and drink')).toEqual(['Markets', 'Vineyards', 'Street food']);

  await move('Food and drink', 'Move elsewhere');
  await panel.pick('This record', 'Markets');
  await panel.confirm('Move');
  await expect(panel.dialog.getByRole('alert')).toBeVisible();
  await panel.confirm('Cancel');

  await move('Markets', 'Move to the top level');
  await expect.poll(() => demo.value(`SELECT parent_id FROM travel_themes WHERE title = 'Markets'`)).toBeNull();
});

test('a record is locked while its form is open', async ({ page, panel, demo, expectRefusals }) => {
  expectRefusals(409);
  const holder = () => demo.value('SELECT locked_by FROM travel_themes WHERE travel_theme_id = 1');
  await panel.open(demo, '/com_travel/Themes/edit?id=1', 'editor');
  await expect.poll(holder).toBeTruthy();
  const editor = Number(holder());
  await panel.field('Summary').fill('Made and kept');
  await panel.press('Apply');
  await panel.expectMessage('Theme saved.');
  expect(holder()).toBe(editor);
  await panel.press('Cancel');
  await expect.poll(holder).toBeFalsy();

  demo.sql(`UPDATE travel_themes SET locked_by = ${editor}, locked_on = datetime('now') WHERE travel_theme_id = 1`);
  await panel.open(demo, '/com_travel/Themes');
  await panel
    .row('Made and kept')
    .getByRole('img', { name: /^Locked by Editor since/ })
    .waitFor();
  await page.goto(`${demo.url}/com_travel/Themes/edit?id=1`);
  await panel.expectMessage('Editor is editing this record.');
  demo.sql('UPDATE travel_themes SET locked_by = NULL, locked_on = NULL');
  await panel.button('Try again').click();
  await expect(page.getByText('is editing this record')).toBeHidden();
});
