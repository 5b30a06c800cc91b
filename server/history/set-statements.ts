// Statements that write many rows of a table at once.
import { at, groupBy, runsOf } from '../common/lists.ts';
import { joinSql, sql, type Stored } from '../database/sql.ts';
import { storedKey } from '../database/wire.ts';
import type { Snapshot } from '../orm/reader.ts';
import { keyName } from './entries.ts';
import type { Rows } from './rows.ts';

interface Edit {
  before: Snapshot;
  values: Snapshot;
}

/** Up to so many different values get a statement each. More go into one CASE, which each row has to search. */
const FEW_VALUES = 8;
const ROWS_PER_CASE = 250;
/** Well within what every database takes. */
const VALUES_PER_STATEMENT = 20_000;
const BYTES_PER_STATEMENT = 1024 * 1024;

const shapeOf = (values: Snapshot) => [...values.keys()].join('\0');
const bytesOf = (value: Stored) => (typeof value === 'string' || Buffer.isBuffer(value) ? value.length : 0);

/** In order, as many rows to a statement as fit. They all set the same columns. */
function* batchesOf<T>(items: readonly T[], valuesOf: (item: T) => Snapshot, most = Infinity): Generator<T[]> {
  let [batch, count, bytes]: [T[], number, number] = [[], 0, 0];
  for (const item of items) {
    batch.push(item);
    count += valuesOf(item).size;
    for (const value of valuesOf(item).values()) bytes += bytesOf(value);
    if (batch.length < most && count < VALUES_PER_STATEMENT && bytes < BYTES_PER_STATEMENT) continue;
    yield batch;
    [batch, count, bytes] = [[], 0, 0];
  }
  if (batch.length > 0) yield batch;
}

const insertsOf = (all: readonly Snapshot[]) =>
  runsOf(all, shapeOf).flatMap((run) => [...batchesOf(run, (values) => values)]);

/** Gives the rows as the database completed them; nothing where it cannot tell which they are. */
export async function insertAll(rows: Rows, all: readonly Snapshot[]): Promise<Snapshot[] | undefined> {
  const stored: Snapshot[] = [];
  for (const batch of insertsOf(all)) {
    const inserted = await rows.insertMany(batch);
    if (inserted?.length !== batch.length) return undefined;
    stored.push(...inserted);
  }
  return stored;
}

export async function reinsertAll(rows: Rows, all: readonly Snapshot[]): Promise<Snapshot[] | undefined> {
  for (const batch of insertsOf(all)) await rows.reinsertMany(batch);
  const stored = await rows.readAgain(all);
  const inOrder = all.flatMap((values) => stored.get(keyName(rows.entity, values)) ?? []);
  return inOrder.length === all.length ? inOrder : undefined;
}

/** One row takes a unique value that another gives up, so it matters which goes first. */
function passesValuesOn({ entity }: Rows, edits: readonly Edit[]): boolean {
  return [...new Set(entity.table.uniqueKeys.flatMap(({ columns }) => columns))].some((name) => {
    const setting = edits.filter(({ values }) => values.has(name));
    const givenUp = new Set(setting.map(({ before }) => storedKey([before.get(name) ?? null])));
    givenUp.delete(storedKey([null]));
    return setting.some(({ values }) => givenUp.has(storedKey([values.get(name) ?? null])));
  });
}

/** Says whether they could be made together. */
export async function updateAll(rows: Rows, edits: readonly Edit[]): Promise<boolean> {
  if (passesValuesOn(rows, edits)) return false;
  for (const alike of groupBy(edits, ({ values }) => shapeOf(values)).values()) await updateAlike(rows, alike);
  return true;
}

async function updateAlike(rows: Rows, edits: Edit[]): Promise<void> {
  const among = (some: Edit[]) => rows.among(some.map(({ before }) => before));
  const byValues = groupBy(edits, ({ values }) => storedKey([...values.values()]));
  if (byValues.size <= FEW_VALUES) {
    for (const same of byValues.values()) await rows.update([among(same)], at(same, 0).values);
    return;
  }
  const names = [...at(edits, 0).values.keys()];
  // Each value comes with its row's key.
  const most = Math.min(ROWS_PER_CASE, VALUES_PER_STATEMENT / names.length / (rows.entity.key.length + 1));
  for (const batch of batchesOf(edits, ({ values }) => values, most)) {
    const tests = batch.map((edit) => among([edit]));
    const choices = names.map((name) => {
      const cases = batch.map(
        ({ values }, index) => sql`when ${at(tests, index)} then ${rows.parameter(name, values.get(name) ?? null)}`,
      );
      return [name, sql`case ${joinSql(cases, ' ')} end`] as const;
    });
    await rows.update([among(batch)], new Map(choices));
  }
}
