import { startSite, type TestSite } from 'backdesk/testing';
import { expectAccessible } from './support/accessibility.ts';
import { expect, test } from './support/test.ts';

const script = `
  CREATE TABLE library_shelves (library_shelf_id INTEGER PRIMARY KEY, title VARCHAR(40));
  INSERT INTO library_shelves VALUES (1, 'Sea'), (2, 'Classics'), (3, 'Long reads');
  CREATE TABLE library_books (library_book_id INTEGER PRIMARY KEY, title VARCHAR(80) NOT NULL, slug VARCHAR(80),
    price DECIMAL(8, 2), shelves VARCHAR(80), isbn VARCHAR(20), colour VARCHAR(7), place VARCHAR(10) NOT NULL,
    borrower VARCHAR(40), enabled INTEGER NOT NULL DEFAULT 1, cover VARCHAR(40));
  INSERT INTO library_books VALUES (1, 'Moby-Dick', 'the-whale', 12.5, '1,2', '978/1', '#003366', 'shelf', NULL, 1, 'images/whale.svg'),
    (2, 'Middlemarch', NULL, 8, '2,77', NULL, NULL, 'attic', NULL, 1, NULL);
`;

let site: TestSite;
test.beforeAll(async () => {
  site = await startSite({ sql: script, flags: ['--frontend'], site: `${import.meta.dirname}/sites/library` });
});
test.afterAll(() => site.stop());

test('cells follow their formats, lookups, links and toggles', async ({ page, panel }) => {
  await panel.open(site, '/com_library/Books');
  const row = panel.rows.filter({ hasText: 'Moby-Dick' });
  await expect(row).toContainText(/the-whale.*€ ?12\.50Sea, Classics/);
  await expect(panel.row('Middlemarch')).toContainText('Classics, 77Unlisted');
  await expect(page.getByRole('link', { name: '978/1' })).toHaveAttribute('href', 'https://example.org/isbn/978%2F1');
  await row.getByRole('button', { name: 'Published' }).click();
  await expect(row.getByRole('button', { name: 'Unpublished' })).toBeVisible();
  expect(site.value('SELECT enabled FROM library_books WHERE library_book_id = 1')).toBe(0);
  await row.getByRole('button', { name: 'Put back' }).click();
  await expect(row.getByRole('button', { name: 'Published', exact: true })).toBeVisible();
  await expect(row.getByRole('img', { name: 'images/whale.svg' })).toHaveJSProperty('naturalWidth', 24);
  await expect(row.getByText('#003366').locator('span').last()).toHaveCSS('background-color', 'rgb(0, 51, 102)');
});

test('a tabbed form shows fields on demand, finds its errors, and keeps unlisted values', async ({ page, panel }) => {
  await panel.open(site, '/com_library/Books/edit?id=2');
  await panel.pick('Shelves', 'Long reads');
  await expect(page.getByText('How it looks')).toBeVisible();
  await panel.field('Spine').fill('#336699');
  await panel.field('Title').clear();
  await page.getByRole('tab', { name: 'Loan' }).click();
  await expect(page.getByRole('radio', { name: 'attic' })).toBeChecked();
  await expect(panel.field('Borrower')).toHaveCount(0);
  await page.getByRole('radio', { name: 'Lent out' }).check();
  await panel.field('Borrower').fill('Dorothea');

  await panel.press('Save');
  await expect(panel.field('Title')).toBeFocused();
  await panel.field('Title').fill('Middlemarch');
  await panel.save();
  expect(site.sql('SELECT shelves, colour, place, borrower FROM library_books WHERE library_book_id = 2')).toEqual([
    ['2,77,3', '#336699', 'lent', 'Dorothea'],
  ]);
});

test('a component is listed, and its options are kept', async ({ page, panel }) => {
  await panel.open(site, '/admin/components');
  await expect(page.getByRole('heading', { name: 'Library' })).toBeVisible();
  await page.getByRole('main').getByRole('link', { name: 'Options' }).click();
  await expect(panel.field('Loan period')).toHaveValue('14');
  await expectAccessible(page);
  await panel.field('Loan period').fill('21');
  await panel.button('Save').click();
  await panel.expectMessage('Options saved.');
  await page.reload();
  await expect(panel.field('Loan period')).toHaveValue('21');
});

test('a guest browses the front end, and may sign in there', async ({ page, panel, expectRefusals }) => {
  expectRefusals(401);
  await page.goto(`${site.url}/site/`);
  await panel.goToView('Books');
  await expect(panel.row('Middlemarch')).toBeVisible();
  await page.getByRole('link', { name: 'Sign in' }).click();
  await panel.signIn('admin', site.password);
  await expect(page.getByRole('button', { name: 'Account' })).toBeVisible();
  await expect(page).toHaveURL(/\/site\/?$/);
});
