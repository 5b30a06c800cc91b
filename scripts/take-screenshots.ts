// Takes the pictures in docs/images anew, from the built demo.
import { chromium, type BrowserContextOptions } from '@playwright/test';
import { findChromium } from '../e2e/support/chromium.ts';
import { Panel, startDemo } from '../testing/index.ts';

interface Picture {
  path: string;
  context?: BrowserContextOptions;
  prepare?: (panel: Panel) => Promise<unknown>;
}

const pictures: Record<string, Picture> = {
  grid: {
    path: '/com_travel/Visits?group=',
    async prepare(panel) {
      await panel.addFilter('Purpose');
      await panel.tickChoices('Holiday', 'Study');
      await panel.closeFilter();
      await panel.groupBy('Continent');
      await panel.groupBy('Country');
    },
  },
  form: {
    path: '/com_travel/Travellers/edit?id=3',
    context: { viewport: { width: 1360, height: 1200 } },
    async prepare(panel) {
      await panel.field('Email').fill('anders@example.org');
      await panel.press('Apply');
      await panel.expectMessage('Traveller saved.');
      await panel.page.reload();
      await panel.page
        .getByRole('button', { name: /^Edit / })
        .first()
        .click();
    },
  },
  home: { path: '/' },
  palette: {
    path: '/com_travel/Cities',
    context: { colorScheme: 'dark' },
    async prepare({ page, rows, dialog }) {
      await rows.first().waitFor();
      await page.keyboard.press('ControlOrMeta+k');
      await page.getByPlaceholder('Find a view, record or task').fill('port');
      await dialog
        .getByRole('option', { name: /^Portugal/ })
        .first()
        .waitFor();
    },
  },
  phone: { path: '/com_travel/Cities', context: { colorScheme: 'dark', viewport: { width: 390, height: 760 } } },
};

const demo = await startDemo();
const browser = await chromium.launch({ executablePath: await findChromium() });
try {
  for (const [name, { path, context, prepare }] of Object.entries(pictures)) {
    const viewport = { width: 1360, height: 820 };
    const page = await browser.newPage({ viewport, locale: 'en-GB', reducedMotion: 'reduce', ...context });
    const panel = new Panel(page);
    await panel.open(demo, path);
    await prepare?.(panel);
    await page.mouse.move(0, 0);
    await page.waitForLoadState('networkidle');
    await page.waitForTimeout(2000);
    await page.screenshot({ path: `docs/images/${name}.png` });
    await page.close();
  }
} finally {
  await browser.close();
  await demo.stop();
}
