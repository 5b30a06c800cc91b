import { randomBytes } from 'node:crypto';
import type { ApiToken, NewTokenReply, UserAccount } from '../../shared/accounts.ts';
import { sql } from '../database/sql.ts';
import { NotFoundError, ValidationError } from '../common/errors.ts';
import { quoted } from '../common/naming.ts';
import { digestOf, randomToken, type SystemDatabase } from '../system/system-database.ts';
import type { TokenRow } from '../system/tables.ts';
import { writeLog } from './access-log.ts';
import type { Actor } from './actor.ts';

const USED_EVERY_SECONDS = 60;
const MAX_DAYS = 3650;

function tokenOf({ id, name, created_at, expires_at, used_at }: TokenRow): ApiToken {
  return { id, name, createdAt: created_at, expiresAt: expires_at, usedAt: used_at };
}

export async function listTokens(system: SystemDatabase, user: UserAccount): Promise<ApiToken[]> {
  return (await system.table('tokens').where({ user_id: user.id }).orderBy(['created_at', 'id'])).map(tokenOf);
}

export async function createToken(
  system: SystemDatabase,
  actor: Actor,
  user: UserAccount,
  { name, days }: { name: string; days?: number },
): Promise<NewTokenReply> {
  if (!/^\P{C}{1,150}$/u.test(name.trim())) throw new ValidationError({ name: 'Enter a name of 1 to 150 characters.' });
  if (days !== undefined && !(days >= 1 && days <= MAX_DAYS))
    throw new ValidationError({ days: `Enter 1 to ${MAX_DAYS}.` });
  const secret = `bd_${randomToken()}`;
  const row = {
    id: randomBytes(6).toString('hex'),
    hash: digestOf(secret),
    user_id: user.id,
    name: name.trim(),
    created_at: system.time(),
    expires_at: days === undefined ? null : system.time(days * 86_400),
    used_at: null,
  };
  await system.table('tokens').insert(row);
  await writeLog(system, 'token', actor, `Made the token "${row.name}" for ${user.username}.`);
  return { token: tokenOf(row), secret };
}

export async function revokeToken(system: SystemDatabase, actor: Actor, user: UserAccount, id: string): Promise<void> {
  const token = (await listTokens(system, user)).find((each) => each.id === id);
  if (!token) throw new NotFoundError(`${user.username} has no token ${quoted(id)}.`);
  await system.table('tokens').where({ id }).delete();
  await writeLog(system, 'token', actor, `Revoked the token "${token.name}" of ${user.username}.`);
}

/** The id of the user whom a token stands for. */
export async function holderOfToken(system: SystemDatabase, secret: string): Promise<number | undefined> {
  const [row] = await system.database.execute<TokenRow>(
    sql`select * from backdesk_tokens where hash = ${digestOf(secret)}`,
  );
  if (!row || (row.expires_at !== null && row.expires_at <= system.time())) return undefined;
  if ((row.used_at ?? '') < system.time(-USED_EVERY_SECONDS)) {
    await system.inPassing(system.table('tokens').where({ id: row.id }).update({ used_at: system.time() }));
  }
  return row.user_id;
}
