import { BadRequestError } from '../../common/errors.ts';
import { chunks, groupBy, uniqueBy } from '../../common/lists.ts';
import type { Dialect } from '../../database/dialect.ts';
import { columnOf, type Column, type Expression } from '../../database/schema.ts';
import { joinSql, sql, type Sql, type Stored } from '../../database/sql.ts';
import { storedKey } from '../../database/wire.ts';
import { isToMany, ownerColumnsOf, type Entity } from '../entity.ts';
import type { RowValues } from '../field.ts';
import { presentRow, type Found } from '../items.ts';
import { amongStored } from '../keys.ts';
import type { Nested, Plan } from '../plan.ts';
import { relatedRows } from '../related-rows.ts';
import { fetchRows, type Statement } from '../statement.ts';
import { readAggregates, rowCount } from './aggregate.ts';
import { orderSql, reversed } from './order.ts';
import { attachTreePlaces } from './tree.ts';

/** Well under the fewest bindings that a database takes in one statement. Integer keys use none. */
const BINDINGS_PER_QUERY = 20_000;

/** A row, and how many times the reply holds it: rows shared by several parents are fetched once. */
interface Counted extends Found {
  copies: number;
}

interface Budget {
  rowsLeft: number;
}

const identityOf = (owner: Entity, { relation }: Nested): Column[] =>
  owner.key.length > 0 ? owner.key : ownerColumnsOf(relation);

/**
 * The related rows of these parents. The parents' own table is joined and its key selected, so that the
 * database, with its collations, says which row belongs to whom.
 */
function statementFor(owner: Entity, nested: Nested, tuples: Stored[][]) {
  const { gate, conditions } = nested.plan;
  const alias = gate.newAlias();
  const identity = identityOf(owner, nested).map((column) => columnOf(alias, column));
  const rows = relatedRows(gate, nested.relation);
  const scope: Pick<Statement, 'from' | 'where'> = {
    from: (pieces) => rows.withOwner(owner, alias, pieces),
    where: [amongStored(gate.dialect, identity, tuples), ...conditions],
  };
  return { scope, identity, parentOf: (row: RowValues) => storedKey(identity.map(row)) };
}

function rankOf(dialect: Dialect, identity: Expression[], order: Sql): Expression {
  const partition = joinSql(identity.map((expression) => expression.sql));
  return { sql: sql`row_number() over (partition by ${partition} order by ${order})`, type: dialect.types.integer };
}

async function fetchChildren(owner: Entity, nested: Nested, tuples: Stored[][], most: number) {
  const { gate, expressions, ordering, window } = nested.plan;
  const { scope, identity, parentOf } = statementFor(owner, nested, tuples);
  const start = typeof window.from === 'number' ? window.from : 0;
  const limit = isToMany(nested.relation) ? window.limit : 1;
  const order = orderSql(window.backward ? reversed(ordering.terms) : ordering.terms);
  const isPaged = limit !== undefined || start > 0;
  const rows = await fetchRows(gate, {
    ...scope,
    select: [...identity, ...expressions],
    ...(isPaged ? { ranked: { by: rankOf(gate.dialect, identity, order).sql, start, limit } } : { orderBy: order }),
    limit: Number.isFinite(most) ? most + 1 : undefined,
  });
  return (window.backward ? rows.toReversed() : rows).map((row) => ({ parent: parentOf(row), row }));
}

async function fetchFigures(owner: Entity, nested: Nested, tuples: Stored[][]) {
  const { gate, aggregates } = nested.plan;
  const { scope, identity, parentOf } = statementFor(owner, nested, tuples);
  const count = rowCount(gate.dialect);
  const select = [...identity, count, ...aggregates.map(({ expression }) => expression)];
  const rows = await fetchRows(gate, { ...scope, select, groupByFirst: identity.length });
  return rows.map((row) => [parentOf(row), { row, count: Number(row(count)) }] as const);
}

async function attach(owner: Plan, nested: Nested, parents: Counted[], budget: Budget): Promise<void> {
  const { entity } = owner.gate.root;
  const { plan, relation } = nested;
  const columns = identityOf(entity, nested);
  const tupleOf = ({ snapshot }: Found) => columns.map((column) => snapshot.get(column.name) ?? null);
  const byIdentity = groupBy(parents, (parent) => storedKey(tupleOf(parent)));
  const tuples = uniqueBy(parents.map(tupleOf), storedKey).filter((tuple) => !tuple.includes(null));
  const areIntegers = columns.every(({ type }) => type.kind === 'integer');
  const batches = chunks(tuples, areIntegers ? tuples.length || 1 : Math.floor(BINDINGS_PER_QUERY / columns.length));
  const wantsFigures = plan.query.pagination.total === true || plan.aggregates.length > 0;

  const children: (Counted & { parent: string })[] = [];
  const figures = new Map<string, { row: RowValues; count: number }>();
  for (const batch of batches) {
    for (const { parent, row } of plan.window.limit === 0
      ? []
      : await fetchChildren(entity, nested, batch, budget.rowsLeft)) {
      const copies = (byIdentity.get(parent) ?? []).reduce((sum, each) => sum + each.copies, 0);
      children.push({ ...presentRow(plan, row), parent, copies });
      budget.rowsLeft -= copies;
    }
    if (budget.rowsLeft < 0) {
      const { replyRows } = plan.gate.reader.limits;
      const advice = 'Give the relation a pagination limit.';
      throw new BadRequestError(
        `${nested.place}: A reply holds at most ${replyRows} rows (replyRows). ${advice}`,
        'limit',
      );
    }
    for (const [parent, own] of wantsFigures ? await fetchFigures(entity, nested, batch) : []) figures.set(parent, own);
  }
  await attachTreePlaces(plan, children);
  for (const inner of plan.relations) await attach(plan, inner, children, budget);

  const byParent = groupBy(children, ({ parent }) => parent);
  for (const [identity, sharers] of byIdentity) {
    const own = byParent.get(identity) ?? [];
    const items = own.map(({ item }) => item);
    for (const { item, related } of sharers) {
      related.set(relation.name, own);
      item[nested.name] = isToMany(relation) ? items : (items[0] ?? null);
      if (plan.query.pagination.total) item[`${nested.name}.$total`] = figures.get(identity)?.count ?? 0;
      if (plan.aggregates.length > 0) {
        item[`${nested.name}.$aggregates`] = readAggregates(
          plan.gate.dialect,
          plan.aggregates,
          figures.get(identity)?.row,
        );
      }
    }
  }
}

/** Loads each nested relation with one query, however many parents there are. */
export async function attachRelations(plan: Plan, found: readonly Found[]): Promise<void> {
  if (plan.relations.length === 0) return;
  const budget = { rowsLeft: plan.gate.reader.limits.replyRows - found.length };
  const parents = found.map((each) => ({ ...each, copies: 1 }));
  for (const nested of plan.relations) await attach(plan, nested, parents, budget);
}
