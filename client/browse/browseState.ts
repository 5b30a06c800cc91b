import { aggregateFunctions, type AggregateFunction, type Direction } from '../../shared/description.ts';
import { densities, type Density, type ViewMeta } from '../../shared/metadata.ts';
import { timeUnits, type TimeUnit } from '../../shared/replies.ts';
import { isJsonObject, type Json, type JsonObject } from '../../shared/values.ts';
import { readConditions, type ConditionGroup } from './conditions.ts';

const DEFAULT_PAGE_SIZE = 20;
const MAX_PAGE_SIZE = 1000;
const FILTER_PREFIX = 'f.';
export const MOST_GROUPINGS = 3;
export const WIDTHS = { least: 64, most: 1200 };

export interface SortTerm {
  path: string;
  direction: Direction;
}

export interface Figure {
  path: string;
  name: AggregateFunction;
}

/** All that decides what a grid shows. It lives in the URL, so a saved view is a query string. */
export interface BrowseState {
  search: string;
  /** Each filter's setting by its name, in the order of their chips. */
  filters: Map<string, JsonObject>;
  where: ConditionGroup | null;
  trash: boolean;
  sort: SortTerm[];
  groupBy: string[];
  /** Groups by their values, outermost first. With `foldAll`, the outermost ones named here are those left open. */
  folded: Json[][];
  foldAll: boolean;
  totals: Figure[];
  columns: string[];
  pinned: string[];
  widths: { path: string; pixels: number }[];
  density: Density;
  /** The path that the matches are charted by, in place of the rows. */
  chart: string | null;
  unit: TimeUnit | null;
  measure: Figure | null;
  /** Show rows that form a tree as one, with these nodes open. */
  tree: boolean;
  open: string[];
  page: number;
  pageSize: number;
}

type Plain = Omit<BrowseState, 'filters'>;

/** A part of the state as the values of one parameter. Reading gives nothing where they make no sense. */
interface Codec<Value> {
  parameter: string;
  read(texts: [string, ...string[]]): Value | undefined;
  write(value: Value): string[];
}

function one<Value>(
  parameter: string,
  read: (text: string) => Value | undefined,
  write: (value: NonNullable<Value>) => string = String,
): Codec<Value> {
  return {
    parameter,
    read: ([text]) => read(text),
    write: (value) => (value === null || value === undefined ? [] : [write(value)]),
  };
}

/** An empty list is written as one empty value, which switches a default off. */
function many<Value>(
  parameter: string,
  read: (text: string) => Value | undefined,
  write: (value: Value) => string = String,
): Codec<Value[]> {
  return {
    parameter,
    read: (texts) =>
      [...new Set(texts)]
        .filter(Boolean)
        .map(read)
        .filter((value) => value !== undefined),
    write: (values) => (values.length > 0 ? values.map((value) => write(value)) : ['']),
  };
}

const flag = (parameter: string) =>
  one<boolean>(
    parameter,
    (text) => text === '1',
    (isOn) => (isOn ? '1' : '0'),
  );
const among =
  <Word extends string>(words: readonly Word[]) =>
  (text: string) =>
    words.find((word) => word === text);
const readCount = (text: string) => (/^[1-9]\d{0,8}$/.test(text) ? Number(text) : undefined);

/** `population.sum` as its path and its last word. */
function split(text: string): [path: string, word: string] {
  const [, path = text, word = ''] = /^(.*)\.(\w+)$/s.exec(text) ?? [];
  return [path, word];
}

export function readFigure(text: string): Figure | undefined {
  const [path, word] = split(text);
  const name = among(aggregateFunctions)(word);
  return name && { path, name };
}

export const writeFigure = ({ path, name }: Figure): string => `${path}.${name}`;

function readSortTerm(text: string): SortTerm {
  return { path: text.replace(/\.(asc|desc)$/, ''), direction: text.endsWith('.desc') ? 'DESC' : 'ASC' };
}

function readWidth(text: string) {
  const [path, pixels] = [split(text)[0], readCount(split(text)[1])];
  return pixels === undefined ? undefined : { path, pixels: Math.min(Math.max(pixels, WIDTHS.least), WIDTHS.most) };
}

