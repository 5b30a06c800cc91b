import type { LogReply } from '../../shared/accounts.ts';
import type { SystemDatabase } from '../system/system-database.ts';
import type { Actor } from './actor.ts';

export type LogEvent =
  | 'sign-in'
  | 'sign-in failed'
  | 'sign-out'
  | 'erasure'
  | 'preview'
  | 'user'
  | 'group'
  | 'level'
  | 'rule'
  | 'token'
  | 'second factor'
  | 'options'
  | 'design'
  | 'reveal'
  | 'import';

/** Records a sign-in or a change of permissions. The detail never holds a secret. */
export async function writeLog(
  system: SystemDatabase,
  event: LogEvent,
  { user, address }: Pick<Actor, 'address'> & { user?: { username: string } },
  detail: string,
): Promise<void> {
  const actor = user?.username ?? null;
  await system.table('log').insert({ at: system.time(), event, actor, address: address?.slice(0, 64) ?? null, detail });
}

export async function readLog(system: SystemDatabase, start: number, limit: number, event?: string): Promise<LogReply> {
  const matching = () => system.table('log').where(event === undefined ? {} : { event });
  const [counted] = await matching().count({ total: '*' });
  return { entries: await matching().orderBy('id', 'desc').offset(start).limit(limit), total: Number(counted?.total) };
}
