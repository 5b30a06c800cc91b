import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { allRows, books, classFile, library } from '../support/library.ts';
import { aSite } from '../support/site.ts';

describe.each(dialects)('history on %s', (dialect) => {
  async function open(given) {
    const time = { now: new Date('2031-03-01T10:00:00Z') };
    const site = await aSite(library({ dialect, options: { clock: () => time.now }, ...given }));
    return { site, time, view: books(site.admin) };
  }

  it('records who changed what and when, whichever way the write came', async () => {
    const { site, time, view } = await open();
    const editor = await site.user('ed', 'Editor');
    await books(editor).update(1, { pages: 101, library_author_id: 2, labels: [1, 2] });
    time.now = new Date('2031-03-02T10:00:00Z');
    await view.task('unpublish', { ids: [1, 2] });
    await (await site.container('com_library').model('Books').find(1)).save({ title: 'Atlas II' });
    expect(await view.history(1)).toMatchObject([
      { number: 4, change: { username: null }, differences: [{ field: 'title', before: 'Atlas', after: 'Atlas II' }] },
      {
        number: 3,
        change: { username: 'admin', task: 'unpublish', at: '2031-03-02T10:00:00.000Z' },
        differences: [{ before: 'Published', after: 'Unpublished' }],
      },
      {
        number: 2,
        change: { username: 'ed', at: '2031-03-01T10:00:00.000Z' },
        differences: [
          { label: 'Author', before: 'Ada', after: 'Bo' },
          { field: 'pages', before: 100, after: 101 },
        ],
        links: [{ label: 'Labels', added: ['nature'], removed: ['travel'] }],
      },
      { number: 1, kind: 'original' },
    ]);
    expect([(await editor.get('/api/changes')).body.total, (await site.admin.get('/api/changes')).body.total]).toEqual([
      1, 3,
    ]);
  });

  it('gives an item as it was, by number or instant, and restores it', async () => {
    const { time, view } = await open();
    await view.update(1, { title: 'Second', library_author_id: 2, labels: [2] });
    time.now = new Date('2031-03-05T10:00:00Z');
    await view.update(1, { title: 'Third' });
    const { body: created } = await view.create({ title: 'Late' });
    const was = async (version) =>
      Object.values(await view.item(1, { select: 'title, author.name', version })).slice(0, 2);
    expect([
      await was({ number: 1 }),
      await was({ number: 2 }),
      await was({ at: '2031-03-03T00:00:00Z' }),
      await was({ at: '2030-01-01' }),
    ]).toEqual([
      ['Atlas', 'Ada'],
      ['Second', 'Bo'],
      ['Second', 'Bo'],
      ['Atlas', 'Ada'],
    ]);
    expect((await view.get(1, { version: { number: 9 } })).status).toBe(404);
    expect((await view.get(created.item.$id, { version: { at: '2031-03-03T00:00:00Z' } })).body.error.message).toBe(
      'The record did not exist at that time.',
    );
    expect((await view.query({ version: { number: 1 } })).status).toBe(400);

    await view.task('loadhistory', { ids: [1], params: { version: 1 } });
    const restored = await view.item(1, { relation: { labels: {} } });
    expect([
      restored.title,
      restored.library_author_id,
      restored.labels.map(({ title }) => title),
      (await view.history(1)).length,
    ]).toEqual(['Atlas', 1, ['maps', 'travel'], 4]);
  });

  it('undoes every kind of change to identical rows, and undoes the undo', async () => {
    const { site, view } = await open();
    const before = await allRows(site);
    const changes = [
      () => view.create({ title: 'New', labels: [1], reviews: [{ stars: 1 }] }),
      () => view.update(1, { title: 'Other', price: null, labels: [2] }),
      () => view.task('edit', { query: {}, params: { pages: 7 } }),
      () => view.task('trash', { ids: [1, 2] }),
      () => view.task('copy', { ids: [1, 2] }),
      () => view.task('move', { ids: [3], params: { position: 'before', target: 1 } }),
      () => view.task('remove', { query: {} }),
      () => site.admin.view('com_library/labels').remove(1),
    ];
    for (const change of changes) {
      const { changeId } = (await change()).body;
      const changed = await allRows(site);
      expect(changed).not.toEqual(before);
      const undone = (await site.admin.undo(changeId)).body;
      expect([undone.error, await allRows(site)]).toEqual([undefined, before]);
      expect((await site.admin.undo(changeId)).status).toBe(409);
      await site.admin.undo(undone.changeId);
      expect(await allRows(site)).toEqual(changed);
      expect((await site.admin.undo(changeId)).status).toBe(200);
    }
  });

  it('brings back what the database cascaded or unlinked, however deep', async () => {
    const sql = `
      CREATE TABLE replies (id SERIAL KEY, review INT, body BLOB, FOREIGN KEY (review) REFERENCES library_reviews (library_review_id) ON DELETE CASCADE);
      CREATE TABLE loans (id SERIAL KEY, book INT, FOREIGN KEY (book) REFERENCES library_books (library_book_id) ON DELETE SET NULL);
      CREATE TABLE scans (book INT, FOREIGN KEY (book) REFERENCES library_books (library_book_id) ON DELETE CASCADE);
      INSERT INTO replies (review, body) VALUES (1, 'thanks'), (3, NULL); INSERT INTO loans (book) VALUES (1), (2); INSERT INTO scans VALUES (1), (1);`;
    const { site, view } = await open({ sql });
    const everything = async () => [
      await allRows(site),
      await site.sql('SELECT * FROM replies ORDER BY 1'),
      await site.sql('SELECT * FROM loans ORDER BY 1'),
      await site.sql('SELECT * FROM scans ORDER BY 1'),
    ];
    const before = await everything();
    expect((await site.admin.post(`${view.base}/impact`, { ids: [1] })).body).toEqual({
      count: 1,
      dependants: [
        { title: 'Books labels', count: 2, effect: 'deleted' },
        { title: 'Reviews', count: 2, effect: 'deleted' },
      ],
    });
    const { changeId } = (await view.remove(1)).body;
    expect((await everything()).slice(1).map((rows) => rows.length)).toEqual([1, 2, 0]);
    expect((await site.admin.undo(changeId)).body.affected).toBe(1);
    expect(await everything()).toEqual(before);
  });

  it('says beforehand when an undo cannot be promised', async () => {
    const trigger = {
      sqlite: 'CREATE TRIGGER t AFTER DELETE ON library_reviews BEGIN SELECT 1; END;',
      mysql: 'CREATE TRIGGER t AFTER DELETE ON library_reviews FOR EACH ROW SET @x = 1;',
      postgres:
        "CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'; CREATE TRIGGER t AFTER DELETE ON library_reviews FOR EACH ROW EXECUTE FUNCTION f();",
    };
    const caveat = async ({ site, view }, task) =>
      (await site.admin.post(`${view.base}/impact`, { task, ids: [1] })).body.undoCaveat;
    const triggered = await open({ sql: trigger[dialect] });
    expect([await caveat(triggered, 'remove'), await caveat(triggered, 'publish')]).toEqual([
      expect.stringContaining('library_reviews has triggers'),
      undefined,
    ]);
    expect(await caveat(await open({ options: { limits: { replyRows: 3 } } }), 'remove')).toContain(
      'More than 3 dependent rows',
    );
  });

  it('refuses an undo whose rows have changed, gained dependants or lost a parent since', async () => {
    const { site, view } = await open();
    const edit = (await view.task('edit', { ids: [1, 2], params: { pages: 7 } })).body;
    await site.sql("UPDATE library_books SET slug = 'elsewhere' WHERE library_book_id = 2");
    const added = (await view.create({ title: 'New' })).body;
    await site.sql(`INSERT INTO library_reviews (library_book_id, stars) VALUES (${added.item.$id}, 1)`);
    const removed = (await view.remove(3)).body;
    await site.sql('DELETE FROM library_authors WHERE library_author_id = 2');
    const before = await allRows(site);
    for (const { changeId } of [edit, added, removed]) expect((await site.admin.undo(changeId)).status).toBe(409);
    expect(await allRows(site)).toEqual(before);
    expect((await site.admin.undo('nonsense')).status).toBe(404);
  });

  it('undoes only for those who may make the write that it makes', async () => {
    const { site, view } = await open({
      xml: '<model name="Books"><column name="price" write="library.prices"/></model>',
    });
    const [viewer, editor, manager] = [
      await site.user('v', 'Viewer'),
      await site.user('e', 'Editor'),
      await site.user('m', 'Manager'),
    ];
    const statuses = async ({ body }, ...users) => {
      const found = [];
      for (const user of users) found.push((await user.undo(body.changeId)).status);
      return found;
    };
    expect(await statuses(await books(editor).create({ title: 'Mine' }), editor, manager)).toEqual([403, 200]);
    expect(await statuses(await view.update(1, { pages: 1 }), viewer, editor)).toEqual([403, 200]);
    expect(await statuses(await view.update(1, { enabled: 0 }), editor, manager)).toEqual([403, 200]);
    expect(await statuses(await view.update(1, { price: '1' }), manager, site.admin)).toEqual([403, 200]);
    await site.rule('Manager', 'deny', 'core.create', { component: 'com_library', view: 'Reviews' });
    expect(await statuses(await view.remove(1), editor, manager, site.admin)).toEqual([403, 403, 200]);
  });

  it("lets a model's own rule stop an undo", async () => {
    const { site, view } = await open({
      files: {
        'Model/Books.ts': classFile(
          'DataModel',
          "onBeforeUndo({ task }) { if (task === 'publish') throw new Error('It is out now.'); }",
        ),
      },
    });
    await view.task('unpublish', { ids: [1] });
    expect((await site.admin.undo((await view.task('publish', { ids: [1] })).body.changeId)).body.error.message).toBe(
      'It is out now.',
    );
  });

  it('keeps a translation for each language, and falls back to the original', async () => {
    const { site, view } = await open();
    const translate = (client, language, fields) => client.put(`${view.base}/items/1/translations/${language}`, fields);
    await translate(site.admin, 'fr', { title: 'Atlas du monde', params: 'fr' });
    await translate(site.admin, 'fr-ca', { params: 'ca' });
    expect(await view.values('title', { version: { language: 'fr' } })).toEqual(['Atlas du monde', 'Birds', 'Coasts']);
    expect(await view.item(1, { version: { language: 'fr-CA' } })).toMatchObject({
      title: 'Atlas du monde',
      params: 'ca',
      slug: 'atlas',
    });
    expect((await translate(site.admin, 'fr', { title: '' })).body.translations).toEqual({
      fr: { params: 'fr' },
      'fr-CA': { params: 'ca' },
    });
    expect([
      (await translate(site.admin, 'fr', { pages: 1 })).status,
      (await translate(await site.user('v', 'Viewer'), 'fr', { title: 'x' })).status,
    ]).toEqual([422, 403]);
    expect((await view.item(1)).title).toBe('Atlas');
  });

  it('keeps a draft for each user, laid over the record on request', async () => {
    const { site, view } = await open();
    const [editor, viewer] = [await site.user('ed', 'Editor'), await site.user('v', 'Viewer')];
    const draft = (client, fields) => client.put(`${view.base}/items/1/drafts/mine`, fields);
    await draft(editor, { title: 'Draft', library_author_id: 2 });
    const asked = { select: 'title, pages, author.name' };
    expect(await books(editor).item(1, { ...asked, version: { user: 'me' } })).toMatchObject({
      title: 'Draft',
      pages: 100,
      'author.name': 'Bo',
    });
    expect([
      (await view.item(1, { version: { user: editor.id } })).title,
      (await view.item(1, { version: { user: 'me' } })).title,
      (await view.item(1)).title,
    ]).toEqual(['Draft', 'Atlas', 'Atlas']);
    expect((await site.admin.get(`${view.base}/items/1/drafts`)).body.drafts).toMatchObject([
      { name: 'ed', mine: false, values: { title: 'Draft' } },
    ]);
    expect([
      (await books(viewer).get(1, { version: { user: editor.id } })).status,
      (await draft(editor, { enabled: 0 })).status,
    ]).toEqual([403, 422]);
    expect((await draft(editor, {})).body.drafts).toEqual([]);
  });

  it('gives a new record none of the past of a deleted one with the same key', async () => {
    const site = await aSite({ dialect, sql: 'CREATE TABLE part (code VARCHAR(9) PRIMARY KEY, name VARCHAR(9))' });
    const parts = site.admin.view('com_db/part');
    await parts.create({ code: 'a', name: 'old' });
    await site.admin.put(`${parts.base}/items/a/translations/fr`, { name: 'vieux' });
    await parts.update('a', { code: 'b' });
    expect([(await parts.history('b')).length, (await parts.item('b', { version: { language: 'fr' } })).name]).toEqual([
      2,
      'vieux',
    ]);
    await parts.remove('b');
    await parts.create({ code: 'b', name: 'new' });
    expect([(await parts.history('b')).length, (await parts.item('b', { version: { language: 'fr' } })).name]).toEqual([
      1,
      'new',
    ]);
  });

  it('lets exactly one of many people save the version that they all opened', async () => {
    const { view } = await open();
    const { $etag } = await view.item(1);
    const replies = await Promise.all(Array.from({ length: 12 }, (_, pages) => view.update(1, { pages }, $etag)));
    const winners = replies.filter(({ status }) => status === 200);
    expect([winners.length, replies.filter(({ status }) => status === 409).length]).toEqual([1, 11]);
    expect((await view.item(1)).pages).toBe(winners[0].body.item.pages);
  });

  it('loses no link when two people change the same list', async () => {
    const { view } = await open();
    const { $etag } = await view.item(2);
    await view.update(2, { labels: { add: [1] } }, $etag);
    await view.update(2, { labels: { add: [3], remove: [2] } }, $etag);
    expect((await view.item(2, { relation: { labels: {} } })).labels.map(({ title }) => title)).toEqual([
      'maps',
      'travel',
    ]);
  });
});
