import type { GroupsReply, UserGroup, ViewLevel } from '../../shared/accounts.ts';
import { ConflictError, ForbiddenError, NotFoundError, ValidationError } from '../common/errors.ts';
import type { SystemDatabase } from '../system/system-database.ts';
import { writeLog } from './access-log.ts';
import type { Actor } from './actor.ts';
import { amend, assertManagesUsers, nextId } from './administration.ts';
import type { Directory } from './directory.ts';
import { PUBLIC_LEVEL, type Rulebook } from './rulebook.ts';
import { assertOutranks } from './users.ts';

function freeName(given: string, id: number | undefined, others: Iterable<{ id: number; name: string }>): string {
  const name = given.trim();
  if (!/^\P{C}{1,150}$/u.test(name)) throw new ValidationError({ name: 'Enter a name of 1 to 150 characters.' });
  if ([...others].some((other) => other.id !== id && other.name.toLowerCase() === name.toLowerCase())) {
    throw new ValidationError({ name: 'This name is taken.' });
  }
  return name;
}

/** Under another name, or with none, the group would be free of its guards. */
function assertNotNamedByXml({ declarations }: Rulebook, name: string): void {
  if (declarations.named.has(name.toLowerCase()))
    throw new ConflictError(`Rules in the XML or in Design name the group ${name}. Remove those first.`);
}

function existing<T extends { id: number }>(all: Iterable<T>, id: number, what: string): T {
  const found = [...all].find((each) => each.id === id);
  if (found) return found;
  throw new NotFoundError(`There is no ${what} ${id}.`);
}

export async function listGroups(directory: Directory): Promise<GroupsReply> {
  const counted = await directory.system
    .table('memberships')
    .select('group_id')
    .count({ members: '*' })
    .groupBy('group_id');
  const members = new Map(counted.map((row) => [Number(Reflect.get(row, 'group_id')), Number(row.members)]));
  return {
    groups: [...(await directory.rulebook()).groups.values()].map((group) => ({
      ...group,
      members: members.get(group.id) ?? 0,
    })),
  };
}

/** Adds a group, or with an id changes one. */
export function saveGroup(
  system: SystemDatabase,
  actor: Actor,
  id: number | undefined,
  fields: Partial<UserGroup>,
): Promise<UserGroup> {
  assertManagesUsers(actor);
  return amend(system, actor, async (rulebook) => {
    const before = id === undefined ? undefined : existing(rulebook.groups.values(), id, 'group');
    const name = freeName(fields.name ?? before?.name ?? '', id, rulebook.groups.values());
    if (before && before.name.toLowerCase() !== name.toLowerCase()) assertNotNamedByXml(rulebook, before.name);
    const parentId = fields.parentId === undefined ? (before?.parentId ?? null) : fields.parentId;
    const ancestors = parentId === null ? [] : [parentId];
    if (!ancestors.every((each) => rulebook.groups.has(each)))
      throw new ValidationError({ parentId: 'There is no such group.' });
    if (id !== undefined && rulebook.identitiesOf(ancestors).has(id))
      throw new ValidationError({ parentId: 'A group cannot be inside itself.' });
    assertOutranks(actor, rulebook, [...ancestors, ...(before ? [before.id] : [])], 'change a group that has');
    // Whatever the group named Guest may do, anybody may, so that name is a grant in itself.
    if (name.toLowerCase() === 'guest' && before?.name !== name && !actor.permissions.isSuperUser) {
      throw new ForbiddenError('Only a super user can name the group for guests.');
    }
    const group = { id: id ?? (await nextId(system, 'groups')), name, parentId };
    await system.table('groups').insert({ id: group.id, name, parent_id: parentId }).onConflict('id').merge();
    const place = parentId === null ? 'at the top' : `inside ${rulebook.groupName(parentId)}`;
    await writeLog(
      system,
      'group',
      actor,
      before ? `${before.name} is now ${name}, ${place}.` : `Added ${name}, ${place}.`,
    );
    return group;
  });
}

export function deleteGroup(system: SystemDatabase, actor: Actor, id: number): Promise<void> {
  assertManagesUsers(actor);
  return amend(system, actor, async (rulebook) => {
    const { name } = existing(rulebook.groups.values(), id, 'group');
    assertOutranks(actor, rulebook, [id], 'remove a group that has');
    assertNotNamedByXml(rulebook, name);
    if ([...rulebook.groups.values()].some(({ parentId }) => parentId === id)) {
      throw new ConflictError(`Other groups are inside ${name}. Move or remove those first.`);
    }
    await system.table('groups').where({ id }).delete();
    await writeLog(system, 'group', actor, `Removed ${name}.`);
  });
}

const namesOf = (rulebook: Rulebook, groups: number[]) =>
  groups.map((id) => rulebook.groupName(id)).join(', ') || 'no group';

/** Adds a view level, or with an id changes one. */
export function saveLevel(
  system: SystemDatabase,
  actor: Actor,
  id: number | undefined,
  fields: Partial<ViewLevel>,
): Promise<ViewLevel> {
  assertManagesUsers(actor);
  return amend(system, actor, async (rulebook) => {
    const before = id === undefined ? undefined : existing(rulebook.levels, id, 'view level');
    const name = freeName(fields.name ?? before?.name ?? '', id, rulebook.levels);
    const groups = [...new Set(fields.groups ?? before?.groups)];
    if (!groups.every((group) => rulebook.groups.has(group)))
      throw new ValidationError({ groups: 'There is no such group.' });
    const level = { id: id ?? (await nextId(system, 'levels')), name, groups };
    await system.table('levels').insert({ id: level.id, name }).onConflict('id').merge();
    await system.table('level_groups').where({ level_id: level.id }).delete();
    for (const group of groups) await system.table('level_groups').insert({ level_id: level.id, group_id: group });
    await writeLog(system, 'level', actor, `${name} is for ${namesOf(rulebook, groups)}.`);
    return level;
  });
}

export function deleteLevel(system: SystemDatabase, actor: Actor, id: number): Promise<void> {
  assertManagesUsers(actor);
  return amend(system, actor, async (rulebook) => {
    const { name } = existing(rulebook.levels, id, 'view level');
    if (id === PUBLIC_LEVEL) throw new ConflictError(`${name} belongs to everybody, and cannot be removed.`);
    await system.table('levels').where({ id }).delete();
    await writeLog(system, 'level', actor, `Removed ${name}.`);
  });
}
