import type { Asset } from '../../shared/accounts.ts';
import { ConflictError, ForbiddenError } from '../common/errors.ts';
import { uniqueBy } from '../common/lists.ts';
import type { SystemDatabase } from '../system/system-database.ts';
import type { Actor } from './actor.ts';
import { Permissions } from './permissions.ts';
import { assetKey, describeAsset, Rulebook } from './rulebook.ts';

/** Managing users, groups and view levels. Rules are managed with `core.admin` on their component. */
export const MANAGE_USERS = 'core.users';

export function assertManagesUsers({ permissions }: Actor): void {
  if (!permissions.allows(MANAGE_USERS, {})) throw new ForbiddenError('You may not manage users.');
}

/** Ids are never used twice, so a new user cannot inherit the records of a removed one. */
export async function nextId(system: SystemDatabase, name: 'users' | 'groups' | 'levels'): Promise<number> {
  await system.table('counters').where({ name }).increment('value');
  return (await system.table('counters').where({ name }).first())?.value ?? 0;
}

/** A right that `subject` has and `holder` lacks, among those that `already` did not give. */
export function rightBeyond(subject: Permissions, holder: Permissions, already?: Permissions): string | undefined {
  if (holder.isSuperUser) return undefined;
  if (subject.isSuperUser && !already?.isSuperUser) return 'the rights of a super user';
  // Outcomes change only where some rule is set, so those places are all that need asking.
  const rules = [subject, holder, ...(already ? [already] : [])].flatMap(({ rulebook }) => rulebook.rules);
  const places: { action: string; asset: Asset }[] = uniqueBy(rules, ({ action, asset }) => action + assetKey(asset));
  const gained = places.find(
    ({ action, asset }) =>
      subject.allows(action, asset) && !holder.allows(action, asset) && !already?.allows(action, asset),
  );
  if (gained) return `${gained.action} on ${describeAsset(gained.asset)}`;
  const lifted = [...holder.rulebook.declarations.limited].find(
    (group) => holder.isIn([group]) && !subject.isIn([group]) && (already?.isIn([group]) ?? true),
  );
  if (lifted) return `freedom from the limits of ${holder.rulebook.findGroup(lifted)?.name ?? lifted}`;
  const level = subject.viewLevels.find((id) => !holder.viewLevels.includes(id) && !already?.viewLevels.includes(id));
  const levelName = subject.rulebook.levels.find(({ id }) => id === level)?.name;
  return level === undefined ? undefined : `the view level ${levelName}`;
}

export async function hasSuperUser(system: SystemDatabase, rulebook: Rulebook): Promise<boolean> {
  const groups = [...rulebook.groups.keys()].filter((id) => new Permissions(rulebook, [id]).isSuperUser);
  const members = system.table('memberships').select('user_id').whereIn('group_id', groups);
  for (const { id } of await system.table('users').where({ blocked: 0 }).whereIn('id', members)) {
    const own = await system.table('memberships').where({ user_id: id }).pluck('group_id');
    if (new Permissions(rulebook, own).isSuperUser) return true;
  }
  return false;
}

/** Each set of groups that somebody has, and each group alone, as a future member would have it. */
async function groupSets(system: SystemDatabase, rulebook: Rulebook): Promise<number[][]> {
  const byUser = new Map<number, number[]>();
  for (const { user_id, group_id } of await system.table('memberships').orderBy('group_id')) {
    byUser.set(user_id, [...(byUser.get(user_id) ?? []), group_id]);
  }
  return uniqueBy([...[...rulebook.groups.keys()].map((id) => [id]), ...byUser.values()], String);
}

/**
 * Every change of users, groups, levels and rules goes through here, one at a time. Whatever way it
 * takes, it is rolled back if it leaves no super user, or gives anybody a right that the actor lacks.
 */
export function amend<T>(system: SystemDatabase, actor: Actor, work: (before: Rulebook) => Promise<T>): Promise<T> {
  if (actor.readOnly) throw new ForbiddenError(actor.readOnly, 'read_only');
  return system.transaction(async () => {
    await system.table('counters').where({ name: 'revision' }).increment('value');
    const before = await Rulebook.load(system);
    const hadSuperUser = await hasSuperUser(system, before);
    const sets = actor.permissions.isSuperUser ? [] : await groupSets(system, before);
    const result = await work(before);
    const after = await Rulebook.load(system);
    for (const groups of sets) {
      const remaining = groups.filter((id) => after.groups.has(id));
      const [was, is] = [new Permissions(before, groups), new Permissions(after, remaining)];
      const right = rightBeyond(is, actor.permissions, was);
      if (right) throw new ForbiddenError(`You cannot grant ${right}, which you do not hold.`);
      if (was.isSuperUser && !is.isSuperUser) throw new ForbiddenError('Only a super user can take away that status.');
    }
    if (hadSuperUser && !(await hasSuperUser(system, after))) {
      throw new ConflictError('That would leave the site without a super user.', 'last_super_user');
    }
    return result;
  });
}
