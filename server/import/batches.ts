import type { ImportProblem, ImportProgress } from '../../shared/imports.ts';
import { translateError } from '../database/refusals.ts';
import { BackdeskError, BadRequestError } from '../common/errors.ts';
import type { Change } from '../history/change.ts';
import { ROWS_PER_SET } from '../history/write-set.ts';
import type { Row } from '../sheets/sheet.ts';
import type { Controller } from '../controller/controller.ts';
import { RowError, RowImporter, type ImportPlan, type RowOutcome } from './rows.ts';

const MOST_PROBLEMS = 100;
const ROWS_PER_BATCH = 50;
const STEPS_OF_PROGRESS = 20;

export interface ImportWatcher {
  onProgress?: (progress: ImportProgress) => void;
  /** Aborting it rolls the import back. */
  signal?: AbortSignal;
}

/** What an error says is wrong with a row. One that is no fault of the row is thrown on. */
function problemsIn({ container }: Controller, thrown: unknown, { columns, form }: ImportPlan): RowError['problems'] {
  const error = translateError(container.internals.reader.database.dialect, thrown);
  if (error instanceof RowError) return error.problems;
  if (!(error instanceof BackdeskError) || error.status >= 500 || error.code === 'busy') throw thrown;
  const fields = Object.entries(error.fields ?? {}).map(([name, message]) => ({
    column: columns.find(({ field }) => field.name === name)?.heading ?? form.schema.properties[name]?.title ?? name,
    message,
  }));
  return fields.length > 0 ? fields : [{ message: error.message }];
}

async function* batchesOf(blocks: AsyncIterable<Row[]>, size: number): AsyncIterable<Row[]> {
  const waiting: Row[] = [];
  for await (const block of blocks) {
    waiting.push(...block);
    while (waiting.length >= size) yield waiting.splice(0, size);
  }
  if (waiting.length > 0) yield waiting;
}

/**
 * Saves the rows a batch at a time. A savepoint for each row would double the statements, so rows get their own
 * only once a batch has failed, and that batch is run again to find its problems.
 */
export async function saveRows(controller: Controller, change: Change, plan: ImportPlan, watcher: ImportWatcher) {
  const importer = new RowImporter(controller, plan);
  const counts: Record<RowOutcome, number> = { added: 0, renumbered: 0, changed: 0, unchanged: 0 };
  const problems: ImportProblem[] = [];

  async function saveTogether(rows: Row[]): Promise<RowError['problems']> {
    try {
      for (const outcome of await change.tentatively(() => importer.saveAll(change, rows))) counts[outcome] += 1;
      return [];
    } catch (error) {
      return problemsIn(controller, error, plan);
    }
  }

  const step = Math.max(ROWS_PER_BATCH, Math.ceil(plan.table.rowCount / STEPS_OF_PROGRESS));
  const size = Math.min(step, importer.goesInSets ? ROWS_PER_SET : ROWS_PER_BATCH);
  let done = 0;
  for await (const batch of batchesOf(plan.table.blocks(), size)) {
    if (watcher.signal?.aborted) throw new BadRequestError('The import was cancelled.');
    watcher.onProgress?.({ done, of: plan.table.rowCount });
    done += batch.length;
    if (problems.length === 0 && batch.length > 1 && (await saveTogether(batch)).length === 0) continue;
    for (const row of batch) {
      problems.push(...(await saveTogether([row])).map((problem) => ({ row: row.number, ...problem })));
      if (problems.length >= MOST_PROBLEMS) return { ...counts, problems: problems.slice(0, MOST_PROBLEMS) };
    }
  }
  return { ...counts, problems };
}
