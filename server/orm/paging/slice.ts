import { columnOf, type Column } from '../../database/schema.ts';
import { joinSql, name, sql, type Sql } from '../../database/sql.ts';
import { orderSql, type SortTerm } from '../directives/order.ts';
import type { RowValues } from '../field.ts';
import { FromClause } from '../from-clause.ts';
import type { Gate } from '../gate.ts';
import type { Plan } from '../plan.ts';
import { fetchRows, fromClause, selectSql, type Statement } from '../statement.ts';
import { took } from './tuning.ts';

/** A run of consecutive rows in some order. */
export interface Slice {
  terms: readonly SortTerm[];
  where: readonly Sql[];
  limit: number | undefined;
  offset: number;
}

export const narrowed = (slice: Slice, ...conditions: Sql[]): Slice => ({
  ...slice,
  where: [...slice.where, ...conditions],
});

/** A second statement, or a cleverer one, cannot pay where the table is small or one record is wanted. */
export const isWorthTuning = ({ gate, window: { limit } }: Plan): boolean =>
  gate.root.entity.table.size !== 'small' && limit !== undefined && limit > 1;

export const hasIndex = ({ root }: Gate, column: Column): boolean =>
  root.entity.table.indexed?.includes(column.name) ?? false;

/** The root's own column that a term orders by, just as it is. */
export function columnOfTerm({ root }: Gate, { expression }: SortTerm): Column | undefined {
  const column = root.entity.columns.get(expression.sql.columns()[0]?.[1] ?? '');
  return column && columnOf(root.alias, column).sql.fingerprint() === expression.sql.fingerprint() ? column : undefined;
}

export function isIndexed(gate: Gate, term: SortTerm): boolean {
  const column = columnOfTerm(gate, term);
  return column !== undefined && hasIndex(gate, column);
}

export function statementOf(gate: Gate, { terms, where, limit, offset }: Slice): Omit<Statement, 'select'> {
  return { from: fromClause(gate), where, orderBy: orderSql(terms), limit, offset };
}

/** The rows are chosen first, so that only those on the page are joined and turned into text. */
export function fetchSlice(plan: Plan, slice: Slice): Promise<RowValues[]> {
  const { gate, expressions, ordering } = plan;
  const select = [...expressions, ...ordering.terms.map(({ expression }) => expression)];
  const statement = statementOf(gate, slice);
  if (!isWorthTuning(plan)) return fetchRows(gate, { ...statement, select });
  took('late joins');
  const { alias } = gate.root;
  // A few known rows are fetched and then sorted. Shown the order, a database may walk its index in search of them.
  const [inner, outer] =
    plan.knownTotal === undefined
      ? [statement, { orderBy: statement.orderBy }]
      : [{ from: statement.from, where: statement.where, limit: plan.knownTotal }, statement];
  const from = (pieces: readonly Sql[]) => {
    const { joins } = gate.from(pieces);
    const used = joinSql([...pieces, ...joins])
      .columns()
      .filter(([owner]) => owner === alias);
    const columns = [...new Set(used.map(([, column]) => column))].map((column) => name(alias, column));
    return new FromClause(sql`(${selectSql(joinSql(columns), inner)}) as ${name(alias)}`, joins);
  };
  return fetchRows(gate, { ...outer, select, from, where: [], expectedRows: slice.limit });
}
