import type { Json, Scalar } from './values.ts';

/** What to read from a model. One shape serves the library, HTTP, the CLI and XML. */
export interface Description {
  select?: Selection;
  /** Names a state profile and runs its context method or `<orm context>`. */
  context?: string;
  /** A key, `"pk"` for the state's id, or `{path: value}`. */
  id?: string | number | Json[] | Record<string, Json>;
  filter?: Record<string, Filter>;
  search?: Record<string, Search>;
  relation?: Record<string, Description>;
  /** Keyed by `a` for the model itself, or by the path of a to-one relation. */
  access?: Record<string, AccessColumns>;
  groupOrder?: Ordering;
  order?: Ordering;
  aggregate?: Record<string, AggregateFunction | AggregateFunction[]>;
  /** Adds the outer groups of a `groupOrder` to `groups`, each before the first group inside it. */
  subtotals?: boolean;
  /** By grouped path: the groups whose rows match this filter take one row of the pages each. Figures are unchanged. */
  fold?: Record<string, Filter>;
  pagination?: Pagination;
  /** Picks nodes of a tree, and adds `$level` and `$children` to each. */
  tree?: TreeOptions;
  version?: VersionOptions;
}

export interface TreeOptions {
  childrenOf?: string | number;
  descendantsOf?: string | number;
  ancestorsOf?: string | number;
  roots?: boolean;
  /** How many levels below `descendantsOf`, or else below the roots. */
  depth?: number;
}

export interface VersionOptions {
  /** An item as it was at this instant, or in its version of this number. */
  at?: string;
  number?: number;
  /** Translated values, where there are any. */
  language?: string;
  /** An item with the draft of this user laid over it. */
  user?: number | 'me';
}

/** Paths as a comma string, a list, or `{path: alias}`. `"{first} {last}"` with an alias joins text. */
export type Selection = string | Record<string, string> | (string | Record<string, string>)[];

export type Direction = 'ASC' | 'DESC';

/** Paths in priority. The list form keeps the order of names that look like numbers. */
export type Ordering = OrderingTerms | OrderingTerms[];
export type OrderingTerms = Record<string, Direction | Lowercase<Direction>>;

export const aggregateFunctions = ['sum', 'avg', 'min', 'max', 'count'] as const;
export type AggregateFunction = (typeof aggregateFunctions)[number];

export interface Pagination {
  limit?: number;
  start?: number;
  after?: string;
  before?: string;
  last?: boolean;
  /** `false` skips the total and the group figures. */
  total?: boolean;
}

export interface Search {
  on?: Record<string, 'like' | 'exact'>;
  value?: string | number | null;
  logic?: 'AND' | 'OR';
  ignoredLength?: number;
}

export interface AccessColumns {
  access?: string;
  publish?: string;
  author?: string;
}

interface FieldFilter {
  /** The path to filter on; the filter's own name by default. */
  namespace?: string;
  /** Accepted and ignored: the column's own type decides how values are read. */
  format?: string;
  /** The IANA zone whose days are meant; the user's by default. */
  timezone?: string;
}

export interface StringFilter extends FieldFilter {
  type?: 'string';
  value?: Json;
}

export interface RangeFilter extends FieldFilter {
  type: 'range';
  from?: Scalar | null;
  to?: Scalar | null;
}

export interface PeriodFilter extends FieldFilter {
  type: 'period';
  /** A preset, a span from now such as `-3hour`, or a date. */
  value?: string | null;
  /** A span from the start of `value`. */
  range?: string | null;
}

export interface MultiFilter extends FieldFilter {
  type: 'multi';
  value?: Json[] | Scalar | null;
  /** `AND` and `OR` both mean "one of". */
  logic?: 'AND' | 'OR' | 'NOT';
}

export interface PivotFilter extends FieldFilter {
  type: 'pivot';
  /** The to-many relation; the filter's own name by default. */
  relation?: string;
  value?: Json[] | Scalar | null;
  logic?: 'AND' | 'OR' | 'NOT';
}

export const compareOperators = [
  '=',
  '!=',
  '<',
  '<=',
  '>',
  '>=',
  'contains',
  'startsWith',
  'endsWith',
  'empty',
  'notEmpty',
] as const;

export interface CompareFilter extends FieldFilter {
  type: 'compare';
  operator?: (typeof compareOperators)[number];
  value?: Json;
}

export interface GroupFilter {
  type: 'group';
  logic?: 'AND' | 'OR' | 'NOT';
  filter?: Record<string, Filter>;
}

export interface ModifierFilter {
  type: 'modifier';
  /** The Objection modifier; the filter's own name by default. */
  namespace?: string;
  /** `false` gives the rows that it leaves out. */
  value?: boolean | null;
}

/** Extend this interface to give your own filter type its place in descriptions. */
export interface FilterTypes {
  string: StringFilter;
  range: RangeFilter;
  period: PeriodFilter;
  multi: MultiFilter;
  pivot: PivotFilter;
  compare: CompareFilter;
  group: GroupFilter;
  modifier: ModifierFilter;
}

export type Filter = FilterTypes[keyof FilterTypes];
