import type { UserAccount } from '../../shared/accounts.ts';
import { sql } from '../database/sql.ts';
import { digestOf, randomToken, type SystemDatabase } from '../system/system-database.ts';
import type { SessionRow } from '../system/tables.ts';
import type { Directory } from './directory.ts';

export interface SessionSettings {
  idleMinutes: number;
  absoluteHours: number;
}

/** Activity is noted at most this often, so that reading a page is not a write. */
const SEEN_EVERY_SECONDS = 30;

/** Sign-ins. The cookie holds a random token; only its hash is stored, so a copy of the table opens nothing. */
export class Sessions {
  readonly #directory: Directory;
  readonly #system: SystemDatabase;
  readonly #settings: SessionSettings;

  constructor(directory: Directory, settings: SessionSettings) {
    this.#directory = directory;
    this.#system = directory.system;
    this.#settings = settings;
  }

  async start(userId: number): Promise<{ token: string; session: SessionRow }> {
    const [token, now] = [randomToken(), this.#system.time()];
    const session = {
      id: digestOf(token),
      user_id: userId,
      csrf_token: randomToken(),
      preview_user_id: null,
      created_at: now,
      seen_at: now,
    };
    const { idleMinutes, absoluteHours } = this.#settings;
    await this.#system
      .table('sessions')
      .where('seen_at', '<=', this.#system.time(-idleMinutes * 60))
      .orWhere('created_at', '<=', this.#system.time(-absoluteHours * 3600))
      .delete();
    await this.#system.table('sessions').insert(session);
    return { token, session };
  }

  async resume(token: string): Promise<{ session: SessionRow; user: UserAccount } | undefined> {
    const id = digestOf(token);
    const found = await this.#directory.findAlong<Omit<SessionRow, 'id'>>(
      [sql`s.user_id, s.csrf_token, s.preview_user_id, s.created_at, s.seen_at`],
      sql`backdesk_sessions s join backdesk_users u on u.id = s.user_id`,
      sql`s.id = ${id}`,
    );
    if (!found) return undefined;
    const { user_id, csrf_token, preview_user_id, created_at, seen_at } = found.row;
    const { idleMinutes, absoluteHours } = this.#settings;
    const now = this.#system.clock().getTime();
    const [idle, age] = [(now - Date.parse(seen_at)) / 1000, (now - Date.parse(created_at)) / 1000];
    if (!(idle < idleMinutes * 60 && age < absoluteHours * 3600)) return undefined;
    if (idle > SEEN_EVERY_SECONDS)
      await this.#system.inPassing(
        this.#system.table('sessions').where({ id }).update({ seen_at: this.#system.time() }),
      );
    return { session: { id, user_id, csrf_token, preview_user_id, created_at, seen_at }, user: found.account };
  }

  async end({ id }: SessionRow): Promise<void> {
    await this.#system.table('sessions').where({ id }).delete();
  }

  async setPreview({ id }: SessionRow, userId: number | null): Promise<void> {
    await this.#system.table('sessions').where({ id }).update({ preview_user_id: userId });
  }
}
