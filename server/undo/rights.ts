// Who may take a write back.
import { textOf } from '../../shared/values.ts';
import { ForbiddenError } from '../common/errors.ts';
import { CASCADE_REFUSAL } from '../controller/cascade-rules.ts';
import type { Controller } from '../controller/controller.ts';
import { recordFor, visibleRows } from '../controller/reading.ts';
import type { Entry } from '../history/entries.ts';
import { defaultOf } from '../model/attributes.ts';
import { stampsOf } from '../model/filling.ts';
import { assertNotLockedByOther, lockColumnsOf } from '../model/locks.ts';
import { byId } from '../model/query-model.ts';
import { findColumn, trashColumnOf, type Entity } from '../orm/entity.ts';
import { idOf } from '../orm/items.ts';
import { openGate } from '../orm/plan.ts';
import type { Snapshot } from '../orm/reader.ts';

/** An entry, with the model that answers for its row today. */
export interface Step {
  entry: Entry;
  entity: Entity;
  /** Of the row's own view, or for a link of the record that it belongs to. */
  controller: Controller | undefined;
}

/** The task that would make the same write as reversing this entry. */
function reversingTask({ entry: { before, after }, entity, controller }: Step): string {
  if (!before) return 'remove';
  if (!after) return 'add';
  const roles = (...names: string[]) =>
    [...names.map((name) => findColumn(entity, name)), ...stampsOf(entity)].map((column) => column?.name);
  const changesOnly = (names: (string | undefined)[]) => Object.keys(after).every((name) => names.includes(name));
  if (controller?.view.tasks.find('publish') && changesOnly(roles('enabled'))) return 'publish';
  const trash = trashColumnOf(entity)?.name;
  if (trash && trash in after && changesOnly([trash, ...roles()])) return 'trash';
  const isMove = changesOnly([...roles('ordering', 'lft', 'rgt', 'level'), entity.tree?.parent?.name]);
  return controller?.view.tasks.find('move') && isMove ? 'move' : 'edit';
}

/** Putting a row back must not be a way to publish for somebody who may not. */
function assertMayBringState({ container, view }: Controller, entity: Entity, row: Snapshot): void {
  const state = findColumn(entity, 'enabled');
  if (!state || !view.tasks.find('publish') || container.guard.mayWrite(view, state)) return;
  const { dialect } = container.internals.reader.database;
  const value = Number(dialect.decode(state.type, row.get(state.name) ?? null));
  if (value > 0 && value !== Number(defaultOf(dialect, state)))
    throw new ForbiddenError('This would put back a published record, and you may not publish.');
}

/** A link is changed through its record's form, by somebody who can see both of its ends. */
export async function assertMayRelink({ entry: { owner }, controller }: Step): Promise<void> {
  const entity = controller?.view.model.entity;
  const relation = owner && entity?.relations.get(owner.relation);
  if (!owner || !entity || !relation) return;
  const { container } = controller;
  const gate = openGate(container.internals.reader, entity);
  const refusal = new ForbiddenError('This change set a field that you may not write.');
  if (!gate.mayFollow(entity, relation) || (relation.pivot && gate.isRestricted(relation.pivot.entity))) throw refusal;
  const far = gate.isRestricted(relation.target) ? container.viewOf(relation.target) : undefined;
  if (!far) return;
  if ((await visibleRows(container.controller(far), byId(textOf(owner.target)))).length === 0) throw refusal;
}

/** Undoing is a write like any other: the user must see the row, and be allowed that write on it. */
export async function assertMayReverse(step: Step, row: Snapshot): Promise<void> {
  const { entry, entity, controller } = step;
  if (entry.cause === 'upkeep' || entry.owner || (!controller && entry.cause === 'cascade')) return;
  if (!controller) throw new ForbiddenError(`No view serves ${entry.table}, so its rows cannot be put back from here.`);
  const { container, view } = controller;
  const task = reversingTask(step);
  const id = idOf(container.internals.reader.database.dialect, entity, row);
  if (task === 'add' || id === null) container.guard.assert(view, id === null ? 'browse' : task);
  // A row with no key has no task of its own, but its table has rules.
  if (id === null && !container.guard.allowsIndirectly(view, task, task === 'add' ? undefined : { id, row }))
    throw new ForbiddenError(CASCADE_REFUSAL);
  if (task === 'add' && entry.cause === 'direct') assertMayBringState(controller, entity, row);
  // What the database cascaded comes back whole, seen or not, since half of it would be a wrong record.
  if (id === null || (entry.cause === 'cascade' && task === 'add')) return;
  const onRow = task === 'add' ? 'browse' : task;
  if (container.internals.reader.clearance.restrictions(entity).length > 0) await recordFor(controller, onRow, id);
  else container.guard.assert(view, onRow, { id, row });
  const isExempt = entry.cause === 'cascade' && container.internals.actor.permissions.isSuperUser;
  const changed =
    task === 'edit' && !isExempt
      ? Object.keys(entry.after ?? {}).flatMap((name) => entity.columns.get(name) ?? [])
      : [];
  if (!changed.every((column) => container.guard.mayWrite(view, column, { id, row }))) {
    throw new ForbiddenError('This change set a field that you may not write.');
  }
  if (lockColumnsOf(entity)) await assertNotLockedByOther(controller.newRecord(), row);
}
