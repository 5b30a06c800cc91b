import { chromium, type Browser, type Request } from '@playwright/test';
import { findChromium } from '../e2e/support/chromium.ts';
import { at } from '../server/common/lists.ts';
import { Panel, startDemo, startSite } from '../testing/index.ts';
import { figure, median, printTable, type Verdicts } from './report.ts';

const [ROWS, COLUMNS] = [1000, 30];
/** A brisk turn of the wheel: 3,600 pixels a second at 60 frames. */
const PIXELS_PER_FRAME = 60;
const viewport = { width: 1440, height: 900 };

/** The bytes of JS and CSS that arrive from the sign-in page to the demo's first grid, with gzip alone. */
async function firstDownload(browser: Browser): Promise<number> {
  const demo = await startDemo();
  try {
    const page = await browser.newPage({ viewport, extraHTTPHeaders: { 'Accept-Encoding': 'gzip' } });
    const requests = new Map<string, Request>();
    page.on('request', (request) => {
      if (/\.(js|css)$/.test(request.url()) && !requests.has(request.url())) requests.set(request.url(), request);
    });
    const panel = new Panel(page);
    await page.goto(`${demo.url}/com_travel/Cities`);
    await panel.signIn('admin', demo.password);
    await panel.rows.first().waitFor();
    await page.waitForLoadState('networkidle');
    const sizes = await Promise.all([...requests.values()].map((request) => request.sizes()));
    return sizes.reduce((sum, { responseBodySize }) => sum + responseBodySize, 0);
  } finally {
    await demo.stop();
  }
}

function wideTable(): string {
  const kinds = [
    ['VARCHAR(40)', `'Text ' || i`],
    ['INT', 'i * 37'],
    ['DATE', `date('2030-01-01', i || ' days')`],
  ];
  const columns = Array.from({ length: COLUMNS - 1 }, (_, index) => at(kinds, index % kinds.length));
  return `CREATE TABLE wide (id INTEGER PRIMARY KEY, ${columns.map(([type], index) => `c${index} ${type}`).join()});
    WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${ROWS})
    INSERT INTO wide SELECT i, ${columns.map(([, value]) => value).join()} FROM n`;
}

/** The milliseconds between frames while a page is scrolled from its top to its end. */
async function scrollFrames(browser: Browser): Promise<number[]> {
  const site = await startSite({ sql: wideTable() });
  try {
    const panel = new Panel(await browser.newPage({ viewport }));
    const columns = ['id', ...Array.from({ length: COLUMNS - 1 }, (_, index) => `c${index}`)];
    await panel.open(site, `/com_db/wide?size=${ROWS}&col=${columns.join('&col=')}`);
    await panel.rows.first().waitFor();
    await panel.page.waitForLoadState('networkidle');
    await panel.page.getByRole('columnheader').nth(COLUMNS).waitFor({ state: 'attached' });
    return await panel.page.getByRole('table').evaluate(async ({ parentElement: scroller }, step) => {
      const frames: number[] = [];
      let last = await new Promise(requestAnimationFrame);
      while (scroller && scroller.scrollTop + scroller.clientHeight < scroller.scrollHeight - step) {
        scroller.scrollTop += step;
        const now = await new Promise(requestAnimationFrame);
        frames.push(now - last);
        last = now;
      }
      return frames;
    }, PIXELS_PER_FRAME);
  } finally {
    await site.stop();
  }
}

export async function timeBrowser(verdicts: Verdicts): Promise<void> {
  const browser = await chromium.launch({ executablePath: await findChromium(), args: ['--disable-gpu'] });
  try {
    const kilobytes = (await firstDownload(browser)) / 1000;
    const frames = (await scrollFrames(browser)).toSorted((one, other) => one - other);
    const slow = at(frames, Math.floor(frames.length * 0.95));
    printTable(
      `Chromium ${browser.version()}, with no GPU`,
      ['Measure', 'Result'],
      [
        ['Sign-in and the first grid, kB of gzipped JS and CSS', figure(kilobytes)],
        [`Scrolling ${ROWS} rows of ${COLUMNS} columns, median ms between frames`, figure(median(frames))],
        ['The same, 95th percentile', figure(slow)],
      ],
    );
    verdicts.add('Sign-in and the first grid: at most 300 kB', `${figure(kilobytes)} kB`, kilobytes <= 300);
    verdicts.add('Scrolling: 95% of frames at 30 a second or better', `${figure(slow)} ms`, slow < 34);
  } finally {
    await browser.close();
  }
}
