import type { Database } from '../database/database.ts';
import { operations } from '../database/dialects/operations.ts';
import type { Schema } from '../database/schema.ts';

export interface SchemaWatchSettings {
  /** The least time between two routine checks; 0 for none. */
  seconds: number;
  onChange(schema: Schema): Promise<void>;
  onError(error: unknown): void;
}

const textOf = (schema: Schema) =>
  JSON.stringify(schema.tables, (_key, value: unknown) => (typeof value === 'bigint' ? String(value) : value));

/** Notices that somebody has changed the database's tables while we serve them. */
export class SchemaWatch {
  readonly #database: Database;
  readonly #settings: SchemaWatchSettings;
  #schema: Schema;
  #stamp: string | undefined;
  #checkedAt = performance.now();
  #latest: Promise<void> = Promise.resolve();
  #isWaiting = false;

  constructor(database: Database, schema: Schema, settings: SchemaWatchSettings) {
    this.#database = database;
    this.#schema = schema;
    this.#settings = settings;
  }

  /** Starts a routine check if one is due. Requests call it, so an idle server asks nothing. */
  glance(): void {
    const { seconds } = this.#settings;
    if (seconds > 0 && performance.now() - this.#checkedAt > seconds * 1000) void this.check();
  }

  /** Ends when a check that began after this call has ended. Callers share it. */
  check(): Promise<void> {
    this.#checkedAt = performance.now();
    if (this.#isWaiting) return this.#latest;
    this.#isWaiting = true;
    this.#latest = this.#latest.then(() => this.#compare()).catch((error: unknown) => this.#settings.onError(error));
    return this.#latest;
  }

  /** Ends when no check is under way. */
  idle(): Promise<void> {
    return this.#latest;
  }

  async #compare(): Promise<void> {
    this.#isWaiting = false;
    const stamp = await this.#database.scalar(operations[this.#database.dialect.name].schemaStamp);
    if (stamp === this.#stamp) return;
    const schema = await this.#database.introspect();
    if (textOf(schema) !== textOf(this.#schema)) await this.#settings.onChange(schema);
    [this.#schema, this.#stamp] = [schema, stamp];
  }
}
