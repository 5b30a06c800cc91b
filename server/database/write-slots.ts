import type { Knex } from 'knex';
import { ConflictError } from '../common/errors.ts';

const LONGEST_WAIT_MS = 20_000;

/** Changes may hold half of a pool's connections. However long they wait for a lock, the rest are left for reading. */
export class WriteSlots {
  #free: number;
  readonly #waiting = new Set<() => void>();

  constructor(pool: Knex) {
    const { client }: { client: { config: Knex.Config } } = pool;
    this.#free = Math.ceil((client.config.pool?.max ?? Infinity) / 2);
  }

  async run<T>(work: () => Promise<T>): Promise<T> {
    if (this.#free > 0) this.#free -= 1;
    else await this.#wait();
    try {
      return await work();
    } finally {
      const [next] = this.#waiting;
      if (next) next();
      else this.#free += 1;
    }
  }

  #wait(): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#waiting.delete(admit);
        reject(new ConflictError('Other changes are taking long. Try again.', 'busy'));
      }, LONGEST_WAIT_MS);
      const admit = () => {
        clearTimeout(timer);
        this.#waiting.delete(admit);
        resolve();
      };
      this.#waiting.add(admit);
    });
  }
}
