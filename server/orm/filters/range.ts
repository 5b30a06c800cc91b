import { allOf } from '../../database/sql.ts';
import { bound } from './bounds.ts';
import { orderedOperand, zoneOf } from './comparisons.ts';
import { fieldOptions, type FilterType } from './filter-type.ts';

export const rangeFilter: FilterType = {
  options: fieldOptions,
  valueOptions: ['from', 'to'],
  condition({ gate, options, field }) {
    const expression = orderedOperand(gate, field(), options);
    const [from, to, zone] = [options.at('from'), options.at('to'), zoneOf(gate, options)];
    const bounds = [
      ...(from.blank ? [] : [bound(gate, expression, '>=', from, zone)]),
      ...(to.blank ? [] : [bound(gate, expression, '<=', to, zone)]),
    ];
    return bounds.length === 0 ? undefined : allOf(bounds);
  },
};
