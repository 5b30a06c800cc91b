// Database servers that a test may set up, stop and start as it likes, on a loopback port and in a temporary folder.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import { promisify } from 'node:util';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { afterAll, beforeAll, vi } from 'vitest';
import { scratchRoot } from '../support/scratch.ts';

const run = promisify(execFile);
const NOBODY = 65_534;
// PostgreSQL refuses to run as root.
const account = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};

const kinds = {
  postgres: {
    programs: ['initdb', 'postgres'],
    async install(options) {
      await run('initdb', ['-D', 'data', '-U', 'tester', '-E', 'LATIN1', '--no-locale', '--no-sync'], options);
      writeFileSync(
        path.join(options.cwd, 'data/pg_hba.conf'),
        'hostssl all certified 127.0.0.1/32 trust clientcert=verify-ca\nhostssl all tester 127.0.0.1/32 trust\n',
      );
    },
    settings: (port, file) => [
      '-Ddata',
      `--port=${port}`,
      '--listen_addresses=127.0.0.1',
      '--unix_socket_directories=',
      '--fsync=off',
      '--timezone=Asia/Kolkata',
      '--ssl=on',
      `--ssl_cert_file=${file('server.crt')}`,
      `--ssl_key_file=${file('server.key')}`,
      `--ssl_ca_file=${file('client.crt')}`,
    ],
    addCertifiedUser: 'CREATE USER certified',
    stopSignal: 'SIGINT',
    url: (port) => `postgres://tester@127.0.0.1:${port}/postgres`,
    async sql(uri, script) {
      const client = new pg.Client({ connectionString: uri, ssl: { rejectUnauthorized: false } });
      await client.connect();
      await client.query(script).finally(() => client.end());
    },
  },
  mysql: {
    programs: ['mariadb-install-db', 'mariadbd'],
    install: (options) =>
      run(
        'mariadb-install-db',
        [
          '--no-defaults',
          `--datadir=${options.cwd}/data`,
          '--auth-root-authentication-method=normal',
          '--innodb-log-file-size=4M',
        ],
        options,
      ),
    settings: (port, file) => [
      '--no-defaults',
      `--datadir=${file('data')}`,
      `--socket=${file('socket')}`,
      '--bind-address=127.0.0.1',
      `--port=${port}`,
      '--innodb-log-file-size=4M',
      '--default-time-zone=+05:30',
      '--require-secure-transport',
      `--ssl-cert=${file('server.crt')}`,
      `--ssl-key=${file('server.key')}`,
      `--ssl-ca=${file('client.crt')}`,
      '--skip-name-resolve',
    ],
    addCertifiedUser: 'CREATE USER certified REQUIRE X509; GRANT SELECT ON test.* TO certified',
    stopSignal: 'SIGTERM',
    url: (port) => `mysql://root@127.0.0.1:${port}/test`,
    async sql(uri, script) {
      const client = await mysql.createConnection({
        uri,
        multipleStatements: true,
        ssl: { rejectUnauthorized: false },
      });
      await client.query(script).finally(() => client.end());
    },
  },
};

export const canStart = (dialect) =>
  ['openssl', ...kinds[dialect].programs].every((program) => spawnSync('which', [program]).status === 0);

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return String(port);
}

function serverFolder() {
  const folder = mkdtempSync(path.join(scratchRoot, 'backdesk-server-'));
  if (account.uid) chownSync(folder, NOBODY, NOBODY);
  return folder;
}

/** A self-signed certificate, which is its own authority. */
function certificate(name, subject, cwd) {
  const key = [
    '-newkey',
    'ec',
    '-pkeyopt',
    'ec_paramgen_curve:P-256',
    '-nodes',
    '-keyout',
    `${name}.key`,
    '-out',
    `${name}.crt`,
  ];
  return run('openssl', ['req', '-x509', ...key, '-subj', `/CN=${name}`, '-addext', `subjectAltName=${subject}`], {
    cwd,
  });
}

/** A server that takes TLS alone, and keeps Indian time. Its user `certified` needs the client certificate. */
export function givenOwnServer(dialect, script) {
  const kind = kinds[dialect];
  let folder, port, child;
  const file = (name) => path.join(folder, name);
  const server = {
    file,
    url: (parameters) => `${kind.url(port)}?${new URLSearchParams(parameters).toString()}`,
    sql: (text) => kind.sql(kind.url(port), text),
    async start(subject = 'IP:127.0.0.1') {
      await certificate('server', subject, folder);
      chmodSync(file('server.key'), 0o600);
      for (const name of account.uid ? readdirSync(folder) : []) chownSync(file(name), NOBODY, NOBODY);
      child = spawn(kind.programs[1], kind.settings(port, file), { ...account, cwd: folder, stdio: 'ignore' });
      await vi.waitFor(() => server.sql('SELECT 1'), { timeout: 60_000, interval: 30 });
    },
    async stop() {
      if (child?.kill(kind.stopSignal)) await once(child, 'exit');
    },
  };
  beforeAll(async () => {
    [folder, port] = [serverFolder(), await freePort()];
    await Promise.all([certificate('client', 'DNS:client.invalid', folder), kind.install({ ...account, cwd: folder })]);
    await server.start();
    await server.sql(`${kind.addCertifiedUser}; ${script}`);
  });
  afterAll(async () => {
    await server.stop();
    rmSync(folder, { recursive: true, force: true });
  });
  return server;
}

/** A PostgreSQL `primary`, and a `replica` that streams from it. Each has `url`, `sql` and `stop`. */
export function givenStreamingPair(script) {
  const pair = {};
  let options;
  async function start(data) {
    const port = await freePort();
    const settings = [
      `-D${data}`,
      `--port=${port}`,
      '--listen_addresses=127.0.0.1',
      '--unix_socket_directories=',
      '--fsync=off',
    ];
    const child = spawn('postgres', settings, { ...options, stdio: 'ignore' });
    const url = kinds.postgres.url(port);
    async function sql(text) {
      const client = new pg.Client(url);
      await client.connect();
      return (await client.query(text).finally(() => client.end())).rows;
    }
    pair[data] = { url, sql, stop: async () => child.kill('SIGINT') && once(child, 'exit') };
    await vi.waitFor(() => sql('SELECT 1'), { timeout: 60_000, interval: 30 });
  }
  beforeAll(async () => {
    options = { ...account, cwd: serverFolder() };
    await run('initdb', ['-D', 'primary', '-U', 'tester', '-E', 'UTF8', '--no-locale', '--no-sync'], options);
    await start('primary');
    await pair.primary.sql(script);
    await run('pg_basebackup', ['-d', pair.primary.url, '-D', 'replica', '-R', '-c', 'fast', '--no-sync'], options);
    await start('replica');
  });
  afterAll(async () => {
    await Promise.all(Object.values(pair).map((server) => server.stop()));
    rmSync(options.cwd, { recursive: true, force: true });
  });
  return pair;
}
