import type { FieldMeta, ViewMeta } from '../../shared/metadata.ts';
import { defaultState, MOST_GROUPINGS, type BrowseState } from './browseState.ts';
import { conditionsIn } from './conditions.ts';

/** A link cannot make the grid ask for more lists of fields than this. */
const MOST_RELATIONS = 20;

/** `country.continent.name` lies under `country.continent`, and `orders.$sum.total` under `orders`. */
export function parentOf(path: string): string {
  const relation = /^(.*?)\.\$(count|sum|avg|min|max)(\.|$)/s.exec(path)?.[1];
  if (relation) return relation;
  return /^(.*)\.(?:"(?:[^"]|"")*"|[^."]*)$/s.exec(path.replace(/\.\$ref$/, ''))?.[1] ?? '';
}

/** The relations whose fields must be known before this state can be shown. */
export function relationsNamedIn(state: BrowseState, meta: ViewMeta): string[] {
  const { sort, totals, measure, groupBy, columns, chart, filters, where } = state;
  const missing = (names: string[], known: { name: string }[]) =>
    names.filter((name) => !known.some((each) => each.name === name));
  const paths = [
    ...missing(
      [...[...sort, ...totals, ...(measure ? [measure] : [])].map(({ path }) => path), ...columns],
      meta.columns,
    ),
    ...missing([...groupBy, ...(chart === null ? [] : [chart])], meta.groupings),
    ...missing([...filters.keys(), ...conditionsIn(where).map(({ filter }) => filter)], meta.filters),
  ];
  return [...new Set(paths.map(parentOf))].filter(Boolean).slice(0, MOST_RELATIONS);
}

/** The view with further fields to show, filter and group by. What its form says of a field stands. */
export function withFields(meta: ViewMeta, fields: FieldMeta[]): ViewMeta {
  const joined = <Named extends { name: string }>(own: Named[], more: Named[]) => [
    ...own,
    ...more.filter(({ name }) => !own.some((each) => each.name === name)),
  ];
  const columns = joined(
    meta.columns,
    fields.map(({ column }) => ({ ...column, hidden: true })),
  );
  const groupable = new Set(fields.filter((field) => field.groupable).map(({ column }) => column.name));
  return {
    ...meta,
    columns,
    filters: joined(
      meta.filters,
      fields.flatMap(({ filter }) => filter ?? []),
    ),
    groupings: joined(
      meta.groupings,
      columns.filter(({ name }) => groupable.has(name)),
    ),
  };
}

/** Drops what this view does not offer, so that an old or mangled link still opens. */
export function usableState(state: BrowseState, meta: ViewMeta): BrowseState {
  const defaults = defaultState(meta);
  const namesOf = (list: { name: string }[]) => new Set(list.map(({ name }) => name));
  const [known, filters] = [namesOf(meta.columns), namesOf(meta.filters)];
  const groupable = new Set([...namesOf(meta.groupings), ...defaults.groupBy]);
  const sortable = new Set([
    ...namesOf(meta.columns.filter((column) => column.sortable)),
    ...defaults.sort.map(({ path }) => path),
    meta.grid?.orderedBy,
  ]);
  const sort = state.sort.filter(({ path }) => sortable.has(path));
  const chosen = state.columns.filter((name) => known.has(name));
  const columns = chosen.length > 0 ? chosen : defaults.columns;
  const groupBy = state.groupBy
    .filter((path) => groupable.has(path))
    .slice(0, Math.max(MOST_GROUPINGS, defaults.groupBy.length));
  return {
    ...state,
    filters: new Map([...state.filters].filter(([name]) => filters.has(name))),
    trash: state.trash && meta.grid?.trash !== undefined,
    sort: sort.length > 0 ? sort : defaults.sort,
    groupBy,
    totals: state.totals.filter(({ path }) => columns.includes(path) && sortable.has(path)),
    columns,
    chart: state.chart !== null && groupable.has(state.chart) ? state.chart : null,
    measure: state.measure && sortable.has(state.measure.path) ? state.measure : null,
    tree: state.tree && meta.tree !== undefined,
  };
}
