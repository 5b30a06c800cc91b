import { joinSql, sql, Sql } from '../database/sql.ts';

export const joinsSql = (joins: readonly Sql[]): Sql =>
  joinSql(
    joins.map((join) => sql` ${join}`),
    '',
  );

/** What stands after FROM. It keeps its table and its joins apart, so that a builder can take them one by one. */
export class FromClause extends Sql {
  readonly table: Sql;
  readonly joins: readonly Sql[];

  constructor(table: Sql, joins: readonly Sql[]) {
    super(joins.length === 0 ? table.parts : joinSql([table, ...joins], ' ').parts);
    this.table = table;
    this.joins = joins;
  }
}
