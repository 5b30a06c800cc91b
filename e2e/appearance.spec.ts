import { expectAccessible } from './support/accessibility.ts';
import { expect, test } from './support/test.ts';

const screens: [path: string, ready: string][] = [
  ['/', 'Beijing'],
  ['/changes', 'Changes'],
  ['/account', 'API tokens'],
  ['/com_travel/Themes', 'Tree'],
  ['/com_travel/Visits?chart=purpose', 'Holiday'],
  ['/com_travel/Countries/read?id=20', 'Open as a grid'],
  ['/com_travel/Tips/edit?id=1', 'empty before eight'],
  ['/admin/users', 'editor'],
  ['/admin/groups', 'Manager'],
  ['/admin/levels', 'Special'],
  ['/admin/permissions', 'Manager'],
  ['/admin/why', 'Task'],
  ['/admin/log', 'Detail'],
  ['/admin/media', 'Or drop files'],
  ['/admin/components', 'com_travel'],
  ['/no/such/page/here', 'Not found'],
];

test('every screen meets WCAG 2.2 AA in both themes', async ({ page, panel, demo, expectRefusals }) => {
  test.setTimeout(180_000);
  expectRefusals(401);
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.goto(`${demo.url}/sign-in`);
  await expect(panel.field('Username')).toBeVisible();
  await expectAccessible(page);
  await panel.open(demo, '/com_travel/Tips');
  for (const [path, ready] of screens) {
    await test.step(path, async () => {
      await page.goto(demo.url + path);
      await expect(page.getByRole('main').getByText(ready).filter({ visible: true }).first()).toBeAttached();
      await expectAccessible(page);
    });
  }
});

test('so do the grid and the form with their dialogs open', async ({ page, panel, demo }) => {
  test.setTimeout(120_000);
  await panel.open(
    demo,
    '/com_travel/Visits?size=3&group=purpose&pin=visited_on&where={"of":[{"filter":"nights","setting":{"from":"2"}}]}',
  );
  await panel.addFilter('Purpose');
  await panel.tickChoices('Study');
  await expect(panel.groupHeadings).toHaveText([/Study \d+/]);
  await expectAccessible(page);
  await panel.closeFilter();
  await panel.button('Add filter').click();
  await expect(page.getByRole('menuitem', { name: /^Fields of/ }).first()).toBeAttached();
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  const dialogs = [
    () => panel.button('Columns').click(),
    () => panel.button('Import').click(),
    () => page.keyboard.press('ControlOrMeta+k'),
    () =>
      panel
        .field('Select this page')
        .check()
        .then(() => panel.press('Edit')),
  ];
  for (const open of dialogs) {
    await open();
    await expect(panel.dialog.locator('input:visible, button:visible').first()).toBeVisible();
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await expect(panel.dialog).toBeHidden();
  }

  await page.goto(`${demo.url}/com_travel/Travellers/edit?id=9`);
  await panel.button('Add visit').click();
  await panel.field('First name').clear();
  await panel.press('Save');
  await panel.expectMessage('Not saved');
  await panel.field('Home country').click();
  await expect(page.getByRole('option').nth(20)).toBeAttached();
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await panel.button('History').click();
  await expect(panel.dialog.getByRole('article')).toBeVisible();
  await expectAccessible(page);
});

test('the editor, charts and import are fetched only when they are opened', async ({ page, panel, demo }) => {
  const scripts = new Set<string>();
  page.on('request', (request) => /assets.*js$/.test(request.url()) && scripts.add(request.url()));
  const marks = ['recharts-wrapper', 'Check rows', 'ProseMirror'];
  const fetched = async () => {
    const code = (await Promise.all([...scripts].map(async (url) => (await page.request.get(url)).text()))).join();
    return marks.filter((mark) => code.includes(mark));
  };
  await panel.open(demo, '/com_travel/Tips');
  await expect(panel.rows.first()).toBeVisible();
  expect(await fetched()).toEqual([]);
  await panel.button('Chart').click();
  await expect.poll(fetched).toEqual(marks.slice(0, 1));
  await panel.button('Import').click();
  await expect.poll(fetched).toEqual(marks.slice(0, 2));
  await page.goto(`${demo.url}/com_travel/Tips/new`);
  await expect.poll(fetched).toEqual(marks);
});

test('the chosen theme outlasts a reload', async ({ page, panel, demo }) => {
  await panel.open(demo, '/');
  await panel.button('Use the dark theme').click();
  await page.reload();
  await expect(panel.button('Use the light theme')).toBeVisible();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
});

test('a phone reaches the grid and the form, and neither is wider than it', async ({ page, panel, demo }) => {
  const pageWidth = () => page.evaluate(() => document.documentElement.scrollWidth);
  await page.setViewportSize({ width: 375, height: 740 });
  await panel.open(demo, '/');
  await panel.button('Open the menu').click();
  await panel.goToView('Cities');
  await expect(panel.rows).toHaveCount(25);
  expect(await pageWidth()).toBe(375);
  const place = await panel.row('Shanghai').boundingBox();
  await panel.tickRow('Shanghai');
  await expect(panel.button('Edit')).toBeInViewport();
  expect(await panel.row('Shanghai').boundingBox()).toEqual(place);
  await panel.openRow('Shanghai');
  expect(await pageWidth()).toBe(375);
});
