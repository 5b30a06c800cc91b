import { cpSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { TOTP } from 'otpauth';
import { describe, expect, it, onTestFinished } from 'vitest';
import { listen } from '../../server/http/listen.ts';
import { uninstall } from '../../server/installer/uninstall.ts';
import { openSite } from '../../server/site/site.ts';
import { apiClient, signIn, succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { allRows, books } from '../support/library.ts';
import { prepareSite } from '../support/site.ts';

const releases = path.join(import.meta.dirname, 'releases');
const cases = readdirSync(releases).flatMap((commit) => dialects.map((dialect) => [commit, dialect]));

describe.each(cases)('what release %s stored on %s', (commit, dialect) => {
  const kept = path.join(releases, commit, dialect);
  const read = (name) => readFileSync(path.join(kept, name), 'utf8');
  const { time, credentials, changes, upload, rowsBefore, answers } = JSON.parse(read('seen.json'));
  const now = Date.parse(time) + 60_000;

  async function restore() {
    const data = await prepareSite({ dialect, sql: read('data.sql') });
    onTestFinished(data.remove);
    const system = await prepareSite({ dialect, sql: read('system.sql') });
    onTestFinished(system.remove);
    cpSync(path.join(kept, 'site'), data.folder, { recursive: true });
    const places = { site: data.folder, db: data.database.url, systemDb: system.database.url };
    return { sql: data.database.run, options: { ...places, uploads: path.join(data.folder, 'uploads') } };
  }

  async function serve() {
    const { sql, options } = await restore();
    const site = await openSite({ ...options, port: 0, clock: () => new Date(now) });
    const server = await listen(site);
    onTestFinished(() => server.close().then(() => site.close()));
    return { sql, url: server.url };
  }

  it('gives the same users, rules, history, drafts, translations, views, options and files', async () => {
    const stillSignedIn = apiClient((await serve()).url, { Cookie: credentials.cookie });
    const given = {};
    for (const address of Object.keys(answers)) given[address] = succeeded(await stillSignedIn.get(address));
    expect(given).toMatchObject(answers);
    expect((await stillSignedIn.get(`/media/${encodeURI(upload)}`)).text).toBe('Grüße\n');
  });

  it('lets the same people in, with the same rights', async () => {
    const { url } = await serve();
    const { password, secret, recoveryCode, token } = credentials;
    const attempt = async (username, code) =>
      (await apiClient(url).post('/api/session', { username, password, code })).status;
    expect([
      await attempt('zoë'),
      await attempt('zoë', new TOTP({ secret }).generate({ timestamp: now })),
      await attempt('zoë', recoveryCode),
      await attempt('gone'),
    ]).toEqual([401, 200, 200, 401]);
    const script = apiClient(url, { Authorization: `Bearer ${token}` });
    expect([
      (await books(script).update(2, { pages: 5 })).status,
      (await script.view('com_library/authors').update(1, { fee: 5 })).status,
    ]).toEqual([200, 403]);
  });

  it('undoes every change, back to the first rows', async () => {
    const { url, sql } = await serve();
    const admin = await signIn(url, 'admin', credentials.password);
    expect(await allRows({ sql })).not.toEqual(rowsBefore);
    for (const change of changes.toReversed()) succeeded(await admin.undo(change));
    expect(await allRows({ sql })).toEqual(rowsBefore);
  });

  it('knows what a package installed', async () => {
    const { options } = await restore();
    expect(await uninstall('com_notes', options, true)).toContain('Dropped: notes_items.');
  });
});
