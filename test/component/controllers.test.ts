import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { allRows, books, classFile, library } from '../support/library.ts';
import { aSite } from '../support/site.ts';

describe.each(dialects)('controllers on %s', (dialect) => {
  it('run the built-in tasks, each on all its records or on none', async () => {
    const site = await aSite(library({ dialect }));
    const view = books(site.admin);
    const after = async (task, request, path, description) => {
      expect((await view.task(task, request)).body.error).toBeUndefined();
      return view.values(path, description);
    };
    const inOrder = (task, request) => after(task, request, 'title', { order: { ordering: 'ASC' } });
    expect(await after('unpublish', { ids: [1, '2'] }, 'enabled')).toEqual([0, 0, 1]);
    expect(await after('publish', { query: { search: { box: { value: 'bird' } } } }, 'enabled')).toEqual([0, 1, 1]);
    expect(await after('archive', { ids: [1] }, 'enabled')).toEqual([2, 1, 1]);
    expect(await after('trash', { ids: [3] }, 'enabled')).toEqual([2, 1, -2]);
    expect(await inOrder('orderup', { ids: [3] })).toEqual(['Atlas', 'Coasts', 'Birds']);
    expect(await inOrder('orderdown', { ids: [1] })).toEqual(['Coasts', 'Atlas', 'Birds']);
    expect(await inOrder('saveorder', { ids: [2, 1, 3], params: { order: [10, 20, 30] } })).toEqual([
      'Birds',
      'Atlas',
      'Coasts',
    ]);
    expect(await inOrder('move', { ids: [2, 1], params: { position: 'after', target: 3 } })).toEqual([
      'Coasts',
      'Birds',
      'Atlas',
    ]);
    expect(await after('copy', { ids: [2] }, 'slug')).toEqual(['atlas', 'birds', 'coasts', 'birds-2']);
    const { created } = (
      await view.task('save2copy', { ids: [1], params: { title: 'Twin', labels: { add: [2], remove: ['3'] } } })
    ).body;
    expect(await view.item(created[0], { relation: { labels: {} } })).toMatchObject({
      title: 'Twin',
      pages: 100,
      labels: [{ title: 'maps' }, { title: 'nature' }],
    });

    const before = await allRows(site);
    expect([
      (await view.task('remove', { ids: [1, 99] })).status,
      (await site.admin.view('com_library/authors').task('remove', { query: {} })).status,
    ]).toEqual([404, 409]);
    expect(await allRows(site)).toEqual(before);
  });

  it('trash on remove under softDelete, and delete on forceRemove', async () => {
    const view = books(
      (
        await aSite(
          library({
            dialect,
            xml: '<model name="Books"><config><option name="softDelete">1</option></config></model>',
          }),
        )
      ).admin,
    );
    await view.remove(1);
    await view.task('forceRemove', { ids: [2] });
    expect(await view.values('enabled')).toEqual([-2, 1]);
  });

  it('lock on edit, release on cancel or save, and check in only for those who may', async () => {
    const site = await aSite(library({ dialect }));
    const [ann, bob] = [books(await site.user('ann', 'Editor')), books(await site.user('bob', 'Editor'))];
    const { $etag } = await ann.item(1);
    const status = async (view, task) => (await view.task(task, { ids: [1] })).status;
    expect((await ann.task('edit', { ids: [1] })).body.changeId).toBeNull();
    expect((await bob.update(1, { pages: 1 })).body.error).toMatchObject({
      code: 'locked',
      message: expect.stringContaining('ann is editing'),
    });
    expect([await status(bob, 'cancel'), await status(bob, 'edit'), await status(bob, 'checkin')]).toEqual([
      200, 409, 403,
    ]);
    expect((await ann.update(1, { pages: 1 }, $etag)).body.item.locked_by).toBeNull();
    expect([
      await status(bob, 'edit'),
      await status(bob, 'cancel'),
      await status(ann, 'edit'),
      await status(books(site.admin), 'checkin'),
      await status(bob, 'edit'),
    ]).toEqual([200, 200, 200, 200, 200]);
  });

  it("run a class's own tasks, with checked parameters, as one change", async () => {
    const controller = `
      static tasks = {
        raisePrice: { label: 'Raise price', confirm: 'Sure?', params: { percent: { type: 'integer', minimum: 1, required: true }, note: { type: 'string', default: 'none' } } },
        recount: { selection: false, rule: 'core.admin' },
      };
      async raisePrice({ records, params }) {
        await records.each((book) => book.save({ price: (book.price * (1 + params.percent / 100)).toFixed(2) }));
        if (params.percent > 100) throw new Error('That is too greedy.');
        return { message: 'Note: ' + params.note };
      }
      async recount() { return { affected: await this.getModel('Labels').count() }; }
      helper() {}`;
    const site = await aSite(
      library({ dialect, files: { 'Controller/Books.ts': classFile('Controller', controller) } }),
    );
    const view = books(site.admin);
    const raise = (params) => view.task('raiseprice', { ids: [1, 3], params });
    expect((await view.meta()).toolbar.slice(-2)).toMatchObject([
      {
        task: 'raisePrice',
        label: 'Raise price',
        needsSelection: true,
        confirm: 'Sure?',
        params: { schema: { required: ['percent'] } },
      },
      { label: 'Recount' },
    ]);
    expect([
      (await raise({})).body.error.fields,
      (await raise({ percent: 0, other: 1 })).body.error.fields,
      (await raise({ percent: 200 })).body.error.message,
    ]).toEqual([
      { percent: 'This field is required.' },
      { percent: 'Enter 1 or more.', other: 'The form has no such field.' },
      'That is too greedy.',
    ]);
    const { body } = await raise({ percent: 10 });
    expect([body, await view.values('price')]).toMatchObject([
      { affected: 2, message: 'Note: none' },
      ['11.00', '12.34', '22.00'],
    ]);
    await site.admin.undo(body.changeId);
    expect(await view.values('price')).toEqual(['10.00', '12.34', '20.00']);
    expect([
      (await view.task('recount', {})).body,
      (await view.task('helper', { ids: [1] })).status,
      (await view.task('constructor', { ids: [1] })).status,
    ]).toEqual([{ affected: 3, changeId: null }, 404, 404]);
  });

  it('follow their options', async () => {
    const options = (view, values) =>
      `<view name="${view}"><config>${Object.entries(values)
        .map(([name, text]) => `<option name="${name}">${text}</option>`)
        .join('')}</config></view>`;
    const form = (field) => `<form type="browse"><fieldset name="items"><field name="${field}"/></fieldset></form>`;
    const xml = [
      options('Shelf', { modelName: 'Books', viewName: 'Books', layout: 'thin' }),
      options('Stock', { modelName: 'Books', template_path: 'elsewhere', default_task: 'add', listed: '0' }),
      options('Books', { cacheableTasks: 'browse', csrfProtection: '0', autoRouting: '3' }),
    ].join('');
    const files = {
      'ViewTemplates/Books/form.thin.xml': form('pages'),
      'elsewhere/form.default.xml': form('price'),
      'fof.user.xml': '<fof><frontend><view name="Books"><acl><task name="*">true</task></acl></view></frontend></fof>',
    };
    const site = await aSite(library({ dialect, xml, files, options: { frontend: true } }));
    const firstColumn = async (view) => (await site.admin.view(`com_library/${view}`).meta()).columns[0].name;
    expect([await firstColumn('shelf'), await firstColumn('stock'), await firstColumn('books')]).toEqual([
      'pages',
      'price',
      'library_book_id',
    ]);
    expect((await site.admin.get('/api/com_library/stock/meta')).body.schema.required).toEqual(['title']);
    expect((await site.admin.get('/api/meta')).body.components[0].views.map(({ name }) => name)).toEqual([
      'Shelf',
      'Books',
      'Authors',
      'BooksLabels',
      'Labels',
      'Reviews',
    ]);
    const caching = async (client, path) =>
      (await client.get(`/site/api/com_library/books/${path}`)).headers.get('cache-control');
    expect([
      await caching(site.guest, 'items'),
      await caching(site.guest, 'items/1'),
      await caching(site.admin, 'items'),
    ]).toEqual(['private, max-age=60', 'no-store', 'no-store']);
    expect(site.site.diagnostics.notes.map(({ message }) => message)).toEqual([
      'The option csrfProtection has no effect in Backdesk.',
      'The option autoRouting has no effect in Backdesk.',
    ]);
  });

  it("export as JSON, as CSV that a spreadsheet cannot run, or in a view's own format", async () => {
    const own = classFile(
      'View',
      `static contentType = 'text/plain'; static extension = 'txt';
      async *render({ items }) { for await (const item of items) yield item.title + ';'; }`,
    );
    const site = await aSite(
      library({
        dialect,
        files: { 'View/Books/Titles.ts': own },
        sql: `UPDATE library_books SET title = '=2*21', pages = -8, params = 'a "b",\nc' WHERE pages = 100;`,
      }),
    );
    const view = books(site.admin);
    const description = { select: 'title, pages, params, author', pagination: { limit: 2 } };
    const csv = await view.export('csv', description);
    expect([csv.text, csv.headers.get('content-disposition')]).toEqual([
      `\uFEFFtitle,pages,params,author\r\n'=2*21,-8,"a ""b"",\nc",Ada\r\nBirds,200,,Ada\r\n`,
      'attachment; filename=Books.csv',
    ]);
    expect((await view.export('json', { select: 'pages', order: { pages: 'DESC' } })).body).toEqual([
      { pages: 300 },
      { pages: 200 },
      { pages: -8 },
    ]);
    expect([
      (await view.export('titles')).text,
      (await view.meta()).formats,
      (await view.export('pdf')).status,
    ]).toEqual(['=2*21;Birds;Coasts;', ['json', 'csv', 'xlsx', 'titles'], 404]);
  });

  it('export every row once, over many pages', async () => {
    const rows = Array.from({ length: 2500 }, (_, index) => `('n${index % 7}')`).join();
    const site = await aSite(library({ dialect, sql: `INSERT INTO library_labels (title) VALUES ${rows};` }));
    const { body } = await site.admin.view('com_library/labels').export('json', { order: { title: 'DESC' } });
    expect([body.length, new Set(body.map((row) => row.library_label_id)).size]).toEqual([2503, 2503]);
  });
});
