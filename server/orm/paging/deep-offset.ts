// A page far into a list. Whole rows are slow to pass over; the values of one column, straight from its index, are not.
import { name, sql } from '../../database/sql.ts';
import { at } from '../../common/lists.ts';
import { rowCount } from '../directives/aggregate.ts';
import { comesAfter, orderSql, reversed, type SortTerm } from '../directives/order.ts';
import type { RowValues } from '../field.ts';
import type { Gate } from '../gate.ts';
import type { Plan } from '../plan.ts';
import { fetchRows, fromClause, selectSql } from '../statement.ts';
import { fetchSlice, statementOf, type Slice } from './slice.ts';
import { fetchFrom } from './keyset.ts';
import { took } from './tuning.ts';

/**
 * The first term's value at the offset, and how many rows before it have that value too; nothing past the end.
 * The database counts them, since only it knows which values its collation equates.
 */
async function anchorOf(gate: Gate, slice: Slice, first: SortTerm) {
  const { dialect } = gate;
  const before = Math.min(gate.reader.tuning.tieWindow, slice.offset);
  const window = { ...slice, terms: [first], limit: before + 1, offset: slice.offset - before };
  const alias = gate.newAlias();
  const value = { sql: name(alias, 'value'), type: first.expression.type };
  const seen = { sql: sql`count(*) over ()`, type: dialect.types.integer };
  const alike = { sql: sql`count(*) over (partition by ${value.sql})`, type: dialect.types.integer };
  const [last] = await fetchRows(gate, {
    select: [value, seen, alike],
    from: () =>
      sql`(${selectSql(sql`${first.expression.sql} as ${name('value')}`, statementOf(gate, window))}) as ${name(alias)}`,
    where: [],
    orderBy: orderSql(reversed([{ ...first, expression: value }])),
    limit: 1,
  });
  if (!last || Number(last(seen)) < window.limit) return undefined;
  const [values, ties] = [[last(value)], Number(last(alike)) - 1];
  if (ties < before || window.offset === 0) {
    took('seek to offset');
    return { values, ties };
  }
  took('seek past many ties');
  const count = rowCount(dialect);
  const where = [...slice.where, comesAfter(dialect, reversed([first]), values)];
  const earlier = at(await fetchRows(gate, { select: [count], from: fromClause(gate), where }), 0);
  return { values, ties: Math.max(slice.offset - Number(earlier(count)), 0) };
}

async function fetchBySeeking(plan: Plan, slice: Slice): Promise<RowValues[]> {
  const { gate } = plan;
  const [first] = slice.terms;
  if (slice.offset < gate.reader.tuning.deepOffset || !first || gate.branchOf(first.expression.sql) !== gate.root)
    return fetchSlice(plan, slice);
  const anchor = await anchorOf(gate, slice, first);
  return anchor ? fetchFrom(plan, { ...slice, offset: anchor.ties }, { values: anchor.values, orAt: true }) : [];
}

/** Given the total, a page past the middle is read from the other end. */
export async function fetchDeep(plan: Plan, slice: Slice, total: number | undefined): Promise<RowValues[]> {
  if (total === undefined || slice.offset <= total / 2) return fetchBySeeking(plan, slice);
  took('far end');
  const limit = Math.min(slice.limit ?? Infinity, total - slice.offset);
  if (limit <= 0) return [];
  const mirrored = { ...slice, terms: reversed(slice.terms), limit, offset: total - slice.offset - limit };
  return (await fetchBySeeking(plan, mirrored)).toReversed();
}
