import { describe, expect, it } from 'vitest';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { givenSite, withXml } from '../support/site.ts';
import { expectSortable, expectUndoable, openScreens, pagedThrough, storedRows } from './tour.ts';

const uuid = 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11';
const long = 'k'.repeat(290);

/** Column types, then each row as its SQL literals and its `$id`. */
const keyKinds = (dialect) => [
  [
    ['VARCHAR(20)'],
    ["'m4/20 #b?'", 'm4/20 #b?'],
    ["'0042'", '0042'],
    ["'42'", '42'],
    ["'pk'", 'pk'],
    ["'50%'", '50%'],
    ["'東🏯'", '東🏯'],
  ],
  [
    ['VARCHAR(20)'],
    ["''", '[""]'],
    ["'..'", '[".."]'],
    [`'[""]'`, '["[\\"\\"]"]'],
    ["'[1]'", '[1]'],
    ["'null'", 'null'],
  ],
  [['VARCHAR(300)'], [`'${long}b'`, `${long}b`], [`'${long}a'`, `${long}a`]],
  [['INT'], ['0', '0'], ['-1', '-1']],
  [['BIGINT'], ['9007199254740992', '9007199254740992'], ['9007199254740993', '9007199254740993']],
  [['DECIMAL(6,2)'], ['1.5', '1.50'], ['2', '2.00']],
  [['DATE'], ["'2031-03-01'", '2031-03-01']],
  [
    ['DATETIME(3)'],
    ["'2031-03-01 09:30:00.5'", '2031-03-01T09:30:00.5'],
    ["'2031-03-01 09:30:00'", '2031-03-01T09:30:00'],
  ],
  [['UUID'], [`'${uuid}'`, uuid]],
  [
    ['INT', 'INT'],
    ['1, 1', '[1,1]'],
    ['1, 2', '[1,2]'],
    ['2, 1', '[2,1]'],
  ],
  [
    ['VARCHAR(9)', 'BIGINT', 'DATE'],
    [`'a,"b', 9007199254740993, '2031-03-01'`, '["a,\\"b","9007199254740993","2031-03-01"]'],
    ["'', 0, '2031-03-01'", '["",0,"2031-03-01"]'],
  ],
  ...{
    sqlite: [
      [['BLOB'], ["x'00ff'", '00ff'], ["x'01'", '01']],
      [[''], ["'a'", 'a'], ['7', '7']],
    ],
    postgres: [
      [['BYTEA'], ["'\\x00ff'", '00ff'], ["'\\x01'", '01']],
      [['INET'], ["'192.0.2.1/24'", '192.0.2.1/24']],
      [['CHAR(4)'], ["'ab'", 'ab']],
    ],
    mysql: [
      [['BINARY(2)'], ["x'00ff'", '00ff'], ["x'0100'", '0100']],
      [["ENUM('2', '1')"], ["'1'", '1'], ["'2'", '2']],
      [
        ['VARCHAR(9) CHARACTER SET latin1', 'INT'],
        ["'é', 1", '["é",1]'],
        ["'a', 1", '["a",1]'],
      ],
    ],
  }[dialect],
];

