import type { Group } from '../../../shared/replies.ts';
import { joinSql, numberLiteral, sql } from '../../database/sql.ts';
import { storedKey } from '../../database/wire.ts';
import { at, uniqueBy } from '../../common/lists.ts';
import { valueOf, type RowValues } from '../field.ts';
import type { Plan } from '../plan.ts';
import { fetchRows, fromClause } from '../statement.ts';
import { readAggregates, rowCount } from './aggregate.ts';
import { comesAfter, reversed, standsAt } from './order.ts';

/** The figures of each group that has a row on this page, over all its matches. */
export async function readGroups(plan: Plan, page: readonly RowValues[]): Promise<Group[]> {
  const levels = [...plan.ordering.groupLevels.keys()].slice(plan.query.subtotals ? 0 : -1);
  const found = await Promise.all(levels.map((level) => readLevel(plan, level, page)));
  // The sort is stable, so an outer group stays before the inner one that starts at the same row.
  return found
    .flat()
    .toSorted((one, other) => one.place - other.place)
    .map(({ group }) => group);
}

async function readLevel(plan: Plan, level: number, page: readonly RowValues[]) {
  const { gate, ordering, aggregates } = plan;
  const { dialect } = gate;
  const terms = at(ordering.groupLevels, level);
  const placed = page.map((row, place) => ({ row, place, position: terms.map(({ expression }) => row(expression)) }));
  const heads = uniqueBy(placed, ({ position }) => storedKey(position));
  if (heads.length === 0) return [];

  // The database says which head a row belongs under, so spellings that its collation equates stay one group.
  const cases = heads.map(
    ({ position }, index) => sql`when ${standsAt(dialect, terms, position)} then ${numberLiteral(index)}`,
  );
  const headIndex = { sql: sql`case ${joinSql(cases, ' ')} end`, type: dialect.types.integer };
  const count = rowCount(dialect);
  const rows = await fetchRows(gate, {
    select: [headIndex, count, ...aggregates.map(({ expression }) => expression)],
    from: fromClause(gate),
    where: [
      ...plan.conditions,
      comesAfter(dialect, terms, at(heads, 0).position, true),
      comesAfter(dialect, reversed(terms), at(heads, -1).position, true),
    ],
    groupByFirst: 1,
  });
  const figures = new Map(rows.map((row) => [String(row(headIndex)), row]));
  return heads.flatMap(({ row, place }, index) => {
    const own = figures.get(String(index));
    if (!own) return [];
    const values = Object.fromEntries(
      [...ordering.groups].slice(0, level + 1).map(([path, field]) => [path, valueOf(dialect, field, row)]),
    );
    const group = { values, count: Number(own(count)), aggregates: readAggregates(dialect, aggregates, own) };
    return [{ group, place }];
  });
}
