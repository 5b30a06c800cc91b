import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { leavesOf, withLeaf } from '../../shared/php-serialized.ts';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { aSite, withXml } from '../support/site.ts';

const NOW = '2031-03-01T09:30:00';
const options = { clock: () => new Date(`${NOW}Z`) };

describe.each(dialects)('what an application fills in, on %s', (dialect) => {
  const articles = `CREATE TABLE article (id SERIAL KEY, title VARCHAR(40) NOT NULL, bio TEXT NOT NULL, colour VARCHAR(9) NOT NULL,
      created_at DATETIME NOT NULL, "updatedAt" DATETIME NOT NULL, deleted_at DATETIME, lock_version INT NOT NULL DEFAULT 0);
    INSERT INTO article (title, bio, colour, created_at, "updatedAt") VALUES ('old', 'b', 'red', '2020-01-01 00:00:00', '2020-01-01 00:00:00')`;

  it('stamps, counts versions and takes empty text; a value that is sent stays', async () => {
    const site = await aSite({ dialect, sql: articles, options });
    const view = site.admin.view('com_db/article');
    const { schema, uiSchema } = await view.meta('add');
    expect([schema.required, schema.properties.colour.default]).toEqual([['title', 'colour'], '']);
    expect(uiSchema.sections.at(-1)).toMatchObject({
      folded: true,
      fields: ['created_at', 'updatedAt', 'deleted_at', 'lock_version'],
    });
    expect(succeeded(await view.create({ title: 'x', colour: '' })).item).toMatchObject({
      bio: '',
      created_at: NOW,
      updatedAt: NOW,
    });
    expect(
      succeeded(await view.create({ title: 'x', colour: '', created_at: '2001-01-01T00:00:00' })).item.created_at,
    ).toBe('2001-01-01T00:00:00');
    const { created } = succeeded(await view.task('copy', { ids: [1] }));
    expect(await view.item(created[0])).toMatchObject({ created_at: NOW, updatedAt: NOW });
    expect(succeeded(await view.update(1, { title: 'old' })).changeId).toBeNull();
    const { item, changeId } = succeeded(await view.update(1, { title: 'y' }));
    expect(item).toMatchObject({ created_at: '2020-01-01T00:00:00', updatedAt: NOW, lock_version: 1 });
    succeeded(await site.admin.undo(changeId));
    expect(await view.item(1)).toMatchObject({ updatedAt: '2020-01-01T00:00:00', lock_version: 0 });
    expect((await view.meta()).query.order).toEqual([{ created_at: 'DESC' }]);
  });

  it('keeps a trash by deleted_at, while lists and DELETE mean what they did', async () => {
    const site = await aSite({ dialect, sql: articles, options });
    const view = site.admin.view('com_db/article');
    expect((await (await site.user('ed', 'Editor')).view('com_db/article').task('trash', { ids: [1] })).status).toBe(
      403,
    );
    succeeded(await view.task('trash', { ids: [1] }));
    expect([await view.values('deleted_at'), (await view.choices({ picking: 1 })).body.choices]).toEqual([[NOW], []]);
    expect((await view.meta()).grid.trash).toMatchObject({ path: 'deleted_at', live: [null] });
    succeeded(await view.task('restore', { ids: [1] }));
    expect(await view.values('deleted_at')).toEqual([null]);
    succeeded(await view.remove(1));
    expect(await site.sql('SELECT id FROM article')).toEqual([]);
  });

  it('makes keys like their neighbours, or as the XML says', async () => {
    const neighbours = {
      uuids: '3f2504e0-4f89-41d3-9a0c-0305e82c3301',
      sevens: '018f2504-4f89-71d3-9a0c-0305e82c3301',
      cuids: 'cjld2cjxh0000qzrmn831i7rn',
      ulids: '01ARZ3NDEKTSV4RRFFQ69G5FAV',
      codes: 'ALFKI',
      told: 'x',
    };
    const tables = Object.entries(neighbours).map(
      ([name, id]) =>
        `CREATE TABLE ${name} (id VARCHAR(40) PRIMARY KEY, n INT); INSERT INTO ${name} VALUES ('${id}', 1);`,
    );
    const sql = `${tables.join('')} CREATE TABLE numbers (id BIGINT PRIMARY KEY, n INT); INSERT INTO numbers VALUES (9007199254740993, 1)`;
    const site = await aSite({
      dialect,
      sql,
      files: withXml('<model name="told"><column name="id" generate="cuid2"/></model>'),
    });
    const idIn = async (name, fields) =>
      (await site.admin.view(`com_db/${name}`).create({ n: 2, ...fields })).body.item?.$id;
    expect(await Promise.all(Object.keys(neighbours).map((name) => idIn(name)))).toEqual([
      ...[/^.{14}4.{21}$/, /^.{14}7.{21}$/, /^c[\da-z]{24}$/, /^0[\dA-Z]{25}$/].map((form) =>
        expect.stringMatching(form),
      ),
      undefined,
      expect.stringMatching(/^[a-z][\da-z]{23}$/),
    ]);
    expect(
      (await Promise.all([idIn('numbers'), idIn('numbers')])).toSorted((one, other) => one.localeCompare(other)),
    ).toEqual(['9007199254740994', '9007199254740995']);
    expect(await idIn('uuids', { id: 'mine' })).toBe('mine');
  });

  it('offers lists and switches that take other values too, and no value of a hidden row', async () => {
    const rows = Array.from({ length: 12 }, (_, index) => `('${['open', 'closed', 'vip'][index % 3]}', ${index % 2})`);
    const site = await aSite({
      dialect,
      sql: `CREATE TABLE ticket (id SERIAL KEY, status VARCHAR(9), root_admin INT); INSERT INTO ticket (status, root_admin) VALUES ${rows.join()}`,
      files: withXml(
        '<model name="ticket"><orm unless="core.admin"><filter name="status" type="compare" operator="!=" value="vip"/></orm></model>',
      ),
    });
    const view = site.admin.view('com_db/ticket');
    const { fields } = (await view.meta('edit')).uiSchema;
    expect([fields.status.options.map(({ value }) => value), fields.root_admin.widget]).toEqual([
      ['closed', 'open', 'vip'],
      'flag',
    ]);
    expect(succeeded(await view.update(1, { status: 'other', root_admin: 2 })).item).toMatchObject({
      status: 'other',
      root_admin: 2,
    });
    expect(JSON.stringify(await (await site.user('ed', 'Editor')).view('com_db/ticket').meta('edit'))).not.toContain(
      'vip',
    );
  });

  it('refuses serialized text whose lengths no longer add up', async () => {
    const site = await aSite({
      dialect,
      sql: `CREATE TABLE t (id SERIAL KEY, data TEXT); INSERT INTO t (data) VALUES ('a:1:{i:0;s:2:"ab";}')`,
    });
    const save = async (data) => (await site.admin.view('com_db/t').update(1, { data })).status;
    expect([await save('a:1:{i:0;s:2:"abc";}'), await save('a:1:{i:0;s:3:"aé";}'), await save('plain')]).toEqual([
      422, 200, 200,
    ]);
  });
});

