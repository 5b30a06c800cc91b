import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import Database from 'better-sqlite3';
import { packageRoot } from '../server/common/version.ts';

const cli = path.join(packageRoot, 'dist', 'server', 'cli', 'main.js');
const PASSWORD = 'a long password for tests';

export interface TestSiteOptions {
  /** The site's folder, which is read where it lies. With none, the database is served with no configuration. */
  site?: string;
  /** A SQLite file, of which a copy is served; or the URL of a database that the tests may change. */
  db?: string;
  /** SQL to run first, on that copy or on an empty SQLite database. */
  sql?: string;
  /** Commands of `backdesk` to run first, each as its arguments. */
  commands?: string[][];
  /** Further flags for the server. */
  flags?: string[];
  env?: Record<string, string>;
  /** Serve with `backdesk dev`. */
  watch?: boolean;
}

/** A real server on a free loopback port. Its users, history and uploads are in a temporary folder, and go with it. */
export interface TestSite {
  /** Without a final slash. */
  url: string;
  /** That of the user `admin`. */
  password: string;
  /** Runs SQL on a SQLite database behind the server's back, and gives the rows as lists. */
  sql(statement: string): unknown[];
  /** The first value of the first row. */
  value(statement: string): unknown;
  stop(): Promise<void>;
}

const temporaryFolder = () => mkdtempSync(path.join(tmpdir(), 'backdesk-test-'));

async function prepareSqlite(file: string, { db, sql }: TestSiteOptions): Promise<void> {
  const original = db === undefined ? undefined : new Database(db, { readonly: true, fileMustExist: true });
  await original?.backup(file).finally(() => original.close());
  const database = new Database(file);
  try {
    database.exec(`BEGIN; ${sql ?? ''}; COMMIT`);
  } finally {
    database.close();
  }
}

function runSql(file: string | undefined, text: string): unknown[] {
  if (file === undefined) throw new Error('Only a SQLite database can be queried from here. Use its own driver.');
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

async function start(
  folder: string,
  args: string[],
  env: NodeJS.ProcessEnv,
  password: string,
  file?: string,
): Promise<TestSite> {
  const child = spawn(process.execPath, [cli, ...args, '--port', '0'], { cwd: folder, env });
  const closed = once(child, 'close').then(() => rmSync(folder, { recursive: true, force: true }));
  const url = await new Promise<string>((resolve, reject) => {
    let output = '';
    const read = (chunk: Buffer) => {
      output += chunk.toString();
      const found = /ready at (http:\/\/\S+?)\/?\s/.exec(output)?.[1];
      if (found) resolve(found);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('close', () => reject(new Error(`The server did not start:\n${output}`)));
  });
  return {
    url,
    password,
    sql: (text) => runSql(file, text),
    value: (text) => runSql(file, text).flat()[0],
    stop: () => {
      child.kill();
      return closed;
    },
  };
}

export async function startSite(options: TestSiteOptions = {}): Promise<TestSite> {
  const { site, db, commands = [], flags = [] } = options;
  const folder = temporaryFolder();
  const file = db !== undefined && /^\w+:\/\//.test(db) ? undefined : path.join(folder, 'data.sqlite');
  // As variables, these win over the site's config file, so nothing of the real site is written to.
  const env = {
    ...process.env,
    BACKDESK_SITE: path.resolve(site ?? folder),
    BACKDESK_DB: file ?? db,
    BACKDESK_SYSTEM_DB: path.join(folder, 'system.sqlite'),
    BACKDESK_UPLOADS: path.join(folder, 'uploads'),
    BACKDESK_CACHE: path.join(folder, 'cache'),
    BACKDESK_HOST: '127.0.0.1',
    BACKDESK_ADMIN_PASSWORD: PASSWORD,
    ...options.env,
  };
  try {
    if (file === undefined && options.sql !== undefined)
      throw new Error('"sql" is for SQLite. Prepare any other database with its own driver.');
    if (file !== undefined) await prepareSqlite(file, options);
    for (const command of commands) await promisify(execFile)(process.execPath, [cli, ...command], { env });
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  }
  return start(folder, [options.watch ? 'dev' : 'serve', ...flags], env, PASSWORD, file);
}

/** The travel example on fresh data. It has the user `editor` too, with the same password. */
export function startDemo(): Promise<TestSite> {
  const folder = temporaryFolder();
  return start(folder, ['demo', '--data', folder], process.env, 'backdesk-demo', path.join(folder, 'travel.sqlite'));
}
