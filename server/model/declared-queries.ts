import { isRecord } from '../../shared/values.ts';
import type { Input } from '../common/input.ts';
import { typeOfFilter } from '../orm/directives/filter.ts';
import { isForced } from '../orm/filters/filter-type.ts';
import type { Gate } from '../orm/gate.ts';
import { emptyQuery, mergeQueries, type Mention, type Query } from '../orm/query.ts';
import type { Reader } from '../orm/reader.ts';

export interface StateAccess {
  getState(key: string): unknown;
  setState(key: string, value: unknown): unknown;
}

const pick = <T>(map: ReadonlyMap<string, T>, keep: (value: T, name: string) => boolean) =>
  new Map([...map].filter(([name, value]) => keep(value, name)));

const carriesValue = ({ filterTypes }: Reader, options: Input) => isForced(typeOfFilter(filterTypes, options), options);

/** The part of a declared query that holds whatever a request says; nothing if there is none. */
export function enforcedPart(reader: Reader, declared: Query): Query[] {
  const { access, conditions } = declared;
  const filters = pick(declared.filters, (options) => carriesValue(reader, options));
  const searches = pick(declared.searches, (search) => search.at('value').given);
  const size = filters.size + searches.size + access.size + conditions.length;
  return size === 0 ? [] : [emptyQuery({ filters, searches, access, conditions })];
}

/** The rest: defaults, and filters that wait for a value. What this reader may not see is left out. */
export function offeredPart(gate: Gate, declared: Query): Query {
  const passes = (mention: Mention) => mention.path === '*' || gate.permits(() => gate.field(mention));
  const isAlias = ({ path }: Mention) => declared.select.some(({ alias }) => alias === path && alias !== '*');
  const select = declared.select.filter(passes);
  const isKnown = (mention: Mention) =>
    isAlias(mention) ? select.some(({ alias }) => alias === mention.path) : passes(mention);
  const searches = [...pick(declared.searches, (search) => !search.at('value').given)].map(([name, search]) => {
    const on = search
      .at('on')
      .entries()
      .filter(([path, input]) => isKnown({ path, input }));
    const visible = Object.fromEntries(on.map(([path, { value }]) => [path, value]));
    return [name, search.at('on').given ? search.holding({ ...search.record(), on: visible }) : search] as const;
  });
  const isUsable = (options: Input, name: string) =>
    gate.permits(() => gate.conditionsOf(emptyQuery({ filters: new Map([[name, options]]) })));
  return {
    ...declared,
    select,
    filters: pick(declared.filters, (options, name) => !carriesValue(gate.reader, options) && isUsable(options, name)),
    searches: new Map(searches),
    relations: pick(declared.relations, ({ input }, path) => gate.permits(() => gate.relation({ path, input }))),
    groupOrder: declared.groupOrder.filter(isKnown),
    order: declared.order.filter(isKnown),
    aggregates: declared.aggregates.filter(isKnown),
    access: new Map(),
    conditions: [],
  };
}

/** A request's order replaces the declared one. Its `select` adds to a context that it names, and replaces a mere default. */
export function layOver(offered: Query, request: Query, addsToSelect: boolean): Query {
  const unless = <T>(directive: string, terms: T[]) => (request.written.has(directive) ? [] : terms);
  const select = addsToSelect ? offered.select : unless('select', offered.select);
  const defaults = {
    select,
    order: unless('order', offered.order),
    groupOrder: unless('groupOrder', offered.groupOrder),
  };
  return mergeQueries({ ...offered, ...defaults }, request);
}

function filterWithState(reader: Reader, state: StateAccess, name: string, options: Input): Input {
  const type = typeOfFilter(reader.filterTypes, options);
  if (type.options.includes('filter') && options.place.length < 1000) {
    const nested = options
      .at('filter')
      .entries()
      .map(([key, each]) => [key, filterWithState(reader, state, key, each).value]);
    return options.holding({ ...options.record(), filter: Object.fromEntries(nested) });
  }
  const value = isForced(type, options) ? undefined : state.getState(`filter.${name}`);
  if (value === undefined) return options;
  const holdsOptions = isRecord(value) && type.valueOptions.some((key) => key in value);
  return options.holding({ ...options.record(), ...(holdsOptions ? value : { value }) });
}

/** Fills in what the description leaves to the state: `filter.<name>`, `search.<name>` and `id`. */
export function withState(reader: Reader, state: StateAccess, query: Query): Query {
  const own = (value: unknown) => (value === 'pk' ? (state.getState('id') ?? null) : value);
  const idValue = query.id?.value;
  const id = isRecord(idValue)
    ? Object.fromEntries(Object.entries(idValue).map(([path, value]) => [path, own(value)]))
    : own(idValue);
  const searchWithState = (name: string, search: Input) =>
    search.at('value').given ? search : search.holding({ ...search.record(), value: state.getState(`search.${name}`) });
  return {
    ...query,
    id: query.id?.holding(id),
    filters: new Map(
      [...query.filters].map(([name, options]) => [name, filterWithState(reader, state, name, options)]),
    ),
    searches: new Map([...query.searches].map(([name, search]) => [name, searchWithState(name, search)])),
  };
}

/** Puts the values that a request gave into the state, for the next request that leaves them out. */
export function keepValues(reader: Reader, state: StateAccess, request: Query, complete: Query): void {
  for (const [name, options] of request.filters) {
    const { valueOptions } = typeOfFilter(reader.filterTypes, complete.filters.get(name) ?? options);
    if (!valueOptions.some((key) => options.at(key).given)) continue;
    const kept = options.entries().filter(([key]) => [...valueOptions, 'logic', 'range', 'operator'].includes(key));
    state.setState(`filter.${name}`, Object.fromEntries(kept.map(([key, { value }]) => [key, value])));
  }
  for (const [name, search] of request.searches) {
    if (search.at('value').given) state.setState(`search.${name}`, search.at('value').value);
  }
}
