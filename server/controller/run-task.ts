import type { ItemReply, ListReply, SaveReply, TaskReply } from '../../shared/replies.ts';
import { createValidator } from '../../shared/validator.ts';
import type { JsonObject } from '../../shared/values.ts';
import { NotFoundError, ValidationError } from '../common/errors.ts';
import { Input } from '../common/input.ts';
import { quoted, suggest } from '../common/naming.ts';
import { ignoredWrite } from '../database/refusals.ts';
import { emptySchema } from '../forms/edit-form.ts';
import type { Change } from '../history/change.ts';
import { packKey } from '../history/entries.ts';
import { storedKey } from '../database/wire.ts';
import { keyOf } from '../orm/items.ts';
import type { Snapshot } from '../orm/reader.ts';
import { Collection } from '../model/collection.ts';
import type { DataModel, RecordOf } from '../model/data-model.ts';
import { asRefusal } from '../model/events.ts';
import { TreeModel } from '../model/tree-model.ts';
import type { Controller, Task } from './controller.ts';
import { canonicalTask, isKnownTask } from './guard.ts';
import { browse, read } from './reading.ts';
import { selectionOf } from './selection.ts';
import { paramsFormOf } from './task-options.ts';
import { create, fieldsIn, lockedRecord, update } from './writing.ts';

function paramsFor(task: Task, given: Input): JsonObject {
  const params = given.blank ? {} : fieldsIn(given);
  if (task.takesAnyParams) return params;
  const { schema, uiSchema } = paramsFormOf(task) ?? { schema: emptySchema() };
  const defaults = Object.entries(schema.properties).flatMap(([name, field]) =>
    field.default === undefined ? [] : [[name, field.default]],
  );
  const complete: JsonObject = { ...Object.fromEntries(defaults), ...params };
  const problems = createValidator(schema, uiSchema)(complete);
  if (Object.keys(problems).length > 0) throw new ValidationError(problems);
  return complete;
}

async function lockedSelection(controller: Controller, change: Change, task: string, request: Input) {
  const template = controller.newRecord();
  const { $entity: entity } = template;
  if (template instanceof TreeModel) await change.lockTable(entity.table);
  const chosen = await selectionOf(controller, task, request);
  const locked = await change.rows(entity).readKeys(
    chosen.map(({ snapshot }) => packKey(entity, snapshot)),
    true,
  );
  const nameOf = (row: Snapshot) => storedKey(keyOf(entity, row));
  const byKey = new Map(locked.map((row) => [nameOf(row), row]));
  if (byKey.size < locked.length)
    throw new ValidationError(`Several rows of ${entity.name} share a key, so none of them can be changed.`);
  const records = new Collection<RecordOf<DataModel>>();
  // Chosen once more now that the rows are ours: whoever held one before may have changed whether it is meant.
  for (const { snapshot } of await selectionOf(controller, task, request)) {
    const row = byKey.get(nameOf(snapshot));
    // A policy may show a row, and yet keep it from being locked.
    if (!row && entity.table.unseen?.includes('rows')) throw ignoredWrite();
    if (row) records.push(await controller.newRecord().$fill({ snapshot: row, related: new Map() }));
  }
  return records;
}

function execute(name: string, task: Task, call: Parameters<Task['run']>[0]) {
  return call.controller.execute(name, call, async () => {
    try {
      return { affected: call.records.length, ...(await task.run(call)) };
    } catch (error) {
      throw asRefusal(error);
    }
  });
}

function perform(
  controller: Controller,
  name: string,
  task: Task,
  params: JsonObject,
  load: (change: Change) => Promise<Collection<RecordOf<DataModel>>>,
) {
  const work = async (change: Change) =>
    execute(name, task, { records: await load(change), params, controller, change });
  return controller.container
    .change(name, work, controller.view.name)
    .then(({ result, changeId }): TaskReply => ({ ...result, changeId }));
}

/** A task as a part of a larger change. The records must come from `lockedRecord`. */
export function runOnRecords(controller: Controller, change: Change, name: string, records: RecordOf<DataModel>[]) {
  const call = { records: Collection.holding(records), params: {}, controller, change };
  return execute(name, taskOf(controller, name), call);
}

function taskOf({ view }: Controller, name: string): Task {
  const task = view.tasks.find(name);
  if (task) return task;
  throw new NotFoundError(`${view.name} has no task ${quoted(name)}.${suggest(name, view.tasks.names())}`);
}

/** The tasks that the item routes stand for can be called by name too, which is how their aliases reach them. */
function runScreenTask(
  controller: Controller,
  task: string,
  request: Input,
): Promise<ListReply | ItemReply | SaveReply> | undefined {
  const [id] = request.at('ids').list();
  const description = request.at('query');
  if (task === 'browse') return browse(controller, description);
  if (task === 'read') return read(controller, (id ?? request.at('ids')).text(), description);
  if (!['add', 'save', 'apply', 'savenew'].includes(task)) return undefined;
  if (request.at('ids').list().length > 1) throw request.at('ids').problem('Save one record at a time.');
  const submission = { body: request.at('params'), description: new Input(undefined) };
  return id && task !== 'add' ? update(controller, id.text(), submission) : create(controller, submission);
}

/** Runs a task on all its records or on none. */
export async function runTask(controller: Controller, requested: string, request: Input) {
  const { container, view } = controller;
  const name = canonicalTask(view, requested);
  container.guard.assert(
    view,
    isKnownTask(view, name) ? requested : 'browse',
    view.tasks.find(name)?.selection === false ? undefined : 'some',
  );
  request.allowing(['ids', 'query', 'params']);
  // An alias or a saving task may have a rule of its own, which holds for each record too.
  if (!view.tasks.find(name) && isKnownTask(view, name) && request.at('ids').given)
    await selectionOf(controller, requested, request.holding({ ids: request.at('ids').value }));
  const screenReply = runScreenTask(controller, name, request);
  if (screenReply) return screenReply;
  const task = taskOf(controller, name);
  const spelt = view.tasks.names().find((each) => each.toLowerCase() === name) ?? name;
  const load = async (change: Change) =>
    task.selection === false
      ? new Collection<RecordOf<DataModel>>()
      : lockedSelection(controller, change, requested, request);
  return perform(controller, spelt, task, paramsFor(task, request.at('params')), load);
}

export function removeOne(controller: Controller, id: string, etag: string | undefined): Promise<TaskReply> {
  controller.container.guard.assert(controller.view, 'remove', 'some');
  const load = async (change: Change) =>
    Collection.holding([await lockedRecord(controller, change, 'remove', id, etag)]);
  return perform(controller, 'remove', taskOf(controller, 'remove'), {}, load);
}
