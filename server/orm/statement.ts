import { at } from '../common/lists.ts';
import type { Database } from '../database/database.ts';
import type { Dialect } from '../database/dialect.ts';
import { operations } from '../database/dialects/operations.ts';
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
  /** Where the limit stands in a subquery. */
  expectedRows?: number;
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
  const byFingerprint = new Map<string, { type: ColumnType; place: number }>();
  const places = new Map<Expression, number>();
  for (const expression of select) {
    const { sql: value, type } = expression;
    const known = byFingerprint.get(value.fingerprint());
    const place = known?.type === type ? known.place : outputs.length;
    if (place !== known?.place) {
      outputs.push(dialect.output(expression));
      byFingerprint.set(value.fingerprint(), { type, place });
    }
    places.set(expression, place);
  }
  return { outputs: outputs.length > 0 ? outputs : [sql`1`], places };
}

/** From so many rows on, it pays to have each sent as one value. */
const PACKED_FROM = 1000;

function packingOf(
  { name: dialect }: Dialect,
  { select, limit = 0, expectedRows = limit, ranked, groupByFirst }: Statement,
) {
  const isWorthIt = expectedRows > PACKED_FROM && select.length > 2 && !ranked && !groupByFirst;
  return isWorthIt && select.every(({ type }) => type.kind !== 'binary') ? operations[dialect].packRow : undefined;
}

/** Runs a SELECT. Each row finds its values by expression. */
export async function fetchRowsOf(database: Database, entity: Entity, statement: Statement): Promise<RowValues[]> {
  const { dialect } = database;
  const { outputs, places } = outputsOf(dialect, statement.select);
  const pack = packingOf(dialect, statement);
  const names = outputs.map((_, place) => `c${place}`);
  const columns = joinSql(
    (pack ? [pack(outputs)] : outputs).map((output, place) => sql`${output} as ${keyword(at(names, place))}`),
  );
  const checked = (value: unknown, expression: Expression) => {
    if (isStored(value)) return value;
    throw new TypeError(`${expression.sql.toRaw()[0]} was not selected, or came as a ${typeof value}.`);
  };
  try {
    // The rows stay plain: they become items, and instances of the model would only be thrown away.
    const rows = await database.run(buildSelect(database, entity, clausesOf(columns, statement)));
    if (!pack)
      return rows.map((row) => (expression) => checked(row[names[places.get(expression) ?? -1] ?? ''], expression));
    return rows.map(({ c0 }) => {
      const values: unknown[] = JSON.parse(String(c0));
      return (expression) => checked(values[places.get(expression) ?? -1], expression);
    });
  } catch (error) {
    throw translateError(dialect, error);
  }
}

export function fetchRows({ reader, root }: Gate, statement: Statement): Promise<RowValues[]> {
  return fetchRowsOf(reader.database, root.entity, statement);
}
