import type { Database } from '../database/database.ts';
import { operations, type Replication } from '../database/dialects/operations.ts';
import { SetupError } from '../common/errors.ts';
import { digestOf, type SystemDatabase } from './system-database.ts';

/** A replica that is further behind than this is beyond our help. */
const MARK_SECONDS = 30 * 86_400;
const REST_MILLISECONDS = 5000;

/**
 * A copy of the database that may lag. Each write leaves a mark in the system database, which all processes share,
 * of how far the primary had got. Its writer reads from the primary until the replica has got that far.
 */
export class Replica {
  readonly database: Database;
  readonly #primary: Database;
  readonly #system: SystemDatabase;
  readonly #replication: Replication;
  #restsUntil = 0;

  private constructor(database: Database, primary: Database, system: SystemDatabase, replication: Replication) {
    this.database = database;
    this.#primary = primary;
    this.#system = system;
    this.#replication = replication;
  }

  static async of(primary: Database, database: Database, system: SystemDatabase): Promise<Replica> {
    const ways = database.dialect === primary.dialect ? operations[primary.dialect.name].replication : [];
    if (ways.length === 0) throw new SetupError('readDb must be a PostgreSQL or MySQL replica of db.');
    for (const way of ways)
      if (await primary.scalar(way.position).catch(() => '')) return new Replica(database, primary, system, way);
    throw new SetupError('readDb needs db to be a primary; MySQL and MariaDB must keep a binary log with GTIDs.');
  }

  async noteWrite(userId: number | undefined): Promise<void> {
    const [id, expires_at] = [markOf(userId), this.#system.time(MARK_SECONDS)];
    const marks = () => this.#system.table('one_time');
    await this.#system.transaction(async () => {
      // The row is held before the position is asked for, so that of two writes the later position stays.
      await marks().insert({ id, payload: '', expires_at }).onConflict('id').merge();
      const payload = await this.#primary.scalar(this.#replication.position);
      await marks().where({ id }).update({ payload });
    });
  }

  /** Whether it is up, and holds all that this user has written. */
  async serves(userId: number | undefined): Promise<boolean> {
    if (performance.now() < this.#restsUntil) return false;
    const id = markOf(userId);
    const mark = await this.#system.table('one_time').where({ id }).first();
    if (!mark) return true;
    const hasReached = await this.database.scalar(this.#replication.hasReached(mark.payload)).catch(() => this.rest());
    if (hasReached !== '1') return false;
    await this.#system.table('one_time').where({ id, payload: mark.payload }).delete();
    return true;
  }

  /** After a failure, the primary takes all reads for a while. */
  rest(): void {
    this.#restsUntil = performance.now() + REST_MILLISECONDS;
  }
}

const markOf = (userId: number | undefined) => digestOf('written by', userId ?? 'a guest');
