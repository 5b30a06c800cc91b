import { describe, expect, it, vi } from 'vitest';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { aSite, givenSite } from '../support/site.ts';

const EDITORS = Array.from({ length: 50 }, (_, index) => `c${index}`);
const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 20 });

/** Views that take longer than any test may, and how to count the queries on them from outside. */
const endless = {
  sqlite: {
    view: 'SELECT n FROM digit WHERE n < (WITH RECURSIVE s(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM s LIMIT 2e9) SELECT max(i) FROM s)',
  },
  postgres: {
    view: 'SELECT 1 AS n FROM pg_sleep(600)',
    running: "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'",
  },
  mysql: {
    view: 'SELECT sleep(600) AS n',
    running: "SELECT 1 FROM information_schema.processlist WHERE db = database() AND state = 'User sleep'",
  },
};

describe.each(dialects)('a server on %s', (dialect) => {
  const site = givenSite({
    dialect,
    sql: `CREATE TABLE wide (id INT PRIMARY KEY, ${EDITORS.map((name) => `${name} INT`).join(', ')});
      INSERT INTO wide (id) VALUES (1), (2);
      CREATE TABLE part (id INT PRIMARY KEY, name VARCHAR(20), colour VARCHAR(20), size INT);
      INSERT INTO part VALUES (1, 'bolt', 'grey', 5);
      CREATE TABLE digit (n INT PRIMARY KEY); INSERT INTO digit VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
      CREATE TABLE line (id INT PRIMARY KEY, words TEXT);
      INSERT INTO line SELECT a.n * 1000 + b.n * 100 + c.n * 10 + d.n, 'x' FROM digit a, digit b, digit c, digit d;
      CREATE VIEW endless AS ${endless[dialect].view}`,
    options: { limits: { querySeconds: 600 } },
  });
  const view = (name) => site.admin.view(`com_db/${name}`);
  const connectionsInUse = () => site.site.database.pool.client.pool.numUsed();
  const start = (path, signal) =>
    fetch(new URL(path, site.url), { signal, headers: { Authorization: `Bearer ${site.admin.secret}` } });

  it('lets one of 50 editors of the same version win, and tells the others', async () => {
    const { $etag } = await view('wide').item(1);
    const replies = await Promise.all(EDITORS.map((_, n) => view('wide').update(1, { c0: n }, $etag)));
    const statuses = replies.map(({ status }) => status);
    expect(statuses.toSorted((one, other) => one - other)).toEqual([200, ...Array(49).fill(409)]);
    expect((await view('wide').item(1)).c0).toBe(statuses.indexOf(200));
  });

  it('keeps the edits of 50 editors who each change another field of one record', async () => {
    (await Promise.all(EDITORS.map((name, n) => view('wide').update(2, { [name]: n })))).forEach(succeeded);
    expect(await view('wide').item(2)).toMatchObject(Object.fromEntries(EDITORS.map((name, n) => [name, n])));
    expect(await view('wide').history(2)).toHaveLength(51);
  });

  it('serves others during a slow query, and stops it in the database when its client leaves', async () => {
    const { running } = endless[dialect];
    const isRunning = async () => (running ? (await site.sql(running)).length : connectionsInUse()) > 0;
    const leaving = new AbortController();
    const slow = start('api/com_db/endless/items', leaving.signal).catch((error) => error.name);
    await eventually(async () => expect(await isRunning()).toBe(true));
    expect([await view('part').values('name'), await isRunning()]).toEqual([['bolt'], true]);
    leaving.abort();
    await eventually(async () => expect([await isRunning(), connectionsInUse()]).toEqual([false, 0]));
    expect([await slow, await view('part').values('name'), site.logged]).toEqual(['AbortError', ['bolt'], []]);
  });

  it('stops an export, and frees its connection, when its client leaves', async () => {
    const [leaving, pages] = [new AbortController(), []];
    const count = ({ sql }) => sql.includes('words') && pages.push(sql);
    site.site.database.pool.on('query', count);
    await start('api/com_db/line/export?format=json', leaving.signal);
    leaving.abort();
    // Were it to go on, it would finish alongside this one.
    expect((await view('line').export('json', { select: 'id' })).body).toHaveLength(10_000);
    await eventually(() => expect(connectionsInUse()).toBe(0));
    site.site.database.pool.off('query', count);
    expect([pages.length < 18, site.logged]).toEqual([true, []]);
  });

  it('goes on when a column is added, and follows when one is dropped', async () => {
    await site.sql('ALTER TABLE part ADD COLUMN weight INT');
    expect(succeeded(await view('part').update(1, { size: 6 })).item).toMatchObject({ size: 6 });
    await site.sql('ALTER TABLE part DROP COLUMN colour');
    const items = await Promise.all([view('part').item(1), view('part').item(1)]);
    for (const item of items)
      expect(Object.keys(item)).toEqual(['id', 'name', 'size', 'weight', '$id', '$etag', '$can']);

    await site.sql('ALTER TABLE part DROP COLUMN size');
    const refused = await view('part').update(1, { name: 'nut' });
    expect([refused.status, refused.body.error.code]).toEqual([409, 'schema_changed']);
    expect(succeeded(await view('part').update(1, { name: 'nut', weight: 2 })).item).toMatchObject({ weight: 2 });
  });
});

describe('a server', () => {
  it('finds a new column by itself', async () => {
    const site = await aSite({ sql: 'CREATE TABLE part (id INT PRIMARY KEY)', options: { schemaSeconds: 0.01 } });
    await site.sql('ALTER TABLE part ADD COLUMN weight INT');
    await eventually(async () => succeeded(await site.admin.view('com_db/part').query({ select: 'weight' })));
    expect(site.logged).toEqual([expect.stringContaining('The tables have changed')]);
  });

  it.each(dialects)('finds a new index by itself (%s)', async (dialect) => {
    const site = await aSite({
      dialect,
      sql: 'CREATE TABLE part (id INT, size INT)',
      options: { schemaSeconds: 0.01 },
    });
    await site.sql('CREATE INDEX by_size ON part (size)');
    await eventually(async () => {
      await site.admin.view('com_db/part').list();
      expect(site.logged).toEqual([expect.stringContaining('The tables have changed')]);
    });
  });

  it("logs JSON under each request's id, which it takes from a proxy if it is fit", async () => {
    const site = await aSite({
      sql: "CREATE TABLE t (n INT); INSERT INTO t VALUES (1); CREATE VIEW broken AS SELECT n FROM t WHERE json('{')",
      options: { logRequests: true },
    });
    const failed = await site.admin.get('/api/com_db/broken/items?secret=1', { 'X-Request-Id': 'not "fit"' });
    await site.guest.get('/healthz', { 'X-Request-Id': 'proxy-7' });
    await eventually(() => expect(site.logged).toHaveLength(3));
    const failure = { requestId: failed.headers.get('X-Request-Id'), path: '/api/com_db/broken/items', user: 'admin' };
    expect(failure.requestId).toMatch(/^[\da-f-]{36}$/);
    expect(site.logged.map((line) => JSON.parse(line))).toMatchObject([
      { ...failure, error: { message: expect.stringContaining('malformed JSON') } },
      { ...failure, status: 500 },
      { requestId: 'proxy-7', method: 'GET', status: 200 },
    ]);
  });
});
