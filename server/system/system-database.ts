import { hash, randomBytes } from 'node:crypto';
import { connect, type Database } from '../database/database.ts';
import { messageOf, SetupError } from '../common/errors.ts';
import { migrations, type Migration } from './migrations.ts';
import type { SystemTables } from './tables.ts';

const PROBE_BYTES = 8192;
const MIGRATIONS_TABLE = 'backdesk_migrations';

/** A fixed-size key for text of any length, and the form in which secrets are kept. */
export const digestOf = (...parts: unknown[]): string => hash('sha256', JSON.stringify(parts), 'base64url');

export const randomToken = (bytes = 32): string => randomBytes(bytes).toString('base64url');

/** Where users, sign-ins, remembered state and history live, apart from the user's own data. */
export class SystemDatabase {
  readonly database: Database;
  readonly clock: () => Date;

  constructor(database: Database, clock: () => Date) {
    this.database = database;
    this.clock = clock;
  }

  table<Name extends keyof SystemTables>(name: Name) {
    return this.database.knex<SystemTables[Name], SystemTables[Name][]>(`backdesk_${name}`);
  }

  transaction<T>(work: () => Promise<T>): Promise<T> {
    return this.database.transaction(work);
  }

  /** A write that a read brings along, such as when it was made. On a full disk, the read goes on without it. */
  async inPassing(write: PromiseLike<unknown>): Promise<void> {
    await write.then(undefined, () => undefined);
  }

  /** Throws unless it can be written. The row grows and shrinks, since a full disk still takes what fits in place. */
  async assertWritable(): Promise<void> {
    const id = digestOf('health', randomToken());
    await this.table('one_time').insert({ id, payload: randomToken(PROBE_BYTES), expires_at: this.time() });
    await this.table('one_time').where({ id }).delete();
  }

  /** Now, or so many seconds from now, as times are stored. */
  time(offsetSeconds = 0): string {
    return new Date(this.clock().getTime() + offsetSeconds * 1000).toISOString();
  }
}

async function missingMigrations({ knex }: Database) {
  const applied: string[] = (await knex.schema.hasTable(MIGRATIONS_TABLE))
    ? await knex(MIGRATIONS_TABLE).pluck('name')
    : [];
  if (applied.some((name) => !migrations.some((known) => known.name === name)))
    throw new SetupError('The system database was written by a newer Backdesk. Upgrade, or restore a backup.');
  return migrations.filter(({ name }) => !applied.includes(name));
}

/** Under a lock that the database itself gives back, so a process that is killed leaves nobody locked out. */
async function migrate(database: Database): Promise<void> {
  if ((await missingMigrations(database)).length === 0) return;
  await database.transaction(async () => {
    await database.lockName('backdesk migrations');
    const { knex, dialect } = database;
    const create: Parameters<Migration['up']>[0] = async (name, define) => {
      await knex.schema.createTable(`backdesk_${name}`, (table) => {
        dialect.prepareOwnTable(table);
        define(table);
      });
    };
    if (!(await knex.schema.hasTable(MIGRATIONS_TABLE))) {
      await create('migrations', (table) => {
        table.increments();
        table.string('name');
      });
    }
    for (const migration of await missingMigrations(database)) {
      await migration.up(create, knex);
      await knex(MIGRATIONS_TABLE).insert({ name: migration.name });
    }
  });
}

export async function openSystemDatabase(address: string, clock: () => Date): Promise<SystemDatabase> {
  const database = await connect(address, { own: true, poolSize: 5, querySeconds: 60 });
  try {
    await migrate(database);
    return new SystemDatabase(database, clock);
  } catch (error) {
    await database.close();
    if (error instanceof SetupError) throw error;
    throw new SetupError(`Cannot set up the system database: ${messageOf(error).split(' - ').at(-1)}.`);
  }
}
