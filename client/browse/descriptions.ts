import type { Description, Filter } from '../../shared/description.ts';
import type { FilterMeta, ViewMeta } from '../../shared/metadata.ts';
import type { JsonObject } from '../../shared/values.ts';
import { termsOf, type BrowseState } from './browseState.ts';
import { filterTypes } from './filters/registry.ts';

export function toFilter(filter: FilterMeta, setting: JsonObject | undefined): Filter | undefined {
  return setting && filterTypes.get(filter.type)?.toFilter({ filter, setting });
}

/** Which records match, whatever their order and page. */
export function describeMatches(state: BrowseState, meta: ViewMeta): Description {
  const filters = meta.filters.flatMap((filter) => {
    const active = toFilter(filter, state.filters.get(filter.name));
    return active ? [[filter.name, active] as const] : [];
  });
  const value = state.search.trim();
  const searching = value !== '' && Object.keys(meta.searchOn).length > 0;
  return {
    ...(filters.length > 0 && { filter: Object.fromEntries(filters) }),
    ...(searching && { search: { box: { on: meta.searchOn, value } } }),
  };
}

/** A match may lie anywhere in a tree, so searching, filtering and grouping show a flat list. */
export function canShowTree(state: BrowseState, meta: ViewMeta): boolean {
  return (
    meta.tree !== undefined && state.groupBy.length === 0 && Object.keys(describeMatches(state, meta)).length === 0
  );
}

function describePage(state: BrowseState, meta: ViewMeta): Description {
  // Sorting by a grouped column turns the groups around.
  const directions = [...state.sort, ...termsOf(meta.query.groupOrder)];
  const directionOf = (path: string) => directions.find((term) => term.path === path)?.direction ?? 'ASC';
  return {
    ...describeMatches(state, meta),
    groupOrder: state.groupBy.map((path) => ({ [path]: directionOf(path) })),
    order: state.sort.map(({ path, direction }) => ({ [path]: direction })),
    pagination: { start: (state.page - 1) * state.pageSize, limit: state.pageSize },
  };
}

/** The page's rows with nothing counted, so that they never wait for a slow total. */
export function describeRows(state: BrowseState, meta: ViewMeta): Description {
  const page = describePage(state, meta);
  return {
    ...page,
    select: [...new Set([...meta.query.select, ...state.groupBy])],
    relation: meta.query.relation,
    ...(state.tree && canShowTree(state, meta) && { tree: { roots: true } }),
    pagination: { ...page.pagination, total: false },
  };
}

export function describeChildren(state: BrowseState, meta: ViewMeta, id: string, page: number): Description {
  return { ...describeRows({ ...state, page }, meta), tree: { childrenOf: id } };
}

/** Every match, in the grid's order and with its columns. */
export function describeExport(state: BrowseState, meta: ViewMeta): Description {
  // With its id, a row that is imported again finds its record.
  const paths = ['$id', ...meta.query.select, ...state.groupBy].filter((path) => path !== '$label');
  // A cell names only the first few related records; a file gets them all.
  const lists = Object.entries(meta.query.relation).map(([name, list]) => [name, { ...list, pagination: undefined }]);
  return {
    ...describeRows({ ...state, tree: false }, meta),
    select: [...new Set(paths)],
    relation: Object.fromEntries(lists),
    pagination: undefined,
  };
}

/** The total, which all pages share, or with it the figures of this page's groups. */
export function describeFigures(state: BrowseState, meta: ViewMeta): Description {
  if (state.groupBy.length > 0) return { ...describePage(state, meta), select: ['$id'] };
  return { ...describeMatches(state, meta), pagination: { limit: 0 } };
}
