import type { Compiled } from '../database/client.ts';
import type { Database } from '../database/database.ts';
import { allOf, type Sql } from '../database/sql.ts';
import type { Entity } from './entity.ts';
import { FromClause } from './from-clause.ts';
import { objectionModelOf } from './objection-model.ts';

/** A statement's clauses, with its joins decided. Every name in them has passed the gate. */
export interface Clauses {
  columns: Sql;
  from: Sql;
  where: readonly Sql[];
  groupByFirst?: number;
  orderBy?: Sql;
  limit?: number;
  offset?: number;
}

// By position, because a bound value would make the same expression look like another.
export const positions = (count: number): string => Array.from({ length: count }, (_, index) => index + 1).join(', ');

const MOST_KEPT_STATEMENTS = 500;
const LONGEST_KEPT = 4000;

/** By the texts of its clauses. Screens ask for the same statements over and over, and building one costs a tenth of a request. */
const built = new Map<string, string>();

/** Has the entity's Objection model build a statement, clause by clause. */
export function buildSelect({ pool, dialect }: Database, entity: Entity, clauses: Clauses): Compiled {
  const { from, groupByFirst, limit, offset } = clauses;
  const raw = (piece: Sql) => piece.toRaw(dialect.quote);
  const columns = raw(clauses.columns);
  const table = raw(from instanceof FromClause ? from.table : from);
  const joins = from instanceof FromClause ? from.joins.map(raw) : [];
  const where = clauses.where.length > 0 ? [raw(allOf(clauses.where))] : [];
  const order = clauses.orderBy?.parts.length ? [raw(clauses.orderBy)] : [];

  const pieces = [columns, table, ...joins, ...where, ...order];
  const key = [
    dialect.name,
    joins.length,
    where.length,
    groupByFirst,
    limit,
    offset,
    ...pieces.map(([text]) => text),
  ].join('\0');
  const known = key.length <= LONGEST_KEPT ? built.get(key) : undefined;
  if (known) return { sql: known, bindings: pieces.flatMap(([, bindings]) => bindings) };

  let query = objectionModelOf(entity)
    .query(pool)
    .select(pool.raw(...columns))
    .from(pool.raw(...table));
  for (const join of joins) query = query.joinRaw(...join);
  for (const condition of where) query = query.whereRaw(...condition);
  if (groupByFirst) query = query.groupByRaw(positions(groupByFirst));
  for (const terms of order) query = query.orderByRaw(...terms);
  // Unbound, so that the planner knows how few rows are wanted.
  if (limit !== undefined) query = query.limit(limit, { skipBinding: true });
  if (offset) query = query.offset(offset, { skipBinding: true });
  const compiled = query.toKnexQuery().toSQL();

  if (built.size === MOST_KEPT_STATEMENTS) built.clear();
  // An odd name is bound, and so is not in the key.
  if (key.length <= LONGEST_KEPT && !key.includes('??')) built.set(key, compiled.sql);
  return compiled;
}