describe.each(dialects)('keys on %s', (dialect) => {
  const kinds = keyKinds(dialect).map(([types, ...rows], at) => ({
    types,
    parent: `parent${at}`,
    child: `child${at}`,
    columns: types.map((_, index) => `k${index}`),
    literals: rows.map(([literal]) => literal),
    ids: rows.map(([, id]) => id),
  }));
  function scriptOf({ types, parent, child, columns, literals }) {
    const declared = columns.map((column, at) => `${column} ${types[at]}`).join();
    return `CREATE TABLE ${parent} (${declared}, name VARCHAR(9), PRIMARY KEY (${columns}));
      CREATE TABLE ${child} (${declared}, id INT PRIMARY KEY, FOREIGN KEY (${columns}) REFERENCES ${parent} (${columns}) ON DELETE CASCADE);
      INSERT INTO ${parent} VALUES ${literals.map((literal, at) => `(${literal}, 'row ${at}')`).join()};
      INSERT INTO ${child} VALUES ${literals.map((literal, at) => `(${literal}, ${at})`).join()};`;
  }
  const site = givenSite({
    dialect,
    sql: `${kinds.map(scriptOf).join('')}
      CREATE TABLE ping (host VARCHAR(9), ms INT); INSERT INTO ping VALUES ('a', 1), ('a', 1), (NULL, 2), ('b', NULL);
      CREATE VIEW pings_seen AS SELECT host, ms FROM ping;
      CREATE TABLE probe (host VARCHAR(9), ms INT); INSERT INTO probe VALUES ('a', 1), ('b', 2), ('b', 3);
      CREATE TABLE badge (code VARCHAR(9) NOT NULL UNIQUE, name VARCHAR(9)); INSERT INTO badge VALUES ('x', 'Gold')`,
    files: withXml('<model name="probe"><config><option name="tbl_key">host</option></config></model>'),
  });
  const view = (name) => site.admin.view(`com_db/${name}`);

  it.each(kinds)(
    'a key of $types gives each row an address of its own: $ids',
    async ({ parent, child, columns, ids }) => {
      const stored = async () => [
        await storedRows(site, dialect, parent, [...columns, 'name']),
        await storedRows(site, dialect, child, [...columns, 'id']),
      ];
      await openScreens(site.admin, parent);
      await openScreens(site.admin, child);
      await expectSortable(view(parent), '$id');
      const { items } = await view(parent).list({ order: { name: 'ASC' }, relation: { [child]: {} } });
      expect(items.map((item) => [item.$id, item[child].map(({ id }) => id)])).toEqual(ids.map((id, at) => [id, [at]]));

      const link = columns.length === 1 ? 'k0.$ref' : parent;
      expect(await view(child).values(link)).toEqual(ids.map(($id, at) => ({ $id, $label: `row ${at}` })));
      for (const [at, id] of ids.entries()) {
        expect(await view(child).values('id', { filter: { [link]: { type: 'multi', value: [id] } } })).toEqual([at]);
        expect(succeeded(await view(parent).update(id, { name: `new ${at}` })).item.$id).toBe(id);
      }
      expect(await view(parent).values('name', { order: { name: 'ASC' } })).toEqual(ids.map((_, at) => `new ${at}`));
      const { during } = await expectUndoable(site.admin, stored, () => view(parent).remove(ids.at(-1)));
      expect(during.map((rows) => rows.length)).toEqual([ids.length - 1, ids.length - 1]);
      await expectUndoable(site.admin, stored, () => view(parent).task('remove', { ids }));
    },
  );

  // A key of an unknown type is read-only like any other such value.
  it.each(kinds.filter(({ types }) => types[0] !== 'INET'))(
    'a key of $types can be written and referred to',
    async (kind) => {
      const { parent, child, columns, ids } = kind;
      const original = await view(parent).item(ids[0]);
      const key = Object.fromEntries(columns.map((column) => [column, original[column]]));
      expect((await view(parent).create(key)).status).toBe(422);
      succeeded(await view(parent).remove(ids[0]));
      expect(succeeded(await view(parent).create(key)).item.$id).toBe(ids[0]);
      expect(succeeded(await view(child).create({ ...key, id: 99 })).item).toMatchObject(key);
    },
  );

  it('answers a malformed address with "not found"', async () => {
    const others = [];
    for (const { parent, types } of kinds) {
      for (const id of ['lamp', '[1,2,3,4]', '1e999', '[null,{}]', 'a\0b', '東🏯!', '["東",1]'])
        if ((await view(parent).get(id)).status !== 404) others.push([types, id]);
    }
    expect(others).toEqual([]);
  });

  it.each(['ping', 'pings_seen'])(
    '%s has no key: every row is shown, and changes are withheld with the reason',
    async (name) => {
      await openScreens(site.admin, name);
      await expectSortable(view(name), 'ms');
      const items = await pagedThrough(view(name), {});
      expect(items.map(({ $id, $can }) => [$id, $can.edit, $can.remove])).toEqual(Array(4).fill([null, false, false]));
      expect((await view(name).meta()).readOnlyReason).toContain('tbl_key');
      expect((await view(name).create({ host: 'c' })).status).toBe(403);
      expect((await view(name).task('remove', { query: {} })).status).toBe(403);
    },
  );

  it('takes the key that the configuration names, and changes no row that shares it', async () => {
    expect((await view('probe').update('a', { ms: 9 })).status).toBe(200);
    expect((await view('probe').update('b', { ms: 9 })).status).toBe(409);
    expect(await view('probe').values('ms', { order: { ms: 'ASC' } })).toEqual([2, 3, 9]);
  });

  it('takes a required unique column as the key where there is no primary key', async () => {
    expect(succeeded(await view('badge').update('x', { name: 'Tin' })).item).toMatchObject({ $id: 'x', name: 'Tin' });
  });
});
