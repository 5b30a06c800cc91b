import type { ListReply } from '../../../shared/replies.ts';
import { Input } from '../../common/input.ts';
import { at } from '../../common/lists.ts';
import { hasSureKey } from '../entity.ts';
import type { RowValues } from '../field.ts';
import { fetchPage } from '../paging/fetch-page.ts';
import type { Plan } from '../plan.ts';
import { formatCursor, parseCursor, type Position } from './cursor.ts';
import { reversed, type SortTerm } from './order.ts';

/** Which rows are wanted. Going backward reads the order from its far end. */
export interface Window {
  limit: number | undefined;
  backward: boolean;
  /** Absent at either end of the order. */
  from: Position | undefined;
}

export type Page = Pick<ListReply, 'next' | 'previous'> & { rows: RowValues[]; start: number | null };

export function windowOf(
  { limit, start, after, before, last }: Plan['query']['pagination'],
  terms: SortTerm[],
): Window {
  const cursor = after ?? before;
  const input = new Input(cursor, `pagination.${after === undefined ? 'before' : 'after'}`);
  const backward = before !== undefined || last === true;
  return {
    limit,
    backward,
    from: cursor === undefined ? (backward ? undefined : (start ?? 0)) : parseCursor(terms, input),
  };
}

/** Rows with no key can be exactly alike, so their pages are counted off from the start. */
async function countedOff({ limit, backward, from }: Window, total: () => Promise<number>): Promise<Window> {
  if (!backward) return { limit, backward, from };
  const end = typeof from === 'number' ? from : await total();
  const start = Math.max(0, end - (limit ?? end));
  return { limit: end - start, backward: false, from: start };
}

/** `isCounting`: the total is being worked out anyway, so using it costs nothing. */
export async function readPage(plan: Plan, total: () => Promise<number>, isCounting = false): Promise<Page> {
  const { gate, ordering } = plan;
  const isKeyed = hasSureKey(gate.root.entity);
  const needsCounting = !isKeyed || typeof plan.window.from === 'number';
  const { limit, backward, from } = needsCounting ? await countedOff(plan.window, total) : plan.window;
  const offset = typeof from === 'number' ? from : undefined;
  if (limit === 0) return { rows: [], start: offset ?? null };

  const slice = {
    terms: backward ? reversed(ordering.terms) : ordering.terms,
    where: plan.conditions,
    // One more than is wanted tells whether a further page exists, without a count.
    limit: limit === undefined ? undefined : limit + 1,
    offset: offset ?? 0,
  };
  const found = await fetchPage(plan, slice, Array.isArray(from) ? from : undefined, isCounting ? total : undefined);
  const kept = found.slice(0, limit);
  const rows = backward ? kept.toReversed() : kept;
  const [goesOn, cameFrom] = [found.length > kept.length, Array.isArray(from) || (offset ?? 0) > 0];
  const cursorAt = (index: 0 | -1) => {
    if (rows.length === 0) return undefined;
    const values = ordering.terms.map(({ expression }) => at(rows, index)(expression));
    return formatCursor(ordering.terms, isKeyed ? values : (offset ?? 0) + (index === 0 ? 0 : rows.length));
  };
  const [hasNext, hasPrevious] = backward ? [cameFrom, goesOn] : [goesOn, cameFrom];
  return {
    rows,
    start: offset ?? (hasPrevious ? null : 0),
    next: hasNext ? cursorAt(-1) : undefined,
    previous: hasPrevious ? cursorAt(0) : undefined,
  };
}
