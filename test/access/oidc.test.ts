import { describe, expect, it, onTestFinished } from 'vitest';
import { newKeys, startProvider } from '../../e2e/support/oidc-provider.ts';
import { apiClient } from '../support/client.ts';
import { library } from '../support/library.ts';
import { aSite } from '../support/site.ts';

async function open(oidc = {}) {
  const provider = await startProvider();
  onTestFinished(provider.stop);
  const site = await aSite(
    library({
      options: { basePath: '/ops', oidc: { issuer: provider.issuer, clientId: 'panel', clientSecret: 'shh', ...oidc } },
    }),
  );
  /** Follows the redirects as a browser would, and gives who is then signed in and where they land. */
  async function visit(person, { returnTo = '/', keepsCookie = true } = {}) {
    provider.person = person;
    const begun = await site.guest.get(`/api/session/oidc?return=${encodeURIComponent(returnTo)}`);
    const callback = (await fetch(begun.headers.get('location'), { redirect: 'manual' })).headers.get('location');
    const back = () =>
      fetch(callback, {
        redirect: 'manual',
        headers: keepsCookie ? { Cookie: begun.headers.get('set-cookie').split(';')[0] } : {},
      });
    const { headers } = await back();
    const Cookie = headers
      .getSetCookie()
      .map((each) => each.split(';')[0])
      .join('; ');
    return {
      user: (await apiClient(site.url, { Cookie }).get('/api/session')).body.user?.username,
      landing: headers.get('location'),
      back,
    };
  }
  return { site, provider, visit };
}

const ann = { sub: 's1', email: 'Ann@example.org', email_verified: true, name: 'Ann' };
const refused = { user: undefined, landing: '/ops/sign-in?oidc=refused' };

describe('OpenID Connect', () => {
  it('links an account by its verified email once, and by the subject from then on', async () => {
    const { site, visit } = await open();
    const { id } = (await site.admin.post('/api/admin/users', { username: 'ann', email: 'ann@example.org' })).body;
    expect(await visit({ ...ann, email_verified: false })).toMatchObject(refused);
    expect(await visit(ann, { returnTo: '/com_library/Books?page=2' })).toMatchObject({
      user: 'ann',
      landing: '/ops/com_library/Books?page=2',
    });
    expect((await visit({ ...ann, email: 'moved@example.org' })).user).toBe('ann');
    expect(await visit({ ...ann, sub: 'impostor' })).toMatchObject(refused);
    expect(await visit({ sub: 's2', email: 'stranger@example.org', email_verified: true })).toMatchObject(refused);
    await site.admin.patch(`/api/admin/users/${id}`, { blocked: true });
    expect(await visit(ann)).toMatchObject(refused);
  });

  it('makes accounts in the configured groups, where that is switched on', async () => {
    const { site, visit } = await open({ newUserGroups: ['Viewer'], label: 'Company login' });
    expect((await visit(ann)).user).toBe('Ann@example.org');
    expect((await site.admin.get('/api/admin/users?search=ann')).body.users).toMatchObject([
      { name: 'Ann', groups: [await site.groupId('Viewer')], hasPassword: false },
    ]);
    expect((await site.guest.get('/api/session/options')).body.oidc).toBe('Company login');
  });

  it('takes attributes from claims at each sign-in, and drops one whose claim has gone', async () => {
    const { site, visit } = await open({ newUserGroups: ['Viewer'], attributes: { region: 'custom:region' } });
    const attributesAfter = async (claims) => {
      await visit({ ...ann, ...claims });
      return (await site.admin.get('/api/admin/users?search=ann')).body.users[0].attributes;
    };
    expect(await attributesAfter({ 'custom:region': 'north' })).toEqual({ region: 'north' });
    expect(await attributesAfter({ 'custom:region': ['east', 'west'] })).toEqual({ region: 'east, west' });
    expect(await attributesAfter({})).toBeUndefined();
  });

  it("refuses another browser's callback, a replayed one, and a token that is forged or meant for others", async () => {
    const { provider, visit } = await open({ newUserGroups: [] });
    expect(await visit(ann, { keepsCookie: false })).toMatchObject(refused);
    expect((await (await visit(ann)).back()).headers.get('location')).toBe(refused.landing);
    for (const wrong of [{ aud: 'other' }, { nonce: 'other' }, { iss: 'http://127.0.0.1:1' }, { exp: 1 }])
      expect(await visit({ ...ann, ...wrong })).toMatchObject(refused);
    provider.key = newKeys().privateKey;
    expect(await visit(ann)).toMatchObject(refused);
  });

  it('returns only to addresses within the site', async () => {
    const { visit } = await open({ newUserGroups: [] });
    for (const returnTo of ['https://example.org', '//example.org', '/\\example.org', '/../other', '/\t/example.org']) {
      expect((await visit(ann, { returnTo })).landing).toBe('/ops/');
    }
  });
});
