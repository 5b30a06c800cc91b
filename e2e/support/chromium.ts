import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const names = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

async function choose(): Promise<string> {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const installed = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  const packaged = await (await import('@sparticuz/chromium')).default.executablePath();
  // It is built for Linux on x64, and needs libnss3.
  return spawnSync(packaged, ['--version']).status === 0 ? packaged : (installed ?? packaged);
}

/**
 * The browser that npm installed, which has no window to draw and takes half the time; else the system's. Playwright's
 * own would be a download. Workers inherit the choice.
 */
export const findChromium = async (): Promise<string> => (process.env.TEST_CHROMIUM ??= await choose());
