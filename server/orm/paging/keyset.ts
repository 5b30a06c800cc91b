// Keyset paging: reads on from a position in ways that let an index on the order's first column do the work.
import { sql, type Stored } from '../../database/sql.ts';
import { comesAfter, nullsLead, reversed, type SortTerm } from '../directives/order.ts';
import { isSearching } from '../directives/search.ts';
import type { RowValues } from '../field.ts';
import type { Gate } from '../gate.ts';
import type { Plan } from '../plan.ts';
import { fetchRows } from '../statement.ts';
import { columnOfTerm, fetchSlice, isIndexed, isWorthTuning, narrowed, statementOf, type Slice } from './slice.ts';
import { took } from './tuning.ts';

/** After the rows that have these values for the order's first terms, or with `orAt` at the first of them. */
export interface Start {
  values: readonly Stored[];
  orAt: boolean;
}

function onward({ dialect }: Gate, slice: Slice, start: Start | undefined): Slice {
  if (!start?.values.length) return slice;
  return narrowed(slice, comesAfter(dialect, slice.terms.slice(0, start.values.length), start.values, start.orAt));
}

/** No index can seek to "greater, or NULL", so the rows with a value and those without are read one after the other. */
function segmentsOf(plan: Plan, slice: Slice, start: Start | undefined): Slice[] {
  const { gate } = plan;
  const [first, ...rest] = slice.terms;
  const isSplit = first?.nullable && rest.length > 0 && isWorthTuning(plan) && isIndexed(gate, first);
  // An offset from the very start might lie in either segment.
  if (!isSplit || (!start && slice.offset > 0)) return [onward(gate, slice, start)];
  took('NULLs apart');
  const valued = narrowed(
    { ...slice, terms: [{ ...first, nullable: false }, ...rest] },
    sql`${first.expression.sql} is not null`,
  );
  const unvalued = narrowed({ ...slice, terms: rest }, sql`${first.expression.sql} is null`);
  const nullsAreFirst = nullsLead(gate.dialect, first);
  if (start?.values[0] === null) {
    const remaining = onward(gate, unvalued, { ...start, values: start.values.slice(1) });
    return nullsAreFirst ? [remaining, valued] : [remaining];
  }
  if (!nullsAreFirst) return [onward(gate, valued, start), unvalued];
  return start ? [onward(gate, valued, start)] : [unvalued, valued];
}

/** An index holds the key after its own column, in the same direction. */
function isInIndexOrder(gate: Gate, first: SortTerm, rest: SortTerm[]): boolean {
  const { key } = gate.root.entity;
  return rest.every((term, index) => term.descending === first.descending && columnOfTerm(gate, term) === key[index]);
}

/** Where the database would sort the whole table, the index first says at which value the page ends. */
async function bounded(plan: Plan, slice: Slice): Promise<Slice> {
  const { gate } = plan;
  const [first, ...rest] = slice.terms;
  if (gate.dialect.planner.finishesOrders || !first || first.nullable || slice.limit === undefined) return slice;
  if (!isWorthTuning(plan) || isSearching(plan.query) || !isIndexed(gate, first) || isInIndexOrder(gate, first, rest))
    return slice;
  const end = { ...slice, terms: [first], limit: 1, offset: slice.offset + slice.limit - 1 };
  const [last] = await fetchRows(gate, { ...statementOf(gate, end), select: [first.expression] });
  return last ? narrowed(slice, comesAfter(gate.dialect, reversed([first]), [last(first.expression)], true)) : slice;
}

async function fetchSegment(plan: Plan, slice: Slice): Promise<RowValues[]> {
  const within = await bounded(plan, slice);
  const rows = await fetchSlice(plan, within);
  if (within === slice) return rows;
  took('bounded sort');
  // A row deleted between the two statements must not pass for the end of the list.
  return rows.length === slice.limit ? rows : fetchSlice(plan, slice);
}

/** The slice's offset counts from the start, and lies among the rows that tie with it. */
export async function fetchFrom(plan: Plan, slice: Slice, start: Start | undefined): Promise<RowValues[]> {
  let rows: RowValues[] = [];
  for (const [index, segment] of segmentsOf(plan, slice, start).entries()) {
    const limit = slice.limit === undefined ? undefined : slice.limit - rows.length;
    if (limit !== 0)
      rows = rows.concat(await fetchSegment(plan, { ...segment, limit, offset: index === 0 ? slice.offset : 0 }));
  }
  return rows;
}
