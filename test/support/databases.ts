import { randomBytes } from 'node:crypto';
import path from 'node:path';
import BetterSqlite from 'better-sqlite3';
import mysql from 'mysql2/promise';
import pg from 'pg';

const servers = { postgres: process.env.TEST_POSTGRES_URL, mysql: process.env.TEST_MYSQL_URL };

/** SQLite always; the others where their server is named. */
export const dialects = ['sqlite', ...Object.keys(servers).filter((name) => servers[name])];

export const serialKeys = {
  sqlite: 'INTEGER PRIMARY KEY',
  postgres: 'SERIAL PRIMARY KEY',
  mysql: 'INT AUTO_INCREMENT PRIMARY KEY',
};

/** One script serves all three: names go in double quotes, and these few words are translated. */
function translate(dialect, script) {
  return script
    .replaceAll('SERIAL KEY', serialKeys[dialect])
    .replaceAll('DATETIME', dialect === 'postgres' ? 'TIMESTAMP' : 'DATETIME')
    .replace(/\bBLOB\b/g, dialect === 'postgres' ? 'BYTEA' : 'BLOB');
}

async function onPostgres(name) {
  const server = new pg.Client(servers.postgres);
  await server.connect();
  await server.query(`CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'UTF8' LC_COLLATE 'C' LC_CTYPE 'C'`);
  const url = Object.assign(new URL(servers.postgres), { pathname: `/${name}` }).href;
  const client = new pg.Client(url);
  await client.connect();
  return {
    url,
    run: async (script) => [await client.query(script)].flat().at(-1).rows,
    async drop() {
      await client.end();
      await server.query(`DROP DATABASE ${name} WITH (FORCE)`);
      await server.end();
    },
  };
}

async function onMysql(name) {
  const client = await mysql.createConnection({
    uri: servers.mysql,
    multipleStatements: true,
    dateStrings: true,
    supportBigNumbers: true,
  });
  await client.query(`CREATE DATABASE ${name} CHARACTER SET utf8mb4; USE ${name}`);
  await client.query("SET sql_mode = 'ANSI_QUOTES,NO_AUTO_VALUE_ON_ZERO,NO_BACKSLASH_ESCAPES,STRICT_ALL_TABLES'");
  return {
    url: Object.assign(new URL(servers.mysql), { pathname: `/${name}` }).href,
    run: async (script) => (await client.query(script))[0],
    async drop() {
      await client.query(`DROP DATABASE ${name}`);
      await client.end();
    },
  };
}

function onSqlite(name, folder) {
  const url = path.join(folder, `${name}.sqlite`);
  const file = new BetterSqlite(url);
  return {
    url,
    run: async (script) => (/^\s*(select|pragma)/i.test(script) ? file.prepare(script).all() : void file.exec(script)),
    drop: async () => void file.close(),
  };
}

/** A new, empty database of its own. `run` is plain SQL on a connection that Backdesk knows nothing of. */
export async function createDatabase(dialect, folder) {
  const name = `backdesk_test_${randomBytes(6).toString('hex')}`;
  const database = await { sqlite: onSqlite, postgres: onPostgres, mysql: onMysql }[dialect](name, folder);
  return { ...database, run: (script) => database.run(translate(dialect, script)) };
}
