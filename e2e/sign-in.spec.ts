import { startSite } from 'backdesk/testing';
import { expect, test } from './support/test.ts';

test('a link leads through sign-in to where it pointed', async ({ page, panel, demo, expectRefusals }) => {
  expectRefusals(401);
  await page.goto(`${demo.url}/com_travel/Cities?q=lisbon`);
  await panel.signIn('admin', 'not the password');
  await expect(page.getByRole('alert')).toBeVisible();
  await panel.signIn('admin', demo.password);
  await expect(panel.row('Lisbon')).toBeVisible();

  await panel.signOut();
  expect((await page.request.get(`${demo.url}/api/meta`)).status()).toBe(401);
});

test('sign-in follows only paths in this site', async ({ page, panel, demo, expectRefusals }) => {
  expectRefusals(401);
  await page.goto(`${demo.url}/sign-in?next=//${new URL(demo.url).host}/com_travel/Cities`);
  await panel.signIn('admin', demo.password);
  await expect(panel.title).toHaveText('Home');
  await expect(page).toHaveURL(`${demo.url}/`);
});

test('a sign-in that runs out costs no typed work', async ({ page, context, panel, demo, expectRefusals }) => {
  expectRefusals(401);
  await panel.open(demo, '/com_travel/Cities?q=reykjav');
  await panel.openRow('Reykjavík');
  await panel.field('Notes').fill('Bring a coat.');
  await context.clearCookies();
  await panel.press('Save');
  await expect(page.getByRole('dialog', { name: 'Sign in again' })).toBeVisible();
  await panel.field('Password').fill(demo.password);
  await panel.confirm('Sign in');
  await panel.save();
  expect(demo.value(`SELECT notes FROM travel_cities WHERE name = 'Reykjavík'`)).toBe('Bring a coat.');
});

test('the editor is offered only what they may do', async ({ panel, demo }) => {
  await panel.open(demo, '/com_travel/Cities');
  const buttons = panel.toolbar.getByRole('button');
  await expect(buttons).toHaveText(['New', 'Edit', 'Copy', 'Review', 'Publish', 'Unpublish', 'Trash', 'Delete']);

  await panel.open(demo, '/com_travel/Cities', 'editor');
  await expect(buttons).toHaveText(['New', 'Edit', 'Copy']);

  await panel.search('valletta');
  await panel.openRow('Valletta');
  await expect(panel.field('Status')).not.toBeEditable();
  await panel.field('Notes').fill('Checked by the editor.');
  await panel.save();
  expect(demo.value(`SELECT notes FROM travel_cities WHERE name = 'Valletta'`)).toBe('Checked by the editor.');
});

test('a wrong address says so and offers a way on', async ({ page, panel, demo, expectRefusals }) => {
  expectRefusals(404);
  await panel.open(demo, '/com_travel/Cities/edit?id=987654');
  await panel.expectMessage('Not found');
  await page.goto(`${demo.url}/com_travel/Planets`);
  await panel.expectMessage('Not found');
  await page.getByRole('link', { name: 'Go to the home page' }).click();
  await expect(panel.title).toHaveText('Home');
});

test('a read-only site says so, and offers no way to write', async ({ page, panel }) => {
  const script = `CREATE TABLE notes (id INTEGER PRIMARY KEY, title TEXT); INSERT INTO notes VALUES (1, 'First')`;
  const site = await startSite({ sql: script, flags: ['--read-only'] });
  try {
    await panel.open(site, '/com_db/notes');
    await expect(page.getByText('Read-only', { exact: true })).toBeVisible();
    await panel.row('First').click();
    await expect(panel.title).toHaveText('First');
    await expect(panel.toolbar.getByRole('button')).toHaveText(['Back']);
    await page.goto('about:blank');
  } finally {
    await site.stop();
  }
});
