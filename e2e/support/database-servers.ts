import { randomBytes } from 'node:crypto';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { startSite, type TestSite, type TestSiteOptions } from 'backdesk/testing';

export const { TEST_POSTGRES_URL = '', TEST_MYSQL_URL = '' } = process.env;

/** A site on a database of its own, which is dropped when the site stops. */
export interface ServerSite extends TestSite {
  /** The URL of its database. */
  db: string;
  /** The first value that a query gives. */
  value(query: string): Promise<unknown>;
}

interface DatabaseServer {
  url: string;
  /** Runs SQL on a connection of its own, and gives the first value, if any. */
  run: (url: string, sql: string) => Promise<unknown>;
  createOptions: string;
  dropOptions: string;
}

async function serveScript(server: DatabaseServer, script: string, setup?: TestSiteOptions): Promise<ServerSite> {
  const name = `backdesk_e2e_${randomBytes(6).toString('hex')}`;
  const url = Object.assign(new URL(server.url), { pathname: name }).href;
  const drop = () => server.run(server.url, `DROP DATABASE ${name} ${server.dropOptions}`);
  await server.run(server.url, `CREATE DATABASE ${name} ${server.createOptions}`);
  try {
    if (script) await server.run(url, script);
    const site = await startSite({ db: url, ...setup });
    return { ...site, db: url, stop: () => site.stop().finally(drop), value: (query) => server.run(url, query) };
  } catch (error) {
    await drop();
    throw error;
  }
}

export function servePostgres(script: string, setup?: TestSiteOptions): Promise<ServerSite> {
  async function run(connectionString: string, text: string) {
    const client = new pg.Client({ connectionString });
    await client.connect();
    const results = await client.query<unknown[]>({ text, rowMode: 'array' }).finally(() => client.end());
    // A script of several statements gives a list of results.
    return [results].flat()[0]?.rows[0]?.[0];
  }
  const options = { createOptions: `ENCODING 'UTF8' TEMPLATE template0`, dropOptions: 'WITH (FORCE)' };
  return serveScript({ url: TEST_POSTGRES_URL, run, ...options }, script, setup);
}

export function serveMysql(script: string, setup?: TestSiteOptions): Promise<ServerSite> {
  async function run(uri: string, sql: string): Promise<unknown> {
    const connection = await mysql.createConnection({ uri, multipleStatements: true, rowsAsArray: true });
    const [rows] = await connection.query<mysql.RowDataPacket[]>(sql).finally(() => connection.end());
    return rows[0]?.[0];
  }
  return serveScript(
    { url: TEST_MYSQL_URL, run, createOptions: 'CHARACTER SET utf8mb4', dropOptions: '' },
    script,
    setup,
  );
}