function parseJson(text: string): Json | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const codecs: { [Key in keyof Plain]: Codec<Plain[Key]> } = {
  search: one<string>('q', String),
  where: one<ConditionGroup | null>('where', (text) => readConditions(parseJson(text)), JSON.stringify),
  trash: flag('trash'),
  sort: many('sort', readSortTerm, ({ path, direction }) => `${path}.${direction.toLowerCase()}`),
  groupBy: many<string>('group', String),
  folded: many('fold', (text) => [parseJson(text)].find(Array.isArray), JSON.stringify),
  foldAll: flag('foldAll'),
  totals: many('total', readFigure, writeFigure),
  columns: many<string>('col', String),
  pinned: many<string>('pin', String),
  widths: many('width', readWidth, ({ path, pixels }) => `${path}.${pixels}`),
  density: one('density', among(densities)),
  chart: one<string | null>('chart', String),
  unit: one<TimeUnit | null>('unit', among(timeUnits)),
  measure: one<Figure | null>('measure', readFigure, writeFigure),
  tree: flag('tree'),
  open: many<string>('open', String),
  page: one('page', readCount),
  pageSize: one('size', (text) => readCount(text) && Math.min(Number(text), MAX_PAGE_SIZE)),
};

const keys = Object.keys(codecs).filter((key): key is keyof Plain => key in codecs);

/** The parameters that say how a grid looks, and those that only say where in it the user is. */
export const layoutParameters = (['columns', 'pinned', 'widths', 'density', 'totals', 'pageSize'] as const).map(
  (key) => codecs[key].parameter,
);
export const placeParameters = [codecs.page.parameter, codecs.open.parameter];

export function termsOf(ordering: Record<string, Direction>[]): SortTerm[] {
  return ordering.flatMap((terms) => Object.entries(terms).map(([path, direction]) => ({ path, direction })));
}

export function defaultState({ query, tree, columns, grid }: ViewMeta): BrowseState {
  return {
    search: '',
    filters: new Map(),
    where: null,
    trash: false,
    sort: termsOf(query.order),
    groupBy: termsOf(query.groupOrder).map(({ path }) => path),
    folded: [],
    foldAll: false,
    totals: columns.flatMap(({ name: path, total }) => (total ? [{ path, name: total }] : [])),
    columns: columns.filter(({ hidden }) => !hidden).map(({ name }) => name),
    pinned: columns.filter(({ pinned }) => pinned).map(({ name }) => name),
    widths: [],
    density: grid?.density ?? 'normal',
    chart: null,
    unit: null,
    measure: null,
    tree: tree?.preferred ?? false,
    open: [],
    page: 1,
    pageSize: query.pagination?.limit || DEFAULT_PAGE_SIZE,
  };
}

/** The state as the URL has it, whether or not the view offers what it names. */
export function parseState(params: URLSearchParams, meta: ViewMeta): BrowseState {
  const state = defaultState(meta);
  function read<Key extends keyof Plain>(target: Plain, key: Key) {
    const [text, ...more] = params.getAll(codecs[key].parameter);
    const value = text === undefined ? undefined : codecs[key].read([text, ...more]);
    if (value !== undefined) target[key] = value;
  }
  for (const key of keys) read(state, key);
  for (const [name, text] of params) {
    const setting = name.startsWith(FILTER_PREFIX) ? parseJson(text) : undefined;
    if (isJsonObject(setting)) state.filters.set(name.slice(FILTER_PREFIX.length), setting);
  }
  return state;
}

/** Writes only what differs from the view's defaults. */
export function writeState(state: BrowseState, meta: ViewMeta): URLSearchParams {
  const defaults = defaultState(meta);
  const written = <Key extends keyof Plain>(source: Plain, key: Key) => codecs[key].write(source[key]);
  // JSON keeps each value whole and typed, whatever commas or digits it holds.
  const params = new URLSearchParams([...state.filters].map(([name, setting]) => filterParameter(name, setting)));
  for (const key of keys) {
    const texts = written(state, key);
    if (JSON.stringify(texts) === JSON.stringify(written(defaults, key))) continue;
    for (const text of texts) params.append(codecs[key].parameter, text);
  }
  return params;
}

export function filterParameter(name: string, setting: JsonObject): [string, string] {
  return [FILTER_PREFIX + name, JSON.stringify(setting)];
}
