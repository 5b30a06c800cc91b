import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { ColumnMeta, FilterMeta, ViewMeta } from '../../shared/metadata.ts';
import { defaultState, parseState, writeState, type BrowseState } from './browseState.ts';
import { relationsNamedIn, usableState } from './usableState.ts';

const paths = ['name', 'country.name', '"rev.no"', 'Net Weight, kg', 'order.desc', '__proto__', '7'];
const columns = paths.map((name): ColumnMeta => ({ name, label: name, type: 'text', sortable: true }));

const meta: ViewMeta = {
  name: 'Cities',
  title: 'Cities',
  nouns: { one: 'City', many: 'Cities' },
  toolbar: [],
  acl: {},
  tree: { preferred: true },
  lockable: false,
  translatable: [],
  formats: [],
  query: { select: paths, relation: {}, order: [{ name: 'ASC' }], groupOrder: [{ 'country.name': 'ASC' }] },
  columns,
  filters: paths.map((name): FilterMeta => ({
    name,
    label: name,
    path: name,
    type: 'multi',
    kind: 'text',
    nullable: true,
  })),
  searchOn: { name: 'like' },
  groupings: columns,
  schema: { $schema: '', type: 'object', properties: {}, required: [], additionalProperties: false },
  uiSchema: { sections: [], fields: {} },
  diagnostics: [],
};

const path = fc.constantFrom(...paths);
const text = fc.string({ unit: 'grapheme' });
const values = fc.array(fc.oneof(text, fc.integer(), fc.boolean(), fc.constant(null)));
const figure = fc.record({ path, name: fc.constantFrom('sum', 'count') });
const byPath = (each) => each.path;
const states: fc.Arbitrary<BrowseState> = fc.record(
  {
    search: text,
    filters: fc.array(fc.tuple(path, values)).map((pairs) => new Map(pairs.map(([name, value]) => [name, { value }]))),
    where: fc.option(
      fc.array(fc.tuple(path, values)).map((pairs) => ({
        logic: 'OR',
        of: [{ logic: 'NOT', of: pairs.map(([filter, value]) => ({ filter, setting: { value } })) }],
      })),
    ),
    trash: fc.constant(false),
    sort: fc.uniqueArray(fc.record({ path, direction: fc.constantFrom('ASC', 'DESC') }), {
      minLength: 1,
      selector: byPath,
    }),
    groupBy: fc.uniqueArray(path, { maxLength: 3 }),
    folded: fc.uniqueArray(values, { selector: JSON.stringify }),
    foldAll: fc.boolean(),
    totals: fc.uniqueArray(figure, { selector: byPath }),
    columns: fc.shuffledSubarray(paths, { minLength: paths.length }),
    pinned: fc.uniqueArray(path),
    widths: fc.uniqueArray(fc.record({ path, pixels: fc.integer({ min: 64, max: 1200 }) }), { selector: byPath }),
    density: fc.constantFrom('compact', 'normal', 'roomy'),
    chart: fc.option(path),
    unit: fc.constantFrom(null, 'week'),
    measure: fc.option(figure),
    tree: fc.boolean(),
    open: fc.uniqueArray(text.filter(Boolean)),
    page: fc.integer({ min: 1, max: 1_000_000 }),
    pageSize: fc.integer({ min: 1, max: 1000 }),
  },
  { noNullPrototype: true },
);

const read = (search: string) => usableState(parseState(new URLSearchParams(search), meta), meta);

describe('the state of a grid in its URL', () => {
  it('comes back as it was written', () => {
    fc.assert(
      fc.property(states, (state) => {
        expect(read(writeState(state, meta).toString())).toEqual(state);
      }),
    );
  });

  it('is empty for the defaults', () => {
    expect(writeState(defaultState(meta), meta).toString()).toBe('');
  });

  it.each([
    'page=0',
    'page=1e3',
    'size=-5',
    'sort=wage.asc',
    'f.wage={"value":[1]}',
    'f.name={',
    'f.name=[1]',
    'where=[]',
    'col=wage',
    'total=name.median',
    'chart=wage',
    'trash=1',
    'width=name.wide',
    'fold=7',
    'density=x',
  ])('ignores %s', (search) => expect(read(search)).toEqual(defaultState(meta)));

  it('names the relations whose fields it needs, dots in names included', () => {
    const state = parseState(
      new URLSearchParams('col=name&col=a.b.c&sort=d."e.f".desc&f.g.$ref={}&chart="h.i".j'),
      meta,
    );
    expect(relationsNamedIn(state, meta).toSorted()).toEqual(['"h.i"', 'a.b', 'd']);
  });

  it('asks for no more rows than the server gives', () => {
    expect(read('size=50000').pageSize).toBe(1000);
  });
});
