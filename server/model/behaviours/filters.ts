import { isRecord } from '../../../shared/values.ts';
import { isDated, isNumeric, type Column } from '../../database/schema.ts';
import { allOf, anyOf, notSo, numberLiteral, sql, type Sql } from '../../database/sql.ts';
import { Input } from '../../common/input.ts';
import { filterConditions } from '../../orm/directives/filter.ts';
import { readValue } from '../../orm/filters/comparisons.ts';
import type { Gate } from '../../orm/gate.ts';
import { formatPath } from '../../orm/paths.ts';
import { emptyQuery, type Condition } from '../../orm/query.ts';
import type { Behaviour } from '../behaviour.ts';

const methods = ['exact', 'partial', 'search', 'between', 'outside', 'range', 'interval', 'modulo'];

/** One column's filter in FOF's grammar: a value, a list, or `{method, value, from, to, include, ...}`. */
function conditionFor(gate: Gate, column: Column, given: Input): Sql | undefined {
  const options = isRecord(given.value) ? given : given.holding({ value: given.value });
  const [value, from, to] = [options.at('value'), options.at('from'), options.at('to')];
  const path = formatPath(column.name);
  const one = (filter: object) => filterConditions(gate, [[path, given.holding(filter)]]);
  const compare = (operator: string, bound: Input) => one({ type: 'compare', operator, value: bound.value });
  const isText = column.type.kind === 'text';
  const named = options.at('method').optionalText();
  const method = named === undefined ? (isText ? 'partial' : 'exact') : methods.includes(named) ? named : 'exact';
  const equal = /^(1|true)$/.test(String(options.at('include').value)) ? '=' : '';

  let conditions: Sql[] = [];
  if (method === 'between' || method === 'range' || method === 'outside') {
    if (isText || (method !== 'range' && (from.blank || to.blank))) return undefined;
    if (method === 'outside') return anyOf([...compare(`<${equal}`, from), ...compare(`>${equal}`, to)]);
    conditions = [...compare(`>${equal}`, from), ...compare(`<${equal}`, to)];
  } else if (method === 'search') {
    const [, negated, operator = '='] = /^(!(?=[<>]))?(.*)$/s.exec(options.at('operator').optionalText() ?? '=') ?? [];
    conditions = compare(operator === '<>' ? '!=' : operator, value).map((each) => (negated ? notSo(each) : each));
  } else if (method === 'interval' || method === 'modulo') {
    if (!isNumeric(column.type) || value.blank || options.at('interval').blank) return undefined;
    const [start, step] = [value, options.at('interval')].map((each) =>
      numberLiteral(String(readValue(gate.dialect.types.decimal, each))),
    );
    const offset = sql`(${gate.column(gate.root, given.holding(column.name)).sql} - ${start ?? null})`;
    conditions =
      method === 'interval'
        ? [sql`abs${offset} <= ${step ?? null}`]
        : [sql`${offset} >= 0`, sql`${offset} % nullif(${step ?? null}, 0) = 0`];
  } else if (Array.isArray(value.value)) conditions = one({ type: 'multi', value: value.value });
  else conditions = compare(method === 'partial' && (isText || isDated(column.type)) ? 'contains' : '=', value);
  return conditions.length > 0 ? allOf(conditions) : undefined;
}

/** State named after a column filters by it. The key is left out, and so is any column that the user may not read. */
export const filters: Behaviour = {
  onBeforeBuildQuery(model) {
    const { $entity: entity, container } = model;
    const conditions = [...entity.columns.values()].flatMap((column): Condition[] => {
      const given = new Input(model.getState(column.name), column.name);
      if (given.blank || entity.key.includes(column) || !container.internals.reader.clearance.mayRead(entity, column))
        return [];
      return [(gate) => conditionFor(gate, column, given)];
    });
    model.$default(emptyQuery({ conditions }));
  },
};
