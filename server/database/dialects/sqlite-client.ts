import { fork, type ChildProcess } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type BetterSqlite from 'better-sqlite3';
import type { Knex } from 'knex';
import { isRecord } from '../../../shared/values.ts';
import { packageRoot } from '../../common/version.ts';
import type { ConnectionOptions } from '../dialect.ts';
import type { Stored } from '../sql.ts';
import type { Outcome, Statement, Switch } from './sqlite-process.ts';

interface KnexQuery {
  sql: string;
  bindings?: (Stored | boolean | Date)[];
  response?: unknown;
  context?: unknown;
}

const require = createRequire(import.meta.url);
// The built file even when this one runs from source, because a child could not load TypeScript.
const program = path.join(packageRoot, 'dist', 'server', 'database', 'dialects', 'sqlite-process.js');

const failure = (message: string, code?: string) => Object.assign(new Error(message), { code, sqlMessage: message });

const SPARE_MILLISECONDS = 5000;
const MOST_KEPT_STATEMENTS = 200;

/** Processes with no file open. Starting one costs more than opening a site, so a reload takes over those of the last. */
const spares = new Map<ChildProcess, NodeJS.Timeout>();

function keepSpare(child: ChildProcess): void {
  const end = () => spares.delete(child) && child.connected && child.disconnect();
  spares.set(child, setTimeout(end, SPARE_MILLISECONDS).unref());
  child.unref();
  child.channel?.unref();
}

function takeProcess(): ChildProcess {
  for (const [child, timer] of spares) {
    spares.delete(child);
    clearTimeout(timer);
    if (!child.connected) continue;
    child.ref();
    child.channel?.ref();
    return child;
  }
  const child = fork(program, {
    execArgv: ['--expose-gc', '--max-semi-space-size=4'],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 2, 'ipc'],
  });
  // A failed start or send shows as a closed channel, which `run` reports.
  return child.on('error', () => undefined);
}

/**
 * A connection in a process of its own. The driver blocks its thread and cannot be interrupted, so
 * this is what keeps one slow query from freezing the server, and what lets the time limit end it.
 */
class ProcessConnection {
  readonly #child: ChildProcess;
  readonly #querySeconds: number;
  #queue: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  constructor(file: string, querySeconds: number) {
    this.#querySeconds = querySeconds;
    this.#child = takeProcess();
    void this.run({ file });
  }

  get alive(): boolean {
    return !this.#isClosed && this.#child.connected && !this.#child.killed;
  }

  run(statement: Statement | Switch): Promise<Outcome> {
    const outcome = this.#queue.then(() => this.#send(statement));
    this.#queue = outcome;
    return outcome;
  }

  /** Ends the running statement, and with it the connection. */
  interrupt(): void {
    if (this.alive) this.#child.kill('SIGKILL');
  }

  async close(): Promise<void> {
    await this.run({ file: undefined });
    if (this.alive) keepSpare(this.#child);
    this.#isClosed = true;
  }

  #send(statement: Statement | Switch): Promise<Outcome> {
    const ended = (code: string): Outcome => ({ error: { message: 'the SQLite connection has ended', code } });
    if (!this.alive) return Promise.resolve(ended('SQLITE_IOERR'));
    return new Promise((resolve) => {
      // The time that a process takes to start is no query's.
      const timer = 'sql' in statement ? setTimeout(() => this.interrupt(), this.#querySeconds * 1000) : undefined;
      const onEnd = () => finish(ended(this.#child.killed ? 'SQLITE_INTERRUPT' : 'SQLITE_IOERR'));
      const finish = (outcome: Outcome) => {
        clearTimeout(timer);
        this.#child.off('message', finish).off('disconnect', onEnd);
        resolve(outcome);
      };
      this.#child.on('message', finish).on('disconnect', onEnd).send(statement);
    });
  }
}

// Taking the write lock late fails at once when another writer has it; taking it first waits in turn.
const lockingAtOnce = (text: string) => (text === 'BEGIN;' ? 'BEGIN IMMEDIATE;' : text);

/** Knex's own client, which its typings leave out. */
declare class SqliteClient extends Knex.Client {
  _query(connection: unknown, query: KnexQuery): Promise<KnexQuery>;
}

const loadBaseClient = (): typeof SqliteClient => require('knex/lib/dialects/better-sqlite3/index.js');

export function usersFileConfig(filename: string, { poolSize, querySeconds }: ConnectionOptions): Knex.Config {
  class ProcessClient extends loadBaseClient() {
    override acquireRawConnection = async () => new ProcessConnection(filename, querySeconds);
    override destroyRawConnection = (connection: ProcessConnection) => connection.close();
    override validateConnection = async (connection: ProcessConnection) => connection.alive;
    override cancelQuery = async (connection?: ProcessConnection) => connection?.interrupt();

    override async _query(connection: ProcessConnection, query: KnexQuery): Promise<KnexQuery> {
      const bindings = (query.bindings ?? []).map((value) =>
        typeof value === 'boolean' || value instanceof Date ? Number(value) : value,
      );
      const outcome = await connection.run({ sql: lockingAtOnce(query.sql), bindings });
      if ('error' in outcome) throw failure(outcome.error.message, outcome.error.code);
      return Object.assign(query, 'rows' in outcome ? { response: outcome.rows } : { context: outcome });
    }
  }
  // Each connection costs a process, and SQLite has one writer at a time anyway.
  const pool = { min: 1, max: Math.min(poolSize, 4) };
  return { client: ProcessClient, connection: { filename }, useNullAsDefault: true, pool };
}

/** Every request asks the same few things, and preparing them takes longer than answering. */
function keepStatements(connection: BetterSqlite.Database): void {
  const [prepare, kept] = [connection.prepare.bind(connection), new Map<string, BetterSqlite.Statement>()];
  const prepareOnce = (text: string) => {
    const statement = kept.get(text) ?? prepare(text);
    if (kept.size === MOST_KEPT_STATEMENTS) kept.clear();
    if (/^(select|insert|update|delete|BEGIN|COMMIT)\b/.test(text)) kept.set(text, statement);
    return statement;
  };
  Object.assign(connection, { prepare: prepareOnce });
}

/** Our own small file is quick to ask, so it is opened in this process. */
export function ownFileConfig(filename: string): Knex.Config {
  mkdirSync(path.dirname(filename), { recursive: true });
  // It holds password hashes and history, so other accounts on the machine may not read it.
  writeFileSync(filename, '', { flag: 'a', mode: 0o600 });
  class OwnClient extends loadBaseClient() {
    override _query(connection: unknown, query: KnexQuery): Promise<KnexQuery> {
      return super._query(connection, Object.assign(query, { sql: lockingAtOnce(query.sql) }));
    }
  }
  const afterCreate = (connection: BetterSqlite.Database, done: (error?: unknown) => void, attempts = 100) => {
    try {
      connection.pragma('journal_mode = wal');
      // History must be on disk before the change that it records is committed.
      connection.pragma('synchronous = full');
      connection.pragma('foreign_keys = on');
      keepStatements(connection);
      done();
    } catch (error) {
      // SQLite does not wait for another process that is switching the same new file to WAL.
      const isBusy = isRecord(error) && String(error.code).startsWith('SQLITE_BUSY');
      if (isBusy && attempts > 0) setTimeout(afterCreate, 20, connection, done, attempts - 1);
      else done(error);
    }
  };
  return { client: OwnClient, connection: { filename }, useNullAsDefault: true, pool: { min: 1, max: 1, afterCreate } };
}
