import type { BatchReply } from '../../shared/replies.ts';
import { ValidationError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import type { Change } from '../history/change.ts';
import type { Controller } from './controller.ts';
import { runOnRecords } from './run-task.ts';
import { addRecord, atChild, editRecord, fieldsIn, lockedRecord } from './writing.ts';

type Counts = Omit<BatchReply, 'changeId'>;

/** Past these, the later rows are not tried. */
const MOST_WRONG_ROWS = 100;

async function saveRow(controller: Controller, change: Change, row: Input): Promise<keyof Counts> {
  const { $id: id, $etag: _etag, $delete: _delete, ...fields } = fieldsIn(row);
  const isDeleted = row.at('$delete').given && row.at('$delete').boolean();
  if (id === undefined) {
    if (isDeleted) throw row.problem('Give the $id of the record to delete.');
    await addRecord(controller, change, fields);
    return 'added';
  }
  if (typeof id !== 'string' && typeof id !== 'number') throw row.at('$id').problem('Give an id, as an item has it.');
  const etag = row.at('$etag').optionalText();
  const record = await lockedRecord(controller, change, isDeleted ? 'remove' : 'edit', id, etag);
  if (isDeleted) await runOnRecords(controller, change, 'remove', [record]);
  else await editRecord(controller, change, record, fields);
  return isDeleted ? 'removed' : 'changed';
}

async function saveRows(controller: Controller, change: Change, rows: Input[]): Promise<Counts> {
  const counts = { added: 0, changed: 0, removed: 0 };
  const problems: Record<string, string>[] = [];
  for (const [index, row] of rows.entries()) {
    try {
      counts[await change.tentatively(() => saveRow(controller, change, row))] += 1;
    } catch (error) {
      const placed = atChild(error, `rows.${index}`);
      if (!(placed instanceof ValidationError)) throw placed;
      if (problems.push(placed.fields ?? {}) === MOST_WRONG_ROWS) break;
    }
  }
  if (problems.length > 0) throw new ValidationError(Object.fromEntries(problems.flatMap(Object.entries)));
  return counts;
}

/** Adds, changes and deletes records as one change, each row under the rules of its own route. */
export async function runBatch(controller: Controller, request: Input): Promise<BatchReply> {
  const { container, view } = controller;
  if (!['add', 'remove'].some((task) => container.guard.allows(view, task, 'some')))
    container.guard.assert(view, 'edit', 'some');
  const given = request.allowing(['rows', 'dryRun']).at('rows');
  if (!Array.isArray(given.value)) throw given.problem('Give a list of rows, each an object of fields.');
  const { replyRows } = container.internals.reader.limits;
  if (given.value.length > replyRows)
    throw given.problem(`A batch has at most ${replyRows} rows (replyRows).`, 'limit');
  const isDryRun = request.at('dryRun').given && request.at('dryRun').boolean();
  const work = (change: Change) =>
    change.tentatively(
      () => saveRows(controller, change, given.list()),
      () => !isDryRun,
    );
  const { result, changeId } = await container.change('batch', work, view.name);
  return { ...result, changeId };
}
