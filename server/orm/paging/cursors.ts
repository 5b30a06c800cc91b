// Reads that go on to the end of a list, a page at a time. No connection is held between pages.
import { setImmediate } from 'node:timers/promises';
import type { Pagination } from '../../../shared/description.ts';
import { columnOf, type Expression } from '../../database/schema.ts';
import type { Stored } from '../../database/sql.ts';
import { readPage, windowOf } from '../directives/pagination.ts';
import type { RowValues } from '../field.ts';
import type { Gate } from '../gate.ts';
import type { Plan } from '../plan.ts';
import { readFigures } from '../read.ts';

export type Span = Pick<Pagination, 'start' | 'limit'>;

/** Where each query may have to sort every match, there should be few of them. */
const KEYS_PER_SORT = 50_000;

export const keyIn = ({ root }: Gate): Expression[] => root.entity.key.map((column) => columnOf(root.alias, column));

/** Follows cursors to the end of the span. Each page is asked for while the one before is being used. */
export async function* following<T>(
  { start = 0, limit }: Span,
  size: number,
  read: (pagination: Pagination) => Promise<{ items: T[]; next?: string }>,
): AsyncGenerator<T[]> {
  let remaining = limit || Infinity;
  const ask = (position: Pagination) => read({ ...position, limit: Math.min(remaining, size) });
  for (let coming: ReturnType<typeof ask> | undefined = ask({ start }); coming;) {
    const { items, next }: Awaited<typeof coming> = await coming;
    remaining -= items.length;
    coming = next && remaining > 0 ? ask({ after: next }) : undefined;
    // If the reader stops here, nobody waits for it.
    coming?.catch(() => undefined);
    await setImmediate();
    yield items;
  }
}

/** A plan's matches, in order. */
export function rowPages(plan: Plan, span: Span, size: number): AsyncGenerator<RowValues[]> {
  return following(span, size, async (pagination) => {
    const page = { ...plan, window: windowOf(pagination, plan.ordering.terms) };
    const { rows, next } = await readPage(page, async () => (await readFigures(plan)).total);
    return { items: rows, next };
  });
}

/** Their keys alone, which are small enough to take very many at once. */
export async function* keyPages(plan: Plan, span: Span): AsyncGenerator<Stored[][]> {
  const key = keyIn(plan.gate);
  for await (const rows of rowPages({ ...plan, expressions: key }, span, KEYS_PER_SORT))
    yield rows.map((row) => key.map(row));
}
