import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import Database from 'better-sqlite3';

const cli = fileURLToPath(new URL('../../dist/server/cli/main.js', import.meta.url));
const ADMIN_PASSWORD = 'a long password for tests';

/** A real server on a free loopback port, with all its files in a temporary folder. */
export interface Site {
  /** Without a final slash. */
  url: string;
  password: string;
  stop(): Promise<void>;
}

export interface SqliteSite extends Site {
  /** Runs SQL on the site's database behind the server's back, and gives the rows as lists. */
  sql(statement: string): unknown[];
  /** The first value of the first row. */
  value(statement: string): unknown;
}

export async function startDemo(): Promise<SqliteSite> {
  const folder = temporaryFolder();
  const site = await start(folder, ['demo', '--data', folder], 'backdesk-demo');
  return withSql(site, join(folder, 'travel.sqlite'));
}

/** Serves the database that `script` makes: with no configuration, or with a copy of the `site` folder. */
export async function serveSqlite(script: string, flags: string[] = [], site?: URL, env = {}): Promise<SqliteSite> {
  const folder = temporaryFolder();
  if (site) cpSync(site, folder, { recursive: true });
  const file = join(folder, 'data.sqlite');
  new Database(file).exec(`BEGIN; ${script}; COMMIT`).close();
  return withSql(await start(folder, ['serve', '--site', folder, '--db', file, ...flags], ADMIN_PASSWORD, env), file);
}

export interface SiteSetup {
  /** The folder of a FOF package, to install first under Joomla's usual table prefix. */
  install?: string;
  flags?: string[];
}

export async function serveDatabase(url: string, { install, flags = [] }: SiteSetup = {}): Promise<Site> {
  const folder = temporaryFolder();
  const where = ['--site', folder, '--db', url, ...(install ? ['--prefix', 'jos_'] : [])];
  if (install) await promisify(execFile)(process.execPath, [cli, 'install', install, ...where]);
  return start(folder, ['serve', ...where, ...flags], ADMIN_PASSWORD);
}

function temporaryFolder(): string {
  return mkdtempSync(join(tmpdir(), 'backdesk-e2e-'));
}

async function start(folder: string, args: string[], password: string, env = {}): Promise<Site> {
  const child = spawn(process.execPath, [cli, ...args, '--port', '0'], {
    cwd: folder,
    env: { ...process.env, BACKDESK_ADMIN_PASSWORD: password, TZ: 'UTC', ...env },
  });
  const closed = once(child, 'close').then(() => rmSync(folder, { recursive: true, force: true }));
  const url = await new Promise<string>((resolve, reject) => {
    let output = '';
    const read = (chunk: Buffer) => {
      output += chunk.toString();
      const found = /(http:\/\/\S+?)\/?\s/.exec(output)?.[1];
      if (found) resolve(found);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('close', () => reject(new Error(`The server did not start:\n${output}`)));
  });
  return {
    url,
    password,
    stop: () => {
      child.kill();
      return closed;
    },
  };
}

function withSql(site: Site, file: string): SqliteSite {
  function sql(text: string): unknown[] {
    const database = new Database(file, { fileMustExist: true });
    try {
      const statement = database.prepare(text);
      if (statement.reader) return statement.raw().all();
      statement.run();
      return [];
    } finally {
      database.close();
    }
  }
  return { ...site, sql, value: (text) => sql(text).flat()[0] };
}
