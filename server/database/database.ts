import { AsyncLocalStorage } from 'node:async_hooks';
import createKnex, { type Knex } from 'knex';
import { isRecord } from '../../shared/values.ts';
import { ConflictError, messageOf, SetupError } from '../errors.ts';
import type { ConnectionOptions, Dialect } from './dialect.ts';
import { mysql } from './dialects/mysql.ts';
import { postgres } from './dialects/postgres.ts';
import { sqlite } from './dialects/sqlite.ts';
import type { Schema } from './schema.ts';
import { revealName, type Sql } from './sql.ts';

const dialectsByScheme = new Map([
  ['postgres', postgres],
  ['postgresql', postgres],
  ['mysql', mysql],
  ['mariadb', mysql],
  ['sqlite', sqlite],
  ['sqlite3', sqlite],
  ['file', sqlite],
]);

const SYSTEM_TABLE_PREFIX = 'backdesk_';
const silence = () => undefined;

/** A pool of connections, and the transaction that the running code is in, if any. */
export class Database {
  readonly dialect: Dialect;
  readonly pool: Knex;
  readonly #transaction = new AsyncLocalStorage<{ knex: Knex.Transaction; locks: Map<string, Sql | undefined> }>();

  constructor(dialect: Dialect, pool: Knex) {
    this.dialect = dialect;
    this.pool = pool;
  }

  /** Queries made through this join the transaction around them. */
  get knex(): Knex {
    const transaction = this.#transaction.getStore()?.knex;
    return transaction && !transaction.isCompleted() ? transaction : this.pool;
  }

  get inTransaction(): boolean {
    return this.knex !== this.pool;
  }

  /** Joins the transaction around it, if there is one, so that the outermost work is all or nothing. */
  transaction<T>(work: () => Promise<T>): Promise<T> {
    if (this.inTransaction) return work();
    return this.#begin(work);
  }

  /** Waits until no other transaction holds this name, and holds it until ours has ended. */
  async lockName(name: string): Promise<void> {
    const { locks } = this.#transaction.getStore() ?? {};
    const statements = this.dialect.namedLock(name);
    if (!locks || !statements || locks.has(name)) return;
    const rows = await this.execute(statements.take);
    const [row]: unknown[] = Array.isArray(rows) ? rows : [];
    if (!isRecord(row) || Number(row.taken) !== 1)
      throw new ConflictError('Another change is taking long. Try again.', 'busy');
    locks.set(name, statements.release);
  }

  // The connection is held here rather than by Knex, so that named locks can be given back after the commit.
  async #begin<T>(work: () => Promise<T>): Promise<T> {
    const client: Knex.Client = this.pool.client;
    const connection: unknown = await client.acquireConnection();
    const locks = new Map<string, Sql | undefined>();
    try {
      return await this.pool.transaction((knex) => this.#transaction.run({ knex, locks }, work), { connection });
    } finally {
      for (const release of locks.values()) {
        // If this fails the connection is gone, and its locks with it.
        if (release)
          await this.pool
            .raw(...release.toRaw())
            .connection(connection)
            .catch(silence);
      }
      await client.releaseConnection(connection);
    }
  }

  async execute(statement: Sql): Promise<unknown> {
    return this.dialect.rowsOf(await this.knex.raw(...statement.toRaw()));
  }

  /** One statement that a site's own file holds as text. */
  async runScript(statement: string): Promise<unknown[]> {
    const rows = this.dialect.rowsOf(await this.knex.raw(this.dialect.scripts.verbatim(statement)));
    return Array.isArray(rows) ? rows : [];
  }

  async introspect(): Promise<Schema> {
    const schema = await this.dialect.introspect(async <Row>(text: string): Promise<Row[]> => {
      const rows = this.dialect.rowsOf(await this.knex.raw(text));
      return Array.isArray(rows) ? rows : [];
    });
    // The system database may be this very one, and its tables are never served as data.
    const tables = schema.tables.filter(
      ({ name, columns }) => !name.startsWith(SYSTEM_TABLE_PREFIX) && columns.length > 0,
    );
    return { ...schema, tables };
  }

  async close(): Promise<void> {
    await this.pool.destroy();
    // Until then, Node does work for it on every promise of the process.
    this.#transaction.disable();
  }
}

/** Connects to a SQLite path, `postgres://...` or `mysql://...`, and fails with one plain line. */
export async function connect(address: string, options: ConnectionOptions): Promise<Database> {
  const scheme = /^(\w+):\/\//.exec(address)?.[1]?.toLowerCase();
  const dialect = scheme === undefined ? sqlite : dialectsByScheme.get(scheme);
  if (!dialect) {
    throw new SetupError(`Cannot open a ${scheme}:// database. Give a SQLite file, postgres://... or mysql://...`);
  }
  let pool: Knex | undefined;
  try {
    pool = createKnex({
      ...dialect.connection(address, options),
      // Knex's schema builder also calls this with no name, and with a quoting of its own for other uses.
      wrapIdentifier: (name: string | undefined, standard) =>
        name && revealName(name) !== name ? dialect.quote(revealName(name)) : standard(name ?? ''),
      // Values may be secret, so they stay out of error messages.
      compileSqlOnError: false,
      acquireConnectionTimeout: Math.max(options.querySeconds, 30) * 1000,
      log: { warn: silence, error: silence },
    });
    await pool.schema.hasTable(SYSTEM_TABLE_PREFIX);
    return new Database(dialect, pool);
  } catch (error) {
    await pool?.destroy();
    if (error instanceof SetupError) throw error;
    throw new SetupError(`Cannot open the database ${withoutSecrets(address)}: ${causeOf(error)}.`);
  }
}

function causeOf(error: unknown): string {
  if (error instanceof AggregateError) return causeOf(error.errors[0]);
  const text = isRecord(error) && typeof error.sqlMessage === 'string' ? error.sqlMessage : messageOf(error);
  return text.replace(/^select .* - /s, '').replace(/\s+/g, ' ');
}

function withoutSecrets(address: string): string {
  return address.replace(/^(\w+:\/\/[^:/@]*):.*@/s, '$1@').replace(/(?<=^\w+:\/\/[^?]*)\?.*$/s, '');
}
