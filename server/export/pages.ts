import type { Pagination } from '../../shared/description.ts';
import type { Item } from '../../shared/replies.ts';
import { columnOf } from '../database/schema.ts';
import type { Stored } from '../database/sql.ts';
import type { DataModel } from '../model/data-model.ts';
import { readPage, windowOf } from '../orm/directives/pagination.ts';
import { hasSureKey } from '../orm/entity.ts';
import type { Gate } from '../orm/gate.ts';
import { amongStored } from '../orm/keys.ts';
import type { Plan } from '../orm/plan.ts';
import { emptyQuery } from '../orm/query.ts';
import { readFigures } from '../orm/read.ts';

const PAGE = 1000;
/** Where each query may have to sort every match, there should be few of them. */
const KEYS_PER_SORT = 100_000;
const ROWS_PER_SORT = 10_000;

type Window = Pick<Pagination, 'start' | 'limit'>;

const keyIn = ({ root }: Gate) => root.entity.key.map((column) => columnOf(root.alias, column));

const listOf = (model: DataModel, pagination: Pagination) =>
  model.$narrow(emptyQuery({ pagination: { ...pagination, total: false } })).getList();

/** Follows cursors to the end of the window. */
async function* following<T>(
  { start = 0, limit }: Window,
  size: number,
  read: (pagination: Pagination) => Promise<{ items: T[]; next?: string }>,
): AsyncGenerator<T[]> {
  let position: Pagination = { start };
  for (let remaining = limit || Infinity; remaining > 0;) {
    const { items, next } = await read({ ...position, limit: Math.min(remaining, size) });
    [position, remaining] = [{ after: next }, next ? remaining - items.length : 0];
    yield items;
  }
}

/** Sorts the keys alone, which are small enough to take very many at once, and then fetches their rows. */
async function* byKeys(model: DataModel, plan: Plan, window: Window): AsyncGenerator<Item[]> {
  const key = keyIn(plan.gate);
  const readKeys = async (pagination: Pagination) => {
    const narrow = { ...plan, expressions: key, window: windowOf(pagination, plan.ordering.terms) };
    const { rows, next } = await readPage(narrow, async () => (await readFigures(plan)).total);
    return { items: rows.map((row) => key.map(row)), next };
  };
  let wanted: Stored[][] = [];
  model.$narrow(emptyQuery({ conditions: [(gate) => amongStored(gate.dialect, keyIn(gate), wanted)] }));
  for await (const keys of following(window, KEYS_PER_SORT, readKeys)) {
    while ((wanted = keys.splice(0, PAGE)).length > 0) yield (await listOf(model, { start: 0, limit: PAGE })).items;
  }
}

/** The model's matches in order, a page at a time. No connection is held between pages. */
export function pagesOf(model: DataModel, plan: Plan, window: Window): AsyncGenerator<Item[]> {
  const isKeyed = hasSureKey(model.$entity);
  const [firstTerm, firstOfKey] = [plan.ordering.terms[0]?.expression, keyIn(plan.gate)[0]];
  if (isKeyed && firstTerm?.sql.fingerprint() !== firstOfKey?.sql.fingerprint()) return byKeys(model, plan, window);
  const size = isKeyed || plan.relations.length > 0 ? PAGE : ROWS_PER_SORT;
  return following(window, size, (pagination) => listOf(model, pagination));
}
