import { compareOperators } from '../../../shared/description.ts';
import type { TextPlace } from '../../database/dialect.ts';
import { allOf, anyOf, notSo, sql, type Sql } from '../../database/sql.ts';
import type { Input } from '../../common/input.ts';
import { hasNoValue, textSql, type Field } from '../field.ts';
import type { Gate } from '../gate.ts';
import { amongValues } from '../keys.ts';
import { bound, wholeDay } from './bounds.ts';
import { isOneOf, orderedOperand, readSoughtText, zoneOf } from './comparisons.ts';
import { fieldOptions, type FilterType } from './filter-type.ts';

const textPlaces = { contains: 'anywhere', startsWith: 'start', endsWith: 'end' } satisfies Record<string, TextPlace>;

const operatorOf = (options: Input) => options.at('operator').oneOf(compareOperators, '=');

function isEmpty({ dialect }: Gate, field: Field): Sql {
  const missing = hasNoValue(dialect, field);
  const kind = field.shape === 'column' ? field.expression.type.kind : field.shape;
  // By length, because some collations take a space to equal nothing.
  if (kind === 'text') return anyOf([missing, sql`${dialect.byteLength(textSql(dialect, field))} = 0`]);
  return field.shape === 'column' && kind === 'array'
    ? anyOf([missing, amongValues(dialect, [field.expression], [[[]]])])
    : missing;
}

function equals(gate: Gate, field: Field, value: Input, zone: string): Sql {
  if (field.shape !== 'column' || !wholeDay(field.expression, value)) return isOneOf(gate, field, [value]);
  return allOf([bound(gate, field.expression, '>=', value, zone), bound(gate, field.expression, '<=', value, zone)]);
}

export const compareFilter: FilterType = {
  options: [...fieldOptions, 'operator'],
  valueOptions: ['value'],
  isForced: (options) => options.at('value').given || /empty/i.test(operatorOf(options)),
  condition({ gate, options, field }) {
    const [subject, operator, value, zone] = [field(), operatorOf(options), options.at('value'), zoneOf(gate, options)];
    if (operator === 'empty') return isEmpty(gate, subject);
    if (operator === 'notEmpty') return notSo(isEmpty(gate, subject));
    if (value.blank) return undefined;
    if (operator === '=') return equals(gate, subject, value, zone);
    if (operator === '!=') return notSo(equals(gate, subject, value, zone));
    if (operator === 'contains' || operator === 'startsWith' || operator === 'endsWith') {
      return gate.dialect.matches(textSql(gate.dialect, subject), readSoughtText(gate, value), textPlaces[operator]);
    }
    return bound(gate, orderedOperand(gate, subject, options), operator, value, zone);
  },
};
