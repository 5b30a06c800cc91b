// `backdesk/testing`, for a site's own Playwright tests. All of it is kept working between releases.
import { test as base } from '@playwright/test';
import { Panel } from './panel.ts';

export { expect } from '@playwright/test';
export { Panel };
export { startDemo, startSite, type TestSite, type TestSiteOptions } from './site.ts';

/** Playwright's `test`, with `panel` beside `page`. */
export const test = base.extend<{ panel: Panel }>({ panel: ({ page }, provide) => provide(new Panel(page)) });
