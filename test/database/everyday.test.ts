import { describe, expect, it } from 'vitest';
import { statementsOf } from '../orm/atlas.ts';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { givenSite } from '../support/site.ts';

const tuples = (length, make) => Array.from({ length }, (_, at) => `(${make(at + 1)})`).join();
const uuid = 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11';

describe.each(dialects)('everyday work on %s', (dialect) => {
  const site = givenSite({
    dialect,
    options: { timezone: 'Pacific/Honolulu' },
    sql: `
      CREATE TABLE device (id UUID PRIMARY KEY, label TEXT); INSERT INTO device VALUES ('${uuid}', 'Fan'), ('${uuid.replace('a', 'b')}', 'Desk lamp');
      CREATE TABLE tier (tier_no INT PRIMARY KEY, "open" BOOLEAN); INSERT INTO tier VALUES (0, false), (1, true);
      CREATE TABLE member (id SERIAL KEY, nick VARCHAR(20) UNIQUE, bio TEXT NOT NULL, age INT, tier_no INT REFERENCES tier (tier_no));
      CREATE TABLE parcel (id BIGINT PRIMARY KEY, note TEXT); INSERT INTO parcel VALUES (9007199254740992, 'a'), (9007199254740993, 'b');
      CREATE TABLE payment (id SERIAL KEY, amount DECIMAL(24,6), due DATE, starts DATETIME, paid_at DATETIME(1));
      INSERT INTO payment (amount, due, starts, paid_at) VALUES
        (0.000001, '2031-03-01', '2031-07-04 09:30:00', '2031-04-30 23:59:59.5'), (NULL, NULL, NULL, '2031-05-01 00:00:00');
      CREATE TABLE page (id INT PRIMARY KEY, title TEXT, memo TEXT, price INT); INSERT INTO page VALUES (1, 'a', 'one\r\ntwo ', 5), (2, 'b', '', 5);
      CREATE TABLE job (id INT PRIMARY KEY, state VARCHAR(9), batch INT, qty INT); INSERT INTO job VALUES ${tuples(45, (id) => `${46 - id}, 'new', ${id > 31 ? 1 : 2}, 2`)};
      CREATE TABLE recipe (id INT PRIMARY KEY, cost INT); CREATE TABLE label (id INT PRIMARY KEY, name VARCHAR(20));
      CREATE TABLE recipe_label (recipe_id INT REFERENCES recipe (id), label_id INT REFERENCES label (id), PRIMARY KEY (recipe_id, label_id));
      INSERT INTO recipe VALUES (1, 6), (2, 1); INSERT INTO label VALUES (1, 'Nuts'), (2, 'Nuts, salted'), (3, 'salted'); INSERT INTO recipe_label VALUES (1, 1), (1, 2);
      CREATE TABLE code (id SERIAL KEY, text VARCHAR(9)); INSERT INTO code (text) VALUES ('5%'), ('55'), ('k_9'), ('kx9'), ('d\\e'), ('a.c'), ('[b]!'), ('(^$');
      CREATE TABLE desk (id INT PRIMARY KEY, name VARCHAR(9)); CREATE TABLE ticket (id INT PRIMARY KEY, name VARCHAR(9), desk_id INT REFERENCES desk (id));
      INSERT INTO desk VALUES (1, 'Front'); INSERT INTO ticket VALUES (1, 'Jam', 1), (2, 'Jammed', NULL), (3, 'Jamb', NULL), (4, 'Leak', 1);
      CREATE TABLE client (id INT PRIMARY KEY, name VARCHAR(20)); INSERT INTO client VALUES ${tuples(2000, (id) => `${id}, 'Client ${10_000 + id}'`)};
      CREATE TABLE invoice (id SERIAL KEY, client_id INT REFERENCES client (id));
      CREATE TABLE line (id SERIAL KEY, invoice_id INT NOT NULL REFERENCES invoice (id), qty INT NOT NULL, CONSTRAINT few CHECK (qty < 100));
      CREATE TABLE scrap (id INT PRIMARY KEY, name VARCHAR(9)); INSERT INTO scrap VALUES ${tuples(200, (id) => `${id}, '${id <= 12 ? 'rusty' : 'sound'}'`)}`,
  });
  const view = (name) => site.admin.view(`com_db/${name}`);
  const searching = (value) => ({ search: { box: { value } } });

  it('searches a UUID key by its whole value, and passes over it for a word', async () => {
    const { searchOn: on } = await view('device').meta();
    const found = (value) => view('device').values('label', { search: { box: { on, value } } });
    expect([await found(uuid), await found('lamp')]).toEqual([['Fan'], ['Desk lamp']]);
  });

  it('treats a key of 0 and a filter of false as values', async () => {
    expect(await view('tier').values('$id', { filter: { open: { value: false } } })).toEqual(['0']);
    const { item } = succeeded(await view('member').create({ bio: 'x', tier_no: 0 }));
    expect((await view('member').item(item.$id, { select: 'tier_no.$ref' }))['tier_no.$ref']).toEqual({
      $id: '0',
      $label: 'Tier 0',
    });
  });

  it('keeps every digit of a 64-bit key in an export and a filter', async () => {
    const { text } = await view('parcel').export('csv', { filter: { id: { value: '9007199254740993' } } });
    expect(text).toBe('\uFEFFid,note\r\n9007199254740993,b\r\n');
    expect((await view('parcel').list({ aggregate: { id: 'sum' } })).aggregates.id.sum).toBe('18014398509481985');
  });

  it.runIf(dialect !== 'sqlite')('stores, filters and sums a wide decimal exactly', async () => {
    const amount = '876543210987654321.000010';
    expect(succeeded(await view('payment').update(2, { amount })).item.amount).toBe(amount);
    const matching = (value) =>
      view('payment').values('id', { filter: { amount: { type: 'multi', value: [value, 7] } } });
    expect([await matching(amount), await matching('876543210987654321.000011')]).toEqual([[2], []]);
    expect((await view('payment').list({ aggregate: { amount: 'sum' } })).aggregates.amount.sum).toBe(
      '876543210987654321.000011',
    );
  });

  it('never shifts a date or a zoneless time, whatever the zone of the user', async () => {
    expect(await view('payment').item(1)).toMatchObject({ due: '2031-03-01', starts: '2031-07-04T09:30:00' });
    succeeded(await view('payment').update(1, { due: '2031-03-01', starts: '2031-07-04T09:45' }));
    expect(
      await site.sql("SELECT id FROM payment WHERE due = '2031-03-01' AND starts = '2031-07-04 09:45:00'"),
    ).toEqual([{ id: 1 }]);
  });

  it('ends a range of days just before the next day starts', async () => {
    const paid_at = { type: 'range', from: '2031-04-01', to: '2031-04-30' };
    expect(await view('payment').values('id', { filter: { paid_at } })).toEqual([1]);
  });

  it('keeps NULL and empty text apart', async () => {
    const fields = { nick: null, bio: 'hello', age: 30 };
    succeeded(await view('member').create(fields));
    const { $id } = succeeded(await view('member').create(fields)).item;
    expect(succeeded(await view('member').update($id, { bio: '', age: null })).item).toMatchObject({
      nick: null,
      bio: '',
      age: null,
    });
  });

  it('names only the changed field in an update', async () => {
    const statements = await statementsOf(site, () => view('page').update(1, { title: 'c', memo: 'one\r\ntwo ' }));
    expect(statements.filter((sql) => sql.startsWith('update'))).toEqual([expect.not.stringMatching(/memo|price/)]);
    expect(await site.sql('SELECT title, memo FROM page WHERE id = 1')).toEqual([{ title: 'c', memo: 'one\r\ntwo ' }]);
  });

  it('refuses the second of two saves from one etag, with no version column', async () => {
    const { $etag } = await view('page').item(2);
    const replies = await Promise.all([6, 7].map((price) => view('page').update(2, { price }, $etag)));
    expect(replies.map(({ status }) => status).toSorted((a, b) => a - b)).toEqual([200, 409]);
    expect((await view('page').item(2)).price).toBe(replies.find(({ status }) => status === 200).body.item.price);
  });

  it('gives an unchanged record the same etag on every fetch, so that a refresh need not touch a form', async () => {
    const { $etag } = await view('desk').item(1);
    expect((await view('desk').list({ select: 'id' })).items[0].$etag).toBe($etag);
    await site.sql("UPDATE desk SET name = 'FRONT'");
    expect((await view('desk').item(1)).$etag).not.toBe($etag);
  });

  it('holds each row once across pages when all rows tie', async () => {
    const pageAt = (start) => view('job').values('id', { order: { state: 'ASC' }, pagination: { limit: 10, start } });
    expect((await Promise.all([0, 10, 20, 30, 40].map(pageAt))).flat()).toEqual(
      Array.from({ length: 45 }, (_, at) => at + 1),
    );
  });

  it('counts a group over all its rows on each of its pages', async () => {
    for (const start of [0, 10]) {
      const { items, groups } = await view('job').list({
        groupOrder: { batch: 'ASC' },
        aggregate: { qty: 'sum' },
        pagination: { limit: 10, start },
      });
      expect([items.length, groups[0]]).toEqual([
        10,
        { values: { batch: 1 }, count: 14, aggregates: { qty: { sum: 28 } } },
      ]);
    }
  });

  it('pages forward and back without ever counting', async () => {
    const page = (position) => view('client').list({ pagination: { ...position, total: false } });
    const statements = await statementsOf(site, async () => {
      const second = await page({ after: (await page()).next });
      expect([second.items[0].id, (await page({ before: second.previous })).items[0].id]).toEqual([21, 1]);
      expect((await page({ last: true })).items.at(-1).id).toBe(2000);
    });
    expect(statements).toEqual(Array(4).fill(expect.not.stringMatching(/count\(|offset/)));
  });

  it('counts and sums a row once, however many of its links match', async () => {
    const reply = await view('recipe').list({
      filter: { label: { type: 'pivot', logic: 'OR', value: [1, 2] } },
      aggregate: { cost: 'sum' },
    });
    expect(reply).toMatchObject({ items: [{ id: 1 }], total: 1, aggregates: { cost: { sum: 6 } } });
  });

  it.each([
    ['5%', '5%'],
    ['k_9', 'k_9'],
    ['\\', 'd\\e'],
    ['.', 'a.c'],
    ['[b]', '[b]!'],
    ['!', '[b]!'],
    ['(^$', '(^$'],
  ])('searches for %s as plain text', async (sought, finds) => {
    expect(await view('code').values('text', searching(sought))).toEqual([finds]);
  });

  it('carries 40 values through a URL, one of them with a comma', async () => {
    const value = ['Nuts, salted', ...Array.from({ length: 39 }, (_, at) => `a&b=${at}+`)];
    const q = encodeURIComponent(JSON.stringify({ filter: { name: { type: 'multi', value } } }));
    expect((await site.admin.get(`/api/com_db/label/items?q=${q}`)).body.items).toMatchObject([{ id: 2 }]);
  });

  it('keeps rows with no related record, in a group of their own', async () => {
    const { total, groups } = await view('ticket').list({
      ...searching('jam'),
      groupOrder: { 'desk.name': 'ASC' },
      order: { name: 'ASC' },
    });
    expect([total, groups.length]).toEqual([3, 2]);
    expect(groups).toContainEqual({ values: { 'desk.name': null }, count: 2, aggregates: {} });
  });

  it('offers a bounded list in a picker, and the label of any one record', async () => {
    const choices = async (parameters) => succeeded(await view('client').choices(parameters));
    const last = { value: '2000', label: 'Client 12000' };
    expect(await choices()).toEqual({ choices: expect.objectContaining({ length: 30 }), more: true });
    expect(await choices({ search: '12000' })).toEqual({ choices: [last], more: false });
    expect((await choices({ only: '[2000]' })).choices).toEqual([last]);
  });

  it.each([
    ['a required value', { qty: null }, 'line.1.qty'],
    ['a rule of the database', { qty: 100 }, 'line.1'],
  ])('stores nothing of an invoice whose second line breaks %s', async (_rule, second, place) => {
    const { status, body } = await view('invoice').create({ client_id: 1, line: [{ qty: 1 }, second] });
    expect([status, Object.keys(body.error.fields)]).toEqual([422, [place]]);
    expect([await site.sql('SELECT id FROM invoice'), await site.sql('SELECT id FROM line')]).toEqual([[], []]);
  });

  it('answers the delete of a record in use with a conflict and no SQL', async () => {
    const { status, body } = await view('desk').remove(1);
    expect([status, body.error]).toEqual([
      409,
      { code: 'in_use', message: 'Other records use this one. Change or delete those first.' },
    ]);
    expect(await view('desk').values('id')).toEqual([1]);
  });

  it('puts a duplicate and a missing link at their fields', async () => {
    succeeded(await view('member').create({ nick: 'taken', bio: 'x' }));
    const faultsOf = async (fields) => (await view('member').create({ bio: 'x', ...fields })).body.error.fields;
    expect(await faultsOf({ nick: 'taken' })).toEqual({ nick: 'Another record already has this value.' });
    expect(await faultsOf({ tier_no: 9 })).toEqual({ tier_no: 'There is no such record.' });
  });

  it('announces and deletes exactly the matches of a search, on every page', async () => {
    const query = { ...searching('rusty'), pagination: { limit: 5 } };
    expect((await site.admin.post('/api/com_db/scrap/impact', { task: 'remove', query })).body.count).toBe(12);
    expect((await view('scrap').task('remove', { query })).body.affected).toBe(12);
    expect(await view('scrap').list({ groupOrder: { name: 'ASC' } })).toMatchObject({
      total: 188,
      groups: [{ count: 188 }],
    });
  });
});
