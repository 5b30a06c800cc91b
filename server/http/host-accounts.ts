// Accounts for the users of an app that we are mounted in, and that signs them in by itself.
import type { UserAccount } from '../../shared/accounts.ts';
import { trustedActor } from '../access/actor.ts';
import { amend } from '../access/administration.ts';
import { storedAttributes } from '../access/attributes.ts';
import { changeUser, createUser } from '../access/users.ts';
import type { HostUser } from '../site/settings.ts';
import type { Site } from '../site/site.ts';
import { ConflictError, ForbiddenError, SetupError } from '../common/errors.ts';
import { sameMembers } from '../common/lists.ts';
import { quoted, suggest } from '../common/naming.ts';
import { digestOf, randomToken } from '../system/system-database.ts';
import type { SessionRow } from '../system/tables.ts';

async function fieldsOf({ directory }: Site, { id, username, name, email, groups, attributes }: HostUser) {
  if (!['string', 'number'].includes(typeof id) || typeof username !== 'string' || !Array.isArray(groups))
    throw new SetupError('authenticate must give {id, username, groups}, or nothing.');
  const rulebook = await directory.rulebook();
  const ids = groups.map((group) => {
    const found = rulebook.findGroup(group);
    if (found) return found.id;
    const names = [...rulebook.groups.values()].map((each) => each.name);
    throw new SetupError(`authenticate gave the group ${quoted(group)}, which does not exist.${suggest(group, names)}`);
  });
  return {
    username: username.trim(),
    name: name || undefined,
    email: email || undefined,
    groups: [...new Set(ids)],
    attributes,
  };
}

/** By the app's id and never by name, so that nobody gets an account by choosing what to be called. */
export async function accountOfHostUser(site: Site, given: HostUser): Promise<UserAccount> {
  const { directory, system } = site;
  const [fields, subject] = [await fieldsOf(site, given), digestOf('host', String(given.id))];
  const linked = async () => {
    const row = await system.table('users').where({ oidc_subject: subject }).first();
    return row && directory.get(row.id);
  };
  const known = await linked();
  const isCurrent = (['username', 'name', 'email'] as const).every(
    (key) => (fields[key] ?? known?.[key]) === known?.[key],
  );
  const hasAttributes =
    !fields.attributes || storedAttributes(fields.attributes) === storedAttributes(known?.attributes ?? {});
  if (known && isCurrent && hasAttributes && sameMembers(known.groups, fields.groups)) return known;

  const save = () =>
    amend(system, trustedActor, async () => {
      // Another request of theirs may have got here first.
      const [account, namesake] = [await linked(), await directory.findRow(fields.username)];
      if (namesake && namesake.id !== account?.id)
        throw new ForbiddenError(`Another account is called ${fields.username}. Ask an administrator to rename it.`);
      if (account) return changeUser(directory, trustedActor, account.id, fields);
      const made = await createUser(directory, trustedActor, fields);
      await system.table('users').where({ id: made.id }).update({ oidc_subject: subject });
      return made;
    });
  return save().catch(async (error: unknown) => {
    if (!known || !(error instanceof ConflictError) || error.code !== 'last_super_user') throw error;
    // The app can name another super user at any time, so even the last one can be demoted.
    await system.table('memberships').where({ user_id: known.id }).delete();
    return save();
  });
}

/** Holds the user's CSRF token and preview. No cookie leads to it: the app's own sign-in says when it counts. */
export async function sessionOfHostUser({ system }: Site, userId: number): Promise<SessionRow> {
  const id = digestOf('host', userId);
  const find = () => system.table('sessions').where({ id }).first();
  const found = await find();
  if (found) return found;
  const now = system.time();
  const session = {
    id,
    user_id: userId,
    csrf_token: randomToken(),
    preview_user_id: null,
    created_at: now,
    seen_at: now,
  };
  await system.table('sessions').insert(session).onConflict('id').ignore();
  return (await find()) ?? session;
}
