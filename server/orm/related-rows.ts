import { columnOf, tableSql, type Expression } from '../database/schema.ts';
import { allOf, joinSql, name, Sql, sql } from '../database/sql.ts';
import { holdersOfKey, isConditional, ownerColumnsOf, type Entity, type Relation } from './entity.ts';
import type { Field } from './field.ts';
import { FromClause } from './from-clause.ts';
import type { Gate, Source } from './gate.ts';

/** The rows at the far end of a relation, ready for a subquery or a join. */
export interface RelatedRows {
  /** Its root is the relation's target. */
  gate: Gate;
  /** Their columns that hold the owner's. */
  holders: Expression[];
  /** What stands after FROM, with the joins that these pieces need. */
  from(pieces: readonly Sql[]): Sql;
  /** Ties the rows to their owner. */
  belongsTo(ownerAlias: string): Sql;
  /** The same as `from`, joined to the owners' table. The owners themselves were let in earlier. */
  withOwner(owner: Entity, alias: string, pieces: readonly Sql[]): Sql;
}

export function relatedRows(gate: Gate, relation: Relation): RelatedRows {
  const { to, pivot } = relation;
  const links = pivot && gate.open(pivot.entity);
  const from = (pieces: readonly Sql[]) => {
    const { table, joins } = gate.from(pieces);
    if (!links) return new FromClause(table, joins);
    const throughPivot = sql`join ${table} on ${gate.link(links.root.alias, pivot.to, gate.root.alias, to)}`;
    return new FromClause(links.table(), [throughPivot, ...joins]);
  };
  const [nearAlias, near] = [(links ?? gate).root.alias, pivot?.from ?? to];
  const belongsTo = (owner: string) =>
    allOf([
      gate.link(owner, relation.from, nearAlias, near),
      ...gate.narrowingOf(relation, { owner, target: gate.root.alias, pivot: links?.root.alias }),
    ]);
  const withOwner = ({ key, table }: Entity, alias: string, pieces: readonly Sql[]) => {
    const names = joinSql(ownerColumnsOf(relation).map((column) => name(column.name)));
    const owners = key.length > 0 ? tableSql(table) : sql`(select distinct ${names} from ${tableSql(table)})`;
    const { table: first, joins } = from(pieces);
    return new FromClause(first, [...joins, sql`join ${owners} as ${name(alias)} on ${belongsTo(alias)}`]);
  };
  return { gate, holders: near.map((column) => columnOf(nearAlias, column)), from, belongsTo, withOwner };
}

/** The related rows' ids. Where the pivot holds them and hides nothing, the target's table is not read. */
export function relatedIds(outer: Gate, relation: Relation): { rows: RelatedRows; id: Field } {
  const { target, from, pivot } = relation;
  const holders =
    pivot && !isConditional(relation) && !outer.isRestricted(target) ? holdersOfKey(relation, pivot.to) : undefined;
  if (pivot && holders) {
    const links = outer.open(pivot.entity);
    const rows = relatedRows(links, { ...relation, from, to: pivot.from, pivot: undefined });
    return { rows, id: { shape: 'id', key: holders.map((column) => columnOf(links.root.alias, column)) } };
  }
  const gate = outer.open(target);
  const key = target.key.map((column) => columnOf(gate.root.alias, column));
  return { rows: relatedRows(gate, relation), id: { shape: 'id', key } };
}

/** `(select what from the related rows where ...)`, for one owner. */
export function subquery(rows: RelatedRows, ownerAlias: string, what: Sql, conditions: readonly Sql[]): Sql {
  return sql`(select ${what} from ${rows.from([what, ...conditions])} where ${allOf([rows.belongsTo(ownerAlias), ...conditions])})`;
}

export const exists = (rows: RelatedRows, owner: Source, condition: Sql): Sql =>
  sql`exists ${subquery(rows, owner.alias, sql`1`, [condition])}`;

export interface Demand {
  owner: Source;
  relation: Relation;
  rows: RelatedRows;
  /** Some related row must meet each of these. */
  conditions: Sql[];
  /** The first of them names a single record by its id. */
  namesOne: boolean;
}

/** The condition that an owner has such related rows. It keeps its pieces, so that a read can start at those rows. */
export class HasRelated extends Sql {
  readonly demand: Demand;

  constructor(demand: Demand) {
    super(allOf(demand.conditions.map((each) => exists(demand.rows, demand.owner, each))).parts);
    this.demand = demand;
  }
}
