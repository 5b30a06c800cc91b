import type { ActionMeta, Asset, MatrixReply, RuleChange } from '../../shared/accounts.ts';
import { ForbiddenError, ValidationError } from '../common/errors.ts';
import type { SystemDatabase } from '../system/system-database.ts';
import { writeLog } from './access-log.ts';
import type { Actor } from './actor.ts';
import { amend, MANAGE_USERS } from './administration.ts';
import { Permissions } from './permissions.ts';
import { assetKey, describeAsset, ruleRow, type Rulebook } from './rulebook.ts';

type Level = 'site' | 'component' | 'view' | 'record';

const everywhere: Level[] = ['site', 'component', 'view', 'record'];

export const coreActions: (ActionMeta & { levels: Level[] })[] = [
  {
    name: 'core.admin',
    title: 'Administer',
    description: 'On the site: a super user. Below it: set permissions and see every view level.',
    levels: ['site', 'component'],
  },
  { name: 'core.options', title: 'Set options', levels: ['site', 'component'] },
  {
    name: MANAGE_USERS,
    title: 'Manage users',
    description: 'Users, groups and view levels, up to the rights that one holds oneself.',
    levels: ['site'],
  },
  {
    name: 'core.manage',
    title: 'Browse and read',
    description: 'Needed for everything else. Denied on a record, it hides the record.',
    levels: everywhere,
  },
  { name: 'core.create', title: 'Create', levels: ['site', 'component', 'view'] },
  { name: 'core.edit', title: 'Edit', levels: everywhere },
  {
    name: 'core.edit.own',
    title: 'Edit own',
    description: 'Records whose created_by is the user.',
    levels: everywhere,
  },
  {
    name: 'core.edit.state',
    title: 'Change state',
    description: 'Publish, unpublish, archive, trash and reorder.',
    levels: everywhere,
  },
  { name: 'core.delete', title: 'Delete', levels: everywhere },
  {
    name: 'core.delete.own',
    title: 'Delete own',
    description: 'Records whose created_by is the user.',
    levels: everywhere,
  },
  {
    name: 'core.view.own',
    title: 'See own',
    description: 'Their own records, where a row rule would hide them.',
    levels: ['site', 'component', 'view'],
  },
];

export const levelOf = ({ component, view, record }: Asset): Level =>
  everywhere[[component, view, record].filter((part) => part !== undefined).length] ?? 'site';

export const maySetRules = ({ permissions }: Actor, { component }: Asset): boolean =>
  permissions.allows('core.admin', { component });

export function assertMaySetRules(actor: Actor, asset: Asset): void {
  if (!maySetRules(actor, asset))
    throw new ForbiddenError(`You may not manage the permissions of ${describeAsset(asset)}.`);
}

/** Each group's own setting for each action, and what follows from it and from all that it inherits. */
export function matrixOf(rulebook: Rulebook, actor: Actor, asset: Asset, known: ActionMeta[]): MatrixReply {
  assertMaySetRules(actor, asset);
  const own = rulebook.rulesAt(asset).filter(({ isDeclared }) => !isDeclared);
  // A rule whose action no file declares any more must still be seen, or it could never be removed.
  const strays = [...new Set(own.map(({ action }) => action))].filter(
    (action) => !known.some(({ name }) => name === action),
  );
  const actions = [...known, ...strays.map((name) => ({ name, title: name }))];
  const cells = [...rulebook.groups.keys()].flatMap((group) => {
    const permissions = new Permissions(rulebook, [group]);
    return actions.map(({ name: action }) => {
      const rule = own.find((each) => each.group === group && each.action === action);
      const setting: RuleChange['setting'] = rule ? (rule.allow ? 'allow' : 'deny') : 'inherit';
      const editable = actor.permissions.allows(action, asset) && !actor.readOnly;
      return {
        group,
        action,
        setting,
        allowed: permissions.allows(action, asset),
        reason: permissions.explain(action, asset),
        editable,
      };
    });
  });
  return { groups: [...rulebook.groups.values()], actions, cells };
}

export function assertValidChanges(rulebook: Rulebook, actor: Actor, asset: Asset, changes: RuleChange[]): void {
  assertMaySetRules(actor, asset);
  for (const { group, action } of changes) {
    if (!rulebook.groups.has(group)) throw new ValidationError(`There is no group ${group}.`);
    if (!/^[\w.-]{1,120}$/.test(action)) throw new ValidationError('An action is a name such as core.edit.');
    if (!actor.permissions.allows(action, asset))
      throw new ForbiddenError(`You cannot set ${action} on ${describeAsset(asset)}, which you do not hold.`);
  }
}

export function setRules(system: SystemDatabase, actor: Actor, asset: Asset, changes: RuleChange[]): Promise<void> {
  return amend(system, actor, async (rulebook) => {
    assertValidChanges(rulebook, actor, asset, changes);
    for (const { group, action, setting } of changes) {
      await system
        .table('rules')
        .where({ asset: assetKey(asset), action, group_id: group })
        .delete();
      if (setting !== 'inherit')
        await system.table('rules').insert(ruleRow({ asset, action, group, allow: setting === 'allow' }));
      await writeLog(
        system,
        'rule',
        actor,
        `${rulebook.groupName(group)}: ${action} on ${describeAsset(asset)} set to ${setting}.`,
      );
    }
  });
}
