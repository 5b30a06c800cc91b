import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { bare, givenAtlas, statementsOf } from './atlas.ts';

describe.each(dialects)('shaping a list on %s', (dialect) => {
  const atlas = givenAtlas(dialect);
  const view = (name) => atlas.admin.view(`com_db/${name}`);
  const list = (description, name = 'cities') => view(name).list(description);
  const items = async (description, name) => bare((await list(description, name)).items);
  const ids = ({ items: found }) => found.map(({ id }) => id);

  describe('select', () => {
    it('gives every column by default, with an id, an etag and abilities', async () => {
      expect(await view('cities').item(1)).toEqual({
        id: 1,
        name: 'Paris',
        alias: 'paris',
        population: 2100,
        tax: '2.50',
        capital: true,
        surveyed: '2031-04-30T11:30:00',
        published: 1,
        created_by: null,
        country_id: 1,
        $id: '1',
        $etag: expect.any(String),
        $can: expect.objectContaining({ edit: true }),
      });
    });

    it.each([
      ['a list', ['name', 'country.name'], { name: 'Paris', 'country.name': 'France' }],
      [
        'a comma string',
        'name, population,country.name',
        { name: 'Paris', population: 2100, 'country.name': 'France' },
      ],
      ['aliases', { name: 'city', 'country.continent.name': 'where' }, { city: 'Paris', where: 'Europe' }],
      ['aliases that swap names', { name: 'alias', alias: 'name' }, { alias: 'Paris', name: 'paris' }],
      ['joined text', { '{name}, {country} ({tax})': 'title' }, { title: 'Paris, France (2.50)' }],
      ['a relation', 'country', { country: { $id: '1', $label: 'France' } }],
      ['a foreign key as a step', 'country_id.name', { 'country_id.name': 'France' }],
      ['quoted steps', '"country"."name"', { '"country"."name"': 'France' }],
      [
        'pseudo-steps',
        '$label, $ref, country.$id',
        { $label: 'Paris', $ref: { $id: '1', $label: 'Paris' }, 'country.$id': '1' },
      ],
    ])('takes %s', async (_form, select, gives) => {
      expect(await items({ select, id: 1 })).toEqual([gives]);
    });

    it('keeps a row whose path leads nowhere', async () => {
      const select = ['country', 'country.continent.name', { '{name}:{country.name}': 'title' }];
      expect(await items({ select, id: 6 })).toEqual([
        { country: null, 'country.continent.name': null, title: 'Atlantis:' },
      ]);
    });

    it('lends its aliases to order, filter and search', async () => {
      const select = { '{name} {surname}': 'full' };
      const people = async (more) => (await items({ select, ...more }, 'travellers')).map(({ full }) => full);
      expect(await people({ order: { full: 'ASC' } })).toEqual(['Ana ', 'Chris Moor', 'Ζωή Οδυσσέας']);
      expect(await people({ filter: { full: { value: 'Chris Moor' } } })).toEqual(['Chris Moor']);
      expect(await people({ search: { box: { on: { full: 'like' }, value: 'moo' } } })).toEqual(['Chris Moor']);
    });
  });

  describe('order', () => {
    it.each([
      ['by the key by default', undefined, [1, 2, 3, 4, 5, 6]],
      ['ties by the key, ascending', { population: 'DESC' }, [3, 1, 4, 2, 5, 6]],
      ['by several terms in a list', [{ population: 'asc' }, { name: 'desc' }], [6, 5, 2, 4, 1, 3]],
    ])('sorts %s', async (_rule, order, sees) => {
      expect(ids(await list({ order }))).toEqual(sees);
    });

    it('sorts a relation by its label, with NULL where the database puts it', async () => {
      const sees = dialect === 'postgres' ? [5, 1, 2, 3, 4, 6] : [6, 5, 1, 2, 3, 4];
      expect(ids(await list({ order: { country: 'ASC' } }))).toEqual(sees);
    });
  });

  describe('groups and aggregates', () => {
    const placed = { country: { type: 'compare', operator: 'notEmpty' } };

    it('puts groupOrder before order, and counts the groups on the page over all matches', async () => {
      const reply = await list({
        filter: placed,
        order: { name: 'ASC' },
        groupOrder: { 'country.continent.name': 'DESC', country: 'ASC' },
        aggregate: { population: 'sum' },
        pagination: { limit: 2, start: 1 },
      });
      expect(ids(reply)).toEqual([1, 4]);
      expect(reply.groups).toEqual([
        {
          values: { 'country.continent.name': 'Europe', country: { $id: '1', $label: 'France' } },
          count: 2,
          aggregates: { population: { sum: 2600 } },
        },
        {
          values: { 'country.continent.name': 'Asia', country: { $id: '2', $label: 'Japan' } },
          count: 2,
          aggregates: { population: { sum: 11_100 } },
        },
      ]);
    });

    it('aggregates over all matches, each in the wire form of its column', async () => {
      const every = ['sum', 'avg', 'min', 'max', 'count'];
      const aggregate = { population: every, tax: every, surveyed: ['min', 'max'], 'country.name': ['min', 'count'] };
      expect((await list({ filter: placed, aggregate, pagination: { limit: 1 } })).aggregates).toEqual({
        population: { sum: 14_200, avg: 2840, min: 500, max: 9700, count: 5 },
        tax: { sum: '3.90', avg: '0.975000', min: '0.10', max: '2.50', count: 4 },
        surveyed: { min: '2031-03-15T08:00:00', max: '2031-05-01T00:00:00' },
        'country.name': { min: 'Costa Rica', count: 5 },
      });
    });

    it('gives null for every figure but the count when nothing matches', async () => {
      const reply = await list({ id: 99, groupOrder: { name: 'ASC' }, aggregate: { tax: ['sum', 'avg', 'count'] } });
      expect(reply).toMatchObject({ total: 0, groups: [], aggregates: { tax: { sum: null, avg: null, count: 0 } } });
    });
  });

  describe('pagination', () => {
    const page = (pagination) => list({ order: { population: 'ASC' }, pagination });

    it('gives 20 rows from the start by default', async () => {
      expect(await list({})).toEqual({ items: expect.any(Array), total: 6, start: 0, limit: 20 });
    });

    it('gives totals alone for a limit of 0', async () => {
      expect(await page({ limit: 0 })).toEqual({ items: [], total: 6, start: 0, limit: 0 });
    });

    it('gives an empty page past the end', async () => {
      expect(await page({ start: 50 })).toMatchObject({ items: [], total: 6, start: 50 });
    });

    it('goes forward and back by cursors, through a tie', async () => {
      const first = await page({ limit: 2 });
      const second = await page({ limit: 2, after: first.next });
      const again = await page({ limit: 2, before: second.previous });
      expect([first, second, again].map(ids)).toEqual([
        [6, 2],
        [5, 4],
        [6, 2],
      ]);
      expect([first.previous, again.previous]).toEqual([undefined, undefined]);
      expect([first.start, second.start, again.start]).toEqual([0, null, 0]);
    });

    it('gives the final rows for last', async () => {
      const last = await page({ limit: 4, last: true });
      expect([ids(last), last.start, last.next]).toEqual([[5, 4, 1, 3], 2, undefined]);
    });

    it('keeps a cursor good when other paths are selected', async () => {
      const order = { 'country.name': 'DESC' };
      const { next } = await list({ order, pagination: { limit: 3 } }, 'cities');
      const reply = await list({ select: 'id, country.continent.name', order, pagination: { after: next } });
      expect(reply.items).toHaveLength(3);
    });

    it('skips the total and the groups for total: false', async () => {
      const reply = await list({ groupOrder: { country: 'ASC' }, pagination: { total: false } });
      expect([reply.total, reply.groups]).toEqual([null, undefined]);
    });
  });

  describe('relation', () => {
    it('nests to-many and to-one relations to any depth', async () => {
      const cities = { select: 'name', order: { name: 'DESC' }, relation: { country: { select: 'name' } } };
      expect(
        await items({ id: 2, select: 'name', relation: { travellers: { select: 'name', relation: { cities } } } }),
      ).toEqual([
        {
          name: 'Lyon',
          travellers: [
            {
              name: 'Chris',
              cities: [
                { name: 'Paris', country: { name: 'France' } },
                { name: 'Lyon', country: { name: 'France' } },
              ],
            },
          ],
        },
      ]);
    });

    it('gives an empty list, or null, where nothing is related', async () => {
      expect(await items({ id: 6, select: 'id', relation: { travellers: {}, country: {} } })).toEqual([
        { id: 6, travellers: [], country: null },
      ]);
    });

    it.each([
      ['counts a limit per parent', { pagination: { limit: 1 } }, [[1], [1], [2]]],
      ['counts a start per parent', { pagination: { start: 1 } }, [[2, 3], [], [3]]],
      ['takes the last rows per parent', { pagination: { limit: 2, last: true } }, [[2, 3], [1], [2, 3]]],
      ['filters the related rows and not their parents', { filter: { name: { value: 'Ana' } } }, [[2], [], [2]]],
      ['searches the related rows', { search: { box: { value: 'moor' } } }, [[1], [1], []]],
    ])('%s', async (_rule, travellers, sees) => {
      const cities = await items({ relation: { travellers }, pagination: { limit: 3 } });
      expect(cities.map((city) => city.travellers.map(({ id }) => id))).toEqual(sees);
    });

    it('gives totals and aggregates per parent on request', async () => {
      const visits = { pagination: { limit: 0, total: true }, aggregate: { nights: 'sum' } };
      expect(await items({ select: 'id', relation: { visits }, pagination: { start: 2, limit: 2 } })).toEqual([
        { id: 3, visits: [], 'visits.$total': 2, 'visits.$aggregates': { nights: { sum: 12 } } },
        { id: 4, visits: [], 'visits.$total': 0, 'visits.$aggregates': { nights: { sum: null } } },
      ]);
    });
  });

  describe('the cost of a list', () => {
    const statements = (description) => statementsOf(atlas, () => list(description));

    it('is one query for the rows, one for the figures, one for the groups and one per relation', async () => {
      const description = {
        select: 'name, country, country.continent.name',
        groupOrder: { country: 'DESC' },
        aggregate: { population: 'sum' },
        filter: { travellers: { type: 'pivot', value: [2] } },
        relation: { travellers: { pagination: { limit: 2 }, relation: { cities: { select: 'country.name' } } } },
      };
      expect(await statements({ ...description, pagination: { limit: 1 } })).toHaveLength(5);
      expect(await statements({ ...description, filter: {} })).toHaveLength(5);
    });

    it('is one query without the total', async () => {
      expect(await statements({ select: 'name, country', pagination: { total: false } })).toHaveLength(1);
    });

    it('holds each join once, however many directives use it', async () => {
      const [rows] = await statements({
        select: 'country, country.name, country_id.continent.name',
        filter: { 'country.continent.name': { value: 'Asia' } },
        search: { box: { on: { 'country.name': 'like' }, value: 'a' } },
        order: { 'country.continent': 'ASC' },
        pagination: { total: false },
      });
      // Where a page's rows are chosen in a subquery, that has joins of its own.
      const [chosen, shown = chosen] = rows.split(/limit \d+\) as/);
      expect([chosen, shown].map((part) => part.match(/ join /g).length)).toEqual([2, 2]);
    });

    it('holds no join in a count that needs none', async () => {
      const all = await statements({ select: 'country.name', order: { 'country.continent.name': 'ASC' } });
      // On a small table the count is a subquery of the page.
      expect(/count\(\*\).*? from ([^)]*)/.exec(all.join(')'))[1]).not.toContain(' join ');
    });
  });
});
