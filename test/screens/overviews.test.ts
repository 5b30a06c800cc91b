import { describe, expect, it } from 'vitest';
import { givenAtlas } from '../orm/atlas.ts';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';

const among = (namespace, ...value) => ({ type: 'multi', namespace, value });

describe.each(dialects)('on %s', (dialect) => {
  const site = givenAtlas(dialect);
  const cities = () => site.admin.view('com_db/cities');
  const post = (path, body) => site.admin.post(`${cities().base}/${path}`, body);
  const points = async (request) =>
    succeeded(await post('summary', request)).points.map(({ value, count, measure }) => [
      value?.$label ?? value,
      count,
      ...(request.measure ? [measure] : []),
    ]);

  describe('a summary', () => {
    it.each([
      [
        'counts by a relation, largest first',
        { by: 'country.continent', only: [1, 3] },
        [
          ['Europe', 2],
          ['America', 1],
        ],
      ],
      [
        'keeps NULL as a value',
        { by: 'capital' },
        [
          [true, 3],
          [false, 2],
          [null, 1],
        ],
      ],
      [
        'ranks by its measure',
        { by: 'capital', measure: { tax: 'sum' } },
        [
          [true, 3, '2.80'],
          [false, 2, '1.10'],
          [null, 1, null],
        ],
      ],
      [
        'follows the filter',
        { by: 'population', query: { filter: { country: among('country', 1, 3) } } },
        [
          [500, 2],
          [2100, 1],
        ],
      ],
      [
        'gives every month, empty ones too',
        { by: 'surveyed', unit: 'month', query: { filter: { id: among('id', 4, 5, 6) } } },
        [
          ['2031-03-01', 1],
          ['2031-04-01', 0],
          ['2031-05-01', 1],
        ],
      ],
      [
        'ends a day at midnight',
        {
          by: 'surveyed',
          unit: 'auto',
          measure: { population: 'max' },
          query: { filter: { country: among('country', 1, 2) } },
        },
        [
          ['2031-04-29', 1, 9700],
          ['2031-04-30', 2, 2100],
          ['2031-05-01', 1, 1400],
        ],
      ],
      ['puts all in one year', { by: 'surveyed', unit: 'year' }, [['2031-01-01', 5]]],
      ['is empty with no dates', { by: 'surveyed', unit: 'day', query: { filter: { id: { value: 6 } } } }, []],
    ])('%s', async (_rule, request, expected) => expect(await points(request)).toEqual(expected));

    it.each([
      [{ by: 'name', unit: 'day' }, 'needs a date'],
      [{ by: 'nmae' }, 'has no field "nmae"'],
      [{ by: 'name', measure: { tax: ['sum', 'min'] } }, 'one measure'],
    ])('refuses %j', async (request, words) =>
      expect((await post('summary', request)).body.error.message).toContain(words),
    );
  });

  describe('groups', () => {
    const grouped = {
      select: 'name',
      groupOrder: [{ 'country.continent': 'ASC' }, { capital: 'DESC' }],
      filter: { known: { type: 'compare', namespace: 'country', operator: 'notEmpty' } },
    };

    it('have subtotals over all matches, each before the groups inside it', async () => {
      const { groups } = await cities().list({
        ...grouped,
        subtotals: true,
        aggregate: { population: 'sum' },
        pagination: { limit: 2 },
      });
      expect(
        groups.map(({ values, count, aggregates }) => [Object.keys(values).length, count, aggregates.population.sum]),
      ).toEqual([
        [1, 1, 500],
        [2, 1, 500],
        [1, 2, 11_100],
        [2, 1, 9700],
      ]);
    });

    it('that are folded take one row of the pages, and keep their figures', async () => {
      const reply = await cities().list({
        ...grouped,
        subtotals: true,
        fold: { 'country.continent': among('country.continent', 2), capital: among('capital', false) },
      });
      expect(reply.items.map(({ name }) => name)).toEqual(['San José', 'Tokyo', 'Paris', 'Lyon']);
      expect([reply.total, reply.folded, reply.groups[2].count]).toEqual([5, 1, 2]);
    });

    it('fold rows with a key of two columns, to the last page', async () => {
      const visits = site.admin.view('com_db/visits');
      const reply = await visits.list({
        groupOrder: { city: 'DESC' },
        fold: { city: { type: 'group' } },
        pagination: { last: true, limit: 2 },
      });
      expect([reply.items.map(({ $id }) => $id), reply.start, reply.folded]).toEqual([['[1,1]', '[2,1]'], 1, 3]);
    });
  });

  it("a record's neighbours are those of the list, even once it has left it", async () => {
    const list = { order: { population: 'DESC' }, filter: { country: among('country', 1, 3) } };
    const around = async (id) => succeeded(await post(`items/${id}/neighbours`, list));
    expect(await Promise.all([1, 2, 5, 4].map(around))).toEqual([
      { previous: null, next: '2' },
      { previous: '1', next: '5' },
      { previous: '2', next: null },
      { previous: '1', next: '2' },
    ]);
    expect((await post('items/99/neighbours', list)).status).toBe(404);
  });

  it('choices are paged and narrowed', async () => {
    const labels = async (parameters) =>
      succeeded(await cities().choices(parameters)).choices.map(({ label }) => label);
    expect(await labels({ start: '4' })).toEqual(['San José', 'Tokyo']);
    expect(await labels({ filter: JSON.stringify({ within: among('country_id', 2) }) })).toEqual(['Kyoto', 'Tokyo']);
  });
});
