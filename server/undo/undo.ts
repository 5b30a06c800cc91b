import type { TaskReply } from '../../shared/replies.ts';
import { BackdeskError, ConflictError, ForbiddenError, NotFoundError } from '../common/errors.ts';
import { uniqueBy } from '../common/lists.ts';
import type { Controller, ControllerContainer } from '../controller/controller.ts';
import { isKnownTask } from '../controller/guard.ts';
import { recordFor } from '../controller/reading.ts';
import { findCascade } from '../history/cascade.ts';
import type { Change } from '../history/change.ts';
import { addEffects, rowDigest, unpackRow, type Entry } from '../history/entries.ts';
import type { Journal } from '../history/journal.ts';
import { stampsOf } from '../model/filling.ts';
import { assertNotLockedByOther } from '../model/locks.ts';
import { lockTree } from '../model/tree-storage.ts';
import { findColumn, trashColumnOf, type Entity } from '../orm/entity.ts';
import { idOf } from '../orm/items.ts';
import type { Snapshot } from '../orm/reader.ts';
import type { ChangeRow } from '../system/tables.ts';
import { summaryOf } from '../versions/changes.ts';

/** An entry, with the model that answers for its row today. */
interface Step {
  entry: Entry;
  entity: Entity;
  /** Of the row's own view, or for a link of the record that it belongs to. */
  controller: Controller | undefined;
}

const changedSince = () => new ConflictError('This change cannot be undone, because its records have changed since.');

const kindOf = ({ table, component, model, owner }: Entry) => [table, component, model, Boolean(owner)].join('\0');

