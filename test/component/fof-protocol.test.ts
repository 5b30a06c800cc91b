import { describe, expect, it } from 'vitest';
import { apiClient, signIn } from '../support/client.ts';
import { books, library } from '../support/library.ts';
import { aSite, givenSite, PASSWORD } from '../support/site.ts';

const index = (query) => `/administrator/index.php?option=com_library&${query}`;
const asForm = { 'Content-Type': 'application/x-www-form-urlencoded' };

describe("FOF's protocol", () => {
  describe('reading', () => {
    const files = {
      'fof.user.xml': '<fof><frontend><view name="Books"><acl><task name="browse"/></acl></view></frontend></fof>',
    };
    const site = givenSite(
      library({
        files,
        xml: '<model name="Books"><column name="price" read="library.prices"/></model>',
        options: { frontend: true },
      }),
    );

    it.each([
      ['view=books', ['Atlas', 'Birds', 'Coasts']],
      ['view=Books&task=browse&limit=1&limitstart=1', ['Birds']],
      ['view=books&limit=0&filter_order=pages&filter_order_Dir=desc', ['Coasts', 'Birds', 'Atlas']],
      ['view=books&filter_order=nothing', ['Atlas', 'Birds', 'Coasts']],
      ['view=books&title=as', ['Atlas', 'Coasts']],
      ['view=books&pages[]=100&pages[]=200', ['Atlas', 'Birds']],
      ['view=books&pages[method]=between&pages[from]=100&pages[to]=200&pages[include]=1', ['Atlas', 'Birds']],
      ['view=books', ['Atlas', 'Birds', 'Coasts']],
    ])('lists %s as a bare array', async (query, titles) => {
      expect((await site.admin.get(index(`${query}&format=json`))).body.map(({ title }) => title)).toEqual(titles);
    });

    it('gives one row for a singular view with an id, without locking it', async () => {
      expect((await site.admin.get(index('view=label&id=2&format=json'))).body).toEqual({
        library_label_id: 2,
        title: 'nature',
      });
      expect((await site.admin.get(index('view=book&task=edit&library_book_id=2&format=json'))).body).toMatchObject({
        title: 'Birds',
        locked_by: null,
      });
      expect(await site.admin.get(index('view=book&id=9&format=json'))).toMatchObject({
        status: 404,
        body: { success: false, message: 'Books has no record "9".' },
      });
    });

    it('gives CSV, an empty one too', async () => {
      const csv = await site.admin.get(index('view=labels&format=csv&csv_header=0&csv_filename=mine.csv&title=maps'));
      expect([csv.text, csv.headers.get('content-disposition')]).toEqual([
        '\uFEFF1,maps\r\n',
        'attachment; filename=mine.csv',
      ]);
      expect((await site.admin.get(index('view=labels&format=csv&title=zzz'))).text).toBe(
        '\uFEFFlibrary_label_id,title\r\n',
      );
    });

    it('meets the same rules as every route, on both sides', async () => {
      const { body } = await (
        await site.user('viewer', 'Viewer')
      ).get(index('view=books&format=json&price=20&filter_order=price&filter_order_Dir=DESC'));
      expect(body.map(({ title, price }) => [title, price])).toEqual([
        ['Atlas', undefined],
        ['Birds', undefined],
        ['Coasts', undefined],
      ]);
      const statuses = [
        index('view=books&format=json'),
        '/index.php?option=com_library&view=books&format=json',
        '/index.php?option=com_library&view=authors&format=json',
      ].map(async (path) => (await site.guest.get(path)).status);
      expect([
        ...(await Promise.all(statuses)),
        (await (await site.user('nobody')).get(index('view=books&format=json'))).status,
      ]).toEqual([401, 200, 401, 403]);
    });

    it.each([
      [index('view=books'), '/com_library/Books'],
      [index('view=book&id=2'), '/com_library/Books/edit?id=2'],
      [index('view=books&task=read&cid[]=2&returnurl=aHR0cHM6Ly9leGFtcGxlLm9yZw=='), '/com_library/Books/read?id=2'],
      [index('view=book&task=add'), '/com_library/Books/new'],
      [index('view=cpanel'), '/'],
      ['/administrator/', '/'],
      ['/index.php?option=com_library&view=books', '/site/com_library/Books'],
    ])('sends the bookmark %s to %s', async (path, location) => {
      expect((await site.guest.get(path)).headers.get('location')).toBe(location);
    });
  });

  it('writes by POST, PUT and DELETE, with values as forms send them', async () => {
    const site = await aSite(library());
    const send = (method, query, form) => site.admin.call(method, index(`format=json&${query}`), form, asForm);
    const created = await send(
      'POST',
      'view=book',
      'id=0&title=New&pages=12&price=&enabled=0&labels[]=1&labels[]=3&unknown=1',
    );
    expect(created.body).toMatchObject({ library_book_id: 4, title: 'New', pages: 12, price: null, enabled: 0 });
    expect((await send('PUT', 'view=book&id=4', 'pages=13')).body).toMatchObject({ title: 'New', pages: 13 });
    expect(await send('POST', 'view=book&id=4', 'pages=many&created_by=7')).toMatchObject({
      status: 422,
      body: { success: false, data: { pages: 'Enter a whole number.', created_by: 'The form has no such field.' } },
    });
    expect(await send('POST', 'view=books&task=unpublish', 'cid[]=1&cid[]=2')).toMatchObject({ status: 200, text: '' });
    await send('POST', 'view=books&task=saveorder', 'cid[]=2&cid[]=1&order[]=1&order[]=2');
    await send('DELETE', 'view=book&id=3');
    expect([await books(site.admin).values('enabled'), await books(site.admin).values('ordering')]).toEqual([
      [0, 0, 0],
      [2, 1, 4],
    ]);
  });

  it('never writes by GET, and needs the token of a cookie', async () => {
    const site = await aSite(library());
    const { cookie, reply } = await signIn(site.url, 'admin', PASSWORD);
    const browser = apiClient(site.url, { Cookie: cookie });
    const remove = index('view=books&task=remove&id=1&format=json');
    expect([
      (await browser.get(`${remove}&${reply.body.csrfToken}=1`)).status,
      (await browser.post(remove, 'x=1', asForm)).status,
      await books(site.admin).values('pages'),
    ]).toEqual([405, 403, [100, 200, 300]]);
    expect((await browser.post(remove, `${reply.body.csrfToken}=1`, asForm)).status).toBe(200);
  });
});
