import { randomBytes } from 'node:crypto';
import path from 'node:path';
import BetterSqlite from 'better-sqlite3';
import mysql from 'mysql2/promise';
import pg from 'pg';

const servers = { postgres: process.env.TEST_POSTGRES_URL, mysql: process.env.TEST_MYSQL_URL };

/** Set by a Vitest run, which drops what is left under it. */
const runPrefix = process.env.TEST_DATABASE_PREFIX;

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

/** Creating or dropping a database waits for the disk, so a worker empties one and uses it again. */
const emptied = [];
const EMPTYING = `
  SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid();
  DO $$ DECLARE name text; BEGIN
    FOR name IN SELECT nspname FROM pg_namespace WHERE nspname !~ '^(pg_|information_schema)' LOOP
      EXECUTE format('DROP SCHEMA %I CASCADE', name);
    END LOOP;
  END $$;
  CREATE SCHEMA public`;

async function onServer(...statements) {
  const server = new pg.Client(servers.postgres);
  await server.connect();
  for (const statement of statements) await server.query(statement);
  await server.end();
}

async function connectToNew(name) {
  await onServer(
    `CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'UTF8' LC_COLLATE 'C' LC_CTYPE 'C'`,
    `ALTER DATABASE ${name} SET synchronous_commit = off`,
  );
  const url = Object.assign(new URL(servers.postgres), { pathname: `/${name}` }).href;
  const client = new pg.Client(url);
  await client.connect();
  return { url, client };
}

async function onPostgres(name) {
  const { url, client } = emptied.pop() ?? (await connectToNew(name));
  return {
    url,
    run: async (script) => [await client.query(script)].flat().at(-1).rows,
    async drop() {
      if (!runPrefix) return client.end().then(() => onServer(`DROP DATABASE ${name} WITH (FORCE)`));
      for (const statement of ['ROLLBACK', 'DISCARD ALL', EMPTYING]) await client.query(statement);
      // The run's end drops the database under it.
      emptied.push({ url, client: client.removeAllListeners('error').on('error', () => undefined) });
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
  const name = `${runPrefix ?? 'backdesk_test_'}${randomBytes(6).toString('hex')}`;
  const database = await { sqlite: onSqlite, postgres: onPostgres, mysql: onMysql }[dialect](name, folder);
  return { ...database, run: (script) => database.run(translate(dialect, script)) };
}
