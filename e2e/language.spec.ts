import { startSite } from 'backdesk/testing';
import { expect, test } from './support/test.ts';

const sql = `CREATE TABLE bill (id INTEGER PRIMARY KEY, title TEXT NOT NULL, amount DECIMAL(8, 2), due DATE);
  INSERT INTO bill VALUES (1, 'Rent', 1234.5, '2031-03-01')`;

test("an account's language sets texts, numbers, dates and direction", async ({ page, panel, expectRefusals }) => {
  expectRefusals(401);
  const site = await startSite({ sql });
  try {
    await panel.open(site, '/account');
    await panel.field('Language').click();
    await page.getByRole('option', { name: 'Deutsch' }).click();
    await panel.button('Save profile').click();
    await expect(panel.title).toHaveText('Ihr Konto');

    await page.context().clearCookies();
    await page.goto(`${site.url}/com_db/bill`);
    await panel.signIn('admin', site.password);
    await expect(panel.row('Rent')).toContainText(/1\.234,50.*01\.03\.2031/);
    await panel.openRow('Rent');
    await expect(panel.field('Amount')).toHaveValue('1234,50');
    await panel.field('Amount').fill('viel');
    await panel.button('Speichern').click();
    await expect(panel.field('Amount')).toHaveAccessibleDescription('Geben Sie eine Zahl ein.');
    await panel.field('Amount').fill('7,25');
    await panel.button('Speichern').click();
    await panel.expectMessage('Bill gespeichert.');
    expect(site.value('SELECT amount FROM bill')).toBe(7.25);

    await page.goto(`${site.url}/account`);
    await panel.field('Sprache').click();
    await page.getByRole('option', { name: 'العربية' }).click();
    await panel.button('Profil speichern').click();
    await expect(page.locator('html')).toHaveAttribute('dir', 'rtl');
    await page.goto(`${site.url}/com_db/bill`);
    const [menu, title, amount] = [page.getByRole('complementary'), panel.button('Title'), panel.button('Amount')];
    await expect(panel.rows).toHaveCount(1);
    const lefts = await Promise.all([amount, title, menu].map(async (each) => (await each.boundingBox())?.x ?? 0));
    expect(lefts).toEqual(lefts.toSorted((one, other) => one - other));
  } finally {
    await page.close();
    await site.stop();
  }
});
