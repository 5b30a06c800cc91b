// Database servers of the benchmark's own, on free loopback ports. Their data stays in a folder between runs.
import { execFile, spawn } from 'node:child_process';
import { chownSync, existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { promisify } from 'node:util';
import BetterSqlite from 'better-sqlite3';
import mysql from 'mysql2/promise';
import pg from 'pg';
import copyStreams from 'pg-copy-streams';
import { isRecord } from '../shared/values.ts';
import { adopt, freePort, onceReady } from './processes.ts';

export const engineNames = ['postgres', 'mariadb', 'sqlite'] as const;
export type EngineName = (typeof engineNames)[number];
export type Row = Record<string, unknown>;

/** A plain driver connection, of which Backdesk knows nothing. */
export interface Connection {
  engine: EngineName;
  url: string;
  query(text: string): Promise<Row[]>;
  /** PostgreSQL's COPY, as CSV. What goes in has a line of headings. */
  copy?: { out(select: string): AsyncIterable<Buffer>; in(table: string, csv: string): Promise<void> };
  close(): Promise<void>;
}

export interface Engine {
  version: string;
  /** Makes the database if it is not there. */
  open(database: string): Promise<Connection>;
  stop(): Promise<void>;
}

const run = promisify(execFile);
const NOBODY = 65_534;
// PostgreSQL refuses to run as root.
const account = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};

const rowsIn = (reply: unknown): Row[] => (Array.isArray(reply) ? reply.filter(isRecord) : []);
const versionIn = ([row]: Row[]) => /^[\d.]+/.exec(String(Object.values(row ?? {})[0]))?.[0];

async function connectPostgres(url: string): Promise<Connection> {
  const client = new pg.Client(url);
  await client.connect();
  const query = async (text: string) =>
    rowsIn([await client.query(text)].flat().findLast(({ fields }) => fields.length)?.rows);
  const copy: Connection['copy'] = {
    out: (select) => client.query(copyStreams.to(`copy (${select}) to stdout csv`)),
    in: (table, csv) => pipeline([csv], client.query(copyStreams.from(`copy ${table} from stdin csv header`))),
  };
  return { engine: 'postgres', url, query, copy, close: () => client.end() };
}

async function startPostgres(folder: string): Promise<Engine> {
  const options = { ...account, cwd: folder };
  if (!existsSync(path.join(folder, 'data')))
    await run('initdb', ['-D', 'data', '-U', 'bench', '-E', 'UTF8', '--locale=C.UTF-8', '--no-sync'], options);
  const port = await freePort();
  const settings = ['listen_addresses=127.0.0.1', 'unix_socket_directories=', 'shared_buffers=2GB', 'jit=off'];
  const loading = ['maintenance_work_mem=512MB', 'max_wal_size=4GB', 'wal_level=minimal', 'max_wal_senders=0'];
  const flags = [`port=${port}`, ...settings, ...loading].map((setting) => `--${setting}`);
  const child = spawn('postgres', ['-Ddata', ...flags], { ...options, stdio: 'ignore' });
  const stop = adopt(child, 'SIGINT');
  const connect = (database: string) => connectPostgres(`postgres://bench@127.0.0.1:${port}/${database}`);
  const server = await onceReady(child, () => connect('postgres'));
  return {
    version: `PostgreSQL ${versionIn(await server.query('show server_version'))}`,
    async open(database) {
      const found = await server.query(`select 1 from pg_database where datname = '${database}'`);
      if (found.length === 0) await server.query(`create database ${database}`);
      return connect(database);
    },
    stop: () => server.close().then(stop),
  };
}

async function connectMariaDb(url: string): Promise<Connection> {
  const client = await mysql.createConnection({ uri: url, dateStrings: true });
  const query = async (text: string) => rowsIn((await client.query(text))[0]);
  return { engine: 'mariadb', url, query, close: () => client.end() };
}

async function startMariaDb(folder: string): Promise<Engine> {
  const options = { ...account, cwd: folder };
  const common = ['--no-defaults', `--datadir=${path.join(folder, 'data')}`];
  if (!existsSync(path.join(folder, 'data')))
    await run('mariadb-install-db', [...common, '--auth-root-authentication-method=normal'], options);
  const port = await freePort();
  const settings = ['bind-address=127.0.0.1', `socket=${path.join(folder, 'socket')}`, 'innodb-buffer-pool-size=2G'];
  const flags = [`port=${port}`, ...settings, 'innodb-log-file-size=512M'].map((setting) => `--${setting}`);
  const child = spawn('mariadbd', [...common, ...flags], { ...options, stdio: 'ignore' });
  const stop = adopt(child);
  const connect = (database: string) => connectMariaDb(`mysql://root@127.0.0.1:${port}/${database}`);
  const server = await onceReady(child, () => connect('mysql'));
  return {
    version: `MariaDB ${versionIn(await server.query('select version()'))}`,
    async open(database) {
      await server.query(`create database if not exists ${database} character set utf8mb4`);
      return connect(database);
    },
    stop: () => server.close().then(stop),
  };
}

function connectSqlite(url: string): Connection {
  const file = new BetterSqlite(url);
  async function query(text: string) {
    const statement = file.prepare(text);
    const reply = statement.reader ? statement.all() : statement.run();
    // The driver blocks, so sockets that a server has closed meanwhile must be noticed before they are used again.
    await nextTurn();
    await nextTurn();
    return rowsIn(reply);
  }
  return { engine: 'sqlite', url, query, close: async () => void file.close() };
}

async function startSqlite(folder: string): Promise<Engine> {
  return {
    version: `SQLite ${versionIn(await connectSqlite(':memory:').query('select sqlite_version()'))}`,
    open: async (database) => connectSqlite(path.join(folder, `${database}.sqlite`)),
    stop: async () => undefined,
  };
}

export function startEngine(name: EngineName, dataFolder: string): Promise<Engine> {
  const folder = path.join(dataFolder, name);
  mkdirSync(folder, { recursive: true });
  if (account.uid) chownSync(folder, NOBODY, NOBODY);
  return { postgres: startPostgres, mariadb: startMariaDb, sqlite: startSqlite }[name](folder);
}
