import { once } from 'node:events';
import express from 'express';
import createKnex from 'knex';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createBackdesk } from '../../server/index.ts';
import { apiClient, succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { prepareSite } from '../support/site.ts';

const configs = {
  sqlite: (filename) => ({ client: 'better-sqlite3', connection: { filename }, useNullAsDefault: true }),
  postgres: (connection) => ({ client: 'pg', connection }),
  mysql: (uri) => ({ client: 'mysql2', connection: async () => ({ uri }) }),
};

/** An app with its own parsers, Knex and sign-in, which takes a cookie for the name of one of its `people`. */
async function anApp(dialect = 'sqlite', parsers = [express.json(), express.urlencoded()]) {
  const sql =
    "CREATE TABLE part (id SERIAL KEY, name TEXT, made DATE); INSERT INTO part (name, made) VALUES ('bolt', '2031-03-01')";
  const { folder, database, remove } = await prepareSite({ dialect, sql });
  const shouting = (rows) => (Array.isArray(rows) ? rows.map(({ name }) => ({ NAME: name })) : rows);
  const knex = createKnex({ ...configs[dialect](database.url), postProcessResponse: shouting });
  const people = {
    ann: { id: 7, username: 'ann', name: 'Ann Lee', groups: ['Editor'] },
    bo: { id: 8, username: 'bo', groups: ['Super Users'] },
  };
  const authenticate = async (request) => people[request.get('Cookie')];
  const backdesk = await createBackdesk({ site: folder, knex, authenticate });
  const app = express().use(parsers).use('/shop/:branch/panel', backdesk.router);
  const server = app.get('/own', (_request, response) => response.send('own')).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(async () => {
    server.close().closeAllConnections();
    await Promise.all([backdesk.close(), knex.destroy()]);
    await remove();
  });
  const url = `http://127.0.0.1:${server.address().port}/shop/north/panel/`;
  async function browser(Cookie) {
    const { csrfToken } = succeeded(await apiClient(url, { Cookie }).get('/api/session'));
    return { ...apiClient(url, { Cookie, 'X-CSRF-Token': csrfToken }), csrfToken };
  }
  return { url, knex, backdesk, people, browser };
}

const parts = (client) => client.view('com_db/part');

describe("the router in an app's own Express", () => {
  it.each(dialects)("serves the database of the app's Knex on %s, and leaves that Knex alone", async (dialect) => {
    const { knex, backdesk, browser } = await anApp(dialect);
    const ann = await browser('ann');
    expect(succeeded(await parts(ann).update(1, { name: 'nut' })).item).toMatchObject({
      name: 'nut',
      made: '2031-03-01',
    });
    await backdesk.close();
    expect(await knex('part')).toEqual([{ NAME: 'nut' }]);
  });

  it('gives the page its address, and touches no other route', async () => {
    const { url } = await anApp();
    expect((await apiClient(url).get('/com_db/part')).text).toContain('<base href="/shop/north/panel/">');
    const own = await fetch(new URL('/own', url));
    expect([await own.text(), own.headers.get('Content-Security-Policy')]).toEqual(['own', null]);
  });

  it("takes a write only with the user's own CSRF token", async () => {
    const { url, browser } = await anApp();
    const [ann, bo] = [await browser('ann'), await browser('bo')];
    const attempt = async (headers) =>
      (await parts(apiClient(url, { Cookie: 'ann', ...headers })).update(1, { name: 'x' })).status;
    expect([
      await attempt({}),
      await attempt({ 'X-CSRF-Token': bo.csrfToken }),
      await attempt({ Authorization: 'Bearer made-up' }),
      await attempt({ 'X-CSRF-Token': ann.csrfToken, 'Sec-Fetch-Site': 'cross-site' }),
      await attempt({ 'X-CSRF-Token': ann.csrfToken }),
    ]).toEqual([403, 403, 403, 403, 200]);
  });

  it("follows the app's word on who is signed in and in which groups, at once", async () => {
    const { url, people, browser } = await anApp();
    const [ann, , bo] = await Promise.all(['ann', 'ann', 'bo'].map(browser));
    expect((await ann.get('/api/session')).body.user).toMatchObject({ name: 'Ann Lee', superUser: false });
    expect((await bo.get('/api/admin/users')).body.total).toBe(2);
    people.bo.groups = ['Viewer'];
    expect([(await bo.get('/api/admin/users')).status, (await parts(bo).query()).status]).toEqual([403, 200]);
    delete people.ann;
    expect((await parts(ann).query()).status).toBe(401);
    expect((await apiClient(url).post('/api/session', { username: 'ann', password: 'anything' })).status).toBe(403);
  });

  it("gives nobody another's account for taking their name", async () => {
    const { people, browser } = await anApp();
    await browser('bo');
    people.cy = { id: 9, username: 'BO', groups: [] };
    await expect(browser('cy')).rejects.toThrow('403');
  });

  it.each([
    ['JSON', express.json()],
    ['raw', express.raw({ type: '*/*' })],
    ['text', express.text({ type: '*/*' })],
  ])('saves and imports behind a %s parser', async (_name, parser) => {
    const ann = await (await anApp('sqlite', [parser])).browser('ann');
    succeeded(await parts(ann).create({ name: 'nut' }));
    succeeded(await parts(ann).import('[{"name": "rivet"}]'));
    expect(await parts(ann).values('name')).toEqual(['bolt', 'nut', 'rivet']);
  });

  it('refuses a Knex whose database is in memory', async () => {
    const knex = createKnex(configs.sqlite(':memory:'));
    onTestFinished(() => knex.destroy());
    await expect(createBackdesk({ knex })).rejects.toThrow('must be a file');
  });
});
