import type { Knex } from 'knex';
import { BackdeskError } from '../common/errors.ts';
import type { Client } from './client.ts';
import { withClient } from './derived-knex.ts';

/** Stopping a query takes a connection, or for SQLite a process, so one that is nearly done is left to finish. */
const GRACE_MILLISECONDS = 100;

const cancelled = () => new BackdeskError(499, 'cancelled', 'The client has gone.');

/** One request's queries outside any transaction, which can be stopped together. */
export class Reads {
  /** The pool's own client, but that its queries pass through here. */
  readonly client: Client;
  readonly #pool: Knex;
  readonly #running = new Set<{ connection: unknown; stopping?: Promise<unknown> }>();
  #knex: Knex | undefined;
  #isCancelled = false;

  constructor(pool: Knex) {
    this.#pool = pool;
    this.client = Object.create(pool.client);
    this.client.query = (connection, query) => this.#run(connection, query);
  }

  /** The pool's own Knex, with that client. */
  get knex(): Knex {
    return (this.#knex ??= withClient(this.#pool, this.client));
  }

  /** Refuses further queries, and has the database stop those under way. */
  cancel(): void {
    this.#isCancelled = true;
    const client: Client = this.#pool.client;
    const stopAll = () => {
      // If this fails, the time limit still ends the query.
      for (const each of this.#running) each.stopping ??= client.cancelQuery(each.connection).catch(() => undefined);
    };
    if (this.#running.size > 0) setTimeout(stopAll, GRACE_MILLISECONDS).unref();
  }

  async #run(connection: unknown, query: unknown): Promise<unknown> {
    if (this.#isCancelled) throw cancelled();
    const client: Client = this.#pool.client;
    const running: { connection: unknown; stopping?: Promise<unknown> } = { connection };
    this.#running.add(running);
    try {
      return await client.query(connection, query);
    } catch (error) {
      throw this.#isCancelled ? cancelled() : error;
    } finally {
      this.#running.delete(running);
      // The connection is kept until then, or the stop could hit its next user's query.
      if (running.stopping) await running.stopping;
    }
  }
}
