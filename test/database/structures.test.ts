import { describe, expect, it } from 'vitest';
import { statementsOf } from '../orm/atlas.ts';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { givenSite, withXml } from '../support/site.ts';
import { expectSortable, expectUndoable, openScreens, storedRows } from './tour.ts';

describe.each(dialects)('values that the database works out on %s', (dialect) => {
  const randomKey = {
    sqlite: 'TEXT DEFAULT (lower(hex(randomblob(8))))',
    postgres: 'UUID DEFAULT gen_random_uuid()',
    mysql: 'CHAR(36) DEFAULT (uuid())',
  }[dialect];
  const site = givenSite({
    dialect,
    sql: `CREATE TABLE tile (id SERIAL KEY, w INT, area INT GENERATED ALWAYS AS (w * w) STORED);
      CREATE TABLE stamp (id SERIAL KEY, made TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP, size VARCHAR(9) NOT NULL DEFAULT 'it''s');
      CREATE TABLE token (id ${randomKey} PRIMARY KEY, note VARCHAR(9));
      CREATE VIEW tile_sizes AS SELECT w, count(*) AS tiles, sum(area) AS covered FROM tile GROUP BY w;
      CREATE VIEW keyed_tiles AS SELECT id, w FROM tile;
      INSERT INTO tile (w) VALUES (2), (2), (5)`,
    files: withXml('<model name="keyed_tiles"><config><option name="tbl_key">id</option></config></model>'),
  });
  const view = (name) => site.admin.view(`com_db/${name}`);

  it('keeps a generated column read-only and out of every write, and shows its new value', async () => {
    const tile = view('tile');
    const stored = () => storedRows(site, dialect, 'tile', ['id', 'w', 'area']);
    const areaAfter = async (write) => (await expectUndoable(site.admin, stored, write)).item.area;
    expect((await tile.meta('edit')).schema.properties.area.readOnly).toBe(true);
    expect(await areaAfter(() => tile.create({ w: 3 }))).toBe(9);
    expect(await areaAfter(() => tile.update(1, { w: 4 }))).toBe(16);
    await expectUndoable(site.admin, stored, () => tile.task('copy', { ids: [1] }));
    await expectUndoable(site.admin, stored, () => tile.remove(1));
    expect((await tile.update(1, { area: 1 })).status).toBe(422);
  });

  it('leaves a default to the database', async () => {
    const { schema } = await view('stamp').meta('add');
    expect([schema.required, schema.properties.made.default, schema.properties.size.default]).toEqual([
      [],
      undefined,
      "it's",
    ]);
    let item;
    const statements = await statementsOf(site, async () => ({ item } = succeeded(await view('stamp').create({}))));
    expect(statements.find((sql) => sql.startsWith('insert')).split(' returning ')[0]).not.toContain('made');
    expect(item).toMatchObject({ made: expect.stringMatching(/^20\d\d-\d\d-\d\dT/), size: "it's" });
  });

  it('learns a key that comes from a default', async () => {
    const { item } = succeeded(await view('token').create({ note: 'first' }));
    const { created } = succeeded(await view('token').task('copy', { ids: [item.$id] }));
    expect(new Set(await view('token').values('$id'))).toEqual(new Set([item.$id, ...created]));
    expect(created).not.toEqual([item.$id]);
  });

  it('sorts and filters the computed columns of a view as numbers', async () => {
    await openScreens(site.admin, 'tile_sizes');
    await expectSortable(view('tile_sizes'), 'covered');
    expect(await view('tile_sizes').values('w', { filter: { covered: { type: 'range', from: 10 } } })).toEqual([5]);
  });

  it('opens the records of a view whose key is named, and saves them if the database can', async () => {
    expect(await view('keyed_tiles').item(3)).toMatchObject({ w: 5 });
    expect((await view('keyed_tiles').update(1, { w: 1 })).status).toBe(dialect === 'sqlite' ? 403 : 200);
  });
});

