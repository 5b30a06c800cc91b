import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { connect } from '../../server/database/database.ts';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { aSite } from '../support/site.ts';
import { canStart, givenOwnServer } from './own-servers.ts';

/** "open", or the one line that says why not. */
const attempt = (address) =>
  connect(address, { poolSize: 1, querySeconds: 30, own: false }).then(
    (database) => database.close().then(() => 'open'),
    (error) => error.message,
  );

describe('an address that cannot be opened', () => {
  it.each([
    ['oracle://host/db', 'Cannot open a oracle:// database. Give a SQLite file, postgres://... or mysql://...'],
    ['/no/such/file.sqlite', 'There is no database file at /no/such/file.sqlite.'],
    ['mysql://127.0.0.1', 'The MySQL address names no database; end it with /name.'],
    [
      'mysql://127.0.0.1/db?sslmode=maybe',
      'sslmode must be one of disable, no-verify, require, verify-ca, verify-full.',
    ],
  ])('%s is refused in one plain line', async (address, says) => {
    expect(await attempt(address)).toBe(says);
  });
});

describe.each(dialects)('the pool on %s', (dialect) => {
  it.each([1, 3])('serves many reads and writes at once through %i connections', async (poolSize) => {
    const { admin, site } = await aSite({
      dialect,
      sql: 'CREATE TABLE note (id SERIAL KEY, n INT)',
      options: { poolSize },
    });
    const connections = new Set();
    site.database.pool.on('query', ({ __knexUid: connection }) => connections.add(connection));
    const notes = admin.view('com_db/note');
    const replies = await Promise.all(
      Array.from({ length: 24 }, (_, n) => (n % 3 ? notes.query() : notes.create({ n }))),
    );
    replies.forEach(succeeded);
    expect((await notes.list()).total).toBe(8);
    expect(connections.size).toBeLessThanOrEqual(poolSize);
  });
});

for (const dialect of ['postgres', 'mysql']) {
  describe.runIf(dialects.includes(dialect) && canStart(dialect))(`a ${dialect} server that demands TLS`, () => {
    const server = givenOwnServer(
      dialect,
      `CREATE TABLE call_log (id INT PRIMARY KEY, name VARCHAR(20), made ${dialect === 'mysql' ? 'TIMESTAMP NULL' : 'TIMESTAMPTZ'});
       INSERT INTO call_log VALUES (1, 'Søren Kiss', '2031-03-01 05:30:00')`,
    );
    const trusting = (sslmode, authority = 'server.crt') =>
      server.url({ sslmode, sslrootcert: server.file(authority) });
    const callLog = async (db) => (await aSite({ options: { db } })).admin.view('com_db/call_log');

    it('is opened when its certificate is trusted, or with no-verify', async () => {
      for (const address of [trusting('verify-full'), trusting('require'), server.url({ sslmode: 'no-verify' })])
        expect(await attempt(address)).toBe('open');
    });

    it('is not opened without TLS, or with a certificate that is not trusted', async () => {
      expect(await attempt(server.url({ sslmode: 'disable' }))).toMatch(
        /no encryption|insecure transport|Access denied/,
      );
      for (const address of [trusting('verify-full', 'client.crt'), server.url({ sslmode: 'require' })])
        expect(await attempt(address)).toMatch(/^Cannot open the database .*: self.signed certificate/);
    });

    it('is shown a client certificate where it wants one', async () => {
      const as = (parameters) => server.url({ sslmode: 'no-verify', ...parameters }).replace(/\w+@/, 'certified@');
      expect(await attempt(as({ sslcert: server.file('client.crt'), sslkey: server.file('client.key') }))).toBe('open');
      expect(await attempt(as({}))).toMatch(/client certificate|Access denied/);
    });

    it('keeps the password out of its message', async () => {
      expect(await attempt(server.url({}).replace('@', ':hunter2@'))).toMatch(/^Cannot open(?!.*hunter2)/);
    });

    it('reads, filters and writes instants in UTC although it keeps another zone', async () => {
      const calls = await callLog(trusting('verify-full'));
      const made = '2031-03-01T00:00:00Z';
      expect(succeeded(await calls.create({ id: 2, made })).item.made).toBe(made);
      expect(await calls.values('made', { filter: { made: { type: 'range', from: made, to: made } } })).toEqual([
        made,
        made,
      ]);
    });

    it('is searched in any letter case although its encoding is Latin-1', async () => {
      const calls = await callLog(trusting('verify-full'));
      expect(await calls.values('id', { search: { box: { value: 'SØREN kiss' } } })).toEqual([1]);
    });

    it('gives 503 while it is away, and is served again when it is back, all under load', async () => {
      const calls = await callLog(server.url({ sslmode: 'no-verify' }));
      const [statuses, saved] = [new Set(), []];
      let [id, isOver] = [100, false];
      async function user() {
        while (!isOver) {
          const own = (id += 1);
          const [write, read] = [await calls.create({ id: own }), await calls.query()];
          statuses.add(write.status).add(read.status);
          if (write.status === 201) saved.push(own);
          else await sleep(100);
        }
      }
      const moreAreSaved = (count = saved.length) => vi.waitUntil(() => saved.length > count + 3, { timeout: 60_000 });
      const load = Promise.all(Array.from({ length: 4 }, user));
      await moreAreSaved();
      await server.stop();
      const replies = [await calls.query(), await calls.update(1, { name: 'x' })];
      await server.start();
      await moreAreSaved();
      isOver = true;
      await load;
      expect(replies.map(({ status, body }) => [status, body.error.code])).toEqual(
        Array(2).fill([503, 'database_away']),
      );
      expect(await calls.item(1)).toMatchObject({ name: 'Søren Kiss' });
      expect(statuses).toEqual(new Set([200, 201, 503]));
      expect(await calls.values('id')).toEqual(expect.arrayContaining(saved));
    });

    it.each(['DNS:other.invalid', 'DNS:localhost'])(
      'is not opened at 127.0.0.1 with a certificate for %s',
      async (subject) => {
        await server.stop();
        await server.start(subject);
        expect(await attempt(trusting('verify-full'))).toMatch(/does not match certificate/);
        expect(await attempt(trusting('verify-ca'))).toMatch(dialect === 'mysql' ? /^open$/ : /does not match/);
      },
    );
  });
}
