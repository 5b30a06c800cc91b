import { readFileSync } from 'node:fs';
import { connect, isIP } from 'node:net';
import type { Knex } from 'knex';
import { SetupError } from '../../common/errors.ts';
import { serverPool, type ConnectionOptions } from '../dialect.ts';

interface MysqlClient {
  query(text: string, done: (error: Error | null) => void): void;
}

// Strict, so that nothing is cut silently; zero dates and a key of 0 stay as they are; and backslashes
// escape, as the driver assumes when it quotes a value.
const SQL_MODE = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,NO_ENGINE_SUBSTITUTION';
// The longest key has 3,072 bytes, and a sort must see all of it.
const SETTINGS = `sql_mode = '${SQL_MODE}', sql_auto_is_null = 0, max_sort_length = 4096`;

/** TLS is set with the same URL parameters as for PostgreSQL. */
function tlsOptions(parameters: URLSearchParams) {
  const file = (key: string) => (parameters.has(key) ? readFileSync(parameters.get(key) ?? '', 'utf8') : undefined);
  const mode = parameters.get('sslmode') ?? (parameters.has('sslrootcert') ? 'verify-full' : 'disable');
  const modes = ['disable', 'no-verify', 'require', 'verify-ca', 'verify-full'];
  if (!modes.includes(mode)) throw new SetupError(`sslmode must be one of ${modes.join(', ')}.`);
  if (mode === 'disable') return undefined;
  const checks = {
    rejectUnauthorized: mode !== 'no-verify',
    verifyIdentity: !['no-verify', 'verify-ca'].includes(mode),
  };
  return { ...checks, ca: file('sslrootcert'), cert: file('sslcert'), key: file('sslkey') };
}

/** The driver would check the certificate of a numeric address against "localhost", unless the socket names it. */
const namedSocket = (host: string, port: number) => () =>
  Object.assign(connect({ host, port, noDelay: true, keepAlive: true }), { _host: host });

export function mysqlConnection(address: string, { poolSize, querySeconds }: ConnectionOptions): Knex.Config {
  const url = new URL(address);
  const database = decodeURIComponent(url.pathname.slice(1));
  if (!database) throw new SetupError('The MySQL address names no database; end it with /name.');
  // Under the default isolation, a read after waiting for a lock would still see the old row.
  const afterCreate = (client: MysqlClient, done: (error: Error | null) => void) => {
    const configure = (timeLimit: string, next: typeof done) =>
      client.query(`set session ${SETTINGS}, ${timeLimit}`, next);
    const isolate: typeof done = (error) =>
      error ? done(error) : client.query('set session transaction isolation level read committed', done);
    // MariaDB and MySQL each know only their own name for the time limit.
    configure(`max_statement_time = ${querySeconds}`, (error) =>
      error ? configure(`max_execution_time = ${Math.ceil(querySeconds * 1000)}`, isolate) : isolate(null),
    );
  };
  const connection = {
    host: url.hostname.replace(/^\[|\]$/g, '') || 'localhost',
    port: Number(url.port || 3306),
    socketPath: url.searchParams.get('socket') ?? undefined,
    user: decodeURIComponent(url.username),
    password: decodeURIComponent(url.password),
    database,
    charset: 'utf8mb4',
    supportBigNumbers: true,
    dateStrings: true,
    jsonStrings: true,
    ssl: tlsOptions(url.searchParams),
  };
  const { host, port, ssl, socketPath } = connection;
  const stream = ssl && isIP(host) && !socketPath ? namedSocket(host, port) : undefined;
  return { client: 'mysql2', connection: { ...connection, stream }, pool: { ...serverPool(poolSize), afterCreate } };
}
