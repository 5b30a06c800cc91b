// Makes a fresh clone runnable: installs and builds, each only when it is out of date.
// It runs before anything is installed, so it uses Node alone.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

const sources = [
  'client',
  'server',
  'shared',
  'testing',
  'scripts',
  'package-lock.json',
  'tsconfig.json',
  'tsconfig.client.json',
  'tsconfig.server.json',
  'vite.config.ts',
];
const outputs = ['dist/server/cli/main.js', 'dist/client/index.html', 'examples/travel/geography.json'];
// Written only after a build succeeds, because a failed one leaves fresh-looking output behind.
const buildStamp = 'dist/.built';
// Where the SQLite driver has no download it is compiled. Tests need no optimised one, which saves them a minute.
const unoptimisedMark = join(root, 'node_modules/.unoptimised');
const compiledDriver = join(root, 'node_modules/better-sqlite3/build/Makefile');
const driver = join(root, 'node_modules/better-sqlite3/build/Release/better_sqlite3.node');
// npm runs this as `prepare` after its own install: for a checkout, before a pack, and in a clone of a git URL.
const mayInstall = !process.argv.includes('--build-only');
const isForTests = process.argv.includes('--for-tests');
if (isForTests) Object.assign(process.env, { CFLAGS: '-O0', CXXFLAGS: '-O0', JOBS: 'max' });

function lockedPackages(file) {
  return JSON.parse(readFileSync(join(root, file), 'utf8')).packages;
}

function isInstalled() {
  const record = 'node_modules/.package-lock.json';
  if (!existsSync(join(root, record))) return false;
  const installed = lockedPackages(record);
  return Object.entries(lockedPackages('package-lock.json')).every(([path, wanted]) => {
    if (path === '') return true;
    // Optional packages are mostly binaries for other platforms.
    return path in installed ? installed[path].version === wanted.version : wanted.optional === true;
  });
}

/** A folder's own time counts too: it is what changes when a file is removed. */
function lastChange(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return 0;
  const children = stats.isDirectory() ? readdirSync(path) : [];
  return Math.max(stats.mtimeMs, ...children.map((name) => lastChange(join(path, name))));
}

function isBuilt() {
  const builtAt = lastChange(join(root, buildStamp));
  return (
    outputs.every((path) => existsSync(join(root, path))) &&
    sources.every((path) => lastChange(join(root, path)) <= builtAt)
  );
}

async function npm(announcement, command) {
  console.error(announcement);
  // Standard output is left to the command that follows, whose output may be piped.
  const [status] = await once(spawn(`npm ${command}`, { cwd: root, shell: true, stdio: ['ignore', 2, 2] }), 'close');
  if (status === 0) return;
  console.error(`"npm ${command}" failed; its output is above.`);
  process.exit(status ?? 1);
}

async function prepareDriver() {
  if (process.argv.includes('--optimised') && existsSync(unoptimisedMark)) {
    await npm('Compiling the SQLite driver for speed.', 'rebuild better-sqlite3');
    rmSync(unoptimisedMark);
  } else if (mayInstall && !existsSync(driver)) {
    await npm('Preparing the SQLite driver.', 'rebuild better-sqlite3');
    if (isForTests && existsSync(compiledDriver)) writeFileSync(unoptimisedMark, '');
  }
}

async function build() {
  if (isBuilt()) return;
  await npm('Building Backdesk.', 'run build');
  writeFileSync(join(root, buildStamp), '');
}

// The driver's is the only install script that matters, and it takes long enough for the build to run beside it.
if (mayInstall && !isInstalled()) {
  const announcement = 'Installing packages. The first time, this can take a few minutes.';
  await npm(announcement, 'ci --include=dev --ignore-scripts --no-audit --no-fund');
}
await Promise.all([prepareDriver(), build()]);
