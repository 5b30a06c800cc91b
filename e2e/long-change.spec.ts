import { startSite } from 'backdesk/testing';
import { keepPicture } from './support/pictures.ts';
import { expect, test } from './support/test.ts';

const ROWS = 100_000;

test('a long change shows its progress, and cancelling it leaves everything as it was', async ({ page, panel }) => {
  // The trigger keeps it from being done in sets, and so from being over too soon.
  const site = await startSite({
    sql: `CREATE TABLE notes (id INTEGER PRIMARY KEY, title TEXT);
      WITH RECURSIVE each(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM each WHERE id < ${ROWS}) INSERT INTO notes SELECT id, 'Old' FROM each;
      CREATE TRIGGER watch AFTER UPDATE ON notes BEGIN SELECT 1; END`,
  });
  try {
    await panel.open(site, '/com_db/notes');
    await panel.expectTotal(ROWS);
    await panel.field('Select this page').check();
    await panel.button('Select all 100,000 matches').click();
    await panel.press('Edit');
    await panel.pick('Fields to change', 'Title');
    await panel.field('Title').fill('New');
    await panel.confirm('Save');
    const dialog = page.getByRole('dialog', { name: 'Working…' });
    await expect(dialog).toContainText(/[1-9][\d,]* of 100,000 records/, { timeout: 30_000 });
    await keepPicture(page, 'progress');
    await dialog.getByRole('button', { name: 'Cancel' }).click();
    await expect(dialog).toBeHidden();
    await panel.expectMessage(/cancelled/);
    expect(site.sql('SELECT DISTINCT title FROM notes')).toEqual([['Old']]);
    await page.goto('about:blank');
  } finally {
    await site.stop();
  }
});
