import type { UserAccount, UserFields } from '../../shared/accounts.ts';
import { isTimeZone } from '../database/moments.ts';
import { ForbiddenError, ValidationError } from '../common/errors.ts';
import type { UserRow } from '../system/tables.ts';
import { writeLog } from './access-log.ts';
import { trustedActor, type Actor } from './actor.ts';
import { amend, assertManagesUsers, hasSuperUser, nextId, rightBeyond } from './administration.ts';
import { assertMaySetRuledFields, storedAttributes } from './attributes.ts';
import { usernameKey, type Directory } from './directory.ts';
import { assertUsablePassword, hashPassword } from './passwords.ts';
import { Permissions } from './permissions.ts';
import type { Rulebook } from './rulebook.ts';

function assertValid({ username, name, email, timezone, language }: UserFields): void {
  const problems = {
    username:
      username !== undefined && !/^\P{C}{1,150}$/u.test(username.trim()) && 'Enter a name of 1 to 150 characters.',
    name: name && !/^\P{Cc}{1,400}$/u.test(name) && 'Enter at most 400 characters, on one line.',
    email: email && !/^[^\s@\p{C}]{1,64}@[^\s@\p{C}]{1,255}$/u.test(email) && 'Enter an email address.',
    timezone: timezone && !isTimeZone(timezone) && 'Choose a time zone such as Europe/Paris.',
    language: language && !/^[a-z]{2,3}(-[A-Za-z]{2,4})?$/.test(language) && 'Enter a language tag such as en-GB.',
  };
  const fields = Object.entries(problems).flatMap(([field, problem]) => (problem ? [[field, problem]] : []));
  if (fields.length > 0) throw new ValidationError(Object.fromEntries(fields));
}

async function columnsFor(fields: UserFields): Promise<Partial<UserRow>> {
  assertValid(fields);
  const { username, name, email, blocked, timezone, language, password, attributes } = fields;
  if (password !== undefined) assertUsablePassword(password);
  return {
    ...(username !== undefined && { username: username.trim(), username_key: usernameKey(username) }),
    ...(name !== undefined && { name }),
    ...(email !== undefined && { email }),
    ...(blocked !== undefined && { blocked: Number(blocked) }),
    ...(timezone !== undefined && { timezone: timezone || null }),
    ...(language !== undefined && { language: language || null }),
    ...(attributes !== undefined && { attributes: storedAttributes(attributes) }),
    ...(password !== undefined && { password_hash: await hashPassword(password) }),
  };
}

/** Whoever can reset an account's password holds its rights, so they must hold them already. */
export function assertOutranks(actor: Actor, rulebook: Rulebook, groups: readonly number[], verb: string): void {
  const right = rightBeyond(new Permissions(rulebook, groups), actor.permissions);
  if (right) throw new ForbiddenError(`You cannot ${verb} ${right}, which you do not hold.`);
}

async function assertNameIsFree(directory: Directory, { username }: UserFields, id?: number): Promise<void> {
  const holder = username === undefined ? undefined : await directory.findRow(username);
  if (holder && holder.id !== id) throw new ValidationError({ username: 'Another user has this name.' });
}

async function setGroups(directory: Directory, actor: Actor, rulebook: Rulebook, id: number, groups: number[]) {
  if (!groups.every((group) => rulebook.groups.has(group)))
    throw new ValidationError({ groups: 'There is no such group.' });
  assertOutranks(actor, rulebook, groups, 'grant');
  await directory.system.table('memberships').where({ user_id: id }).delete();
  for (const group of new Set(groups))
    await directory.system.table('memberships').insert({ user_id: id, group_id: group });
}

const describeGroups = (rulebook: Rulebook, groups: number[]) =>
  groups.map((id) => rulebook.groupName(id)).join(', ') || 'none';

