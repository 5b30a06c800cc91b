import type { Database } from '../database/database.ts';
import type { Dialect } from '../database/dialect.ts';
import type { ColumnType, Expression } from '../database/schema.ts';
import { allOf, joinSql, keyword, name, numberLiteral, sql, type Sql } from '../database/sql.ts';
import { translateError } from '../database/refusals.ts';
import { isStored } from '../database/wire.ts';
import type { Entity } from './entity.ts';
import type { RowValues } from './field.ts';
import type { Gate } from './gate.ts';
import { objection, objectionModelOf } from './objection-model.ts';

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

export const fromClause =
  (gate: Gate): Statement['from'] =>
  (pieces) =>
    sql`${gate.table()}${gate.joinsFor(pieces)}`;

const wholeNumber = (number: number) => numberLiteral(Math.min(number, Number.MAX_SAFE_INTEGER));

type Clauses = Omit<Statement, 'select' | 'lock'>;

/** What stands after SELECT, and all that follows FROM. */
function halvesOf(columns: Sql, statement: Clauses): [Sql, Sql] {
  const { where, groupByFirst = 0, orderBy, ranked, limit, offset } = statement;
  const from = statement.from([columns, ...where, ...(orderBy ? [orderBy] : []), ...(ranked ? [ranked.by] : [])]);
  const source = where.length > 0 ? sql`${from} where ${allOf(where)}` : from;
  const clauses: Sql[] = [];
  if (ranked) {
    const last = ranked.limit === undefined ? [] : [sql`place <= ${numberLiteral(ranked.start + ranked.limit)}`];
    clauses.push(
      sql`(select ${columns}, ${ranked.by} as place from ${source}) as ${name('ranked')}`,
      sql`where ${allOf([sql`place > ${numberLiteral(ranked.start)}`, ...last])} order by place`,
    );
  } else clauses.push(source);
  // By position, because a bound value would make the same expression look like another.
  if (groupByFirst > 0)
    clauses.push(keyword(`group by ${Array.from({ length: groupByFirst }, (_, index) => index + 1).join(', ')}`));
  if (orderBy?.parts.length) clauses.push(sql`order by ${orderBy}`);
  // Not every database takes an offset without a limit.
  if (limit !== undefined || offset) clauses.push(sql`limit ${wholeNumber(limit ?? Infinity)}`);
  if (offset) clauses.push(sql`offset ${wholeNumber(offset)}`);
  return [ranked ? sql`*` : columns, joinSql(clauses, ' ')];
}

/** A SELECT with these as its columns, to stand inside another statement. */
export function selectSql(columns: Sql, statement: Clauses): Sql {
  const [head, tail] = halvesOf(columns, statement);
  return sql`select ${head} from ${tail}`;
}

/** Selects each value once, however many expressions say it. */
function outputsOf(dialect: Dialect, select: readonly Expression[]) {
  const outputs: Sql[] = [];
  const byFingerprint = new Map<string, { type: ColumnType; column: string }>();
  const names = new Map<Expression, string>();
  for (const expression of select) {
    const { sql: value, type } = expression;
    const known = byFingerprint.get(value.fingerprint());
    const column = known?.type === type ? known.column : `c${outputs.length}`;
    if (column !== known?.column) {
      outputs.push(sql`${dialect.output(expression)} as ${keyword(column)}`);
      byFingerprint.set(value.fingerprint(), { type, column });
    }
    names.set(expression, column);
  }
  return { columns: outputs.length > 0 ? joinSql(outputs) : sql`1 as c0`, names };
}

/** Runs a SELECT, built by the entity's Objection model. Each row finds its values by expression. */
export async function fetchRowsOf(database: Database, entity: Entity, statement: Statement): Promise<RowValues[]> {
  const { dialect } = database;
  const { columns, names } = outputsOf(dialect, statement.select);
  const [head, tail] = halvesOf(columns, statement);
  const toRaw = (piece: Sql) => objection().raw(...piece.toRaw(dialect.quote));
  const rest = statement.lock ? sql`${tail}${dialect.forUpdate}` : tail;
  try {
    const query = objectionModelOf(entity).query(database.pool).select(toRaw(head)).from(toRaw(rest));
    // The rows stay plain: they become items, and instances of the model would only be thrown away.
    const rows = await database.run(query.toKnexQuery().toSQL());
    return rows.map((row) => (expression) => {
      const value = row[names.get(expression) ?? ''];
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
