import { allOf, anyOf, notSo } from '../../database/sql.ts';
import type { FilterType } from './filter-type.ts';

export const groupFilter: FilterType = {
  options: ['logic', 'filter'],
  valueOptions: [],
  isForced: () => true,
  condition({ options, nested }) {
    const logic = options.at('logic').oneOf(['AND', 'OR', 'NOT'], 'AND');
    const conditions = nested(options.at('filter'));
    if (conditions.length === 0) return undefined;
    if (logic === 'AND') return allOf(conditions);
    return logic === 'OR' ? anyOf(conditions) : notSo(anyOf(conditions));
  },
};
