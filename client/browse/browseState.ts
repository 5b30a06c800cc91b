import type { Direction } from '../../shared/description.ts';
import type { ViewMeta } from '../../shared/metadata.ts';
import { isJsonObject, type Json, type JsonObject } from '../../shared/values.ts';

const DEFAULT_PAGE_SIZE = 20;
const MAX_PAGE_SIZE = 1000;
const FILTER_PREFIX = 'f.';

export interface SortTerm {
  path: string;
  direction: Direction;
}

/** All that decides what a grid shows. It lives in the URL, and nowhere else. */
export interface BrowseState {
  search: string;
  /** Each filter's setting by its name, in the order of their chips. */
  filters: Map<string, JsonObject>;
  sort: SortTerm[];
  groupBy: string[];
  /** Show rows that form a tree as one, with these nodes open. */
  tree: boolean;
  open: string[];
  page: number;
  pageSize: number;
}

export function termsOf(ordering: Record<string, Direction>[]): SortTerm[] {
  return ordering.flatMap((terms) => Object.entries(terms).map(([path, direction]) => ({ path, direction })));
}

export function defaultState({ query, tree }: ViewMeta): BrowseState {
  return {
    search: '',
    filters: new Map(),
    sort: termsOf(query.order),
    groupBy: termsOf(query.groupOrder).map(({ path }) => path),
    tree: tree?.preferred ?? false,
    open: [],
    page: 1,
    pageSize: query.pagination?.limit || DEFAULT_PAGE_SIZE,
  };
}

/** Drops what this view does not offer, so that an old or mangled link still opens. */
export function readState(params: URLSearchParams, meta: ViewMeta): BrowseState {
  const defaults = defaultState(meta);
  const sortable = new Set(meta.columns.filter((column) => column.sortable).map(({ name }) => name));
  const groupable = new Set([...meta.groupings.map(({ name }) => name), ...defaults.groupBy]);
  for (const { path } of defaults.sort) sortable.add(path);
  const sort = params
    .getAll('sort')
    .map(readSortTerm)
    .filter(({ path }) => sortable.has(path));
  return {
    search: params.get('q') ?? '',
    filters: readFilters(params, meta),
    sort: sort.length > 0 ? sort : defaults.sort,
    groupBy: params.has('group') ? params.getAll('group').filter((path) => groupable.has(path)) : defaults.groupBy,
    tree: meta.tree && params.has('tree') ? params.get('tree') === '1' : defaults.tree,
    open: [...new Set(params.getAll('open'))],
    page: readCount(params.get('page')) ?? 1,
    pageSize: Math.min(readCount(params.get('size')) ?? defaults.pageSize, MAX_PAGE_SIZE),
  };
}

/** Writes only what differs from the view's defaults. */
export function writeState(state: BrowseState, meta: ViewMeta): URLSearchParams {
  const defaults = defaultState(meta);
  const differs = (key: keyof BrowseState) => JSON.stringify(state[key]) !== JSON.stringify(defaults[key]);
  const params = new URLSearchParams();
  if (differs('search')) params.set('q', state.search);
  // JSON keeps each value whole and typed, whatever commas or digits it holds.
  for (const [name, setting] of state.filters) params.set(FILTER_PREFIX + name, JSON.stringify(setting));
  if (differs('sort'))
    for (const term of state.sort) params.append('sort', `${term.path}.${term.direction.toLowerCase()}`);
  // An empty `group` switches a default grouping off.
  if (differs('groupBy'))
    for (const path of state.groupBy.length > 0 ? state.groupBy : ['']) params.append('group', path);
  if (differs('tree')) params.set('tree', state.tree ? '1' : '0');
  for (const id of state.open) params.append('open', id);
  if (differs('page')) params.set('page', String(state.page));
  if (differs('pageSize')) params.set('size', String(state.pageSize));
  return params;
}

function readSortTerm(text: string): SortTerm {
  return { path: text.replace(/\.(asc|desc)$/, ''), direction: text.endsWith('.desc') ? 'DESC' : 'ASC' };
}

function readCount(text: string | null): number | undefined {
  return text !== null && /^[1-9]\d{0,8}$/.test(text) ? Number(text) : undefined;
}

function readFilters(params: URLSearchParams, meta: ViewMeta): BrowseState['filters'] {
  const filters: BrowseState['filters'] = new Map();
  for (const [key, text] of params) {
    const filter = meta.filters.find(({ name }) => FILTER_PREFIX + name === key);
    const setting = filter && parseJson(text);
    if (filter && isJsonObject(setting)) filters.set(filter.name, setting);
  }
  return filters;
}

function parseJson(text: string): Json | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
