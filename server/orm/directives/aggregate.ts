import type { AggregateFunction } from '../../../shared/description.ts';
import type { Aggregates } from '../../../shared/replies.ts';
import type { Dialect } from '../../database/dialect.ts';
import { isNumeric, type Expression } from '../../database/schema.ts';
import { sql } from '../../database/sql.ts';
import { groupBy } from '../../common/lists.ts';
import { hasNoValue, type Field, type RowValues } from '../field.ts';
import { orderedOperand } from '../filters/comparisons.ts';
import type { Gate } from '../gate.ts';
import type { Query } from '../query.ts';

export interface Aggregate {
  path: string;
  name: AggregateFunction;
  expression: Expression;
}

/** An average of decimals keeps this many more places than its column, as MySQL has it. */
const EXTRA_PLACES = 4;

export const rowCount = (dialect: Dialect): Expression => ({ sql: sql`count(*)`, type: dialect.types.integer });

export function aggregateOf(
  gate: Gate,
  field: Field,
  { name, input }: Omit<Query['aggregates'][number], 'path'>,
): Expression {
  const { dialect } = gate;
  if (name === 'count') {
    return {
      sql: sql`count(case when ${hasNoValue(dialect, field)} then null else 1 end)`,
      type: dialect.types.integer,
    };
  }
  const operand = orderedOperand(gate, field, input);
  const { kind, scale } = operand.type;
  if (name === 'min' || name === 'max') {
    if (kind === 'binary') throw input.problem(`Binary data has no ${name}.`);
    const standIn = dialect.standsForNull(operand);
    const real = standIn ? sql`case when ${standIn} then null else ${operand.sql} end` : operand.sql;
    return dialect.extreme(name, { ...operand, sql: real });
  }
  if (field.shape !== 'column' || !isNumeric(operand.type))
    throw input.problem(`${name} needs a field that holds numbers.`);
  if (kind !== 'decimal') {
    const type = name === 'sum' && kind === 'integer' ? dialect.types.integer : dialect.types.float;
    return { sql: name === 'sum' ? dialect.sum(operand) : dialect.average(operand, undefined), type };
  }
  if (name === 'sum') return { sql: dialect.sum(operand), type: { ...dialect.types.decimal, scale } };
  const places = scale === undefined ? undefined : Math.max(scale, 0) + EXTRA_PLACES;
  return { sql: dialect.average(operand, places), type: { ...dialect.types.decimal, scale: places } };
}

export function aggregatesOf(gate: Gate, query: Query): Aggregate[] {
  return query.aggregates.map((term) => {
    gate.spend(term.input);
    return { path: term.path, name: term.name, expression: aggregateOf(gate, gate.field(term), term) };
  });
}

/** With no row at all, a count is 0 and the others are NULL. */
export function readAggregates(dialect: Dialect, aggregates: readonly Aggregate[], values?: RowValues): Aggregates {
  const read = ({ name, expression }: Aggregate) =>
    values ? dialect.decode(expression.type, values(expression)) : name === 'count' ? 0 : null;
  const byPath = [...groupBy(aggregates, ({ path }) => path)];
  return Object.fromEntries(
    byPath.map(([path, own]) => [path, Object.fromEntries(own.map((each) => [each.name, read(each)]))]),
  );
}
