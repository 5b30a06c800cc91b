import { columnOf, tableSql } from '../database/schema.ts';
import { allOf, joinSql, name, sql, type Sql } from '../database/sql.ts';
import { holdersOfKey, type Entity, type Relation } from './entity.ts';
import type { Field } from './field.ts';
import type { Gate } from './gate.ts';

/** The rows at the far end of a relation, ready for a subquery or a join. */
export interface RelatedRows {
  /** Its root is the relation's target. */
  gate: Gate;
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
    const throughPivot =
      links &&
      sql`${links.table()} join ${gate.table()} on ${gate.link(links.root.alias, pivot.to, gate.root.alias, to)}`;
    return sql`${throughPivot ?? gate.table()}${gate.joinsFor(pieces)}`;
  };
  const belongsTo = (owner: string) => gate.link(owner, relation.from, (links ?? gate).root.alias, pivot?.from ?? to);
  const withOwner = ({ key, table }: Entity, alias: string, pieces: readonly Sql[]) => {
    const names = joinSql(relation.from.map((column) => name(column.name)));
    const owners = key.length > 0 ? tableSql(table) : sql`(select distinct ${names} from ${tableSql(table)})`;
    return sql`${from(pieces)} join ${owners} as ${name(alias)} on ${belongsTo(alias)}`;
  };
  return { gate, from, belongsTo, withOwner };
}

/** The related rows' ids. Where the pivot holds them and hides nothing, the target's table is not read. */
export function relatedIds(outer: Gate, relation: Relation): { rows: RelatedRows; id: Field } {
  const { target, from, pivot } = relation;
  const holders = pivot && !outer.isRestricted(target) ? holdersOfKey(relation, pivot.to) : undefined;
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
