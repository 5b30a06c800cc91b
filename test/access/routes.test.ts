import { beforeAll, describe, expect, it } from 'vitest';
import { routes } from '../../server/http/routes/all.ts';
import { apiClient, signIn } from '../support/client.ts';
import { allRows, books, library } from '../support/library.ts';
import { givenSite, PASSWORD } from '../support/site.ts';

const ranks = ['guest', 'nobody', 'Viewer', 'Editor', 'Manager', 'Super Users'];
const V = '/api/:component/:view';

/**
 * The least rank that each route lets through; `nobody` is signed in but in no group. The requests are
 * made to fail harmlessly once they are past the rule, so that one site serves them all.
 */
const leastRanks = {
  'get /healthz': 'guest',
  'get /page.js': 'guest',
  'get /logo': 'guest',
  'get /parts/:file': 'guest',
  'post /api/session': 'guest',
  'get /api/session/options': 'guest',
  'get /api/session/oidc': 'guest',
  'get /api/session/oidc/callback': 'guest',
  'get /api/session': 'nobody',
  'delete /api/session': 'nobody',
  'delete /api/session/preview': 'nobody',
  'post /api/session/preview': 'Super Users',
  'get /api/meta': 'nobody',
  'get /api/changes': 'nobody',
  'post /api/changes/:change/cancel': 'nobody',
  'post /api/changes/:change/undo': 'Editor',
  'get /api/account': 'nobody',
  'patch /api/account': 'nobody',
  'post /api/account/password': 'nobody',
  'get /api/account/second-factor/offer': 'nobody',
  'post /api/account/second-factor': 'nobody',
  'delete /api/account/second-factor': 'nobody',
  'get /api/account/tokens': 'nobody',
  'post /api/account/tokens': 'nobody',
  'delete /api/account/tokens/:token': 'nobody',
  'get /api/admin/users': 'Super Users',
  'post /api/admin/users': 'Super Users',
  'get /api/admin/users/:id': 'Super Users',
  'patch /api/admin/users/:id': 'Super Users',
  'delete /api/admin/users/:id': 'Super Users',
  'delete /api/admin/users/:id/second-factor': 'Super Users',
  'get /api/admin/users/:id/tokens': 'Super Users',
  'delete /api/admin/users/:id/tokens/:token': 'Super Users',
  'get /api/admin/groups': 'Super Users',
  'post /api/admin/groups': 'Super Users',
  'patch /api/admin/groups/:id': 'Super Users',
  'delete /api/admin/groups/:id': 'Super Users',
  'get /api/admin/levels': 'Super Users',
  'post /api/admin/levels': 'Super Users',
  'patch /api/admin/levels/:id': 'Super Users',
  'delete /api/admin/levels/:id': 'Super Users',
  'get /api/admin/assets': 'Super Users',
  'get /api/admin/rules': 'Super Users',
  'patch /api/admin/rules': 'Super Users',
  'get /api/admin/why': 'Super Users',
  'get /api/admin/log': 'Super Users',
  'get /api/admin/components': 'Super Users',
  'get /api/:component/options': 'Super Users',
  'patch /api/:component/options': 'Super Users',
  'get /media/*path': 'nobody',
  'get /api/admin/design': 'Super Users',
  'post /api/admin/design': 'Super Users',
  'get /api/admin/design/table': 'Super Users',
  'get /api/admin/design/access': 'Super Users',
  'post /api/admin/design/match': 'Super Users',
  'post /api/admin/design/preview': 'Super Users',
  'get /api/admin/design/history': 'Super Users',
  'get /api/dashboards': 'nobody',
  'get /api/pinned': 'nobody',
  'get /api/favourites': 'nobody',
  'get /api/search': 'nobody',
  [`put ${V}/favourite`]: 'Viewer',
  [`delete ${V}/favourite`]: 'Viewer',
  [`get ${V}/items/:id/related`]: 'Viewer',
  [`post ${V}/items/:id/reveal`]: 'Super Users',
  'get /api/openapi.json': 'nobody',
  'get /api/admin/media': 'Super Users',
  'post /api/admin/media': 'Super Users',
  'delete /api/admin/media': 'Super Users',
  [`get ${V}/fields`]: 'Viewer',
  [`post ${V}/summary`]: 'Viewer',
  [`post ${V}/locks`]: 'Viewer',
  [`post ${V}/items/:id/neighbours`]: 'Viewer',
  [`get ${V}/saved`]: 'Viewer',
  [`post ${V}/saved`]: 'Viewer',
  [`patch ${V}/saved/:id`]: 'Viewer',
  [`delete ${V}/saved/:id`]: 'Viewer',
  [`get ${V}/uploads`]: 'Editor',
  [`post ${V}/uploads`]: 'Editor',
  [`get ${V}/meta`]: 'Viewer',
  [`get ${V}/items`]: 'Viewer',
  [`post ${V}/query`]: 'Viewer',
  [`get ${V}/choices`]: 'Viewer',
  [`get ${V}/export`]: 'Viewer',
  [`get ${V}/items/:id`]: 'Viewer',
  [`get ${V}/items/:id/history`]: 'Viewer',
  [`delete ${V}/items/:id/history`]: 'Super Users',
  [`get ${V}/items/:id/translations`]: 'Viewer',
  [`post ${V}/items`]: 'Editor',
  [`post ${V}/import`]: 'Editor',
  [`patch ${V}/items/:id`]: 'Editor',
  [`get ${V}/items/:id/drafts`]: 'Editor',
  [`put ${V}/items/:id/drafts/mine`]: 'Editor',
  [`put ${V}/items/:id/translations/:language`]: 'Editor',
  [`delete ${V}/items/:id`]: 'Manager',
  [`post ${V}/tasks/:task`]: 'Manager',
  [`post ${V}/advice`]: 'Super Users',
  [`post ${V}/batch`]: 'Editor',
  [`post ${V}/impact`]: 'Manager',
};

