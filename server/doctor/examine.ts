import { hash } from 'node:crypto';
import type { Database } from '../database/database.ts';
import type { Dialect } from '../database/dialect.ts';
import { translateError } from '../database/refusals.ts';
import { columnOf, tableSql, tableSteps, type Expression } from '../database/schema.ts';
import { name, sql, type Sql } from '../database/sql.ts';
import { at, groupBy, uniqueBy } from '../common/lists.ts';
import { rowCount } from '../orm/directives/aggregate.ts';
import { amongStored } from '../orm/keys.ts';
import { fetchRowsOf, selectSql, type Statement } from '../orm/statement.ts';
import type { Need } from './needs.ts';

export interface Advice {
  reason: string;
  statement: string;
}

/** A smaller table is read whole in a few milliseconds. */
const FEWEST_ROWS = 10_000;
/** An ordered index refuses very long values, so a column that holds prose gets none. */
const LONGEST_VALUE_BYTES = 500;
const LONGEST_NAME_BYTES = 63;
/** Seldom found, so that the plan uses any index that can serve a search. */
const RARE_TEXT = 'qzxvwq';
const PAGE = 20;

/** These have no order, or so few values that reading the table is as quick. */
const unsuitedKinds = new Set(['boolean', 'enum', 'json', 'array', 'binary', 'unknown']);

const wholeTable = ({ entity }: Need) => ({ from: () => sql`${tableSql(entity.table)} as ${name('a')}`, where: [] });

function couldBeIndexed(dialect: Dialect, { use, entity }: Need, value: Expression): boolean {
  if (entity.table.isView) return false;
  if (use === 'search') return dialect.planner.createSearchIndex !== undefined;
  const used = use === 'sort' ? dialect.sortable(value).sql : dialect.comparable(value);
  const isUsedAsItIs = (piece: Sql) => piece.fingerprint() === dialect.exact(value).fingerprint();
  return !unsuitedKinds.has(value.type.kind) && isUsedAsItIs(used) && isUsedAsItIs(dialect.sortable(value).sql);
}

async function isWorthIndexing(database: Database, need: Need, value: Expression): Promise<boolean> {
  const { dialect } = database;
  const sample = selectSql(sql`${dialect.asText(value)} as ${name('text')}`, {
    ...wholeTable(need),
    limit: FEWEST_ROWS,
  });
  const count = rowCount(dialect);
  const longest = { ...count, sql: sql`max(${dialect.byteLength(name('sample', 'text'))})` };
  const from = () => sql`(${sample}) as ${name('sample')}`;
  const row = at(await fetchRowsOf(database, need.entity, { select: [count, longest], from, where: [] }), 0);
  return Number(row(count)) === FEWEST_ROWS && (need.use === 'search' || Number(row(longest)) <= LONGEST_VALUE_BYTES);
}

/** The plainest statement that has this need. */
async function probeFor(
  database: Database,
  need: Need,
  value: Expression,
): Promise<Omit<Statement, 'select'> | undefined> {
  const { dialect } = database;
  const table = wholeTable(need);
  if (need.use === 'sort') return { ...table, orderBy: dialect.sortable(value).sql, limit: PAGE };
  if (need.use === 'search')
    return { ...table, where: [dialect.matches(dialect.asText(value), RARE_TEXT, 'anywhere')] };
  const where = [sql`${value.sql} is not null`];
  const [row] = await fetchRowsOf(database, need.entity, { ...table, select: [value], where, limit: 1 });
  return row && { ...table, where: [amongStored(dialect, [value], [[row(value)]])] };
}

async function isUnserved(database: Database, need: Need): Promise<boolean> {
  const { dialect } = database;
  const value = columnOf('a', need.column);
  const isCandidate = couldBeIndexed(dialect, need, value) && (await isWorthIndexing(database, need, value));
  const probe = isCandidate ? await probeFor(database, need, value) : undefined;
  if (!probe) return false;
  const plan = await database.execute(sql`${dialect.planner.explain} ${selectSql(value.sql, probe)}`);
  const { readsAllRows, sorts } = dialect.planner.findings(plan);
  return need.use === 'sort' ? sorts : readsAllRows;
}

function indexName({ use, entity, column }: Need): string {
  const ending = use === 'search' ? 'trgm' : 'ix';
  const whole = `${entity.table.name}_${column.name}_${ending}`;
  if (Buffer.byteLength(whole) <= LONGEST_NAME_BYTES) return whole;
  return `${whole.replace(/\W/g, '').slice(0, 48)}_${hash('sha1', whole).slice(0, 8)}_${ending}`;
}

function adviceFor({ planner, quote }: Dialect, need: Need): Advice[] {
  const { use, entity, column, action } = need;
  const names = [quote(indexName(need)), tableSteps(entity.table).map(quote).join('.'), quote(column.name)] as const;
  const reason = `${action} ${use === 'sort' ? 'sorts' : 'reads'} every row of ${entity.table.name}.`;
  const forSearch = use === 'search' ? planner.createSearchIndex?.(...names, column.type) : undefined;
  if (!forSearch) return [{ reason, statement: planner.createIndex(...names) }];
  return [
    { reason: 'An index for searching needs this extension.', statement: forSearch.needs },
    { reason, statement: forSearch.statement },
  ];
}

/** The indexes that the database's own plans show to be missing, in an order in which they can be made. It only reads. */
export async function examine(database: Database, needs: readonly Need[]): Promise<Advice[]> {
  const advice: Advice[] = [];
  try {
    // Read anew, since earlier advice may have been taken while we serve.
    const tables = groupBy(needs.length > 0 ? (await database.introspect()).tables : [], ({ id }) => id);
    for (const need of uniqueBy(needs, ({ use, entity, column }) =>
      JSON.stringify([use, entity.table.id, column.name]),
    )) {
      const [table] = tables.get(need.entity.table.id) ?? [];
      // A database that passes over an index has judged it no help.
      const hasIndex = need.use !== 'search' && table?.indexed?.includes(need.column.name);
      if (table && !hasIndex && (await isUnserved(database, need))) advice.push(...adviceFor(database.dialect, need));
    }
  } catch (error) {
    throw translateError(database.dialect, error);
  }
  return uniqueBy(advice, ({ statement }) => statement);
}
