import type { Database } from '../database/database.ts';
import type { Dialect } from '../database/dialect.ts';
import { translateError } from '../database/refusals.ts';
import type { ColumnType, Expression } from '../database/schema.ts';
import { allOf, joinSql, keyword, name, numberLiteral, sql, type Sql } from '../database/sql.ts';
import { isStored } from '../database/wire.ts';
import { buildSelect, positions, type Clauses } from './build-select.ts';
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
}

export const fromClause =
  (gate: Gate): Statement['from'] =>
  (pieces) =>
    gate.from(pieces);

type Parts = Omit<Statement, 'select'>;

function clausesOf(columns: Sql, { ranked, ...statement }: Parts): Clauses {
  const { where, orderBy, limit, offset } = statement;
  // Not every database takes an offset without a limit.
  const most = limit === undefined && !offset ? undefined : Math.min(limit ?? Infinity, Number.MAX_SAFE_INTEGER);
  if (!ranked)
    return {
      ...statement,
      columns,
      from: statement.from([columns, ...where, ...(orderBy ? [orderBy] : [])]),
      limit: most,
    };

  const placed = selectSql(sql`${columns}, ${ranked.by} as place`, { from: statement.from, where });
  const last = ranked.limit === undefined ? [] : [sql`place <= ${numberLiteral(ranked.start + ranked.limit)}`];
  return {
    columns: sql`*`,
    from: sql`(${placed}) as ${name('ranked')}`,
    where: [sql`place > ${numberLiteral(ranked.start)}`, ...last],
    orderBy: sql`place`,
    limit: most,
  };
}

/** A SELECT with these as its columns, to stand inside another statement. */
export function selectSql(selected: Sql, statement: Parts): Sql {
  const { columns, from, where, groupByFirst, orderBy, limit, offset } = clausesOf(selected, statement);
  const clauses = [sql`select ${columns} from ${from}`];
  if (where.length > 0) clauses.push(sql`where ${allOf(where)}`);
  if (groupByFirst) clauses.push(keyword(`group by ${positions(groupByFirst)}`));
  if (orderBy?.parts.length) clauses.push(sql`order by ${orderBy}`);
  if (limit !== undefined) clauses.push(sql`limit ${numberLiteral(limit)}`);
  if (offset) clauses.push(sql`offset ${numberLiteral(offset)}`);
  return joinSql(clauses, ' ');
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

/** Runs a SELECT. Each row finds its values by expression. */
export async function fetchRowsOf(database: Database, entity: Entity, statement: Statement): Promise<RowValues[]> {
  const { dialect } = database;
  const { columns, names } = outputsOf(dialect, statement.select);
  const clauses = clausesOf(columns, statement);

  try {
    // The rows stay plain: they become items, and instances of the model would only be thrown away.
    const rows = await database.run(buildSelect(database, entity, clauses));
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
