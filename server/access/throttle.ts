import { BackdeskError } from '../common/errors.ts';
import { digestOf, type SystemDatabase } from '../system/system-database.ts';
import { usernameKey } from './directory.ts';

export interface ThrottleSettings {
  /** Failed sign-ins allowed within the window. */
  perAccount: number;
  perAddress: number;
  minutes: number;
}

export class ThrottledError extends BackdeskError {
  readonly retryAfterSeconds: number;

  constructor(retryAfterSeconds: number) {
    const minutes = Math.ceil(retryAfterSeconds / 60);
    super(429, 'throttled', `Too many failed sign-ins. Try again in ${minutes} minute${minutes === 1 ? '' : 's'}.`);
    this.retryAfterSeconds = retryAfterSeconds;
  }
}

const accountKey = (username: string) => `account ${digestOf(usernameKey(username))}`;

/** An IPv6 subscriber has a whole /64 to pick addresses from. */
function addressKey(address: string): string {
  if (!address.includes(':') || address.includes('.')) return `address ${digestOf(address.replace(/^::ffff:/i, ''))}`;
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array.from({ length: 8 - head.length - tail.length }, () => '0'), ...tail];
  return `address ${digestOf(groups.slice(0, 4).map((group) => Number.parseInt(group, 16)))}`;
}

/** Counts attempts in the system database, so that every process sees the same counts. */
export class Throttle {
  readonly #system: SystemDatabase;
  readonly #settings: ThrottleSettings;

  constructor(system: SystemDatabase, settings: ThrottleSettings) {
    this.#system = system;
    this.#settings = settings;
  }

  /** Charges before the password is checked, so that parallel guesses cannot slip past the limit. */
  async charge(username: string, address: string): Promise<void> {
    await this.#system.table('throttle').where('expire', '<=', this.#system.clock().getTime()).delete();
    await this.#consume(addressKey(address), this.#settings.perAddress);
    await this.#consume(accountKey(username), this.#settings.perAccount);
  }

  /** Takes back the charge for an attempt that was no wrong guess. */
  async refund(username: string, address: string): Promise<void> {
    const keys = [addressKey(address), accountKey(username)];
    await this.#system.table('throttle').whereIn('key', keys).where('points', '>', 0).decrement('points');
  }

  async unlock(username: string): Promise<void> {
    await this.#system
      .table('throttle')
      .where({ key: accountKey(username) })
      .delete();
  }

  async unlockAddresses(): Promise<void> {
    await this.#system.table('throttle').where('key', 'like', 'address %').delete();
  }

  async #consume(key: string, allowed: number): Promise<void> {
    const now = this.#system.clock().getTime();
    const expire = now + this.#settings.minutes * 60_000;
    await this.#system.table('throttle').insert({ key, points: 0, expire }).onConflict('key').ignore();
    if (await this.#system.table('throttle').where({ key }).where('points', '<', allowed).increment('points')) return;
    const row = await this.#system.table('throttle').where({ key }).first();
    // A successful sign-in may have cleared the count between the two statements.
    if (!row || row.points < allowed) return this.#consume(key, allowed);
    throw new ThrottledError(Math.max(1, Math.ceil((Number(row.expire) - now) / 1000)));
  }
}
