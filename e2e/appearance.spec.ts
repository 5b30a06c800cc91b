import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { expect, test } from './support/test.ts';

async function expectAccessible(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page }).withTags(['wcag2a', 'wcag2aa', 'wcag21aa']).analyze();
  expect(violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`))).toEqual([]);
}

for (const colorScheme of ['light', 'dark'] as const) {
  test(`the grid, the form and the permissions meet WCAG AA in the ${colorScheme} theme`, async ({
    page,
    panel,
    demo,
  }) => {
    await page.emulateMedia({ colorScheme });
    await panel.open(demo, '/com_travel/Cities?size=5&group=country.continent');
    await panel.addFilter('Continent');
    await panel.tickChoices('Europe');
    await expect(panel.groupHeadings).toHaveText([/Europe \d+/]);
    await expectAccessible(page);

    await panel.closeFilter();
    await panel.openRow('London');
    await panel.field('Name').clear();
    await panel.press('Save');
    await panel.expectMessage('Not saved');
    await expectAccessible(page);

    await panel.field('Name').fill('London');
    await page.getByRole('navigation').getByRole('link', { name: 'Permissions' }).click();
    await expect(page.getByRole('table', { name: 'Permissions' })).toBeVisible();
    await expectAccessible(page);
  });
}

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
  await panel.openRow('Shanghai');
  expect(await pageWidth()).toBe(375);
});
