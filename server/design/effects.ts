// Who gains or loses what by a change of access. The same guard that will serve them is asked, before and after.
import type { UserAccount, UserGroup } from '../../shared/accounts.ts';
import type { AccessEffect, AccessItem, TableRight } from '../../shared/design.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { fieldOfUser } from '../access/attributes.ts';
import type { Directory } from '../access/directory.ts';
import { Permissions } from '../access/permissions.ts';
import type { Rulebook } from '../access/rulebook.ts';
import { chunks, groupBy } from '../common/lists.ts';
import { declarationsOf } from '../component/named-groups.ts';
import { Scope } from '../container/container.ts';
import { viewTitle } from '../container/navigation.ts';
import { columnLabel } from '../forms/subjects.ts';
import { userFieldsOf } from '../model/row-limits.ts';
import type { DesignedSite } from './workshop.ts';

const MOST_NAMES = 5;

const tasks: [TableRight, string][] = [
  ['add', 'add'],
  ['edit', 'edit'],
  ['delete', 'remove'],
];

/** Those of the groups inside it too. */
export async function membersOf(directory: Directory, rulebook: Rulebook, group: UserGroup): Promise<UserAccount[]> {
  const within = [...rulebook.groups.keys()].filter((id) => rulebook.identitiesOf([id]).has(group.id));
  const ids: number[] = await directory.system
    .table('memberships')
    .whereIn('group_id', within)
    .distinct()
    .orderBy('user_id')
    .pluck('user_id');
  const members: UserAccount[] = [];
  for (const some of chunks(ids, 1000)) members.push(...(await directory.findAll(some)));
  return members;
}

/** What somebody has of one table; nothing where they may not read it. */
function reachOf(scope: Scope, address: ViewAddress) {
  const { view } = scope.container(address.component).controller(address.view);
  const [{ guard }, { entity, groupRules }] = [scope, view.model];
  if (!entity || !guard.allows(view, 'browse')) return undefined;
  const rights = tasks.filter(([, task]) => guard.allows(view, task, 'some')).map(([right]) => right);
  const columns = [...entity.columns.values()].filter(({ name }) => !entity.secrets.has(name));
  const writes = rights.includes('add') || rights.includes('edit');
  return {
    table: viewTitle(scope, view),
    rights,
    seen: columns.filter((column) => guard.mayRead(view, column)).map((column) => columnLabel(entity, column)),
    fixed: columns
      .filter((column) => writes && !guard.mayWrite(view, column))
      .map((column) => columnLabel(entity, column)),
    limits: groupRules.limits
      .filter(({ groups }) => scope.visit.actor.permissions.isHeldBy(groups))
      .map(({ filters }) => filters),
  };
}

type Reach = ReturnType<typeof reachOf>;

/** What the first has and the second lacks. */
function beyond(one: Reach, other: Reach): AccessItem[] {
  if (!one) return [];
  const { table, limits, seen } = one;
  const rights = one.rights.filter((right) => !other?.rights.includes(right)).map((what) => ({ table, what }));
  if (!other) return [{ table, what: limits.length > 0 ? 'some rows' : 'read' }, ...rights];
  const isFreer = other.limits.some((limit) => !limits.some((own) => JSON.stringify(own) === JSON.stringify(limit)));
  const mayWrite = one.rights.includes('add') || one.rights.includes('edit');
  return [
    ...rights,
    ...(isFreer ? [{ table, what: limits.length > 0 ? ('other rows' as const) : ('all rows' as const) }] : []),
    ...seen
      .filter((column) => !other.seen.includes(column))
      .map((column) => ({ table, what: 'see column' as const, column })),
    ...other.fixed
      .filter((column) => mayWrite && other.seen.includes(column) && !one.fixed.includes(column))
      .map((column) => ({ table, what: 'edit column' as const, column })),
  ];
}

/** To lose "all rows" is to keep some, and to lose "some rows" is to lose the table. */
function asLoss(item: AccessItem): AccessItem {
  const isNarrowed = item.what === 'all rows' || item.what === 'other rows';
  return { ...item, what: isNarrowed ? 'some rows' : item.what === 'some rows' ? 'read' : item.what };
}

export async function effectsOf(
  sites: [before: DesignedSite, after: DesignedSite],
  group: UserGroup,
  tables: ViewAddress[],
): Promise<AccessEffect[]> {
  const { directory } = sites[0];
  const rulebook = await directory.rulebook();
  const members = await membersOf(directory, rulebook, group);
  const alike = new Map([[String(group.id), []], ...groupBy(members, ({ groups }) => String(groups))]);
  const newcomer: UserAccount = {
    id: 0,
    username: '',
    name: '',
    email: '',
    blocked: false,
    timezone: null,
    language: null,
    groups: [group.id],
    hasPassword: false,
    hasSecondFactor: false,
  };
  const namesOf = (users: UserAccount[]) => users.slice(0, MOST_NAMES).map(({ name, username }) => name || username);
  return [...alike.values()].flatMap((users) => {
    const [user = newcomer] = users;
    const [before = [], after = []] = sites.map((site) => {
      const permissions = new Permissions(rulebook.declaring(declarationsOf([site.backend], 0)), user.groups);
      const scope = new Scope(site, site.backend, { actor: { user, permissions, trusted: false } });
      return tables.map((address) => reachOf(scope, address));
    });
    const [gains, losses] = [
      after.flatMap((reach, index) => beyond(reach, before[index])),
      before.flatMap((reach, index) => beyond(reach, after[index])).map(asLoss),
    ];
    const asked = new Set(after.flatMap((reach) => reach?.limits.flatMap(userFieldsOf) ?? []));
    const lacking = [...asked]
      .map((attribute) => ({
        attribute,
        names: namesOf(users.filter((each) => fieldOfUser(each, attribute) === undefined)),
      }))
      .filter(({ names }) => names.length > 0);
    return gains.length + losses.length > 0
      ? [{ names: namesOf(users), count: users.length, gains, losses, lacking }]
      : [];
  });
}