describe.runIf(dialects.includes('sqlite'))('what only SQLite has', () => {
  const site = givenSite({
    sql: `CREATE TABLE pair (a TEXT, b INT, note TEXT, PRIMARY KEY (b, a)) WITHOUT ROWID, STRICT; INSERT INTO pair VALUES ('x', 1, NULL);
      CREATE VIRTUAL TABLE notes USING fts5 (body); INSERT INTO notes VALUES ('hello');
      CREATE TABLE gone (id INT); CREATE VIEW broken AS SELECT id FROM gone; DROP TABLE gone;
      CREATE TABLE lax (code TEXT PRIMARY KEY, note TEXT); INSERT INTO lax VALUES (NULL, 'a'), (NULL, 'b'), ('x', 'c');
      CREATE TABLE owner (id INTEGER PRIMARY KEY); CREATE TABLE pet (id INTEGER PRIMARY KEY, keeper REFERENCES OWNER, vet INT REFERENCES nowhere);
      CREATE TABLE diary (id INTEGER PRIMARY KEY, at DATETIME);
      INSERT INTO diary VALUES (1, '2031-03-01T08:00:00.000Z'), (2, '2031-03-01 09:00:00'), (3, 1930125600), (4, '2031-03-02')`,
  });
  const view = (name) => site.admin.view(`com_db/${name}`);

  it('serves virtual tables, and leaves out their shadow tables and broken views', async () => {
    const names = (await site.admin.get('/api/meta')).body.components[0].views.map(({ name }) => name);
    expect(names.toSorted()).toEqual(['diary', 'lax', 'notes', 'owner', 'pair', 'pet']);
    for (const name of names) await openScreens(site.admin, name);
  });

  it('writes to a strict table without row ids', async () => {
    expect(succeeded(await view('pair').update('[1,"x"]', { note: 'kept' })).item.note).toBe('kept');
  });

  it('shows rows whose primary key is NULL, on one page each', async () => {
    await expectSortable(view('lax'), 'code');
    expect(await view('lax').values('$id')).toEqual([null, null, 'x']);
  });

  it('reads a REFERENCES clause in another letter case and with no column', async () => {
    expect((await view('pet').query({ select: 'keeper.id' })).status).toBe(200);
  });

  it('filters timestamps however they are spelt', async () => {
    const at = { type: 'range', from: '2031-03-01T08:30', to: '2031-03-01' };
    expect(await view('diary').values('id', { filter: { at } })).toEqual([2, 3]);
  });
});

