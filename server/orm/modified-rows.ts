import type { Model, QueryBuilder } from 'objection';
import type { Dialect } from '../database/dialect.ts';
import { columnOf, type Expression } from '../database/schema.ts';
import { allOf, fromCompiled, name, shieldName, sql, type Sql } from '../database/sql.ts';
import type { Entity } from './entity.ts';

const KEPT = 'kept_rows';

/**
 * True of the entity's rows under `alias` that an Objection query finds. The query stays whole in a subquery, so that
 * its own joins, `orWhere` or limit can neither repeat a row nor loosen the conditions around it.
 */
export function foundBy(query: QueryBuilder<Model>, dialect: Dialect, entity: Entity, alias: string): Sql {
  // Rows with no key are told apart by all that they hold.
  const identity = entity.key.length > 0 ? entity.key : [...entity.columns.values()];
  const bare = (query.has('limit') ? query : query.clearOrder()).clearWithGraph().clearSelect();
  const selected = identity.map((column, index) =>
    query.knex().raw('??.?? as ??', [query.tableRef(), shieldName(column.name, true), shieldName(`k${index}`, true)]),
  );
  const sideOf = (side: Expression) => (entity.key.length > 0 ? dialect.exact(side) : dialect.sortable(side).sql);
  const pairs = identity.map((column, index) => {
    const [own, kept] = [sideOf(columnOf(alias, column)), sideOf({ sql: name(KEPT, `k${index}`), type: column.type })];
    const equal = sql`${kept} = ${own}`;
    return column.nullable ? sql`${equal} or (${kept} is null and ${own} is null)` : equal;
  });
  const rows = fromCompiled(bare.select(selected).toKnexQuery().toSQL());
  return sql`exists (select 1 from (${rows}) as ${name(KEPT)} where ${allOf(pairs)})`;
}