it('a value inside serialized text changes alone', () => {
  const text = (value) => `s:${Buffer.byteLength(value)}:"${value}";`;
  const whole = (first, second) =>
    `a:3:{i:9;${text(first)}s:1:"o";O:1:"C":1:{s:4:"\0*\0p";${text(second)}}i:2;d:1.50;}`;
  const strings = fc.oneof(fc.string({ unit: 'grapheme' }), fc.constantFrom('";', '}', 's:1:"a";', '\ufeffa\r\n'));
  fc.assert(
    fc.property(strings, strings, strings, (first, second, typed) => {
      const leaves = leavesOf(whole(first, second));
      expect(leaves.map(({ path, text: own }) => [path.join(), own])).toEqual([
        ['9', first],
        ['o,p', second],
        ['2', '1.50'],
      ]);
      expect(withLeaf(whole(first, second), leaves[1], typed)).toBe(whole(first, typed));
    }),
    { seed: 14 },
  );
});

it('SQLite dates are written, sorted and filtered in the form that they have', async () => {
  const site = await aSite({
    options,
    sql: `CREATE TABLE e (id INTEGER PRIMARY KEY, ms DATETIME, s DATETIME, iso DATETIME, mixed DATETIME, created_at INTEGER NOT NULL);
      INSERT INTO e VALUES (1, 1925000000000, 1925000000, '2031-01-01T02:13:20.000Z', 1925000000000, 1925000000000),
        (2, 1926000000000, 1926000000, '2031-01-12T16:00:00.000Z', '2030-06-01 00:00:00', 1926000000000)`,
  });
  const view = site.admin.view('com_db/e');
  const all = Object.fromEntries(['ms', 's', 'iso'].map((name) => [name, '2030-01-01T10:00:00']));
  succeeded(await view.update(2, { ...all, mixed: '2030-01-01T10:00:00' }));
  succeeded(await view.create(all));
  const written = { ms: 1893492000000, s: 1893492000, iso: '2030-01-01T10:00:00.000Z' };
  expect(await site.sql('SELECT * FROM e WHERE id > 1')).toMatchObject([
    { ...written, mixed: '2030-01-01 10:00:00' },
    { ...written, created_at: Date.parse(`${NOW}Z`) },
  ]);
  const first = await view.list({ order: { mixed: 'DESC' }, pagination: { limit: 1 } });
  expect([
    first.items[0].id,
    ...(await view.values('id', { order: { mixed: 'DESC' }, pagination: { after: first.next } })),
  ]).toEqual([1, 2, 3]);
  expect(await view.values('id', { filter: { ms: { type: 'range', to: '2030-12-31' } } })).toEqual([2, 3]);
});

it.runIf(dialects.includes('postgres'))("a stamp follows the clock of the database's own defaults", async () => {
  const site = await aSite({
    dialect: 'postgres',
    sql: `CREATE TABLE t (id SERIAL KEY, n INT, created_at TIMESTAMP DEFAULT now(), updated_at TIMESTAMP)`,
  });
  const db = `${site.options.db}?options=-c%20timezone%3DAsia/Tokyo`;
  const inTokyo = await aSite({ options: { db } });
  const { item } = succeeded(await inTokyo.admin.view('com_db/t').create({ n: 1 }));
  expect(item.updated_at.slice(0, 19)).toBe(item.created_at.slice(0, 19));
  expect(Date.parse(`${item.updated_at}Z`) - Date.now()).toBeGreaterThan(8 * 3_600_000);
});
