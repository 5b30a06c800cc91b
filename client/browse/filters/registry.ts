import { createRegistry } from '../../registries/registry.ts';
import { multiFilter, pivotFilter } from './choiceFilters.tsx';
import { modifierFilter } from './modifierFilter.tsx';
import { periodFilter } from './periodFilter.tsx';
import { rangeFilter } from './rangeFilter.tsx';
import { stringFilter } from './stringFilter.tsx';
import type { FilterType } from './types.ts';

/** By a filter's `type`. A filter of any other type is not offered. */
export const filterTypes = createRegistry<FilterType>({
  string: stringFilter,
  range: rangeFilter,
  period: periodFilter,
  multi: multiFilter,
  pivot: pivotFilter,
  modifier: modifierFilter,
});
