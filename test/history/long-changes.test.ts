import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { dialects } from '../support/databases.ts';
import { aSite } from '../support/site.ts';

const sql = 'CREATE TABLE parts (id INT PRIMARY KEY, stock INT); INSERT INTO parts VALUES (1, 0), (2, 0), (3, 0)';

describe.each(dialects)('a change that takes over a second, on %s', { timeout: 20_000 }, (dialect) => {
  /** An edit of three records, which stands still after the second until it is let go. */
  async function start() {
    let goOn;
    const held = new Promise((resolve) => (goOn = resolve));
    const plugins = [{ onComDbModelPartsAfterSave: (part) => part.getId() === '2' && held }];
    const site = await aSite({ dialect, sql, options: { plugins } });
    const leaving = new AbortController();
    const response = await fetch(`${site.url}api/com_db/parts/tasks/edit`, {
      method: 'POST',
      headers: {
        Authorization: `Bearer ${site.admin.secret}`,
        'Content-Type': 'application/json',
        Accept: 'application/x-ndjson',
      },
      body: JSON.stringify({ query: {}, params: { stock: 5 } }),
      signal: leaving.signal,
    });
    const pieces = response.body.pipeThrough(new TextDecoderStream())[Symbol.asyncIterator]();
    const { progress } = JSON.parse((await pieces.next()).value.split('\n')[0]);
    async function finish() {
      await sleep(700);
      goOn();
      let text = '';
      if (!leaving.signal.aborted) for await (const piece of pieces) text += piece;
      return text && JSON.parse(text.trim().split('\n').at(-1));
    }
    return { site, progress, finish, leaving, stock: () => site.admin.view('com_db/parts').values('stock') };
  }

  it('says how far it is, and is cancelled by its user with nothing changed', async () => {
    const { site, progress, finish, stock } = await start();
    expect(progress).toMatchObject({ done: 2, of: 3 });
    await site.admin.post(`/api/changes/${progress.changeId}/cancel`);
    expect(await finish()).toMatchObject({ status: 409, error: { code: 'cancelled' } });
    expect([await stock(), await site.site.system.table('changes')]).toEqual([[0, 0, 0], []]);
  });

  it.runIf(dialect === dialects.at(-1))('cannot be cancelled by somebody else', async () => {
    const { site, progress, finish, stock } = await start();
    await (await site.user('other', 'Manager')).post(`/api/changes/${progress.changeId}/cancel`);
    expect(await finish()).toMatchObject({ affected: 3, changeId: progress.changeId });
    expect(await stock()).toEqual([5, 5, 5]);
  });

  it.runIf(dialect === dialects.at(-1))('is cancelled when its client leaves', async () => {
    const { site, finish, leaving, stock } = await start();
    leaving.abort();
    await finish();
    await vi.waitFor(() => expect(site.site.database.pool.client.pool.numUsed()).toBe(0));
    expect(await stock()).toEqual([0, 0, 0]);
  });
});

it('with the system database’s disk full, reads go on, writes keep nothing, and /healthz says so', async () => {
  const site = await aSite({ sql });
  const { knex } = site.site.system.database;
  await knex.raw('vacuum');
  await knex.raw('pragma max_page_count = 1');
  await knex.raw(
    `create temp trigger full before update on backdesk_tokens begin select raise(fail, 'disk is full'); end`,
  );
  const parts = site.admin.view('com_db/parts');
  expect((await parts.batch(Array.from({ length: 99 }, (_, n) => ({ id: n + 9 })))).status).toBe(503);
  expect(await parts.values('id')).toEqual([1, 2, 3]);
  expect((await site.guest.get('/healthz')).body.error.code).toBe('system_unwritable');
});