function stepOf(container: ControllerContainer, entry: Entry): Step {
  const { catalog } = container.internals.journal;
  const table = catalog.table(entry.table);
  if (!table) throw changedSince();
  const writer = container.findEntity(`${entry.component}.${entry.model}`);
  const entity = writer?.table === table ? writer : (container.entityOfTable(table) ?? catalog.entityOf(table));
  const view = container.viewOf(entry.owner && writer ? writer : entity);
  return { entry, entity, controller: view && container.controller(view) };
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

/** Undoing is a write like any other: the user must see the row, and be allowed that write on it. */
async function assertMayReverse(step: Step, row: Snapshot): Promise<void> {
  const { entry, entity, controller } = step;
  if (entry.cause === 'upkeep' || entry.owner || (!controller && entry.cause === 'cascade')) return;
  if (!controller) throw new ForbiddenError(`No view serves ${entry.table}, so its rows cannot be put back from here.`);
  const { container, view } = controller;
  const task = reversingTask(step);
  const id = idOf(container.internals.reader.database.dialect, entity, row);
  if (task === 'add' || id === null) container.guard.assert(view, id === null ? 'browse' : task);
  // What the database cascaded comes back whole, seen or not, since half of it would be a wrong record.
  if (id === null || (entry.cause === 'cascade' && task === 'add')) return;
  await recordFor(controller, task === 'add' ? 'browse' : task, id);
  const changed =
    task === 'edit' ? Object.keys(entry.after ?? {}).flatMap((name) => entity.columns.get(name) ?? []) : [];
  if (!changed.every((column) => container.guard.mayWrite(view, column, { id, row }))) {
    throw new ForbiddenError('This change set a field that you may not write.');
  }
  await assertNotLockedByOther(controller.newRecord(), row);
}

async function reverse(journal: Journal, change: Change, step: Step): Promise<void> {
  const { entry, entity } = step;
  const rows = change.rows(entity);
  const attribution = {
    cause: entry.cause,
    owner: entry.owner,
    by: entry.owner ? step.controller?.view.model.entity : undefined,
  };
  const key = unpackRow(entry.key);
  if (!entry.after) {
    const values = unpackRow(entry.before ?? {});
    await rows.reinsert(values);
    const row = key.size > 0 ? await change.lock(entity, values) : values;
    change.record(entity, undefined, row, attribution);
    return assertMayReverse(step, row);
  }
  const identity = key.size > 0 ? key : unpackRow(entry.after);
  const row = await rows.readOne(identity, true);
  if (!row) throw changedSince();
  await assertMayReverse(step, row);
  if (entry.before) {
    const values = [...unpackRow(entry.before)].filter(([name]) => !rows.columnNamed(name).generated);
    await change.update(entity, row, new Map(values), attribution);
    return;
  }
  // Rows that have come to depend on it since are not part of the change.
  const { deleted, detached, caveat } = await findCascade(journal.database, journal.catalog, entity, row, 1);
  if (caveat !== undefined || deleted.length + detached.length > 0) throw changedSince();
  await change.delete(entity, row, attribution, identity);
}

/** One step for each way in which the change wrote: enough to know all its models and tables. */
async function kindsOfSteps(container: ControllerContainer, changeId: string): Promise<Map<string, Step>> {
  const kinds = new Map<string, Step>();
  for await (const entries of container.internals.journal.pagesOf(changeId))
    for (const entry of entries) if (!kinds.has(kindOf(entry))) kinds.set(kindOf(entry), stepOf(container, entry));
  return kinds;
}

/** Locks the change's rows. Going backward, the first that is heard of a row is how the change left it. */
async function assertRowsAsLeft(journal: Journal, changeId: string): Promise<void> {
  const seen = new Set<string>();
  for await (const entries of journal.pagesOf(changeId, 'desc')) {
    const effects = addEffects(new Map(), entries, (address) => !seen.has(address));
    const current = await journal.currentRows(effects, true);
    for (const [address, { is, ignored }] of effects) {
      if (rowDigest(current.get(address), ignored) !== is) throw changedSince();
      seen.add(address);
    }
  }
}

async function* stepsBackward(container: ControllerContainer, changeId: string, kinds: Map<string, Step>) {
  for await (const entries of container.internals.journal.pagesOf(changeId, 'desc'))
    for (const entry of entries.toReversed())
      yield { ...(kinds.get(kindOf(entry)) ?? stepOf(container, entry)), entry };
}

async function reverseAll(container: ControllerContainer, change: Change, original: ChangeRow): Promise<number> {
  const { journal } = container.internals;
  const kinds = await kindsOfSteps(container, original.id);
  const steps = [...kinds.values()];
  const models = uniqueBy(steps, ({ controller }) => controller?.view).flatMap(
    ({ controller }) => controller?.newRecord() ?? [],
  );
  const trees = [];
  for (const { entity } of uniqueBy(steps, (step) => step.entity))
    if (entity.tree?.isMeant) trees.push(await lockTree(change, entity));
  await assertRowsAsLeft(journal, original.id);

  const owners = new Set<string>();
  for (const model of models) await model.triggerEvent('BeforeUndo', summaryOf(original));
  for await (const step of stepsBackward(container, original.id, kinds)) {
    const { owner } = step.entry;
    // A link is part of its record, which exists at this point even if the change made or deleted it.
    if (owner && !owners.has(owner.record)) {
      if (!step.controller) throw changedSince();
      await recordFor(step.controller, 'edit', owner.id ?? '');
      owners.add(owner.record);
    }
    try {
      await reverse(journal, change, step);
    } catch (error) {
      // A value that has been taken since, or a parent that has gone.
      throw error instanceof BackdeskError && error.status === 422 ? changedSince() : error;
    }
  }
  for (const tree of trees) await tree.assertWhole();
  for (const model of models) await model.triggerEvent('AfterUndo', summaryOf(original));
  return original.records;
}

/** Reverses one change, or refuses if any of its rows has changed since. The undo is itself a change. */
export async function undo(
  containerOf: (component: string) => ControllerContainer,
  journal: Journal,
  changeId: string,
): Promise<TaskReply> {
  await journal.settle();
  const original = /^[\da-f-]{36}$/.test(changeId)
    ? await journal.system.table('changes').where({ id: changeId }).whereNot({ status: 'pending' }).first()
    : undefined;
  if (!original) throw new NotFoundError('There is no such change. It may be older than history is kept.');
  const container = containerOf(original.component);
  const view = original.view ? container.controller(original.view).view : undefined;
  // Whoever may not run a task may not take it back either.
  if (view)
    container.guard.assert(view, isKnownTask(view, original.task.toLowerCase()) ? original.task : 'browse', 'some');
  if (original.undone_by !== null) throw new ConflictError('This change has been undone already.');
  const work = async (change: Change) => {
    const changes = () => journal.system.table('changes');
    change.afterCommit.push(async () => {
      await changes().where({ id: original.id }).update({ undone_by: change.id });
      await changes().where({ undone_by: original.id }).update({ undone_by: null });
    });
    return reverseAll(container, change, original);
  };
  const { result, changeId: undoId } = await container.change('undo', work, original.view);
  return { affected: result, changeId: undoId, message: original.caveat ?? undefined };
}
