import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { welcomeAdministrator } from '../../server/site/first-administrator.ts';
import { openSite } from '../../server/site/site.ts';
import { migrations } from '../../server/system/migrations.ts';
import { canStart, givenStreamingPair } from '../database/own-servers.ts';
import { serveBuilt } from '../support/cli.ts';
import { apiClient, signIn, succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { aSite, PASSWORD, prepareSite } from '../support/site.ts';

async function aFolder(given) {
  const site = await prepareSite(given);
  onTestFinished(site.remove);
  return site;
}

it.runIf(dialects.includes('mysql'))(
  'first starts at the same time on MySQL migrate once, and make one admin',
  async () => {
    const { folder, database } = await aFolder({ dialect: 'mysql' });
    const sites = await Promise.all(
      [1, 2, 3].map(() => openSite({ site: folder, db: database.url, systemDb: database.url })),
    );
    const welcomes = await Promise.all(sites.map(welcomeAdministrator));
    await Promise.all(sites.map((site) => site.close()));
    expect(welcomes.filter(Boolean)).toHaveLength(1);
    expect(await database.run('SELECT name FROM backdesk_migrations')).toHaveLength(migrations.length);
  },
);

it('a replica of SQLite is refused', async () => {
  const { database } = await aFolder({ sql: 'CREATE TABLE note (id INT)' });
  await expect(aSite({ options: { readDb: database.url } })).rejects.toThrow('readDb must be a PostgreSQL or MySQL');
});

describe.runIf(dialects.includes('postgres') && canStart('postgres'))('two processes with a streaming replica', () => {
  const pair = givenStreamingPair(
    "CREATE TABLE note (id INT PRIMARY KEY, words TEXT); INSERT INTO note VALUES (1, 'first')",
  );
  const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 20 });

  it('start together, share sign-ins and rights, show a user their own write, and outlive the replica', async () => {
    const { primary, replica } = pair;
    const { folder } = await aFolder();
    const flags = ['--site', folder, '--db', primary.url, '--system-db', primary.url, '--read-db', replica.url];
    const servers = await Promise.all(
      [1, 2].map(() => serveBuilt(flags, { env: { BACKDESK_ADMIN_PASSWORD: PASSWORD } })),
    );
    expect(await primary.sql('SELECT name FROM backdesk_migrations')).toHaveLength(migrations.length);

    async function onBoth(username) {
      const { cookie, reply } = await signIn(servers[0].url, username, PASSWORD);
      return servers.map(({ url }) => apiClient(url, { Cookie: cookie, 'X-CSRF-Token': reply.body.csrfToken }));
    }
    const notes = (client) => client.view('com_db/note');
    const seenBy = (clients) => Promise.all(clients.map(async (client) => (await notes(client).values('words'))[0]));
    const admin = await onBoth('admin');
    const [{ id: editors }] = await primary.sql("SELECT id FROM backdesk_groups WHERE name = 'Editor'");
    succeeded(await admin[1].post('/api/admin/users', { username: 'ed', password: PASSWORD, groups: [editors] }));
    const ed = await onBoth('ed');
    const pause = async () => {
      await replica.sql('SELECT pg_wal_replay_pause()');
      await eventually(async () =>
        expect(await replica.sql('SELECT pg_get_wal_replay_pause_state() AS is')).toEqual([{ is: 'paused' }]),
      );
    };

    await pause();
    succeeded(await notes(ed[1]).update(1, { words: 'second' }));
    expect([await seenBy(ed), await seenBy(admin)]).toEqual([
      ['second', 'second'],
      ['first', 'first'],
    ]);

    await replica.sql('SELECT pg_wal_replay_resume()');
    await eventually(async () => expect(await seenBy(admin)).toEqual(['second', 'second']));
    const [{ lsn }] = await primary.sql('SELECT pg_current_wal_lsn() AS lsn');
    await eventually(async () =>
      expect(await replica.sql(`SELECT pg_last_wal_replay_lsn() >= '${lsn}' AS is`)).toEqual([{ is: true }]),
    );
    await pause();
    await primary.sql("UPDATE note SET words = 'third'");
    // The writer is back on the replica, now that it holds their write.
    expect(await seenBy(ed)).toEqual(['second', 'second']);

    succeeded(
      await admin[0].patch(`/api/admin/users/${(await ed[0].get('/api/session')).body.user.id}`, { groups: [] }),
    );
    expect(await Promise.all(ed.map(async (client) => (await notes(client).query()).status))).toEqual([403, 403]);

    await replica.stop();
    expect(await seenBy(admin)).toEqual(['third', 'third']);
  });
});
