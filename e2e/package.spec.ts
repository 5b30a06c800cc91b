import { exec, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from './support/test.ts';

const checkout = path.join(import.meta.dirname, '..');
const password = 'a long password for tests';
const ADDON = 'node_modules/better-sqlite3/build/Release/better_sqlite3.node';

/** The tutorial's code blocks in order: commands to run, and files to save under the name that the text gives. */
function tutorialSteps() {
  const blocks = readFileSync(path.join(checkout, 'docs/tutorial.md'), 'utf8').matchAll(
    /(?:`([^`\n]+)`:\n\n)?```(\w+)\n(.*?)```/gs,
  );
  return [...blocks].map(([, file, language, code = '']) => ({ file: language === 'sh' ? undefined : file, code }));
}

let folder: string;
let server: ChildProcess | undefined;

async function stopServer(): Promise<void> {
  if (server?.pid === undefined || server.exitCode !== null) return;
  // npx does not pass a signal on, so its whole group is ended.
  process.kill(-server.pid, 'SIGTERM');
  await once(server, 'close');
  server = undefined;
}

test.beforeAll(() => {
  folder = mkdtempSync(path.join(tmpdir(), 'backdesk-package-'));
});

test.afterAll(async () => {
  await stopServer();
  rmSync(folder, { recursive: true, force: true });
});

test('the tutorial works, step by step, from the packed tarball in an empty folder', async ({
  page,
  panel,
  expectRefusals,
}) => {
  test.setTimeout(420_000);
  // For a moment the open page asks for a view that the scaffolded component has replaced.
  expectRefusals(404);
  const cwd = path.join(folder, 'shop');
  const own = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name),
  );
  // Compiling the SQLite driver again would take minutes, so the checkout's is copied in.
  const npm = { npm_config_ignore_scripts: 'true', npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
  const env = { ...Object.fromEntries(own), ...npm, BACKDESK_PORT: '0', BACKDESK_ADMIN_PASSWORD: password };
  const run = (command: string, where = cwd) => promisify(exec)(command, { cwd: where, env });
  mkdirSync(cwd);
  const [packed]: { filename: string; files: { path: string }[] }[] = JSON.parse(
    (await run(`npm pack --json --pack-destination ${folder}`, checkout)).stdout,
  );
  const files = packed?.files.map((file) => file.path) ?? [];
  expect(files).toEqual(
    expect.arrayContaining([
      'dist/types/client/index.d.ts',
      'dist/testing/index.js',
      'schemas/form.xsd',
      'examples/travel/geography.json',
    ]),
  );
  expect(files.filter((file) => /^(test|e2e|server|bench)\/|\.(test|spec)\./.test(file))).toEqual([]);

  const steps = tutorialSteps();
  let url = '';
  async function follow(count: number): Promise<void> {
    for (const { file, code } of steps.splice(0, count)) {
      if (file) {
        mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
        writeFileSync(path.join(cwd, file), code);
      } else if (/backdesk (dev|serve)/.test(code)) {
        const child = (server = spawn(code, { cwd, env, shell: true, detached: true }));
        let output = '';
        for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
        await expect.poll(() => output, { timeout: 60_000 }).toContain('ready at');
        url = /ready at (\S+)\//.exec(output)?.[1] ?? '';
      } else await run(`set -e\n${code.replace('install backdesk', `install ../${packed?.filename}`)}`);
    }
  }

  await follow(1);
  if (existsSync(path.join(checkout, ADDON))) cpSync(path.join(checkout, ADDON), path.join(cwd, ADDON));
  expect(
    ['react', '@mantine', 'recharts', '@tiptap'].filter((name) => existsSync(path.join(cwd, 'node_modules', name))),
  ).toEqual([]);
  await follow(3);
  await panel.open({ url, password }, '/com_db/products');
  await expect(panel.row('Anvil')).toContainText('Acme');
  await expect(page).toHaveTitle('Products · Shop');
  await expect(panel.button('New')).toHaveCSS('background-color', 'rgb(11, 114, 133)');

  await follow(1);
  await page.getByRole('group', { name: 'Shop' }).getByRole('link', { name: 'Products' }).click();
  await follow(1);
  await expect(page.getByRole('row', { name: 'All matches' })).toContainText('Sum 14');
  await expect(panel.button('1 configuration note')).toBeVisible();
  await follow(1);
  await expect(panel.row('Rocket')).toContainText('Only 2 left');

  const ejected = page.waitForResponse(/parts\/default/, { timeout: 30_000 });
  await follow(1);
  await ejected;
  await panel.search('rocket');
  await expect(panel.rows).toHaveText([/Only 2 left/]);
  await follow(1);
  await expect(page.getByText('To reorder: 1')).toBeVisible();

  await page.goto('about:blank');
  await stopServer();
  await follow(1);
  await panel.open({ url, password }, '/com_shop/Products');
  await expect(page.getByText('To reorder: 1')).toBeVisible();
  await expect(panel.row('Rocket')).toContainText('Only 2 left');
  expect(steps).toEqual([]);
});
