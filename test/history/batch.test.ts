import { describe, expect, it } from 'vitest';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { aSite } from '../support/site.ts';

describe.each(dialects)('a batch on %s', (dialect) => {
  async function open() {
    const site = await aSite({
      dialect,
      sql: "CREATE TABLE notes (id SERIAL KEY, name VARCHAR(5) NOT NULL UNIQUE); INSERT INTO notes (name) VALUES ('a'), ('b')",
    });
    const view = site.admin.view('com_db/notes');
    return { site, view, names: () => view.values('name', { order: { name: 'ASC' } }) };
  }
  const rows = [{ name: 'c' }, { $id: 1, name: 'aa' }, { $id: '2', $delete: true }];

  it('adds, changes and deletes as one change, after a dry run that does none of it', async () => {
    const { site, view, names } = await open();
    expect(succeeded(await view.batch(rows, { dryRun: true }))).toEqual({
      added: 1,
      changed: 1,
      removed: 1,
      changeId: null,
    });
    expect(await names()).toEqual(['a', 'b']);
    const { changeId } = succeeded(await view.batch(rows));
    expect(await names()).toEqual(['aa', 'c']);
    succeeded(await site.admin.undo(changeId));
    expect(await names()).toEqual(['a', 'b']);
  });

  it('reports every wrong row, and keeps none of the others', async () => {
    const { view, names } = await open();
    const { status, body } = await view.batch([{ name: 'b' }, ...rows, { name: 'too long' }]);
    expect([status, Object.keys(body.error.fields)]).toEqual([422, ['rows.0.name', 'rows.4.name']]);
    const stale = await view.batch([{ name: 'c' }, { $id: 1, $etag: 'old', name: 'x' }]);
    expect([stale.status, Object.keys(stale.body.error.fields)]).toEqual([409, ['rows.1']]);
    for (const wrong of [undefined, {}, [7], [{ $delete: true }], [{ $id: null }]])
      expect((await view.batch(wrong)).status).toBe(400);
    expect(await names()).toEqual(['a', 'b']);
  });

  it('holds each row to the rule of its own task', async () => {
    const { site, names } = await open();
    await site.rule('Manager', 'deny', 'core.delete');
    const view = (await site.user('manager', 'Manager')).view('com_db/notes');
    expect((await view.batch(rows)).status).toBe(403);
    expect(await names()).toEqual(['a', 'b']);
    expect(succeeded(await view.batch(rows.slice(0, 2)))).toMatchObject({ added: 1, changed: 1, removed: 0 });
  });

  it('answers very many unknown fields shortly', async () => {
    const { view } = await open();
    const { body } = await view.create({
      name: 'x',
      ...Object.fromEntries(Array.from({ length: 20_000 }, (_, index) => [`f${index}`, 1])),
    });
    expect(body.error.message).toContain('19800 more');
    expect(JSON.stringify(body).length).toBeLessThan(20_000);
  });
});
