import { notSo } from '../../database/sql.ts';
import { isOneOf, readList } from './comparisons.ts';
import { fieldOptions, type FilterType } from './filter-type.ts';

export const multiFilter: FilterType = {
  options: [...fieldOptions, 'logic'],
  valueOptions: ['value'],
  condition({ gate, options, field }) {
    const subject = field();
    const logic = options.at('logic').oneOf(['AND', 'OR', 'NOT'], 'OR');
    const values = readList(gate, options.at('value'), subject);
    if (values.length === 0) return undefined;
    const condition = isOneOf(gate, subject, values);
    return logic === 'NOT' ? notSo(condition) : condition;
  },
};