describe.runIf(dialects.includes('postgres'))('what only PostgreSQL has', () => {
  const site = givenSite({
    dialect: 'postgres',
    sql: `CREATE SCHEMA billing; CREATE SCHEMA crm; CREATE SCHEMA t1;
      CREATE TABLE crm.account (id SERIAL KEY, name TEXT);
      CREATE TABLE billing.account (id SERIAL KEY, iban TEXT, account_id INT REFERENCES crm.account);
      CREATE TABLE t1.account (id SERIAL KEY); CREATE TABLE account (id SERIAL KEY, plain TEXT);
      INSERT INTO crm.account (name) VALUES ('Acme'); INSERT INTO billing.account (iban, account_id) VALUES ('FR76', 1);
      CREATE MATERIALIZED VIEW totals AS SELECT account_id, count(*) AS n FROM billing.account GROUP BY 1;
      CREATE UNIQUE INDEX ON totals (account_id);
      CREATE MATERIALIZED VIEW unfilled AS SELECT 1 AS n WITH NO DATA;
      CREATE TABLE reading (id INT, day DATE, n INT, PRIMARY KEY (id, day)) PARTITION BY RANGE (day);
      CREATE TABLE reading_2030 PARTITION OF reading FOR VALUES FROM ('2030-01-01') TO ('2031-01-01');
      CREATE TABLE reading_2031 PARTITION OF reading FOR VALUES FROM ('2031-01-01') TO ('2032-01-01');
      CREATE TABLE remark (id INT PRIMARY KEY, reading_no INT, day DATE, FOREIGN KEY (reading_no, day) REFERENCES reading);
      INSERT INTO reading VALUES (1, '2030-05-01', 1), (1, '2031-05-01', 2), (2, '2030-05-01', 3); INSERT INTO remark VALUES (1, 1, '2031-05-01');
      CREATE TABLE ticket (id INT GENERATED ALWAYS AS IDENTITY PRIMARY KEY, serial_no INT GENERATED BY DEFAULT AS IDENTITY, note TEXT);
      CREATE TYPE shirt_size AS ENUM ('S', 'M'); CREATE DOMAIN positive AS INT NOT NULL CHECK (VALUE > 0);
      CREATE TABLE shirt (id SERIAL KEY, size shirt_size, fits shirt_size[], tags TEXT[], extra JSONB, stock positive DEFAULT 1);
      CREATE TABLE land (code TEXT COLLATE "POSIX" PRIMARY KEY); INSERT INTO land VALUES ('DK');
      CREATE TABLE town (name TEXT COLLATE "C" PRIMARY KEY, land_id TEXT COLLATE "C" REFERENCES land); INSERT INTO town VALUES ('Århus', 'DK');
      CREATE TABLE nothing ()`,
  });
  const view = (name) => site.admin.view(`com_db/${name}`);

  it('serves every schema, and a partitioned table through its parent alone', async () => {
    const names = (await site.admin.get('/api/meta')).body.components[0].views.map(({ name }) => name);
    expect(names.toSorted()).toEqual(
      'account billing.account crm.account land reading remark shirt t1.account ticket totals town unfilled'.split(' '),
    );
    for (const name of names.filter((each) => each !== 'unfilled')) await openScreens(site.admin, name);
  });

  it('keeps tables of one name apart, and follows a foreign key between their schemas', async () => {
    expect(await view('billing.account').item(1, { select: 'iban, account.name' })).toMatchObject({
      iban: 'FR76',
      'account.name': 'Acme',
    });
    expect((await view('crm.account').item(1, { relation: { account: {} } })).account).toMatchObject([
      { iban: 'FR76' },
    ]);
    expect((await view('crm.account').query({ select: 'iban' })).status).toBe(400);
    expect(succeeded(await view('billing.account').create({ iban: 'DE89', account_id: 1 })).item.$id).toBe('2');
  });

  it('gives Objection its relations across schemas', async () => {
    const [bill] = await site.container().model('billing.account').query().withGraphFetched('account');
    expect(bill.account.name).toBe('Acme');
  });

  it('reads a materialized view, and says so when one has not been filled', async () => {
    expect(await view('totals').values('n')).toEqual([1]);
    expect((await view('unfilled').query()).body.error.message).toContain('not yet refreshed');
  });

  it('moves a row between partitions, and refuses one that fits none', async () => {
    const stored = () => storedRows(site, 'postgres', 'reading', ['id', 'day', 'n']);
    expect(await view('remark').values('reading.n')).toEqual([2]);
    await expectUndoable(site.admin, stored, () => view('reading').update('[2,"2030-05-01"]', { day: '2031-06-01' }));
    expect((await view('reading').create({ id: 3, day: '2040-01-01' })).status).toBe(422);
  });

  it('leaves identity columns to the database, and brings their numbers back on undo', async () => {
    const stored = () => storedRows(site, 'postgres', 'ticket', ['id', 'serial_no', 'note']);
    expect(succeeded(await view('ticket').create({ note: 'a' })).item).toMatchObject({ id: 1, serial_no: 1 });
    expect((await view('ticket').task('copy', { ids: [1] })).body.created).toEqual(['2']);
    await expectUndoable(site.admin, stored, () => view('ticket').remove(1));
  });

  it('offers the members of an enum, and keeps enums, arrays and JSON apart', async () => {
    const { size, fits } = (await view('shirt').meta('add')).schema.properties;
    for (const { oneOf } of [size, fits.items]) expect(oneOf.map((choice) => choice.const)).toEqual(['S', 'M', null]);
    const fields = { size: 'M', fits: ['S', 'M'], tags: ['x,y'], extra: [1, { 'a.b': null }] };
    expect(succeeded(await view('shirt').create(fields)).item).toMatchObject(fields);
  });

  it('joins, concatenates and searches columns of different collations', async () => {
    const description = {
      select: { '{name} {land.code}': 'all' },
      search: { box: { on: { all: 'like' }, value: 'å dk' } },
    };
    expect(await view('town').values('all', description)).toEqual(['Århus DK']);
  });

  it("answers a domain's rule as a validation error", async () => {
    expect((await view('shirt').create({ stock: 0 })).status).toBe(422);
  });
});

