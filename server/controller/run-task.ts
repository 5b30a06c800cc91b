import type { ItemReply, ListReply, SaveReply, TaskReply } from '../../shared/replies.ts';
import { createValidator } from '../../shared/validator.ts';
import type { JsonObject } from '../../shared/values.ts';
import { NotFoundError, ValidationError } from '../common/errors.ts';
import { Input } from '../common/input.ts';
import { quoted, suggest } from '../common/naming.ts';
import { emptySchema } from '../forms/edit-form.ts';
import type { Change } from '../history/change.ts';
import { ROWS_PER_SET } from '../history/write-set.ts';
import type { Snapshot } from '../orm/reader.ts';
import { Collection } from '../model/collection.ts';
import type { DataModel, RecordOf } from '../model/data-model.ts';
import { asRefusal } from '../model/events.ts';
import type { Controller, Task, TaskCall } from './controller.ts';
import { canonicalTask, isKnownTask } from './guard.ts';
import { browse, read } from './reading.ts';
import { selectionOf, goesInPages, lockedSelection, selectedRows, recordsOf } from './selection.ts';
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

function execute(name: string, task: Task, call: TaskCall): Promise<Omit<TaskReply, 'changeId'>> {
  return call.controller.execute(name, call, async () => {
    try {
      return { affected: call.records.length, ...(await task.run(call)) };
    } catch (error) {
      throw asRefusal(error);
    }
  });
}

async function runOnSelection(
  name: string,
  task: Task,
  call: Omit<TaskCall, 'records'>,
  requested: string,
  request: Input,
) {
  const { controller, change } = call;
  const selection = await lockedSelection(controller, change, requested, request);
  const pages = selectedRows(controller, requested, selection, change);
  if (selection.length <= ROWS_PER_SET || !goesInPages(controller, requested)) {
    const all: Snapshot[] = [];
    for await (const rows of pages) all.push(...rows);
    return execute(name, task, { ...call, records: await recordsOf(controller, all) });
  }
  let [done, created]: [number, string[] | undefined] = [0, undefined];
  for await (const rows of pages) {
    const result = await execute(name, task, { ...call, records: await recordsOf(controller, rows) });
    if (result.created) (created ??= []).push(...result.created);
    change.progress.done = done += rows.length;
  }
  return { affected: selection.length, created };
}

async function perform(
  { container, view }: Controller,
  name: string,
  work: (change: Change) => Promise<Omit<TaskReply, 'changeId'>>,
): Promise<TaskReply> {
  const { result, changeId } = await container.change(name, work, view.name);
  return { ...result, changeId };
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

async function assertMayRunOn(controller: Controller, task: string, request: Input): Promise<void> {
  const pages = selectedRows(controller, task, await selectionOf(controller, task, request));
  while (!(await pages.next()).done);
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
    await assertMayRunOn(controller, requested, request.holding({ ids: request.at('ids').value }));
  const screenReply = runScreenTask(controller, name, request);
  if (screenReply) return screenReply;
  const task = taskOf(controller, name);
  const spelt = view.tasks.names().find((each) => each.toLowerCase() === name) ?? name;
  const params = paramsFor(task, request.at('params'));
  return perform(controller, spelt, (change) =>
    task.selection === false
      ? execute(spelt, task, { records: new Collection(), params, controller, change })
      : runOnSelection(spelt, task, { params, controller, change }, requested, request),
  );
}

export function removeOne(controller: Controller, id: string, etag: string | undefined): Promise<TaskReply> {
  controller.container.guard.assert(controller.view, 'remove', 'some');
  return perform(controller, 'remove', async (change) =>
    runOnRecords(controller, change, 'remove', [await lockedRecord(controller, change, 'remove', id, etag)]),
  );
}
