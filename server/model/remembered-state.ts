import type { Json } from '../../shared/values.ts';
import { digestOf, type SystemDatabase } from '../system/system-database.ts';

/** One user's model state between requests, by hash. Read once, and written back where it changed. */
export class RememberedState {
  readonly #system: SystemDatabase;
  readonly #userId: number | undefined;
  readonly #profiles = new Map<string, Map<string, Json>>();
  readonly #changed = new Set<string>();
  #loading: Promise<void> | undefined;

  constructor(system: SystemDatabase, userId: number | undefined) {
    this.#system = system;
    this.#userId = userId;
  }

  load(): Promise<void> {
    return (this.#loading ??= this.#read());
  }

  get(hash: string, key: string): Json | undefined {
    return this.#profiles.get(hash)?.get(key);
  }

  set(hash: string, key: string, value: Json | undefined): void {
    if (this.#userId === undefined || JSON.stringify(this.get(hash, key)) === JSON.stringify(value)) return;
    const profile = this.#profiles.get(hash) ?? new Map<string, Json>();
    if (value === undefined) profile.delete(key);
    else profile.set(key, value);
    this.#profiles.set(hash, profile);
    this.#changed.add(hash);
  }

  async save(): Promise<void> {
    const userId = this.#userId;
    if (userId === undefined || this.#changed.size === 0) return;
    await this.load();
    for (const hash of this.#changed) {
      const state = JSON.stringify(Object.fromEntries(this.#profiles.get(hash) ?? []));
      await this.#system
        .table('states')
        .insert({ id: digestOf(userId, hash), user_id: userId, hash, state })
        .onConflict('id')
        .merge();
    }
    this.#changed.clear();
  }

  async #read(): Promise<void> {
    const rows = this.#userId === undefined ? [] : await this.#system.table('states').where({ user_id: this.#userId });
    for (const { hash, state } of rows) {
      const stored: Record<string, Json> = JSON.parse(state);
      this.#profiles.set(hash, new Map([...Object.entries(stored), ...(this.#profiles.get(hash) ?? [])]));
    }
  }
}
