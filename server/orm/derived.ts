// Fields that no column holds: a figure over related rows, and what a model computes. Each name in them passes the gate.
import { aggregateFunctions, type AggregateFunction } from '../../shared/description.ts';
import { Input } from '../common/input.ts';
import { at } from '../common/lists.ts';
import { quoted } from '../common/naming.ts';
import { columnOf, type Expression } from '../database/schema.ts';
import { sql } from '../database/sql.ts';
import { aggregateOf, rowCount } from './directives/aggregate.ts';
import { filterConditions } from './directives/filter.ts';
import { isToMany, type Computed } from './entity.ts';
import { textSql, type Field } from './field.ts';
import { applyFunction } from './formulas/functions.ts';
import { FormulaError, type Formula } from './formulas/parse.ts';
import { Terms, type Term } from './formulas/terms.ts';
import type { Gate, Source } from './gate.ts';
import { splitOutsideQuotes } from './paths.ts';
import { relatedRows, subquery } from './related-rows.ts';

/** `orders.$sum.total` in its three parts. */
export interface Rollup {
  relation: string;
  name: AggregateFunction;
  of: string;
}

/** Fields that each use the one before twice would double it each time. */
const LONGEST_SQL = 20_000;

export function rollupIn(path: string): Rollup | undefined {
  const steps = path.includes('.$') ? splitOutsideQuotes(path, '.') : [];
  const names = steps.map((step) => aggregateFunctions.find((each) => step === `$${each}`));
  const place = names.findIndex(Boolean);
  const name = names[place];
  return name && place > 0
    ? { relation: steps.slice(0, place).join('.'), name, of: steps.slice(place + 1).join('.') }
    : undefined;
}

/** As with a column, there is no value where a link on the way is missing. */
function fieldOn({ alias, via }: Source, expression: Expression, nullable: boolean): Field {
  if (!via) return { shape: 'column', expression, nullable };
  const link = columnOf(alias, at(via.relation.to, 0)).sql;
  return {
    shape: 'column',
    expression: { ...expression, sql: sql`(case when ${link} is not null then ${expression.sql} end)` },
    nullable: true,
  };
}

export function rollupField(
  gate: Gate,
  start: Source,
  { relation: path, name, of }: Rollup,
  input: Input,
  filters: Computed['filters'] = {},
): Field {
  const { owner, relation } = gate.relation({ path, input }, start);
  if (!isToMany(relation)) throw input.problem(`${quoted(path)} leads to one record, so it has no $${name}.`);
  if (of === '' && name !== 'count') throw input.problem(`Name a field after $${name}, as in ${path}.$${name}.total.`);
  const rows = relatedRows(gate.open(relation.target), relation);
  const figure =
    of === ''
      ? rowCount(gate.dialect)
      : aggregateOf(rows.gate, rows.gate.fieldFrom(rows.gate.root, { path: of, input }), { name, input });
  const conditions = filterConditions(rows.gate, new Input(filters, 'filter').entries());
  const value = subquery(rows, owner.alias, name === 'sum' ? sql`coalesce(${figure.sql}, 0)` : figure.sql, conditions);
  // MySQL gives the least of an ENUM as text.
  const type = figure.type.base === 'enum' ? gate.dialect.types.text : figure.type;
  return fieldOn(owner, { sql: value, type }, name !== 'count' && name !== 'sum');
}

function compile(gate: Gate, source: Source, whole: Formula, input: Input): Expression {
  const { dialect, reader } = gate;
  const terms = new Terms(dialect, () => reader.now().toZonedDateTimeISO(reader.timezone).toPlainDate().toString());
  function termOf(formula: Formula): Term {
    if ('number' in formula) return terms.number(formula.number);
    if ('literal' in formula) return terms.literal(formula.literal);
    if ('name' in formula) return applyFunction(terms, formula.name, formula.operands.map(termOf));
    const field = gate.fieldFrom(source, { path: formula.path, input });
    // A record stands for its label, and for nothing where there is none.
    if (field.shape === 'reference' && field.key[0])
      return {
        kind: 'text',
        sql: sql`(case when ${field.key[0].sql} is not null then ${textSql(dialect, field)} end)`,
      };
    const term = terms.ofValue(
      field.shape === 'column' ? field.expression : { sql: textSql(dialect, field), type: dialect.types.text },
    );
    if (term) return term;
    throw new FormulaError(`A formula cannot work with what ${formula.path} holds.`);
  }
  const value = terms.valueOf(termOf(whole));
  if (value.sql.parts.length > LONGEST_SQL) throw new FormulaError('With the fields that it uses, it is too long.');
  return value;
}

export function computedField(
  gate: Gate,
  source: Source,
  { formula, path = '', filters }: Computed,
  input: Input,
): Field {
  try {
    if (formula) return fieldOn(source, compile(gate, source, formula, input), true);
  } catch (error) {
    throw error instanceof FormulaError ? input.problem(error.message) : error;
  }
  const rollup = rollupIn(path);
  if (!rollup) throw input.problem(`${quoted(path)} is no figure over a relation, as orders.$count is.`);
  return rollupField(gate, source, rollup, input, filters);
}
