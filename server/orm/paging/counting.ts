// Cheaper ways to an exact total. No total outlives its request.
import { hash } from 'node:crypto';
import { columnOf, type Expression, type Table } from '../../database/schema.ts';
import { allOf, sql } from '../../database/sql.ts';
import { at, remembered, sameMembers } from '../../common/lists.ts';
import { rowCount } from '../directives/aggregate.ts';
import { isSearching, searchFields } from '../directives/search.ts';
import { hasSureKey } from '../entity.ts';
import type { Field, RowValues } from '../field.ts';
import { amongStored } from '../keys.ts';
import type { Plan } from '../plan.ts';
import { fetchRows, fromClause, selectSql } from '../statement.ts';
import { fromTheLinks, linksAlone } from './links.ts';
import { isWorthTuning } from './slice.ts';
import { Trial } from './trial.ts';
import { took } from './tuning.ts';

const MOST_TRIALS = 50;
/** By table, and by the count's conditions. */
const trials = new WeakMap<Table, Map<string, Trial>>();

/**
 * Up to a couple of million rows, starting workers costs a count more than they save on some machines, and far less on
 * others, so a count that is asked for again is tried both ways. Matching text is always work enough for them.
 */
function trialOf({ gate, query, conditions, aggregates }: Plan): Trial | undefined {
  const { table } = gate.root.entity;
  const { withoutWorkers } = gate.dialect.planner;
  if (!withoutWorkers || table.size !== 'medium' || aggregates.length > 0 || isSearching(query)) return undefined;
  const known = remembered(trials, table, () => new Map<string, Trial>());
  if (known.size > MOST_TRIALS) known.clear();
  return remembered(known, hash('sha1', allOf(conditions).fingerprint()), () => new Trial(withoutWorkers));
}

/** The one row of figures over all matches. */
export async function fetchFigures(plan: Plan, select: Expression[]): Promise<RowValues> {
  const { gate } = plan;
  const { from, where } = linksAlone(plan) ?? { from: fromClause(gate), where: fromTheLinks(plan) };
  const trial = trialOf(plan);
  const hint = trial?.next() ?? [];
  if (hint.length > 0) took('count without workers');
  const began = performance.now();
  const rows = await fetchRows(gate, { select, from, where: [...where, ...hint] });
  trial?.note(hint.length > 0, performance.now() - began);
  return at(rows, 0);
}

/** On a small table a statement costs more than its work, so each row of the page brings the total along. */
export function withTotalInRows(plan: Plan): { plan: Plan; total: Expression } | undefined {
  const { gate, conditions, aggregates, folding, window } = plan;
  // A second copy of the conditions would bind their values twice.
  const isPlain = conditions.length + aggregates.length + folding.length === 0 && !gate.isRestricted(gate.root.entity);
  if (gate.root.entity.table.size !== 'small' || !isPlain || window.limit === 0) return undefined;
  took('total in rows');
  const count = rowCount(gate.dialect);
  const total = { ...count, sql: sql`(${selectSql(count.sql, { from: fromClause(gate), where: [] })})` };
  return { plan: { ...plan, expressions: [...plan.expressions, total] }, total };
}

function isSearchIndexed({ gate, query }: Plan): boolean {
  const { searchIndexed = [] } = gate.root.entity.table;
  const isServed = (field: Field) =>
    field.shape === 'column' && field.source === gate.root && searchIndexed.includes(field.column?.name ?? '');
  const searches =
    searchIndexed.length > 0 ? [...query.searches.values()].filter((search) => !search.at('value').blank) : [];
  return searches.some((search) =>
    searchFields(gate, search).every(({ field, match }) => match === 'exact' || isServed(field)),
  );
}

/**
 * Finds a search's matches first, and lets their keys stand for the conditions. With a total, that reads the table once
 * rather than twice. Without, it makes sure of a search index, which a database passes over for that of the order when
 * it expects many matches. Where they are many it stops early, and the plan stays as it was.
 */
export async function withFewMatches(plan: Plan, wantsTotal: boolean): Promise<Plan> {
  const { gate, conditions, query } = plan;
  const { entity, alias } = gate.root;
  // A key that only the XML names may repeat, and would then let in rows that do not match.
  const isKeyed =
    hasSureKey(entity) &&
    sameMembers(
      entity.key.map(({ name }) => name),
      entity.table.primaryKey,
    );
  if (!isWorthTuning(plan) || !isSearching(query) || !isKeyed || !(wantsTotal || isSearchIndexed(plan))) return plan;
  // Where a second reading takes seconds, a longer list of keys is worth its cost.
  const isLarge = entity.table.size === 'large' && entity.key.length === 1;
  const fewMatches = gate.reader.tuning.fewMatches * (isLarge ? 10 : 1);
  const key = entity.key.map((column) => columnOf(alias, column));
  const rows = await fetchRows(gate, { select: key, from: fromClause(gate), where: conditions, limit: fewMatches + 1 });
  if (rows.length > fewMatches) return plan;
  took('few matches');
  const isFound = amongStored(
    gate.dialect,
    key,
    rows.map((row) => key.map(row)),
  );
  return { ...plan, conditions: [isFound], knownTotal: rows.length };
}
