import { createHash, randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Knex } from 'knex';
import { connect, type Database } from '../database/database.ts';
import { messageOf, SetupError } from '../errors.ts';
import { migrations, type Migration } from './migrations.ts';
import type { SystemTables } from './tables.ts';

const MIGRATION_ATTEMPTS = 40;

/** A fixed-size key for text of any length, and the form in which secrets are kept. */
export const digestOf = (...parts: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('base64url');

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

  /** Now, or so many seconds from now, as times are stored. */
  time(offsetSeconds = 0): string {
    return new Date(this.clock().getTime() + offsetSeconds * 1000).toISOString();
  }
}

async function migrate(database: Database): Promise<void> {
  const migrationSource: Knex.MigrationSource<Migration> = {
    getMigrations: async () => migrations,
    getMigrationName: ({ name }) => name,
    getMigration: async (migration) => ({
      up: (knex) =>
        migration.up(async (name, define) => {
          await knex.schema.createTable(`backdesk_${name}`, (table) => {
            database.dialect.prepareOwnTable(table);
            define(table);
          });
        }, knex),
      down: () => Promise.reject(new SetupError('Migrations only go forward; restore a backup to go back.')),
    }),
  };
  for (let attempt = 1; ; attempt += 1) {
    try {
      await database.pool.migrate.latest({ tableName: 'backdesk_migrations', migrationSource });
      return;
    } catch (error) {
      const message = messageOf(error);
      if (message.includes('directory is corrupt')) {
        throw new SetupError('The system database was written by a newer Backdesk. Upgrade, or restore a backup.');
      }
      // Another process may be making the same tables at this moment.
      const isRace = /locked|already exists|duplicate|deadlock/i.test(message);
      if (!isRace || attempt === MIGRATION_ATTEMPTS) {
        throw new SetupError(`Cannot set up the system database: ${message.split(' - ').at(-1)}.`);
      }
      await sleep(250);
    }
  }
}

export async function openSystemDatabase(address: string, clock: () => Date): Promise<SystemDatabase> {
  const database = await connect(address, { own: true, poolSize: 5, querySeconds: 60 });
  try {
    await migrate(database);
    return new SystemDatabase(database, clock);
  } catch (error) {
    await database.close();
    throw error;
  }
}
