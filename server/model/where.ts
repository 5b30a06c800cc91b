import { Input } from '../common/input.ts';
import { allOf, joinSql, keyword, name, notSo, numberLiteral, sql, type Sql, type Stored } from '../database/sql.ts';
import type { RowModifier } from '../orm/entity.ts';
import { textSql } from '../orm/field.ts';
import { bound } from '../orm/filters/bounds.ts';
import { isOneOf, orderedOperand } from '../orm/filters/comparisons.ts';
import { keptBy } from '../orm/modifiers.ts';
import { mention, type Condition, type Query } from '../orm/query.ts';
import { relatedRows, subquery } from '../orm/related-rows.ts';

const countOperators = ['=', '!=', '<', '<=', '>', '>='] as const;
const whereOperators = [...countOperators, 'in', 'not in', 'between', 'contains'] as const;

export type CountOperator = (typeof countOperators)[number];
export type WhereOperator = (typeof whereOperators)[number];

/** Unlike a filter, it is never switched off: an empty text and `null` are values to look for. */
export function whereCondition(path: string, operatorName: unknown, value: unknown): Condition {
  const operator = new Input(operatorName, `where(${path})`).oneOf(whereOperators);
  const input = new Input(value ?? null, `where(${path})`);
  return (gate) => {
    const field = gate.field({ path, input });
    const limit = (side: '<' | '<=' | '>' | '>=', each: Input) =>
      bound(gate, orderedOperand(gate, field, input), side, each, gate.reader.timezone);
    if (operator === 'contains') return gate.dialect.matches(textSql(gate.dialect, field), input.text(), 'anywhere');
    if (operator === 'between') {
      const [from, to] = input.list();
      if (!from || !to) throw input.problem('between needs two values.');
      return allOf([limit('>=', from), limit('<=', to)]);
    }
    if (operator === '=' || operator === 'in') return isOneOf(gate, field, operator === 'in' ? input.list() : [input]);
    if (operator === '!=' || operator === 'not in')
      return notSo(isOneOf(gate, field, operator === '!=' ? [input] : input.list()));
    return limit(operator, input);
  };
}

/** A site's own SQL: `?` takes a value and `??` a name. The model's table is `a`. */
export function rawCondition(text: string, bindings: readonly (Stored | boolean)[]): Condition {
  const pieces = text.split(/(\?\??)/);
  if (pieces.length !== bindings.length * 2 + 1) {
    throw new TypeError(`whereRaw has ${(pieces.length - 1) / 2} placeholders and ${bindings.length} bindings.`);
  }
  const parts = pieces.map((piece, index): Sql => {
    const value = bindings[(index - 1) / 2] ?? null;
    if (index % 2 === 0) return keyword(piece);
    if (piece === '??') return name(...String(value).split('.'));
    // A whole number would otherwise reach SQLite as a float.
    if (Number.isSafeInteger(value)) return numberLiteral(Number(value));
    return typeof value === 'boolean' ? keyword(String(value)) : sql`${value}`;
  });
  return () => sql`(${joinSql(parts, '')})`;
}

/** Compares the number of related rows, which `narrowing` may thin out first. */
export function hasCondition(path: string, operatorName: CountOperator, count: number, narrowing?: Query): Condition {
  const operator = new Input(operatorName, `has(${path})`).oneOf(countOperators);
  const wanted = numberLiteral(new Input(count, `has(${path})`).wholeNumber());
  return (gate) => {
    const { owner, relation } = gate.relation(mention(path));
    const rows = relatedRows(gate.open(relation.target), relation);
    const conditions = narrowing ? rows.gate.conditionsOf(narrowing) : [];
    if (operator === '>=' && count === 1) return sql`exists ${subquery(rows, owner.alias, sql`1`, conditions)}`;
    return sql`${subquery(rows, owner.alias, sql`count(*)`, conditions)} ${keyword(operator)} ${wanted}`;
  };
}

export function modifierCondition(modifier: RowModifier, args: unknown[] = []): Condition {
  return ({ reader, root }) => keptBy(reader.database, root.entity, root.alias, modifier, args);
}
