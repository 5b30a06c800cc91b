import { AsyncLocalStorage } from 'node:async_hooks';
import createKnex, { type Knex } from 'knex';
import { isRecord } from '../../shared/values.ts';
import { ConflictError, messageOf, SetupError } from '../common/errors.ts';
import { remembered } from '../common/lists.ts';
import { send, takeTurns, type Client, type Compiled } from './client.ts';
import type { ConnectionOptions, Dialect } from './dialect.ts';
import { mysql } from './dialects/mysql.ts';
import { postgres } from './dialects/postgres.ts';
import { sqlite } from './dialects/sqlite.ts';
import { borrow, type Borrowed } from './host-knex.ts';
import { Reads } from './reads.ts';
import type { Schema } from './schema.ts';
import { revealName, type Sql } from './sql.ts';
import { isStored } from './wire.ts';
import { WriteSlots } from './write-slots.ts';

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
const writeSlots = new WeakMap<Knex, WriteSlots>();
const silence = () => undefined;

/** Tells running code which transaction it is in. */
class Transactions {
  readonly #storage = new AsyncLocalStorage<{ knex: Knex.Transaction; locks: Map<string, Sql | undefined> }>();
  #open = 0;

  get current() {
    const store = this.#storage.getStore();
    return store?.knex.isCompleted() ? undefined : store;
  }

  async run<T>(knex: Knex.Transaction, locks: Map<string, Sql | undefined>, work: () => Promise<T>): Promise<T> {
    takeTurns(knex.client);
    this.#open += 1;
    try {
      return await this.#storage.run({ knex, locks }, work);
    } finally {
      // While it is on, Node does work for it on every promise of the process.
      if ((this.#open -= 1) === 0) this.#storage.disable();
    }
  }
}

/** A pool of connections, and the transaction that the running code is in, if any. */
export class Database {
  readonly dialect: Dialect;
  readonly pool: Knex;
  readonly #transactions: Transactions;
  readonly #reads: Reads | undefined;

  constructor(dialect: Dialect, pool: Knex, transactions = new Transactions(), reads?: Reads) {
    this.dialect = dialect;
    this.pool = pool;
    this.#transactions = transactions;
    this.#reads = reads;
  }

  /** Queries made through this join the transaction around them. */
  get knex(): Knex {
    return this.#transactions.current?.knex ?? this.#reads?.knex ?? this.pool;
  }

  get inTransaction(): boolean {
    return this.#transactions.current !== undefined;
  }

  /** The same database for one request. Outside a transaction, its queries go through `reads`. */
  through(reads: Reads): Database {
    return new Database(this.dialect, this.pool, this.#transactions, reads);
  }

  /** Joins the transaction around it, if there is one, so that the outermost work is all or nothing. */
  transaction<T>(work: () => Promise<T>): Promise<T> {
    if (this.inTransaction) return work();
    return this.#begin(work);
  }

  /** A transaction for a user's change, which may have to wait its turn. */
  write<T>(work: () => Promise<T>): Promise<T> {
    if (this.inTransaction) return work();
    return remembered(writeSlots, this.pool, () => new WriteSlots(this.pool)).run(() => this.#begin(work));
  }

  /** Waits until no other transaction holds this name, and holds it until ours has ended. */
  async lockName(name: string): Promise<void> {
    const { locks } = this.#transactions.current ?? {};
    const statements = this.dialect.namedLock(name);
    if (!locks || !statements || locks.has(name)) return;
    const [row] = await this.execute(statements.take);
    if (Number(row?.taken) !== 1) throw new ConflictError('Another change is taking long. Try again.', 'busy');
    locks.set(name, statements.release);
  }

  // The connection is held here rather than by Knex, so that named locks can be given back after the commit.
  async #begin<T>(work: () => Promise<T>): Promise<T> {
    const client: Client = this.pool.client;
    const connection = await client.acquireConnection();
    const locks = new Map<string, Sql | undefined>();
    try {
      return await this.pool.transaction((knex) => this.#transactions.run(knex, locks, work), { connection });
    } finally {
      for (const release of locks.values()) {
        // If this fails the connection is gone, and its locks with it.
        if (release) await client.query(connection, this.#compile(release)).catch(silence);
      }
      client.releaseConnection(connection);
    }
  }

  /** The statement's rows, if it has any. */
  execute<Row = Record<string, unknown>>(statement: Sql): Promise<Row[]> {
    return this.run(this.#compile(statement));
  }

  /** The same for what a builder has compiled. */
  async run<Row = Record<string, unknown>>(query: Compiled): Promise<Row[]> {
    const client: Client = this.#transactions.current?.knex.client ?? this.#reads?.client ?? this.pool.client;
    const rows = this.dialect.rowsOf(await send(client, query));
    return Array.isArray(rows) ? rows : [];
  }

  #compile(statement: Sql): Compiled {
    return this.pool.raw(...statement.toRaw(this.dialect.quote)).toSQL();
  }

  /** The first value of the first row, as text; empty for NULL. */
  async scalar(statement: Sql): Promise<string> {
    const [row = {}] = await this.execute(statement);
    const [value] = Object.values(row);
    return isStored(value) ? String(value ?? '') : '';
  }

  /** One statement that a site's own file holds as text. */
  runScript(statement: string): Promise<Record<string, unknown>[]> {
    return this.run({ sql: this.dialect.scripts.verbatim(statement), bindings: [] });
  }

  async introspect(): Promise<Schema> {
    const schema = await this.dialect.introspect((sql) => this.run({ sql, bindings: [] }));
    // The system database may be this very one, and its tables are never served as data.
    const tables = schema.tables.filter(
      ({ name, columns }) => !name.startsWith(SYSTEM_TABLE_PREFIX) && columns.length > 0,
    );
    return { ...schema, tables };
  }

  async close(): Promise<void> {
    await this.pool.destroy();
  }
}

/** Connects to a SQLite path, `postgres://...`, `mysql://...` or where a Knex does, and fails with one plain line. */
export async function connect(source: string | Knex, options: ConnectionOptions): Promise<Database> {
  const reach: Borrowed = typeof source === 'string' ? { address: source, adapt: (ours) => ours } : borrow(source);
  const { address } = reach;
  const scheme = /^(\w+):\/\//.exec(address)?.[1]?.toLowerCase();
  const dialect = scheme === undefined ? sqlite : dialectsByScheme.get(scheme);
  if (!dialect) {
    throw new SetupError(`Cannot open a ${scheme}:// database. Give a SQLite file, postgres://... or mysql://...`);
  }
  let pool: Knex | undefined;
  try {
    pool = createKnex({
      ...reach.adapt(dialect.connection(address, options)),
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
    const name = typeof source === 'string' ? withoutSecrets(source) : 'of knex';
    throw new SetupError(`Cannot open the database ${name}: ${causeOf(error)}.`);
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

/** Reads that are stopped in the database when their time is up. Gives nothing then, or if they fail. */
export async function readWithin<T>(
  database: Database,
  milliseconds: number,
  read: (limited: Database) => Promise<T>,
): Promise<T | undefined> {
  const reads = new Reads(database.pool);
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => {
      reads.cancel();
      resolve(undefined);
    }, milliseconds);
  });
  try {
    return await Promise.race([read(database.through(reads)).catch(silence), late]);
  } finally {
    clearTimeout(timer);
  }
}
