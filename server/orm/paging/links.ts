// A list filtered by what its rows are linked to, such as the cities that one traveller has visited. The links are
// usually far fewer than the rows, so it pays to start at them.
import { at, sameMembers } from '../../common/lists.ts';
import { columnOf } from '../../database/schema.ts';
import { allOf, name, sql, type Sql } from '../../database/sql.ts';
import { isConditional } from '../entity.ts';
import type { Plan } from '../plan.ts';
import { exists, HasRelated, type Demand } from '../related-rows.ts';
import { fetchRows, selectSql, type Statement } from '../statement.ts';
import { isWorthTuning } from './slice.ts';
import { took } from './tuning.ts';

/** Only whole numbers are sure to compare in a list as they do in a join. */
function demandOf(condition: Sql | undefined): Demand | undefined {
  if (!(condition instanceof HasRelated) || isConditional(condition.demand.relation)) return undefined;
  const sides = [...condition.demand.relation.from, ...condition.demand.rows.holders];
  return sides.length === 2 && sides.every(({ type }) => type.kind === 'integer') ? condition.demand : undefined;
}

/** The links that meet the first condition, what they hold of their owner, and the other conditions on that owner. */
function split({ owner, relation, rows, conditions }: Demand) {
  const links: Pick<Statement, 'from' | 'where'> = {
    from: (pieces) => rows.from(pieces),
    where: conditions.slice(0, 1),
  };
  const others = conditions.slice(1).map((each) => exists(rows, owner, each));
  return { links, holder: at(rows.holders, 0).sql, key: at(relation.from, 0), others };
}

function asList(demand: Demand): Sql {
  const { links, holder, key, others } = split(demand);
  took('from the links');
  return allOf([sql`${columnOf(demand.owner.alias, key).sql} in (${selectSql(holder, links)})`, ...others]);
}

/** The conditions for a statement that reads every match. */
export function fromTheLinks({ gate, conditions }: Plan): Sql[] {
  if (gate.dialect.planner.startsAtLinks) return conditions;
  return conditions.map((condition) => {
    const demand = demandOf(condition);
    return demand ? asList(demand) : condition;
  });
}

/** Where links are many, walking the order soon fills a page. Where they are few, it would go through the whole table. */
export async function withFewLinks(plan: Plan): Promise<Plan> {
  const { gate } = plan;
  if (gate.dialect.planner.startsAtLinks || !isWorthTuning(plan)) return plan;
  for (const [index, condition] of plan.conditions.entries()) {
    const demand = demandOf(condition);
    if (!demand) continue;
    const beyondFew = { ...split(demand).links, select: [], offset: gate.reader.tuning.fewMatches, limit: 1 };
    if ((await fetchRows(gate, beyondFew)).length > 0) continue;
    took('few links');
    return { ...plan, conditions: plan.conditions.with(index, asList(demand)) };
  }
  return plan;
}

/** Each link to one record stands for exactly one row of the owner's table, by the database's own guarantees. */
function standForOwners({ owner, relation: { from, pivot }, rows, namesOne }: Demand): boolean {
  if (!namesOne || pivot?.entity !== rows.gate.root.entity) return false;
  const { uniqueKeys, foreignKeys } = pivot.entity.table;
  const pair = [...pivot.from, ...pivot.to];
  const [holder, key] = [at(pivot.from, 0).name, at(from, 0).name];
  return (
    pair.every(({ type, nullable }) => type.kind === 'integer' && !nullable) &&
    uniqueKeys.some(({ columns }) => columns.every((column) => pair.some((each) => each.name === column))) &&
    foreignKeys.some(
      ({ isGuaranteed, table, columns, references }) =>
        isGuaranteed &&
        table === owner.entity.table.id &&
        sameMembers(columns, [holder]) &&
        sameMembers(references, [key]),
    )
  );
}

/** What to count in place of the table, where the links alone decide which rows match. */
export function linksAlone({
  gate,
  query,
  conditions,
  aggregates,
}: Plan): Pick<Statement, 'from' | 'where'> | undefined {
  const demand = conditions.length === 1 && aggregates.length === 0 ? demandOf(conditions[0]) : undefined;
  if (demand?.owner !== gate.root || gate.isRestricted(gate.root.entity) || query.enforced.length > 0) return undefined;
  if (!standForOwners(demand)) return undefined;
  took('links alone');
  const { links, holder, key, others } = split(demand);
  const owners = selectSql(sql`${holder} as ${name(key.name)}`, links);
  return { from: () => sql`(${owners}) as ${name(gate.root.alias)}`, where: others };
}
