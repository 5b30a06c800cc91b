import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { serveDatabase, serveSqlite, type Site } from './site.ts';

/** The Chinook sample database, freshly loaded and served with no configuration. */
export interface Chinook extends Site {
  /** The first value that a query gives. Names are written as in `TrackId`, whatever the database calls them. */
  ask(query: string): Promise<unknown>;
  countTables(): Promise<unknown>;
}

/** The scripts make and enter a database of a fixed name; the tests bring their own. */
function readScript(corpus: string, file: string): string {
  const script = readFileSync(join(corpus, 'chinook', file), 'utf8');
  return script.replace(/^(DROP DATABASE|CREATE DATABASE|USE|\\c) .*$/gm, '');
}

function newDatabaseAt(serverUrl: string) {
  const name = `backdesk_e2e_${randomBytes(6).toString('hex')}`;
  const url = new URL(serverUrl);
  url.pathname = name;
  return { name, url: url.href };
}

/** Drops the database when the site stops, or when it never starts. */
async function serveThenDrop(url: string, load: () => Promise<unknown>, drop: () => Promise<unknown>): Promise<Site> {
  try {
    await load();
    const site = await serveDatabase(url);
    return { ...site, stop: () => site.stop().finally(drop) };
  } catch (error) {
    await drop();
    throw error;
  }
}

export async function chinookOnSqlite(corpus: string): Promise<Chinook> {
  const site = await serveSqlite(readScript(corpus, 'Chinook_Sqlite.sql'));
  const ask = (query: string) => Promise.resolve(site.value(query));
  return { ...site, ask, countTables: () => ask(`SELECT count(*) FROM sqlite_master WHERE type = 'table'`) };
}

export async function chinookOnPostgres(corpus: string, serverUrl: string): Promise<Chinook> {
  const { name, url } = newDatabaseAt(serverUrl);
  async function run(connectionString: string, text: string) {
    const client = new pg.Client({ connectionString });
    await client.connect();
    return client.query<unknown[]>({ text, rowMode: 'array' }).finally(() => client.end());
  }
  await run(serverUrl, `CREATE DATABASE ${name} ENCODING 'UTF8' TEMPLATE template0`);
  const site = await serveThenDrop(
    url,
    () => run(url, readScript(corpus, 'Chinook_PostgreSql_SerialPKs.sql')),
    () => run(serverUrl, `DROP DATABASE ${name} WITH (FORCE)`),
  );
  const ask = async (query: string) => (await run(url, query.replace(/([a-z])([A-Z])/g, '$1_$2'))).rows[0]?.[0];
  const countTables = () => ask(`SELECT count(*) FROM pg_stat_user_tables`);
  return { ...site, ask, countTables };
}

export async function chinookOnMysql(corpus: string, serverUrl: string): Promise<Chinook> {
  const { name, url } = newDatabaseAt(serverUrl);
  async function run(uri: string, sql: string) {
    const connection = await mysql.createConnection({ uri, multipleStatements: true, rowsAsArray: true });
    const [rows] = await connection.query<mysql.RowDataPacket[]>(sql).finally(() => connection.end());
    return rows;
  }
  await run(serverUrl, `CREATE DATABASE ${name} CHARACTER SET utf8mb4`);
  const site = await serveThenDrop(
    url,
    () => run(url, readScript(corpus, 'Chinook_MySql_AutoIncrementPKs.sql')),
    () => run(serverUrl, `DROP DATABASE ${name}`),
  );
  const ask = async (query: string): Promise<unknown> => (await run(url, query))[0]?.[0];
  const countTables = () => ask(`SELECT count(*) FROM information_schema.tables WHERE table_schema = '${name}'`);
  return { ...site, ask, countTables };
}