describe.runIf(dialects.includes('mysql'))('what only MySQL has', () => {
  const site = givenSite({
    dialect: 'mysql',
    sql: `CREATE TABLE visit (id SERIAL KEY, note VARCHAR(9), seen DATETIME NOT NULL); INSERT INTO visit VALUES (0, 'a', '0000-00-00 00:00:00');
      CREATE TABLE review (id SERIAL KEY, note VARCHAR(9), stars TINYINT(1), live BIT(1)); INSERT INTO review VALUES (1, 'a', 4, 0);
      CREATE TABLE old (id SERIAL KEY, name VARCHAR(9) UNIQUE, touched TIMESTAMP(6) NOT NULL DEFAULT NOW(6) ON UPDATE NOW(6)) ENGINE=MyISAM CHARSET=latin1;
      INSERT INTO old (name) VALUES ('Søren'), ('Åse');
      CREATE TABLE land (code VARCHAR(9) COLLATE utf8mb4_unicode_ci PRIMARY KEY, name VARCHAR(9) CHARACTER SET latin1, motto VARCHAR(9) COLLATE utf8mb4_bin);
      CREATE TABLE town (id SERIAL KEY, name VARCHAR(9) COLLATE utf8mb4_general_ci, land_code VARCHAR(9) COLLATE utf8mb4_general_ci);
      INSERT INTO land VALUES ('DK', 'Danmark', '東'); INSERT INTO town VALUES (1, 'Århus', 'dk'), (2, 'arhus', 'DK'), (3, 'Odense', NULL);
      CREATE TABLE sliced (id INT PRIMARY KEY, secret_no INT INVISIBLE DEFAULT 7) PARTITION BY HASH (id) PARTITIONS 2;
      CREATE TABLE gone (id INT); CREATE VIEW broken AS SELECT id FROM gone; DROP TABLE gone; CREATE SEQUENCE counter`,
    files: withXml(`<model name="review"><column name="stars" type="integer"/></model>
      <model name="town"><relation name="land" type="belongsTo" foreignModelClass="land" localKey="land_code" foreignKey="code"/></model>`),
  });
  const view = (name) => site.admin.view(`com_db/${name}`);

  it('leaves out broken views and sequences', async () => {
    const names = (await site.admin.get('/api/meta')).body.components[0].views.map(({ name }) => name);
    expect(names.toSorted()).toEqual(['land', 'old', 'review', 'sliced', 'town', 'visit']);
    for (const name of names) await openScreens(site.admin, name);
  });

  it('shows a zero date as no date, and leaves it and a key of 0 as they are', async () => {
    const stored = () => storedRows(site, 'mysql', 'visit', ['id', 'seen']);
    const before = await stored();
    expect(succeeded(await view('visit').update(0, { note: 'b' })).item).toMatchObject({ note: 'b', seen: null });
    expect(await stored()).toEqual(before);
    expect(await view('visit').values('id', { filter: { seen: { type: 'period', value: 'null' } } })).toEqual([0]);
    expect(await view('visit').values('id', { filter: { seen: { type: 'range', to: '2031-01-01' } } })).toEqual([]);
    await expectUndoable(site.admin, stored, () => view('visit').remove(0));
  });

  it('reads TINYINT(1) as a number when told to, and BIT(1) as a boolean', async () => {
    expect(succeeded(await view('review').update(1, { note: 'b' })).item).toMatchObject({ stars: 4, live: false });
    expect(succeeded(await view('review').update(1, { stars: 3, live: true })).item).toMatchObject({
      stars: 3,
      live: true,
    });
  });

  it('edits, deletes and undoes in a latin1 MyISAM table', async () => {
    const stored = () => storedRows(site, 'mysql', 'old', ['id', 'name', 'touched']);
    await expectUndoable(site.admin, stored, () => view('old').remove(2));
    await expectUndoable(
      site.admin,
      () => view('old').values('name'),
      () => view('old').update(1, { name: 'Zoë' }),
    );
    expect((await view('old').create({ name: 'Åse' })).body.error.fields).toHaveProperty('name');
  });

  it('cuts a Date from the library to the places that its column keeps', async () => {
    const visit = await site
      .container()
      .model('visit')
      .create({ seen: new Date('2031-03-01T09:30:00.750Z') });
    expect(visit.seen).toBe('2031-03-01T09:30:00');
  });

  it('finds nothing, rather than fail, for text that latin1 cannot hold', async () => {
    const matching = (name) => view('old').values('id', { filter: { name } });
    expect(await matching({ value: '東' })).toEqual([]);
    expect(await matching({ type: 'multi', value: ['東', 'Åse'] })).toEqual([2]);
  });

  it("compares by the column's collation whatever its character set", async () => {
    expect(await view('old').values('id', { filter: { name: { value: 'åse' } } })).toEqual([2]);
  });

  it('joins, concatenates and searches columns of different collations', async () => {
    const select = { '{name} {land.name} {land.motto}': 'all' };
    const { items } = await view('town').list({ select, search: { box: { on: { all: 'like' }, value: 'å DAN 東' } } });
    expect(items.map(({ all }) => all)).toEqual(['Århus Danmark 東']);
    expect(await view('town').values('id', { select: ['id', select], filter: { all: { value: 'Odense  ' } } })).toEqual(
      [3],
    );
  });

  it('puts spellings that the collation equates in one group', async () => {
    expect((await expectSortable(view('town'), 'name')).map(({ count }) => count)).toEqual([1, 2]);
  });
});
