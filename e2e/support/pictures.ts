import type { Page } from '@playwright/test';

/** With `PICTURES=folder`, keeps the screen there, wide and on a phone, light and dark. The manual's pictures of Design are these. */
export async function keepPicture(page: Page, name: string): Promise<void> {
  const folder = process.env.PICTURES;
  if (!folder) return;
  for (const [colorScheme, width, height] of [
    ['dark', 390, 800],
    ['dark', 1440, 900],
    ['light', 390, 800],
    ['light', 1440, 900],
  ] as const) {
    await page.setViewportSize({ width, height });
    await page.emulateMedia({ colorScheme });
    await page.screenshot({ path: `${folder}/${name}-${colorScheme}-${width}.png`, animations: 'disabled' });
  }
}
