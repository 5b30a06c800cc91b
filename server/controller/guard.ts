import type { Asset, WhyReply } from '../../shared/accounts.ts';
import type { Actor } from '../access/actor.ts';
import { UnauthorizedError } from '../access/sign-in.ts';
import { ForbiddenError } from '../common/errors.ts';
import { remembered } from '../common/lists.ts';
import type { Registry } from '../common/registry.ts';
import type { Side, ViewSettings } from '../config/fof-settings.ts';
import type { Column, WriteAction } from '../database/schema.ts';
import type { ModelDefinition } from '../model/definition.ts';
import { whyUnwritable } from '../model/saving.ts';
import { findColumn, findStamp, trashColumnOf, type Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import type { TaskRules } from './task-options.ts';

/** What the rules need to know of a view. */
export interface RuledView {
  component: string;
  name: string;
  model: ModelDefinition;
  /** The parts of its `<view>` that its factory lets apply. */
  settings: ViewSettings;
  tasks: Registry<TaskRules>;
}

/** A record; or `some`, to ask whether any record of the view could pass. With neither, the view as a whole. */
export type Target = { id: string | null; row: Snapshot } | 'some' | undefined;

export interface GuardSetting {
  actor: Actor;
  side: Side;
  /** Why nobody may write. */
  readOnly: string | undefined;
  /** Runs the method that an `&method` rule names. */
  callRule(view: RuledView, method: string, target: Target): unknown;
}

/** The rules of the tasks that screens and item routes stand for. The other tasks carry their own. */
const screenRules = new Map(
  Object.entries({ browse: '', read: '', add: 'core.create', edit: 'core.edit', remove: 'core.delete' }),
);

/** Ways to add or edit. They meet that rule, and one of their own where the XML gives one. */
const savingTasks = ['save', 'apply', 'savenew'];

const otherSpellings = new Map(Object.entries({ save2new: 'savenew', saveclose: 'save', delete: 'remove' }));

const ownActions = new Map([
  ['edit', 'core.edit.own'],
  ['remove', 'core.delete.own'],
]);

/** In a task's `writes`: whichever column puts a row in the trash. */
export const TRASH_ROLE = '$trash';

const columnOfRole = (entity: Entity, role: string) =>
  role === TRASH_ROLE ? (trashColumnOf(entity) ?? findColumn(entity, 'enabled')) : findColumn(entity, role);

const actionsOfTasks = new Map<string, WriteAction>([
  ['add', 'insert'],
  ['copy', 'insert'],
  ['save2copy', 'insert'],
  ['edit', 'update'],
  ['remove', 'delete'],
  ['forceremove', 'delete'],
]);

function whyNotGranted({ model, tasks }: RuledView, { table, name }: Entity, task: string): string | undefined {
  if (!table.denied?.length) return undefined;
  const onlyMarks = (task === 'remove' && model.options.softDelete) || (tasks.find(task)?.writes ?? []).length > 0;
  const action = onlyMarks ? 'update' : actionsOfTasks.get(task);
  if (!action || !table.denied.includes(action)) return undefined;
  return `The database has not granted ${action.toUpperCase()} on ${name} to the role that Backdesk connects as.`;
}

/** The task that a name stands for, after the task map and the other spellings. */
export function canonicalTask({ settings }: RuledView, task: string): string {
  const name = (settings.taskMap.get(task.toLowerCase())?.text ?? task).toLowerCase();
  return otherSpellings.get(name) ?? name;
}

export const isKnownTask = (view: RuledView, task: string): boolean =>
  screenRules.has(task) || savingTasks.includes(task) || view.tasks.find(task) !== undefined;

/** Views of one model share its rules, so that a second view is no way round them. */
export const assetOf = ({ model }: RuledView, target?: Target): Asset => ({
  component: model.component,
  view: model.name,
  record: typeof target === 'object' ? (target.id ?? undefined) : undefined,
});

/** One actor's task and column rules. Whatever it cannot follow, it refuses. */
export class Guard {
  readonly #setting: GuardSetting;

  constructor(setting: GuardSetting) {
    this.#setting = setting;
  }

  allows(view: RuledView, task: string, target?: Target): boolean {
    return this.#task(view, task, target);
  }

  /** For a write that the database makes by itself, which needs neither a key nor a grant. */
  allowsIndirectly(view: RuledView, task: string, target?: Target): boolean {
    const { actor, side } = this.#setting;
    const mayManage = side !== 'backend' || actor.permissions.allows('core.manage', assetOf(view, target));
    return actor.trusted || (mayManage && !this.#isClosed(view, task) && this.#byRules(view, task, target));
  }

  /** The same decision, with each step in words. */
  explain(view: RuledView, task: string, target?: Target): WhyReply {
    const steps: string[] = [];
    return { allowed: this.#task(view, task, target, steps), steps };
  }

  assert(view: RuledView, task: string, target?: Target): void {
    if (this.allows(view, task, target)) return;
    const { actor } = this.#setting;
    if (!actor.user && !actor.trusted) throw new UnauthorizedError();
    const unwritable = this.allows(view, 'browse') ? this.#whyUnwritable(view, canonicalTask(view, task)) : undefined;
    const subject = typeof target === 'object' ? `record ${target.id} of ${view.name}` : view.name;
    throw new ForbiddenError(unwritable ?? `You may not run "${task}" on ${subject}.`);
  }

  /** Asks something of many records. Where the rules see no more of a record than its author, it is asked once for each. */
  byKind<T>(view: RuledView, ask: (target: Target) => T): (row: Snapshot, idOf: () => string | null) => T {
    if (this.tellsRecordsApart(view)) return (row, idOf) => ask({ id: idOf(), row });
    const answers = new Map<unknown, { answer: T }>();
    const author = view.model.entity && findStamp(view.model.entity, 'created_by');
    return (row, idOf) =>
      remembered(answers, author && row.get(author.name), () => ({ answer: ask({ id: idOf(), row }) })).answer;
  }

  /** Whether a rule text, as in `<acl>`, is met. */
  meets(view: RuledView, rule: string, target?: Target): boolean {
    return this.#setting.actor.trusted || this.#rule(view, rule, target, undefined, [], undefined);
  }

  /** Whether two records of one author can get different answers: by rules of their own, or by a method. */
  tellsRecordsApart(view: RuledView): boolean {
    const ofTasks = [...view.settings.acl.values()].map(({ text }) => text);
    const ofColumns = [...view.model.columnRules.values()].map(({ write }) => write ?? '');
    const hasOwnRules = this.#setting.actor.permissions.rulebook.recordRules(assetOf(view)).length > 0;
    return hasOwnRules || [...ofTasks, ...ofColumns].some((rule) => rule.trim().startsWith('&'));
  }

  mayRead(view: RuledView, column: Column): boolean {
    const rule = view.model.columnRules.get(column.name);
    return !rule || (this.meets(view, rule.read ?? '') && !this.#setting.actor.permissions.isHeldBy(rule.hiddenFrom));
  }

  /** Setting the state is publishing, whichever way it is done. */
  mayWrite(view: RuledView, column: Column, target?: Target): boolean {
    const { entity, columnRules } = view.model;
    const isState =
      entity !== undefined && column === findColumn(entity, 'enabled') && view.tasks.find('publish') !== undefined;
    const rule = columnRules.get(column.name)?.write;
    const passes =
      rule === undefined ? !isState || this.#byRules(view, 'publish', target) : this.meets(view, rule, target);
    return passes && this.#isOpenToGroups(view, column);
  }

  #isOpenToGroups(view: RuledView, column: Column): boolean {
    const groups = view.model.columnRules.get(column.name)?.readOnlyFor ?? [];
    return this.mayRead(view, column) && !this.#setting.actor.permissions.isHeldBy(groups);
  }

  #isClosed({ model }: RuledView, task: string): boolean {
    const isRead = task === 'browse' || task === 'read';
    return model.groupRules.closures.some(
      ({ groups, writesOnly }) => !(writesOnly && isRead) && this.#setting.actor.permissions.isHeldBy(groups),
    );
  }

  #whyUnwritable(view: RuledView, task: string): string | undefined {
    if (task === 'browse' || task === 'read') return undefined;
    const { entity } = view.model;
    return this.#setting.readOnly ?? (entity && (whyUnwritable(entity) ?? whyNotGranted(view, entity, task)));
  }

  #task(view: RuledView, requested: string, target: Target, steps?: string[]): boolean {
    const { actor, side } = this.#setting;
    const say = (allowed: boolean, step: string) => (steps?.push(step), allowed);
    const [name, task] = [requested.toLowerCase(), canonicalTask(view, requested)];
    if (name !== task) steps?.push(`"${name}" runs the task "${task}".`);
    if (!isKnownTask(view, task)) return say(false, `${view.name} has no task "${task}".`);
    const unwritable = this.#whyUnwritable(view, task);
    if (unwritable) return say(false, unwritable);
    if (actor.trusted) return true;
    if (this.#isClosed(view, task))
      return say(false, 'One of its guards has lost its column. Re-point that in Design.');
    if (side === 'backend') {
      const asset = assetOf(view, target);
      steps?.push(`Every back-end request needs core.manage. ${actor.permissions.explain('core.manage', asset)}`);
      if (!actor.permissions.allows('core.manage', asset)) return false;
    }
    const aliasRule = name === task ? undefined : view.settings.acl.get(name)?.text;
    if (aliasRule !== undefined) steps?.push(`The XML gives "${name}" the rule "${aliasRule}".`);
    if (aliasRule !== undefined && !this.#rule(view, aliasRule, target, task, [name], steps)) return false;
    if (!this.#byRules(view, task, target, [], steps)) return false;

    const written = (view.tasks.find(task)?.writes ?? []).flatMap(
      (role) => (view.model.entity && columnOfRole(view.model.entity, role)) ?? [],
    );
    const guarded = written.find(
      (column) =>
        !this.#isOpenToGroups(view, column) ||
        !this.meets(view, view.model.columnRules.get(column.name)?.write ?? '', target),
    );
    return guarded ? say(false, `The task sets ${guarded.name}, which a column rule guards.`) : true;
  }

  #byRules(view: RuledView, task: string, target: Target, trail: string[] = [], steps?: string[]): boolean {
    const say = (allowed: boolean, step: string) => (steps?.push(step), allowed);
    if (this.#setting.actor.trusted) return true;
    if (trail.includes(task)) return say(false, `The rules ${[...trail, task].join(' → ')} go round in a circle.`);
    const { acl } = view.settings;
    const follow = (rule: string) => this.#rule(view, rule, target, task, [...trail, task], steps);
    const own = acl.get(task)?.text;
    if (savingTasks.includes(task)) {
      if (own !== undefined && !(steps?.push(`The XML gives "${task}" the rule "${own}".`), follow(own))) return false;
      // A rule such as `add` = `@save` has already been met by the line above.
      if (trail.length > 0 && own !== undefined) return true;
      return typeof target === 'object' ? follow('@edit') : follow('@add') || (target === 'some' && follow('@edit'));
    }
    const written = own ?? acl.get('*')?.text;
    if (written !== undefined) {
      steps?.push(`The XML gives ${own === undefined ? 'every other task' : `"${task}"`} the rule "${written}".`);
      return follow(written);
    }
    if (this.#setting.side === 'frontend')
      return say(false, `The XML has no rule for "${task}", and the front end refuses such tasks.`);
    const rule = screenRules.get(task) ?? view.tasks.find(task)?.rule ?? 'core.edit';
    if (rule !== '') steps?.push(`By default, "${task}" needs ${rule}.`);
    return follow(rule);
  }

  #rule(
    view: RuledView,
    text: string,
    target: Target,
    task: string | undefined,
    trail: string[],
    steps?: string[],
  ): boolean {
    const say = (allowed: boolean, step: string) => (steps?.push(step), allowed);
    const { actor } = this.#setting;
    const word = text.trim().toLowerCase();
    if (['', 'true', '1', 'yes'].includes(word)) return true;
    if (['false', '0', 'no', '403'].includes(word))
      return say(false, 'That rule refuses everybody, super users included.');
    if (word === 'guest') return say(!actor.user, 'That rule allows only those who are signed out.');
    if (word === 'user') return say(Boolean(actor.user), 'That rule allows anybody who is signed in.');
    if (word.startsWith('@')) {
      const other = word.slice(1).trim();
      const isDefined = view.settings.acl.has(other) || isKnownTask(view, canonicalTask(view, other));
      if (!isDefined) return say(false, `There is no task "${other}" to take the rule from.`);
      return this.#byRules(
        view,
        view.settings.acl.has(other) ? other : canonicalTask(view, other),
        target,
        trail,
        steps,
      );
    }
    if (word.startsWith('&')) {
      const allowed = this.#setting.callRule(view, text.trim().slice(1), target) === true;
      return say(
        allowed,
        `The controller's method ${text.trim().slice(1)}() ${allowed ? 'returns true' : 'is missing or does not return true'}.`,
      );
    }
    return this.#action(view, text.trim(), target, task, steps);
  }

  #action(view: RuledView, action: string, target: Target, task: string | undefined, steps?: string[]): boolean {
    const { permissions, user } = this.#setting.actor;
    const asset = assetOf(view, target);
    const { allowed, rule } = permissions.decide(action, asset);
    steps?.push(permissions.explain(action, asset));
    if (allowed) return true;
    if (target === undefined || rule?.asset.record !== undefined) return false;
    if (target === 'some' && !rule && permissions.recordsRuled(action, asset, true).length > 0) {
      return (steps?.push(`Some records have a rule of their own that allows ${action}.`), true);
    }
    const author = view.model.entity && findStamp(view.model.entity, 'created_by');
    const renamed = task === 'edit' ? view.settings.acl.get('*editown')?.text : undefined;
    const ownAction = renamed || ownActions.get(task ?? '');
    if (!author || !ownAction || !user) return false;
    if (target !== 'some' && String(target.row.get(author.name)) !== String(user.id)) return false;
    steps?.push(`For a record that the user created, ${ownAction} is enough. ${permissions.explain(ownAction, asset)}`);
    return permissions.allows(ownAction, asset);
  }
}
