import type { UserAccount } from '../../shared/accounts.ts';
import { joinSql, sql, type Sql } from '../database/sql.ts';
import { NotFoundError } from '../common/errors.ts';
import { groupBy, remembered } from '../common/lists.ts';
import { quoted } from '../common/naming.ts';
import type { SystemDatabase } from '../system/system-database.ts';
import type { UserRow } from '../system/tables.ts';
import type { Actor } from './actor.ts';
import { declarationsIn } from './declarations.ts';
import { Permissions } from './permissions.ts';
import { Rulebook } from './rulebook.ts';

/** Names that differ only in case or in how their letters are composed are one name. */
export const usernameKey = (username: string): string => username.trim().normalize('NFKC').toLowerCase().slice(0, 190);

const ACCOUNT_COLUMNS = sql`u.id, u.username, u.name, u.email, u.blocked, u.timezone, u.language, u.password_hash,
  u.totp_secret, u.attributes, m.group_id, (select value from backdesk_counters where name = 'revision') as revision`;

type AccountColumns = Omit<UserRow, 'username_key' | 'totp_step' | 'oidc_subject' | 'created_at'>;

/** One for each of the user's groups. */
type AccountRow = AccountColumns & { group_id: number | null; revision: number };

const isUserId = (id: number) => Number.isInteger(id) && Math.abs(id) < 2 ** 31;

function accountOf(row: AccountColumns, groups: number[]): UserAccount {
  const { id, username, name, email, timezone, language } = row;
  const [hasPassword, hasSecondFactor] = [row.password_hash !== null, row.totp_secret !== null];
  return {
    id,
    username,
    name,
    email,
    blocked: row.blocked === 1,
    timezone,
    language,
    groups,
    hasPassword,
    hasSecondFactor,
    ...(row.attributes !== null && { attributes: JSON.parse(row.attributes) }),
  };
}

/** Looks up users and what they may do. */
export class Directory {
  readonly system: SystemDatabase;
  /** Loads the site again, with a design layer that is at least this new. */
  catchUp: ((designRevision: number) => Promise<void>) | undefined;
  #cached: Rulebook | undefined;
  /** The revision that was read along with an account, which saves its actor a second statement. */
  readonly #revisions = new WeakMap<UserAccount, number>();
  readonly #permissions = new WeakMap<Rulebook, Map<string, Permissions>>();

  constructor(system: SystemDatabase) {
    this.system = system;
  }

  /** The revision is asked for every time, so that a change made by any process holds at once. */
  async rulebook(): Promise<Rulebook> {
    const counter = await this.system.table('counters').where({ name: 'revision' }).first();
    const known = this.#cachedAt(counter?.value);
    if (known) return known;
    const rulebook = await Rulebook.load(this.system);
    // What a transaction sees may yet be rolled back.
    if (!this.system.database.inTransaction) this.#cached = rulebook;
    return rulebook;
  }

  async accountsOf(rows: UserRow[]): Promise<UserAccount[]> {
    const ids = rows.map(({ id }) => id);
    const memberships = await this.system.table('memberships').whereIn('user_id', ids).orderBy('group_id');
    const byUser = groupBy(memberships, (row) => row.user_id);
    return rows.map((row) =>
      accountOf(
        row,
        (byUser.get(row.id) ?? []).map((each) => each.group_id),
      ),
    );
  }

  /** A number is an id, and text is a username. */
  async findRow(user: number | string): Promise<UserRow | undefined> {
    if (typeof user === 'number' ? !isUserId(user) : user.includes('\0')) return undefined;
    return this.system
      .table('users')
      .where(typeof user === 'number' ? { id: user } : { username_key: usernameKey(user) })
      .first();
  }

  async find(user: number | string): Promise<UserAccount | undefined> {
    const id = typeof user === 'number' ? user : (await this.findRow(user))?.id;
    if (id === undefined || !isUserId(id)) return undefined;
    return (await this.findAlong([], sql`backdesk_users u`, sql`u.id = ${id}`))?.account;
  }

  /** An account in one statement with `more` columns of what leads to it. `tables` call the users' table `u`. */
  async findAlong<More>(
    more: Sql[],
    tables: Sql,
    condition: Sql,
  ): Promise<{ account: UserAccount; row: AccountRow & More } | undefined> {
    const rows = await this.system.database.execute<AccountRow & More>(
      sql`select ${joinSql([...more, ACCOUNT_COLUMNS])} from ${tables}
        left join backdesk_memberships m on m.user_id = u.id where ${condition}`,
    );
    const [row] = rows;
    if (!row) return undefined;
    const groups = rows.flatMap(({ group_id }) => group_id ?? []).toSorted((one, other) => one - other);
    const account = accountOf(row, groups);
    this.#revisions.set(account, row.revision);
    return { account, row };
  }

  async get(user: number | string): Promise<UserAccount> {
    const account = await this.find(user);
    if (account) return account;
    throw new NotFoundError(`There is no user ${quoted(user)}.`);
  }

  async findAll(ids: number[]): Promise<UserAccount[]> {
    return this.accountsOf(await this.system.table('users').whereIn('id', ids.filter(isUserId)));
  }

  async search(
    text: string,
    start: number,
    limit: number,
    byEmailToo = true,
  ): Promise<{ users: UserAccount[]; total: number }> {
    const pattern = `%${text.trim().toLowerCase().replaceAll('\0', '').replace(/[!%_]/g, '!$&')}%`;
    const matching = () =>
      this.system
        .table('users')
        .whereRaw(
          "(username_key like ? escape '!' or lower(name) like ? escape '!' or (email <> '' and lower(email) like ? escape '!'))",
          [pattern, pattern, byEmailToo ? pattern : ''],
        );
    const rows = await matching().orderBy('username_key').offset(start).limit(limit);
    const [counted] = await matching().count({ total: '*' });
    return { users: await this.accountsOf(rows), total: Number(counted?.total) };
  }

  /** The groups and the rules are no older than the account. */
  async actorFor(user: UserAccount): Promise<Actor> {
    const known = this.#cachedAt(this.#revisions.get(user)) ?? (await this.rulebook());
    const rulebook = this.#isBehind(known) ? await this.#caughtUp(known) : known;
    const byGroups = remembered(this.#permissions, rulebook, () => new Map<string, Permissions>());
    const permissions = remembered(byGroups, String(user.groups), () => new Permissions(rulebook, user.groups));
    return { user, permissions, trusted: false };
  }

  /** A guest belongs to the group named Guest, if the site has made one. */
  async guest(): Promise<Actor> {
    const rulebook = await this.#caughtUp(await this.rulebook());
    const group = rulebook.findGroup('Guest');
    return { user: undefined, permissions: new Permissions(rulebook, group ? [group.id] : []), trusted: false };
  }

  #cachedAt(revision: number | undefined): Rulebook | undefined {
    const cached = this.#cached;
    return cached?.revision === revision && cached?.declarations === declarationsIn(this.system) ? cached : undefined;
  }

  #isBehind({ designRevision, declarations }: Rulebook): boolean {
    return designRevision > declarations.designRevision && this.catchUp !== undefined;
  }

  /** Nobody acts under an older design than the system database has, so a guard holds on every server at once. */
  async #caughtUp(rulebook: Rulebook): Promise<Rulebook> {
    if (!this.#isBehind(rulebook) || this.system.database.inTransaction) return rulebook;
    await this.catchUp?.(rulebook.designRevision);
    return this.rulebook();
  }
}
