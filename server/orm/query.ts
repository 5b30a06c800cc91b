import type { AggregateFunction, Direction, Pagination } from '../../shared/description.ts';
import { Input } from '../common/input.ts';
import type { Limits } from '../common/limits.ts';
import { uniqueBy } from '../common/lists.ts';
import type { Sql } from '../database/sql.ts';
import type { Gate } from './gate.ts';
import { splitOutsideQuotes } from './paths.ts';
import type { Snapshot } from './reader.ts';

/** A path, with the place that named it. */
export interface Mention {
  path: string;
  input: Input;
}

/** A condition that server code wrote; nothing from a request can become one. */
export type Condition = (gate: Gate) => Sql | undefined;

/** A description whose shape has been checked, in a form that merges. */
export interface Query {
  /** The directives that were written, even if empty: those replace a default. */
  written: ReadonlySet<string>;
  context?: string;
  id?: Input;
  select: (Mention & { alias: string })[];
  filters: ReadonlyMap<string, Input>;
  searches: ReadonlyMap<string, Input>;
  access: ReadonlyMap<string, Input>;
  relations: ReadonlyMap<string, { input: Input; query: Query }>;
  groupOrder: (Mention & { direction: Direction })[];
  order: (Mention & { direction: Direction })[];
  aggregates: (Mention & { name: AggregateFunction })[];
  subtotals?: boolean;
  fold?: Input;
  pagination: Pagination;
  tree?: Input;
  version?: Input;
  /** Values that stand in for the row's own, as an earlier version or a draft has them. */
  overlay?: Snapshot;
  conditions: Condition[];
  /** Conditions that the server declared, which the rest can only narrow. */
  enforced: Query[];
}

const directives = [
  'select',
  'context',
  'id',
  'filter',
  'search',
  'relation',
  'access',
  'groupOrder',
  'order',
  'aggregate',
  'subtotals',
  'fold',
  'pagination',
  'tree',
  'version',
];

const noNames: ReadonlySet<string> = new Set();
const nothingNamed: ReadonlyMap<string, never> = new Map<string, never>();

export function emptyQuery(parts: Partial<Query> = {}): Query {
  return {
    written: noNames,
    select: [],
    filters: nothingNamed,
    searches: nothingNamed,
    access: nothingNamed,
    relations: nothingNamed,
    groupOrder: [],
    order: [],
    aggregates: [],
    pagination: {},
    conditions: [],
    enforced: [],
    ...parts,
  };
}

function readSelect(select: Input): Query['select'] {
  return select.list().flatMap((input) => {
    if (typeof input.value !== 'string') {
      return input.entries().map(([path, alias]) => ({ path, alias: alias.optionalText() ?? path, input }));
    }
    const paths = splitOutsideQuotes(input.value, ',').map((path) => path.trim());
    return paths.filter(Boolean).map((path) => ({ path, alias: path, input }));
  });
}

function readOrdering(ordering: Input): Query['order'] {
  return ordering
    .list()
    .flatMap((terms) => terms.entries())
    .map(([path, input]) => ({ path, input, direction: input.oneOf(['ASC', 'DESC'], 'ASC') }));
}

function readAggregates(aggregate: Input): Query['aggregates'] {
  return aggregate
    .entries()
    .flatMap(([path, input]) =>
      input.list().map((each) => ({ path, input, name: each.oneOf(['sum', 'avg', 'min', 'max', 'count']) })),
    );
}

function readPagination(input: Input, { pageRows }: Limits): Pagination {
  const pagination: Pagination = {};
  for (const [key, option] of input.allowing(['limit', 'start', 'after', 'before', 'last', 'total']).entries()) {
    if (option.blank) continue;
    if (key === 'limit' || key === 'start') pagination[key] = option.wholeNumber();
    if (key === 'after' || key === 'before') pagination[key] = option.text();
    if (key === 'last' || key === 'total') pagination[key] = option.boolean();
  }
  if ((pagination.limit ?? 0) > pageRows) {
    throw input.at('limit').problem(`A page holds at most ${pageRows} rows (pageRows).`, 'limit');
  }
  const { start, after, before, last } = pagination;
  if ([start, after, before, last].filter(Boolean).length > 1) {
    throw input.problem('Give only one of start, after, before and last.');
  }
  return pagination;
}

