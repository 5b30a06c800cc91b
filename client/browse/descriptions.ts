import { queryFor } from '../../shared/cell-query.ts';
import type { Description, Filter } from '../../shared/description.ts';
import type { ColumnMeta, FilterMeta, ViewMeta } from '../../shared/metadata.ts';
import type { Json, JsonObject } from '../../shared/values.ts';
import { termsOf, type BrowseState } from './browseState.ts';
import { conditionsIn, isGroup, type ConditionGroup } from './conditions.ts';
import { filterTypes } from './filters/registry.ts';

export function toFilter(filter: FilterMeta | undefined, setting: JsonObject | undefined): Filter | undefined {
  return filter && setting && filterTypes.get(filter.type)?.toFilter({ filter, setting });
}

const filterNamed = ({ filters }: ViewMeta, name: string) => filters.find((filter) => filter.name === name);

function groupOf(logic: ConditionGroup['logic'], members: (Filter | undefined)[]): Filter | undefined {
  const set = members.filter((member) => member !== undefined);
  return set.length > 0 ? { type: 'group', logic, filter: Object.fromEntries(set.entries()) } : undefined;
}

function describeConditions({ logic, of }: ConditionGroup, meta: ViewMeta): Filter | undefined {
  return groupOf(
    logic,
    of.map((member) =>
      isGroup(member) ? describeConditions(member, meta) : toFilter(filterNamed(meta, member.filter), member.setting),
    ),
  );
}

/** What the user has searched for and filtered by. */
export function describeNarrowing(state: BrowseState, meta: ViewMeta): Description {
  const filters = [
    ...[...state.filters].map(([name, setting]) => [name, toFilter(filterNamed(meta, name), setting)] as const),
    ['$where', state.where && describeConditions(state.where, meta)] as const,
  ].flatMap(([name, filter]) => (filter ? [[name, filter] as const] : []));
  const value = state.search.trim();
  const searching = value !== '' && Object.keys(meta.searchOn).length > 0;
  return {
    ...(filters.length > 0 && { filter: Object.fromEntries(filters) }),
    ...(searching && { search: { box: { on: meta.searchOn, value } } }),
  };
}

/** A match may lie anywhere in a tree, so searching, filtering and grouping show a flat list. */
export function canShowTree(state: BrowseState, meta: ViewMeta): boolean {
  const isWhole = !state.trash && Object.keys(describeNarrowing(state, meta)).length === 0;
  return meta.tree !== undefined && state.groupBy.length === 0 && isWhole;
}

const showsTree = (state: BrowseState, meta: ViewMeta) =>
  state.tree && state.chart === null && canShowTree(state, meta);

/** The trash stays out of a list, unless a filter asks about the state. A tree keeps it, for the sake of what lies under it. */
function describeTrash(state: BrowseState, meta: ViewMeta): Filter | undefined {
  const trash = meta.grid?.trash;
  const names = [...state.filters.keys(), ...conditionsIn(state.where).map(({ filter }) => filter)];
  const asksAboutState = names.some((name) => filterNamed(meta, name)?.path === trash?.path);
  if (!trash || (!state.trash && (asksAboutState || showsTree(state, meta)))) return undefined;
  if (trash.live) return { type: 'multi', namespace: trash.path, value: trash.live, logic: state.trash ? 'NOT' : 'OR' };
  return { type: 'multi', namespace: trash.path, value: [trash.value], logic: state.trash ? 'OR' : 'NOT' };
}

/** Which records match, whatever their order and page. */
export function describeMatches(state: BrowseState, meta: ViewMeta): Description {
  const [narrowing, $trash] = [describeNarrowing(state, meta), describeTrash(state, meta)];
  return $trash ? { ...narrowing, filter: { ...narrowing.filter, $trash } } : narrowing;
}

/** The matches in their order. */
export function describeList(state: BrowseState, meta: ViewMeta): Description {
  // Sorting by a grouped column turns the groups around.
  const directions = [...state.sort, ...termsOf(meta.query.groupOrder)];
  const directionOf = (path: string) => directions.find((term) => term.path === path)?.direction ?? 'ASC';
  return {
    ...describeMatches(state, meta),
    groupOrder: state.groupBy.map((path) => ({ [path]: directionOf(path) })),
    order: state.sort.map(({ path, direction }) => ({ [path]: direction })),
  };
}

function describeFolds({ groupBy, folded, foldAll }: BrowseState): Description['fold'] {
  const isGroupOf = (values: Json[]) =>
    groupOf(
      'AND',
      values.map((value, level) => ({ type: 'multi', namespace: groupBy[level], value: [value] })),
    );
  const folds = groupBy.flatMap((path, level): [string, Filter][] => {
    const named = folded.filter(({ length }) => length === level + 1).map(isGroupOf);
    const filter = level === 0 && foldAll ? (groupOf('NOT', named) ?? { type: 'group' }) : groupOf('OR', named);
    return filter ? [[path, filter]] : [];
  });
  return folds.length > 0 ? Object.fromEntries(folds) : undefined;
}

function describePage(state: BrowseState, meta: ViewMeta): Description {
  return {
    ...describeList(state, meta),
    fold: describeFolds(state),
    pagination: { start: (state.page - 1) * state.pageSize, limit: state.pageSize },
  };
}

/** Pinned columns come first. */
export function shownColumns({ columns, pinned }: BrowseState, meta: ViewMeta): ColumnMeta[] {
  return columns
    .toSorted((one, other) => Number(pinned.includes(other)) - Number(pinned.includes(one)))
    .flatMap((name) => meta.columns.find((column) => column.name === name) ?? []);
}

/** The page's rows with nothing counted, so that they never wait for a slow total. */
export function describeRows(state: BrowseState, meta: ViewMeta): Description {
  const page = describePage(state, meta);
  // In the form's order, so that moving a column asks for nothing new.
  const { select, relation } = queryFor(meta.columns.filter(({ name }) => state.columns.includes(name)));
  return {
    ...page,
    select: [...new Set([...select, ...state.groupBy])],
    relation,
    ...(showsTree(state, meta) && { tree: { roots: true } }),
    pagination: { ...page.pagination, total: false },
  };
}

export function describeChildren(state: BrowseState, meta: ViewMeta, id: string, page: number): Description {
  return { ...describeRows({ ...state, page }, meta), tree: { childrenOf: id } };
}

/** Every match, in the grid's order and with its columns. */
export function describeExport(state: BrowseState, meta: ViewMeta): Description {
  const { select, relation } = queryFor(shownColumns(state, meta));
  // With its id, a row that is imported again finds its record.
  const paths = ['$id', ...select, ...state.groupBy].filter((path) => path !== '$label');
  // A cell names only the first few related records; a file gets them all.
  const lists = Object.entries(relation).map(([name, list]) => [name, { ...list, pagination: undefined }]);
  return { ...describeList(state, meta), select: [...new Set(paths)], relation: Object.fromEntries(lists) };
}

/** The totals, which all pages share, or with them the figures of this page's groups. */
export function describeFigures(state: BrowseState, meta: ViewMeta): Description {
  const aggregate = Object.fromEntries(state.totals.map(({ path, name }) => [path, name]));
  if (state.groupBy.length > 0 && state.chart === null)
    return { ...describePage(state, meta), aggregate, subtotals: true, select: ['$id'] };
  return { ...describeMatches(state, meta), aggregate, pagination: { limit: 0 } };
}
