import { digestOf, randomToken, type SystemDatabase } from '../system/system-database.ts';
import type { SessionRow } from '../system/tables.ts';
import { lookUp } from './look-up.ts';

export interface SessionSettings {
  idleMinutes: number;
  absoluteHours: number;
}

/** Activity is noted at most this often, so that reading a page is not a write. */
const SEEN_EVERY_SECONDS = 30;

/** Sign-ins. The cookie holds a random token; only its hash is stored, so a copy of the table opens nothing. */
export class Sessions {
  readonly #system: SystemDatabase;
  readonly #settings: SessionSettings;

  constructor(system: SystemDatabase, settings: SessionSettings) {
    this.#system = system;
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
    const { idleSince, startedSince } = this.#deadlines();
    await this.#system
      .table('sessions')
      .where('seen_at', '<=', idleSince)
      .orWhere('created_at', '<=', startedSince)
      .delete();
    await this.#system.table('sessions').insert(session);
    return { token, session };
  }

  async resume(token: string): Promise<SessionRow | undefined> {
    const [session] = await lookUp<SessionRow>(
      this.#system,
      'select * from backdesk_sessions where id = ?',
      digestOf(token),
    );
    const { idleSince, startedSince } = this.#deadlines();
    if (!session || session.seen_at <= idleSince || session.created_at <= startedSince) return undefined;
    if (session.seen_at < this.#system.time(-SEEN_EVERY_SECONDS)) {
      await this.#system.table('sessions').where({ id: session.id }).update({ seen_at: this.#system.time() });
    }
    return session;
  }

  async end({ id }: SessionRow): Promise<void> {
    await this.#system.table('sessions').where({ id }).delete();
  }

  async setPreview({ id }: SessionRow, userId: number | null): Promise<void> {
    await this.#system.table('sessions').where({ id }).update({ preview_user_id: userId });
  }

  #deadlines() {
    const { idleMinutes, absoluteHours } = this.#settings;
    return { idleSince: this.#system.time(-idleMinutes * 60), startedSince: this.#system.time(-absoluteHours * 3600) };
  }
}
