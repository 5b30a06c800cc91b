import { describe, expect, it } from 'vitest';
import { apiClient, signIn } from '../support/client.ts';
import { allRows, books, library } from '../support/library.ts';
import { aSite, PASSWORD } from '../support/site.ts';

const credentials = { username: 'admin', password: PASSWORD };

describe('a served site', () => {
  it('sends a strict policy with a fresh nonce, and the usual headers', async () => {
    const { guest } = await aSite(library());
    const [page, again] = [await guest.get('/com_library/Books'), await guest.get('/')];
    const nonce = /name="csp-nonce" content="([^"]+)"/.exec(page.text)[1];
    expect(page.headers.get('content-security-policy')).toBe(
      `default-src 'none';script-src 'self';style-src 'self' 'nonce-${nonce}';img-src 'self' data:;font-src 'self';connect-src 'self';base-uri 'self';form-action 'self';frame-ancestors 'none'`,
    );
    expect(again.text).not.toContain(nonce);
    expect(Object.fromEntries((await guest.get('/api/meta')).headers)).toMatchObject({
      'x-content-type-options': 'nosniff',
      'x-frame-options': 'DENY',
      'referrer-policy': 'no-referrer',
      'cache-control': 'no-store',
    });
  });

  it.each([
    { trustProxy: 'loopback', isSecure: true },
    { trustProxy: '', isSecure: false },
  ])('marks its cookie Secure only behind a proxy that it trusts ($trustProxy)', async ({ trustProxy, isSecure }) => {
    const { guest } = await aSite(library({ options: { trustProxy } }));
    expect(
      (await guest.post('/api/session', credentials, { 'X-Forwarded-Proto': 'https' })).headers
        .get('set-cookie')
        .includes('Secure'),
    ).toBe(isSecure);
  });

  it('keeps its base path in pages, assets and cookies, with or without a final slash', async () => {
    const site = await aSite(library({ options: { basePath: 'ops/panel/' } }));
    const root = apiClient(new URL('/', site.url));
    for (const address of ['/ops/panel', '/ops/panel/', '/ops/panel/com_library/Books/edit?id=1'])
      expect((await root.get(address)).text).toContain('<base href="/ops/panel/">');
    const script = /src="\.\/(assets\/[^"]+)"/.exec((await site.guest.get('/')).text)[1];
    expect((await site.guest.get(script)).headers.get('cache-control')).toContain('immutable');
    expect((await site.guest.post('/api/session', credentials)).headers.get('set-cookie')).toContain(
      'Path=/ops/panel;',
    );
    expect([
      (await root.get('/ops/panel/api/meta')).status,
      (await root.get('/ops/panel/api/meta/')).status,
      (await root.get('/api/meta')).status,
    ]).toEqual([401, 401, 404]);
  });

  it('changes nothing when it is read-only, and offers no way to', async () => {
    const site = await aSite(library({ options: { readOnly: true } }));
    const view = books(site.admin);
    const before = await allRows(site);
    const writes = [
      await view.create({ title: 'x' }),
      await view.update(1, { pages: 1 }),
      await view.remove(1),
      await view.task('edit', { ids: [1] }),
      await site.admin.post('/api/admin/groups', { name: 'x' }),
    ];
    expect(new Set(writes.map(({ body }) => body.error.code))).toEqual(new Set(['read_only']));
    await expect(site.container('com_library').model('Books').create({ title: 'x' })).rejects.toThrow('read-only');
    expect([await allRows(site), (await view.meta()).toolbar, (await view.item(1)).$can.edit]).toEqual([
      before,
      [],
      false,
    ]);
  });

  it("refuses what another site's page could send", async () => {
    const site = await aSite(library());
    const admin = await signIn(site.url, 'admin', PASSWORD);
    expect((await site.guest.post('/api/session', credentials, { 'Content-Type': 'text/plain' })).status).toBe(415);
    expect((await site.guest.post('/api/session', credentials, { 'Sec-Fetch-Site': 'cross-site' })).status).toBe(403);
    expect(
      (await admin.post('/api/com_library/books/items', { title: 'x' }, { 'Sec-Fetch-Site': 'cross-site' })).status,
    ).toBe(403);
  });

  it('sanitises rich text, and allows only safe schemes in links', async () => {
    const files = {
      'ViewTemplates/Books/form.form.xml':
        '<form><fieldset><field name="params" type="Editor"/><field name="slug" type="Url"/></fieldset></form>',
    };
    const xml = `<view name="Books"><toolbar task="browse"><button type="preview" url="javascript:alert(1)"/><button type="back" href="//example.org"/>
      <button type="help" href="https://example.org/help"/></toolbar></view>`;
    const view = books((await aSite(library({ files, xml }))).admin);
    const html =
      '<p onclick="x()" style="color:red;position:fixed">Hi <b>you</b><script>x()</script><a href=" java\nscript:x()">a</a><img src="x" onerror="x()"><iframe src="/"></iframe></p>';
    expect((await view.update(1, { params: html })).body.item.params).toBe(
      '<p style="color:red">Hi <b>you</b><a>a</a><img src="x" /></p>',
    );
    expect([
      (await view.update(1, { slug: 'javascript:x()' })).status,
      (await view.update(1, { slug: 'https://example.org' })).status,
    ]).toEqual([422, 200]);
    expect((await view.meta()).toolbar.flatMap(({ href }) => href ?? [])).toEqual(['https://example.org/help']);
  });

  it('answers bad requests plainly', async () => {
    const { admin } = await aSite(library({ options: { limits: { bodyBytes: 1000 } } }));
    const base = '/api/com_library/books';
    const replies = [
      await admin.post(`${base}/items`, { title: 'x'.repeat(2000) }),
      await admin.post(`${base}/items`, '{"title":'),
      await admin.post(`${base}/items`, [1]),
      await admin.get(`${base}/items/%E0%A4%A`),
      await admin.get(`${base}/items?q={`),
      await admin.get('/api/com_library/nothing/items'),
      await admin.get('/api/com_nothing/books/items'),
      await admin.post(`${base}/tasks/publsh`, { ids: [1] }),
      await admin.post(`${base}/tasks/publish`, {}),
      await admin.get(`${base}/meta?task=dance`),
      await admin.get('/api/nothing'),
    ];
    expect(replies.map(({ status, body }) => `${status} ${body.error.code}`)).toEqual([
      '413 limit',
      ...Array.from({ length: 4 }, () => '400 bad_request'),
      ...Array.from({ length: 3 }, () => '404 not_found'),
      '400 bad_request',
      '400 bad_request',
      '404 not_found',
    ]);
  });
});
