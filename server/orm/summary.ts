import type { SummaryPoint, SummaryReply } from '../../shared/replies.ts';
import type { Expression } from '../database/schema.ts';
import { allOf, joinSql, keyword, name, sql } from '../database/sql.ts';
import type { Input } from '../common/input.ts';
import { at, uniqueBy } from '../common/lists.ts';
import { rowCount } from './directives/aggregate.ts';
import { expressionsOf, valueOf } from './field.ts';
import { isOneOf, readList } from './filters/comparisons.ts';
import type { Plan } from './plan.ts';
import { fetchRows, fromClause } from './statement.ts';

/** More bars than this cannot be read. */
const MOST_VALUES = 30;

/** The matches by the values of a path, largest first. The plan's aggregate, if it has one, is the measure. */
export async function summariseValues(plan: Plan, by: Input, only: Input): Promise<SummaryReply> {
  const { gate } = plan;
  const { dialect } = gate;
  const field = gate.field({ path: by.text(), input: by });
  const parts = uniqueBy(expressionsOf(field), (part) => part.sql.fingerprint());
  if (parts.length === 0 || parts.some(({ type }) => ['json', 'array', 'binary', 'unknown'].includes(type.kind)))
    throw by.problem('The values of this field cannot be counted.');
  const figures = [rowCount(dialect), ...plan.aggregates.map(({ expression }) => expression)];
  const where = allOf([...plan.conditions, ...(only.given ? [isOneOf(gate, field, readList(gate, only, field))] : [])]);

  // Grouped in a subquery, so that the database's own equality decides, and not that of the text which we select.
  const inner = [...parts.map((part) => ({ ...part, sql: dialect.sortable(part).sql })), ...figures];
  const columns = joinSql(inner.map((each, index) => sql`${each.sql} as ${name(`v${index}`)}`));
  const positions = keyword(parts.map((_, index) => index + 1).join(', '));
  const grouped = sql`select ${columns} from ${fromClause(gate)([columns, where])} where ${where} group by ${positions}`;
  const alias = gate.newAlias();
  const outer = inner.map(({ type }, index): Expression => ({ sql: name(alias, `v${index}`), type }));
  const [count, size] = [at(outer, parts.length), at(outer, -1)];
  const wanted = only.given ? gate.reader.limits.filterValues : MOST_VALUES;
  const rows = await fetchRows(gate, {
    select: outer,
    from: () => sql`(${grouped}) as ${name(alias)}`,
    where: [],
    orderBy: sql`case when ${size.sql} is null then 1 else 0 end, ${size.sql} desc, ${at(outer, 0).sql}`,
    limit: wanted + 1,
  });

  const placeOf = (part: Expression) => parts.findIndex((each) => each.sql.fingerprint() === part.sql.fingerprint());
  const points = rows.slice(0, wanted).map((row): SummaryPoint => ({
    value: valueOf(dialect, field, (part) => row(at(outer, placeOf(part)))),
    count: Number(row(count)),
    ...(size !== count && { measure: dialect.decode(size.type, row(size)) }),
  }));
  return { points, more: rows.length > wanted };
}