/** Checks a description's shape. Its names are checked later, by the gate. */
export function readQuery(description: Input, limits: Limits, depth = 0): Query {
  if (depth > limits.relationDepth) {
    throw description.problem(`Relations nest at most ${limits.relationDepth} deep (relationDepth).`, 'limit');
  }
  const part = (name: string) => description.at(name);
  const optional = (name: string) => (part(name).given ? part(name) : undefined);
  description.allowing(directives);
  const relations = part('relation').entries();
  return emptyQuery({
    written: new Set(description.entries().map(([name]) => name)),
    context: part('context').optionalText(),
    id: optional('id'),
    select: readSelect(part('select')),
    filters: new Map(part('filter').entries()),
    searches: new Map(part('search').entries()),
    access: new Map(part('access').entries()),
    relations: new Map(relations.map(([name, input]) => [name, { input, query: readQuery(input, limits, depth + 1) }])),
    groupOrder: readOrdering(part('groupOrder')),
    order: readOrdering(part('order')),
    aggregates: readAggregates(part('aggregate')),
    subtotals: optional('subtotals')?.boolean(),
    fold: optional('fold'),
    pagination: readPagination(part('pagination'), limits),
    tree: optional('tree'),
    version: optional('version'),
  });
}

function mergeNamed<T>(
  first: ReadonlyMap<string, T>,
  second: ReadonlyMap<string, T>,
  merge: (earlier: T, later: T) => T,
) {
  if (first.size === 0 || second.size === 0) return first.size === 0 ? second : first;
  const merged = new Map(first);
  for (const [name, later] of second) {
    const earlier = merged.get(name);
    merged.set(name, earlier === undefined ? later : merge(earlier, later));
  }
  return merged;
}

export function mergeOptions(earlier: Input, later: Input): Input {
  const [earlierType, laterType] = [earlier.at('type').value, later.at('type').value];
  // Another type of filter has other options; only the field carries over.
  const isRetyped = earlierType !== undefined && laterType !== undefined && earlierType !== laterType;
  const kept: Record<string, unknown> = isRetyped ? { namespace: earlier.at('namespace').value } : earlier.record();
  const options = { ...kept, ...Object.fromEntries(later.entries().map(([key, { value }]) => [key, value])) };
  for (const key of ['on', 'filter']) {
    if (kept[key] && later.at(key).given) options[key] = { ...earlier.at(key).record(), ...later.at(key).record() };
  }
  return later.holding(options);
}

/** A repeated term keeps its first place and takes its last meaning. */
function mergeTerms<T>(earlier: T[], later: T[], keyOf: (term: T) => string): T[] {
  if (earlier.length + later.length < 2) return later.length === 0 ? earlier : later;
  const byKey = new Map<string, T>();
  for (const term of earlier.concat(later)) byKey.set(keyOf(term), term);
  return [...byKey.values()];
}

function mergePagination(earlier: Pagination, later: Pagination): Pagination {
  const movesPage = [later.start, later.after, later.before, later.last].some((option) => option !== undefined);
  return { ...(movesPage ? { limit: earlier.limit, total: earlier.total } : earlier), ...later };
}

/** What two successive calls mean together. */
export function mergeQueries(earlier: Query, later: Query): Query {
  return {
    written: later.written.size === 0 ? earlier.written : new Set([...earlier.written, ...later.written]),
    context: later.context ?? earlier.context,
    id: later.id ?? earlier.id,
    select: mergeTerms(earlier.select, later.select, ({ alias }) => alias),
    filters: mergeNamed(earlier.filters, later.filters, mergeOptions),
    searches: mergeNamed(earlier.searches, later.searches, mergeOptions),
    access: mergeNamed(earlier.access, later.access, mergeOptions),
    relations: mergeNamed(earlier.relations, later.relations, (one, other) => ({
      input: other.input,
      query: mergeQueries(one.query, other.query),
    })),
    groupOrder: mergeTerms(earlier.groupOrder, later.groupOrder, ({ path }) => path),
    order: mergeTerms(earlier.order, later.order, ({ path }) => path),
    aggregates: uniqueBy([...earlier.aggregates, ...later.aggregates], ({ name, path }) => `${name} ${path}`),
    subtotals: later.subtotals ?? earlier.subtotals,
    fold: later.fold ?? earlier.fold,
    pagination: mergePagination(earlier.pagination, later.pagination),
    tree: later.tree ?? earlier.tree,
    version: later.version ?? earlier.version,
    conditions: [...earlier.conditions, ...later.conditions],
    enforced: [...earlier.enforced, ...later.enforced],
  };
}

export const mention = (path: string, place = ''): Mention => ({ path, input: new Input(path, place) });
