import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { aSite } from '../support/site.ts';
import { atlasSql, givenAtlas, statementsOf } from './atlas.ts';

const count = (length, make = (at) => at) => Array.from({ length }, (_, at) => make(at));
const nested = (depth, wrap) =>
  count(depth).reduce((inner, at) => wrap(inner, depth - at), { filter: { id: { value: 1 } } });

describe.each(dialects)('a description that cannot run on %s', (dialect) => {
  const atlas = givenAtlas(dialect);
  const cities = () => atlas.admin.view('com_db/cities');

  /** The error of a description that is refused before any query runs. */
  async function refusalOf(description) {
    let reply;
    const statements = await statementsOf(atlas, async () => (reply = await cities().query(description)));
    expect([reply.status, statements]).toEqual([400, []]);
    return reply.body.error;
  }

  it.each([
    [{ selct: 'name' }, '"selct" is not known here. Did you mean "select"?'],
    [{ select: ['name', 'populaton'] }, 'select[1]: cities has no field "populaton". Did you mean "population"?'],
    [{ select: 'contry.name' }, 'select: cities has no relation "contry". Did you mean "country"?'],
    [{ select: 'country.nme' }, 'select: countries has no field "nme". Did you mean "name"?'],
    [
      { select: 'travellers.name' },
      'select: "travellers" leads to many records. Use "relation" or a pivot filter for it.',
    ],
    [{ select: '{name} {alias}' }, 'select: Joined text needs a name: write {"{name} {alias}": "name"}.'],
    [{ select: { name: '$id' } }, 'select: Every item already has $id; choose another name.'],
    [{ select: 7 }, 'select: Expected an object, not 7.'],
    [{ filter: { nam: { value: 'x' } } }, 'filter.nam: cities has no field "nam". Did you mean "name"?'],
    [{ filter: { x: { namespace: 'alis' } } }, 'filter.x.namespace: cities has no field "alis". Did you mean "alias"?'],
    [{ filter: { tax: { type: 'rang' } } }, 'filter.tax.type: There is no filter type "rang". Did you mean "range"?'],
    [{ filter: { tax: { type: 'range', form: 1 } } }, 'filter.tax: "form" is not known here. Did you mean "from"?'],
    [{ filter: { tax: { type: 'range', to: 'much' } } }, 'filter.tax.to: "much" is not a number.'],
    [{ filter: { tax: { type: 'multi', value: [1, 'x'] } } }, 'filter.tax.value[1]: "x" is not a number.'],
    [{ filter: { name: 'Paris' } }, 'filter.name: Expected an object, not "Paris".'],
    [
      { filter: { name: { type: 'period', value: 'today' } } },
      'filter.name: A period needs a field that holds dates or times.',
    ],
    [
      { filter: { surveyed: { type: 'period', value: 'tody' } } },
      /^filter.surveyed.value: "tody" is not a period.* Did you mean "today"\?$/,
    ],
    [
      { filter: { surveyed: { type: 'period', value: 'now', range: '2' } } },
      /^filter.surveyed.range: "2" is not a span/,
    ],
    [{ filter: { surveyed: { type: 'range', to: '2031-02-30' } } }, /^filter.surveyed.to: "2031-02-30" is not a date/],
    [
      { filter: { surveyed: { type: 'range', timezone: 'Mars' } } },
      /^filter.surveyed.timezone: "Mars" is not a time zone/,
    ],
    [
      { filter: { country: { type: 'pivot' } } },
      'filter.country: "country" leads to one record. Use a multi filter for it.',
    ],
    [
      { filter: { name: { type: 'compare', operator: 'contain' } } },
      /^filter.name.operator: .* Did you mean "contains"\?$/,
    ],
    [
      { filter: { g: { type: 'group', filter: { tx: {} } } } },
      'filter.g.filter.tx: cities has no field "tx". Did you mean "tax"?',
    ],
    [
      { search: { box: { on: { nme: 'like' } } } },
      'search.box.on.nme: cities has no field "nme". Did you mean "name"?',
    ],
    [{ search: { box: { on: { name: 'exct' } } } }, /^search.box.on.name: .* Did you mean "exact"\?$/],
    [{ id: { alis: 'x' } }, 'id.alis: cities has no field "alis". Did you mean "alias"?'],
    [
      { relation: { travelers: {} } },
      'relation.travelers: cities has no relation "travelers". Did you mean "travellers"?',
    ],
    [
      { relation: { travellers: { select: 'foto' } } },
      'relation.travellers.select: travellers has no field "foto". Did you mean "photo"?',
    ],
    [
      { relation: { visits: { pagination: { after: 'x' } } } },
      /^relation.visits.pagination: A cursor belongs to one list/,
    ],
    [{ order: { name: 'DSC' } }, /^order.name: "DSC" is not one of ASC, DESC\./],
    [{ groupOrder: { contry: 'ASC' } }, 'groupOrder.contry: cities has no field "contry". Did you mean "country"?'],
    [{ aggregate: { name: 'sum' } }, 'aggregate.name: sum needs a field that holds numbers.'],
    [{ aggregate: { tax: ['sum', 'average'] } }, /^aggregate.tax\[1\]: "average" is not one of sum, avg/],
    [{ pagination: { limit: -1 } }, 'pagination.limit: Expected a whole number, 0 or more, not -1.'],
    [{ pagination: { start: 2, last: true } }, 'pagination: Give only one of start, after, before and last.'],
    [
      { pagination: { after: 'junk' } },
      'pagination.after: This is not a cursor. Use "next" or "previous" from a reply.',
    ],
  ])('says what is wrong with %j, and where', async (description, says) => {
    const { message } = await refusalOf(description);
    expect(message).toMatch(says);
  });

  it('refuses a cursor that was made for another order', async () => {
    const { next } = await cities().list({ order: { name: 'ASC' }, pagination: { limit: 1 } });
    for (const order of [{ name: 'DESC' }, { 'country.name': 'ASC' }]) {
      const { message } = await refusalOf({ order, pagination: { after: next } });
      expect(message).toBe('pagination.after: This cursor was made for another order.');
    }
  });

  const path = (steps) => `${count(steps - 1, () => 'next').join('.')}.id`;
  const relations = (depth) =>
    nested(depth, (inner, level) => ({ relation: { [level % 2 ? 'country' : 'cities']: inner } }));
  const groups = (depth) => nested(depth, (inner) => ({ filter: { group: { type: 'group', ...inner } } }));
  const search = (value) => ({ search: { box: { on: { name: 'like' }, value } } });
  const limits = [
    ['pageRows', 1000, (limit) => ({ pagination: { limit } })],
    ['relationDepth', 8, relations],
    ['relationDepth', 8, groups],
    ['filterValues', 5000, (size) => ({ filter: { name: { type: 'multi', value: count(size, String) } } })],
    ['filterValues', 5000, (size) => ({ filter: { travellers: { type: 'pivot', value: count(size) } } })],
    [
      'descriptionParts',
      500,
      (size) => ({ select: Object.fromEntries(count(size, (at) => [`{name} ${at}`, `n${at}`])) }),
    ],
    ['searchLength', 500, (size) => search('é'.repeat(size))],
  ];

  it.each(limits)('runs at the limit %s of %i, and refuses one more by its name', async (name, most, describing) => {
    expect((await cities().query(describing(most))).status).toBe(200);
    expect(await refusalOf(describing(most + 1))).toEqual({
      code: 'limit',
      message: expect.stringContaining(`(${name})`),
    });
  });

  it('counts each field of a search and of joined text as a part', async () => {
    const joined = { select: { ['{name}'.repeat(501)]: 'long' } };
    const on = Object.fromEntries(count(501, (at) => [`{name}${at}`, 'like']));
    for (const description of [joined, { search: { box: { on, value: 'a' } } }])
      expect((await refusalOf(description)).message).toContain('(descriptionParts)');
  });

  it('answers more values than a statement can bind as a limit, and goes on serving', async () => {
    const filter = Object.fromEntries(
      count(14, (at) => [at, { type: 'multi', namespace: 'name', value: count(5000, String) }]),
    );
    const { status, body } = await cities().query({ filter });
    // The MySQL driver writes values into the statement, so it has no such bound.
    expect([status, body.error?.code]).toEqual(dialect === 'mysql' ? [200, undefined] : [400, 'limit']);
    expect((await cities().list()).total).toBe(6);
  });

  it('refuses a body past bodyBytes', async () => {
    const { status, body } = await cities().query({ select: 'x'.repeat(5 * 1024 * 1024) });
    expect([status, body.error.message]).toEqual([413, expect.stringContaining('bodyBytes')]);
  });

  describe('with limits of its own', () => {
    it('applies pathSteps, and replyRows to users but not to the library', async () => {
      const { admin, container } = await aSite({
        dialect,
        sql: `${atlasSql} CREATE TABLE chain (id INT PRIMARY KEY, next_id INT REFERENCES chain (id))`,
        options: { limits: { replyRows: 11, pageRows: 10 } },
      });
      const chain = admin.view('com_db/chain');
      expect((await chain.query({ select: path(8) })).status).toBe(200);
      expect((await chain.query({ select: path(9) })).body.error.message).toContain('at most 8 steps (pathSteps)');

      const cities = admin.view('com_db/cities');
      expect((await cities.list()).limit).toBe(10);
      expect((await cities.query({ relation: { country: {} } })).status).toBe(200);
      const { body } = await cities.query({ relation: { travellers: {} } });
      expect(body.error.message).toMatch(/^relation.travellers: A reply holds at most 11 rows \(replyRows\)/);
      const model = container()
        .model('cities')
        .orm({ relation: { travellers: {} }, pagination: { limit: 5000 } });
      expect(await model.getItems()).toHaveLength(6);
    });

    it('ends a query at querySeconds, and goes on serving', async () => {
      const { admin } = await aSite({
        dialect,
        sql: `CREATE TABLE digits (n INT PRIMARY KEY); INSERT INTO digits VALUES ${count(100, (n) => `(${n})`).join()};
          CREATE VIEW endless AS SELECT a.n FROM digits a, digits b, digits c, digits d, digits e, digits f, digits g
            WHERE a.n + b.n + c.n + d.n + e.n + f.n + g.n < 0`,
        options: { limits: { querySeconds: 2 } },
      });
      const { status, body } = await admin.view('com_db/endless').query();
      expect([status, body.error]).toEqual([
        400,
        { code: 'limit', message: expect.stringContaining('(querySeconds)') },
      ]);
      expect((await admin.view('com_db/digits').list()).total).toBe(100);
    });
  });
});
