import { columnOf } from '../../database/schema.ts';
import { allOf, anyOf, joinSql, name, notSo, sql, type Sql } from '../../database/sql.ts';
import type { Input } from '../../common/input.ts';
import { quoted } from '../../common/naming.ts';
import { hasSureKey } from '../entity.ts';
import type { Gate } from '../gate.ts';
import { fromClause } from '../statement.ts';
import { filterConditions } from './filter.ts';
import type { Ordering } from './order.ts';

/**
 * Keeps one row of each folded group, which holds the group's place in the pages. It is the row with the
 * least key, so that a group folded inside a folded one keeps the very row that the outer one keeps.
 */
export function foldConditions(gate: Gate, fold: Input, ordering: Ordering, matches: readonly Sql[]): Sql[] {
  const { dialect, root } = gate;
  return fold.entries().map(([path, filter]) => {
    const terms = ordering.groupLevels[[...ordering.groups.keys()].indexOf(path)];
    if (!terms) throw filter.problem(`${quoted(path)} is not in groupOrder.`);
    if (!hasSureKey(root.entity)) throw filter.problem('Rows with no key cannot be folded.');
    const isFolded = allOf(filterConditions(gate, [[path, filter]]));
    const key = root.entity.key.map((column) => dialect.sortable(columnOf(root.alias, column)).sql);
    const partition = joinSql(terms.map(({ expression }) => expression.sql));
    const named = joinSql(key.map((part, index) => sql`${part} as ${name(`k${index}`)}`));
    const place = sql`row_number() over (partition by ${partition} order by ${joinSql(key)})`;
    const where = allOf([...matches, isFolded]);
    const ranked = sql`select ${named}, ${place} as place from ${fromClause(gate)([place, where])} where ${where}`;
    const firsts = sql`select ${joinSql(key.map((_, index) => name(`k${index}`)))} from (${ranked}) as ${name(gate.newAlias())} where place = 1`;
    return anyOf([notSo(isFolded), sql`(${joinSql(key)}) in (${firsts})`]);
  });
}