export async function createUser(directory: Directory, actor: Actor, fields: UserFields): Promise<UserAccount> {
  assertManagesUsers(actor);
  const { system } = directory;
  const { username = '', groups = [] } = fields;
  const columns = await columnsFor({ ...fields, username, name: fields.name || username.trim() });
  return amend(system, actor, async (rulebook) => {
    assertMaySetRuledFields(actor, rulebook, fields);
    await assertNameIsFree(directory, fields);
    const id = await nextId(system, 'users');
    await system.table('users').insert({ id, email: '', created_at: system.time(), ...columns });
    await setGroups(directory, actor, rulebook, id, groups);
    await writeLog(system, 'user', actor, `Added ${columns.username}; groups: ${describeGroups(rulebook, groups)}.`);
    return directory.get(id);
  });
}

/** Writes the fields; the caller has made sure that the actor may. */
export async function changeUser(
  directory: Directory,
  actor: Actor,
  id: number,
  fields: UserFields,
): Promise<UserAccount> {
  const { system } = directory;
  const columns = await columnsFor(fields);
  return amend(system, actor, async (rulebook) => {
    const user = await directory.get(id);
    assertOutranks(actor, rulebook, user.groups, 'change a user who has');
    if (
      actor.permissions.isHeldBy([...rulebook.declarations.limited]) &&
      actor.user?.id !== id &&
      fields.password !== undefined
    )
      throw new ForbiddenError('Their password would show you rows that are kept from you. Ask a super user.');
    assertMaySetRuledFields(actor, rulebook, fields, user);
    await assertNameIsFree(directory, fields, id);
    if (Object.keys(columns).length > 0) await system.table('users').where({ id }).update(columns);
    if (fields.groups) await setGroups(directory, actor, rulebook, id, fields.groups);
    if (fields.password !== undefined || fields.blocked) await system.table('sessions').where({ user_id: id }).delete();
    const endsTokens = fields.password !== undefined && !fields.keepTokens;
    const ended = endsTokens ? await system.table('tokens').where({ user_id: id }).delete() : 0;
    const changed = await directory.get(id);
    const notes = [
      changed.username !== user.username && `renamed to ${changed.username}`,
      changed.email !== user.email && 'email changed',
      JSON.stringify(changed.attributes) !== JSON.stringify(user.attributes) &&
        `attributes: ${JSON.stringify(changed.attributes ?? {})}`,
      fields.password !== undefined && 'password changed',
      ended > 0 && 'API tokens ended',
      changed.blocked !== user.blocked && (changed.blocked ? 'blocked' : 'unblocked'),
      String(changed.groups) !== String(user.groups) && `groups: ${describeGroups(rulebook, changed.groups)}`,
    ].filter(Boolean);
    if (notes.length > 0) await writeLog(system, 'user', actor, `${user.username}: ${notes.join('; ')}.`);
    return changed;
  });
}

export function updateUser(directory: Directory, actor: Actor, id: number, fields: UserFields): Promise<UserAccount> {
  assertManagesUsers(actor);
  return changeUser(directory, actor, id, fields);
}

export function deleteUser(directory: Directory, actor: Actor, id: number): Promise<void> {
  assertManagesUsers(actor);
  const { system } = directory;
  return amend(system, actor, async (rulebook) => {
    const user = await directory.get(id);
    assertOutranks(actor, rulebook, user.groups, 'remove a user who has');
    await system.table('users').where({ id }).delete();
    await writeLog(system, 'user', actor, `Removed ${user.username}.`);
  });
}

export function superUserGroups(rulebook: Rulebook): number[] {
  return [...rulebook.groups.keys()].filter((id) => new Permissions(rulebook, [id]).isSuperUser);
}

/** Makes `admin` on a site that has no super user yet, and says whether it did. */
export async function createFirstAdministrator(directory: Directory, password: string): Promise<boolean> {
  const isEmpty = async () =>
    !(await directory.findRow('admin')) && !(await hasSuperUser(directory.system, await directory.rulebook()));
  if (!(await isEmpty())) return false;
  return amend(directory.system, trustedActor, async (rulebook) => {
    // Another process may have been starting at the same time.
    if (!(await isEmpty())) return false;
    const groups = superUserGroups(rulebook).slice(0, 1);
    await createUser(directory, trustedActor, { username: 'admin', name: 'Administrator', password, groups });
    return true;
  });
}
