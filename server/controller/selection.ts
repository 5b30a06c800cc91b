import { columnOf } from '../database/schema.ts';
import { BadRequestError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { chunks, uniqueBy } from '../common/lists.ts';
import type { Found } from '../orm/items.ts';
import { amongValues, parseId } from '../orm/keys.ts';
import { emptyQuery, type Condition } from '../orm/query.ts';
import { readRows } from '../orm/read.ts';
import type { Controller } from './controller.ts';
import { queryIn, recordFor, visibleRows } from './reading.ts';

const IDS_PER_QUERY = 2000;

function tooMany(limit: number): BadRequestError {
  return new BadRequestError(
    `A task takes at most ${limit} records at once (replyRows). Narrow the selection.`,
    'limit',
  );
}

async function byIds(controller: Controller, task: string, ids: Input[]): Promise<Found[]> {
  const { key } = controller.newRecord().$entity;
  const types = key.map(({ type }) => type);
  const wanted = uniqueBy(
    ids.map((id) => ({ id, tuple: parseId(types, id.json()) })),
    ({ id, tuple }) => JSON.stringify(tuple ?? id.value),
  );
  const found: Found[] = [];
  for (const batch of chunks(wanted, IDS_PER_QUERY)) {
    const tuples = batch.flatMap(({ tuple }) => (tuple ? [tuple] : []));
    const among: Condition = (gate) =>
      amongValues(
        gate.dialect,
        key.map((column) => columnOf(gate.root.alias, column)),
        tuples,
      );
    const byId = new Map(
      (await visibleRows(controller, emptyQuery({ conditions: [among] }))).map((each) => [each.item.$id, each]),
    );
    // In the order given. An id that is spelt otherwise than its row spells it, or that finds none, is asked for alone.
    for (const { id } of batch) {
      const value = id.json();
      const text = typeof value === 'string' ? value : JSON.stringify(value);
      found.push(byId.get(text) ?? (await recordFor(controller, task, Array.isArray(value) ? value : text)));
    }
  }
  return uniqueBy(found, ({ item }) => item.$id);
}

async function byQuery(controller: Controller, description: Input, limit: number): Promise<Found[]> {
  controller.container.guard.assert(controller.view, 'browse');
  // The same model and defaults as the list that the user saw, so that exactly its matches are taken.
  const query = { ...queryIn(controller, description), relations: new Map(), aggregates: [], pagination: {} };
  const model = controller.getModel().savestate(false).$narrow(query);
  const plan = await model.$plan('list', emptyQuery({ pagination: { limit: limit + 1, start: 0 } }));
  return readRows({ ...plan, relations: [] });
}

/** The records that a task request names, by `ids` or by `query`. The user must be allowed the task on each. */
export async function selectionOf(controller: Controller, task: string, request: Input): Promise<Found[]> {
  const { container, view } = controller;
  const { replyRows } = container.internals.reader.limits;
  const [ids, query] = [request.at('ids'), request.at('query')];
  if (ids.given === query.given || (query.given && query.value === null))
    throw request.problem('Give either "ids" or "query".');
  if (ids.given && ids.blank) throw ids.problem('Choose at least one record.');
  if (ids.list().length > replyRows) throw tooMany(replyRows);
  const found = ids.given ? await byIds(controller, task, ids.list()) : await byQuery(controller, query, replyRows);
  if (found.length > replyRows) throw tooMany(replyRows);
  for (const { item, snapshot } of found) container.guard.assert(view, task, { id: item.$id, row: snapshot });
  return found;
}
