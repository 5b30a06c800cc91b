import { raw, type Model, type QueryBuilder } from 'objection';
import type { Database } from '../database/database.ts';
import type { Expression } from '../database/schema.ts';
import { allOf, joinSql, keyword, name, numberLiteral, sql, type Sql } from '../database/sql.ts';
import { translateError } from '../database/refusals.ts';
import { isStored } from '../database/wire.ts';
import type { Entity } from './entity.ts';
import type { RowValues } from './field.ts';
import type { Gate } from './gate.ts';

export interface Statement {
  select: readonly Expression[];
  /** Gets every other piece, to make only the joins that they need. */
  from: (pieces: readonly Sql[]) => Sql;
  where: readonly Sql[];
  /** Groups by this many of the selected expressions. */
  groupByFirst?: number;
  orderBy?: Sql;
  /** Keeps the rows whose rank, from 1, lies in this window, in the order of their rank. */
  ranked?: { by: Sql; start: number; limit: number | undefined };
  limit?: number;
  offset?: number;
  lock?: boolean;
}

export const toRaw = (piece: Sql) => raw(...piece.toRaw());

export const fromClause =
  (gate: Gate): Statement['from'] =>
  (pieces) =>
    sql`${gate.table()}${gate.joinsFor(pieces)}`;

function build(start: QueryBuilder<Model>, statement: Statement, outputs: Sql[]): QueryBuilder<Model> {
  const { where, groupByFirst = 0, orderBy, ranked, limit, offset } = statement;
  const columns = joinSql(outputs.map((output, index) => sql`${output} as ${keyword(`c${index}`)}`));
  const from = statement.from([columns, ...where, ...(orderBy ? [orderBy] : []), ...(ranked ? [ranked.by] : [])]);
  let query = start;
  if (ranked) {
    const inner = sql`select ${columns}, ${ranked.by} as place from ${from} where ${allOf(where)}`;
    const last = ranked.limit === undefined ? [] : [sql`place <= ${numberLiteral(ranked.start + ranked.limit)}`];
    query = query
      .select(raw('*'))
      .from(toRaw(sql`(${inner}) as ${name('ranked')}`))
      .whereRaw(...allOf([sql`place > ${numberLiteral(ranked.start)}`, ...last]).toRaw())
      .orderByRaw('place');
  } else {
    query = query.select(toRaw(columns)).from(toRaw(from));
    if (where.length > 0) query = query.whereRaw(...allOf(where).toRaw());
  }
  // By position, because a bound value would make the same expression look like another.
  const positions = Array.from({ length: groupByFirst }, (_, index) => index + 1);
  if (positions.length > 0) query = query.groupByRaw(positions.join(', '));
  if (orderBy?.parts.length) query = query.orderByRaw(...orderBy.toRaw());
  if (limit !== undefined) query = query.limit(limit);
  if (offset) query = query.offset(offset);
  return statement.lock ? query.forUpdate() : query;
}

/** Runs a SELECT through the entity's Objection model. Each row finds its values by expression. */
export async function fetchRowsOf(database: Database, entity: Entity, statement: Statement): Promise<RowValues[]> {
  const { dialect } = database;
  const outputs = new Map<string, { column: string; output: Sql }>();
  const columns = new Map<Expression, string>();
  for (const expression of statement.select) {
    const output = dialect.output(expression);
    const fingerprint = output.fingerprint();
    const entry = outputs.get(fingerprint) ?? { column: `c${outputs.size}`, output };
    outputs.set(fingerprint, entry);
    columns.set(expression, entry.column);
  }
  const selected = outputs.size > 0 ? [...outputs.values()].map(({ output }) => output) : [sql`1`];
  try {
    const rows = await build(entity.objection().query(database.knex), statement, selected);
    return rows.map((row) => (expression) => {
      const value: unknown = Reflect.get(row, columns.get(expression) ?? '');
      if (isStored(value)) return value;
      throw new TypeError(`${expression.sql.toRaw()[0]} was not selected, or came as a ${typeof value}.`);
    });
  } catch (error) {
    throw translateError(dialect, error);
  }
}

export function fetchRows({ reader, root }: Gate, statement: Statement): Promise<RowValues[]> {
  return fetchRowsOf(reader.database, root.entity, statement);
}
