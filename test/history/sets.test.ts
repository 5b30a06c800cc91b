import { describe, expect, it } from 'vitest';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { aSite, withXml } from '../support/site.ts';
import { dumpOf } from './schemas.ts';

const ROWS = 1100;
const rows = Array.from({ length: ROWS }, (_, index) => {
  const values = `${index}.25, 'Part ${index}', '2020-01-01 00:00:${String(index % 60).padStart(2, '0')}', '{"n": ${index}.0}'`;
  return `(${index % 2}, ${index}, ${index}, ${index % 7 === 0 ? 'NULL, NULL, NULL, NULL' : values})`;
});
const sql = `
  CREATE TABLE parts (shelf INT, id INT, code INT UNIQUE, price DECIMAL(9, 2), name VARCHAR(20), seen DATETIME, more JSON, PRIMARY KEY (shelf, id));
  CREATE TABLE labels (id INT PRIMARY KEY, code INT, FOREIGN KEY (code) REFERENCES parts (code) ON DELETE CASCADE);
  CREATE TABLE seats (id INT PRIMARY KEY, place INT UNIQUE);
  INSERT INTO parts VALUES ${rows.join()}; INSERT INTO labels VALUES (1, ${ROWS - 1}); INSERT INTO seats VALUES (1, 1), (2, 2), (3, 3)`;
const tables = [{ name: 'parts' }, { name: 'labels' }, { name: 'seats' }];

describe.each(dialects)('writes in sets on %s', { timeout: 60_000 }, (dialect) => {
  async function open(plugins) {
    const site = await aSite({ dialect, sql, options: { plugins } });
    const statements = [];
    site.site.database.pool.on('query', (query) => statements.push(query.sql));
    const writes = () => statements.splice(0).filter((text) => /^(update|delete|insert)/.test(text)).length;
    return { site, writes, parts: site.admin.view('com_db/parts') };
  }
  const edit = { query: {}, params: { price: '1.50', name: 'Same', seen: '2021-02-03T04:05:06', more: { n: 'x' } } };

  it('take few statements, and give the rows and the history that single writes do', async () => {
    const heard = [];
    const [quiet, watched] = [await open([]), await open([{ onComDbModelPartsAfterSave: () => void heard.push(1) }])];
    const results = [];
    for (const { site, parts, writes } of [quiet, watched]) {
      succeeded(await parts.task('edit', edit));
      const entries = await site.site.system.table('change_rows').orderBy('id').pluck('entry');
      results.push({ entries, rows: await dumpOf(site, tables), writes: writes() });
    }
    expect({ ...results[0], writes: ROWS }).toEqual(results[1]);
    expect(results[0].writes).toBeLessThan(10);
    expect(heard).toHaveLength(ROWS);
  });

  it('are undone exactly, also where one of the deleted rows has children', async () => {
    const { site, parts, writes } = await open([]);
    const before = await dumpOf(site, tables);
    succeeded(await site.admin.undo(succeeded(await parts.task('edit', edit)).changeId));
    expect(await dumpOf(site, tables)).toEqual(before);
    expect(writes()).toBeLessThan(30);
    const { changeId } = succeeded(await parts.task('remove', { query: {} }));
    expect(await dumpOf(site, tables.slice(0, 2))).toEqual({ parts: [], labels: [] });
    succeeded(await site.admin.undo(changeId));
    expect(writes()).toBeLessThan(12);
    expect(await dumpOf(site, tables)).toEqual(before);
  });

  it('import what single writes do, with the same history', async () => {
    const towns = `CREATE TABLE towns (id SERIAL KEY, title VARCHAR(20) UNIQUE, slug VARCHAR(20), size INT NOT NULL DEFAULT 7, ordering INT);
      INSERT INTO towns (title, slug, size, ordering) VALUES ('Town 0', 'a', 1, 4), ('Town 1', 'b', 1, 5)`;
    const lines = Array.from({ length: 120 }, (_, n) =>
      n < 117 ? `Town ${n},s${n},${n === 50 ? '' : n}` : `Twin${'!'.repeat(n - 117)},,1`,
    );
    const results = [];
    for (const plugins of [[], [{}]]) {
      const site = await aSite({ dialect, sql: towns, options: { plugins } });
      let statements = 0;
      site.site.database.pool.on('query', ({ sql: text }) => (statements += Number(text.startsWith('insert'))));
      const reply = succeeded(
        await site.admin.view('com_db/towns').import(['title,slug,size', ...lines].join('\n'), { match: 'title' }),
      );
      const entries = await site.site.system.table('change_rows').orderBy('id').pluck('entry');
      results.push({ ...reply, changeId: 0, entries, rows: await dumpOf(site, [{ name: 'towns' }]), statements });
    }
    expect({ ...results[0], statements: 118 }).toEqual(results[1]);
    expect(results[0].statements).toBeLessThan(10);
    expect(results[0]).toMatchObject({ added: 118, changed: 2 });
  });

  it('take more records than a reply may hold, unless code wants them all at once', async () => {
    const limits = { replyRows: 100, taskRows: ROWS };
    const outcomes = [];
    for (const options of [{ limits }, { limits: { taskRows: ROWS - 1 } }, { limits, plugins: [{}] }]) {
      const parts = (await aSite({ dialect, sql, options })).admin.view('com_db/parts');
      const { body } = await parts.task('edit', edit);
      outcomes.push(body.affected ?? /\(\w+\)/.exec(body.error.message)[0]);
    }
    expect(outcomes).toEqual([ROWS, '(taskRows)', '(replyRows)']);
  });

  it('do not name a hidden column when the database refuses them', async () => {
    const site = await aSite({
      dialect,
      sql: `CREATE TABLE seats (id INT PRIMARY KEY, place INT, hall INT, UNIQUE (place, hall)); INSERT INTO seats VALUES (1, 1, 1), (2, 2, 1)`,
      files: withXml('<model name="seats"><column name="hall" read="core.admin"/></model>'),
    });
    const seats = (await site.user('ed', 'Editor')).view('com_db/seats');
    const { status, text } = await seats.task('edit', { query: {}, params: { place: 9 } });
    expect([status, text.includes('hall')]).toEqual([422, false]);
  });

  it('fail as the row at fault would, and take back unique values that were passed on', async () => {
    const { site } = await open([]);
    const [seats, before] = [site.admin.view('com_db/seats'), await dumpOf(site, tables)];
    const { body } = await seats.task('edit', { query: {}, params: { place: 9 } });
    expect(body.error.fields).toEqual({ place: 'Another record already has this value.' });
    const { changeId } = succeeded(await seats.batch([3, 2, 1].map(($id) => ({ $id, place: $id + 1 }))));
    succeeded(await site.admin.undo(changeId));
    expect(await dumpOf(site, tables)).toEqual(before);
  });
});
