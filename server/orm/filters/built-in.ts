import { compareFilter } from './compare.ts';
import type { FilterType } from './filter-type.ts';
import { groupFilter } from './group.ts';
import { modifierFilter } from './modifier.ts';
import { multiFilter } from './multi.ts';
import { periodFilter } from './period.ts';
import { pivotFilter } from './pivot.ts';
import { rangeFilter } from './range.ts';
import { stringFilter } from './string.ts';

/** Each key is a `type` that a description may name. */
export const builtInFilterTypes: Record<string, FilterType> = {
  string: stringFilter,
  range: rangeFilter,
  period: periodFilter,
  multi: multiFilter,
  pivot: pivotFilter,
  compare: compareFilter,
  group: groupFilter,
  modifier: modifierFilter,
};
