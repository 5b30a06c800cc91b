// A list ordered by its rows' parents, such as cities by their country's name. No index holds that order, so the
// parents are sorted alone, and only the children of the first few are read. Those children are the beginning of the
// whole list, so if they fill the page, it is the right page.
import { columnOf, type Column, type Expression } from '../../database/schema.ts';
import { anyOf, joinSql, name, sql, type Sql, type Stored } from '../../database/sql.ts';
import { comesAfter, nullsLead, orderSql, type SortTerm } from '../directives/order.ts';
import { isSearching } from '../directives/search.ts';
import { areUnique, isConditional } from '../entity.ts';
import type { RowValues } from '../field.ts';
import type { Gate, Source } from '../gate.ts';
import { amongStored } from '../keys.ts';
import type { Plan } from '../plan.ts';
import { fetchRows, selectSql } from '../statement.ts';
import { fetchSlice, hasIndex, isWorthTuning, narrowed, type Slice } from './slice.ts';
import { took } from './tuning.ts';

interface Parentage {
  source: Source;
  /** The terms at the head of the order that depend on the parent alone. */
  terms: SortTerm[];
  first: SortTerm;
  holder: Expression;
  key: Expression;
}

/** A parent's key, given as a value, must find exactly the rows that the join finds. */
function compareAlike({ type: one }: Column, { type: other }: Column): boolean {
  const isSameText = one.base === other.base && one.traits?.collation === other.traits?.collation;
  return one.kind === other.kind && (one.kind === 'integer' || (['text', 'uuid'].includes(one.kind) && isSameText));
}

function parentageOf(gate: Gate, terms: readonly SortTerm[]): Parentage | undefined {
  const [first] = terms;
  const source = first && gate.branchOf(first.expression.sql);
  const [[holder, ...more], [key]] = [source?.via?.relation.from ?? [], source?.via?.relation.to ?? []];
  if (source?.via && isConditional(source.via.relation)) return undefined;
  if (!first || !source || !holder || !key || more.length > 0) return undefined;
  if (!hasIndex(gate, holder) || !compareAlike(holder, key) || !areUnique(source.entity, [key])) return undefined;
  const end = terms.findIndex(({ expression }) => gate.branchOf(expression.sql) !== source);
  return {
    source,
    terms: terms.slice(0, end < 0 ? undefined : end),
    first,
    holder: columnOf(gate.root.alias, holder),
    key: columnOf(source.alias, key),
  };
}

/** In order. Those that tie share a rank, since their children are mingled. */
async function readParents(
  gate: Gate,
  { source, terms, key }: Parentage,
  after: readonly Stored[] | undefined,
  limit: number,
) {
  const alias = gate.newAlias();
  const columns = [key, ...terms.map(({ expression }) => expression)].map(
    (each, index) => sql`${each.sql} as ${name(`p${index}`)}`,
  );
  const sorted = selectSql(joinSql(columns), {
    from: (pieces) => gate.fromBranch(source, pieces),
    where: after ? [comesAfter(gate.dialect, terms, after.slice(0, terms.length), true)] : [],
    orderBy: orderSql(terms),
    limit,
  });
  const order = orderSql(
    terms.map((term, index) => ({ ...term, expression: { ...term.expression, sql: name(alias, `p${index + 1}`) } })),
  );
  const { integer } = gate.dialect.types;
  const id = { ...key, sql: name(alias, 'p0') };
  const rank = { sql: sql`rank() over (order by ${order})`, type: integer };
  const valued = { sql: sql`case when ${name(alias, 'p1')} is null then null else 1 end`, type: integer };
  const rows = await fetchRows(gate, {
    select: [id, rank, valued],
    from: () => sql`(${sorted}) as ${name(alias)}`,
    where: [],
    orderBy: order,
  });
  return rows.map((row) => ({ id: row(id), rank: Number(row(rank)), hasValue: row(valued) !== null }));
}

/**
 * The rows whose parent is not there: their key is NULL, dangles, or names a row that this reader may not see.
 * Nothing if such keys are too many.
 */
async function orphans(gate: Gate, { holder, key }: Parentage): Promise<Sql[] | undefined> {
  const { missingParents } = gate.reader.tuning;
  const rows = await fetchRows(gate, {
    select: [holder],
    from: (pieces) =>
      sql`(select distinct ${holder.sql} from ${gate.table()}) as ${name(gate.root.alias)}${gate.joinsFor(pieces)}`,
    where: [sql`${key.sql} is null`],
    limit: missingParents + 1,
  });
  if (rows.length > missingParents) return undefined;
  const keys = rows.map((row) => row(holder));
  return keys.map((each) =>
    each === null ? sql`${holder.sql} is null` : amongStored(gate.dialect, [holder], [[each]]),
  );
}

/** Nothing where this way does not apply, or the first parents have too few children. */
export async function fetchByParents(
  plan: Plan,
  slice: Slice,
  after: readonly Stored[] | undefined,
): Promise<RowValues[] | undefined> {
  const { gate } = plan;
  const parentage = isWorthTuning(plan) && !isSearching(plan.query) ? parentageOf(gate, slice.terms) : undefined;
  if (!parentage || slice.limit === undefined) return undefined;
  const widest = 3 * (slice.offset + slice.limit);
  const parents = await readParents(gate, parentage, after, 2 * widest);
  const leaders = (count: number) => parents.filter(({ rank }) => rank <= count);
  // Orphans sort among the parents with no value, so a try must not end there. Half of them all is the most worth a try.
  const tries = [...new Set([1, 8, widest].map((count) => leaders(count).length))]
    .filter((count) => count <= parents.length / 2 && parents[count - 1]?.hasValue)
    .map((count) => parents.slice(0, count).map(({ id }) => [id]));
  const orphansLead = nullsLead(gate.dialect, parentage.first) && (after?.[0] ?? null) === null;
  const unparented = tries.length > 0 && orphansLead ? await orphans(gate, parentage) : [];
  if (!unparented) return undefined;
  const onward = after ? narrowed(slice, comesAfter(gate.dialect, slice.terms, after)) : slice;
  for (const ids of tries) {
    const rows = await fetchSlice(
      plan,
      narrowed(onward, anyOf([amongStored(gate.dialect, [parentage.holder], ids), ...unparented])),
    );
    if (rows.length < slice.limit) continue;
    took(unparented.length > 0 ? 'missing parents' : 'first parents');
    return rows;
  }
  return undefined;
}