const nameOf = ({ method, path }) => `${method} ${path}`;

describe('every route', () => {
  const site = givenSite(library({ options: { throttle: { perAccount: 1000, perAddress: 1000 } } }));
  const parts = { component: 'com_library', view: 'books', id: '999', task: 'publish', token: 'x', language: 'fr' };
  const address = ({ path }, given = {}) => path.replace(/:(\w+)/g, (_, name) => ({ ...parts, ...given })[name]);
  const send = (client, route, given) =>
    client.call(route.method.toUpperCase(), address(route, given), route.method === 'get' ? undefined : {});
  // Signing out ends the session, so it comes last.
  const inTurn = routes.toSorted(
    (one, other) => Number(nameOf(one) === 'delete /api/session') - Number(nameOf(other) === 'delete /api/session'),
  );

  beforeAll(async () => {
    parts.change = (await books(site.admin).update(1, { pages: 1 })).body.changeId;
    await site.sql('UPDATE library_books SET pages = 2');
  });

  it('has its rule in this table', () => {
    expect(routes.map(nameOf).toSorted()).toEqual(Object.keys(leastRanks).toSorted());
  });

  it.each(ranks)('lets %s through exactly where the table says', async (rank) => {
    if (rank !== 'guest') await site.user(rank, ...(rank === 'nobody' ? [] : [rank]));
    const client = rank === 'guest' ? site.guest : await signIn(site.url, rank, PASSWORD);
    const outcomes = {};
    for (const route of inTurn) {
      const { status } = await send(client, route);
      outcomes[nameOf(route)] = status === 401 || status === 403 || status >= 500 ? status : 'through';
    }
    const refusal = rank === 'guest' ? 401 : 403;
    const expected = Object.entries(leastRanks).map(([name, least]) => [
      name,
      ranks.indexOf(rank) >= ranks.indexOf(least) ? 'through' : refusal,
    ]);
    expect(outcomes).toEqual(Object.fromEntries(expected));
  });

  it('that is not a GET needs the CSRF token', async () => {
    const { cookie } = await signIn(site.url, 'admin', PASSWORD);
    for (const route of routes.filter((each) => each.method !== 'get' && nameOf(each) !== 'post /api/session')) {
      for (const token of [{}, { 'X-CSRF-Token': 'x'.repeat(43) }]) {
        expect([
          nameOf(route),
          (await send(apiClient(site.url, { Cookie: cookie, ...token }), route)).body?.error.code,
        ]).toEqual([nameOf(route), 'csrf']);
      }
    }
  });

  it('that is a GET changes no data, and no task answers one', async () => {
    const client = await signIn(site.url, 'admin', PASSWORD);
    const state = async () => [
      await allRows(site),
      ...(await Promise.all(
        ['users', 'rules', 'changes', 'attachments'].map((table) => site.site.system.table(table)),
      )),
    ];
    const before = await state();
    for (const route of routes) await client.get(`${address(route, { id: '1' })}?ids=1&task=edit`);
    expect(await state()).toEqual(before);
  });
});
