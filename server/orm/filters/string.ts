import { isOneOf } from './comparisons.ts';
import { fieldOptions, type FilterType } from './filter-type.ts';

export const stringFilter: FilterType = {
  options: fieldOptions,
  valueOptions: ['value'],
  condition({ gate, options, field }) {
    const [subject, value] = [field(), options.at('value')];
    return value.blank ? undefined : isOneOf(gate, subject, [value]);
  },
};
