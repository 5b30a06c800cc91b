import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { books, classFile, library } from '../support/library.ts';
import { aSite, withXml } from '../support/site.ts';

describe.each(dialects)('Objection modifiers on %s', (dialect) => {
  it('narrow a model everywhere that it is reached', async () => {
    const restrict = `(model) => (query) => query.where('pages', '<', 150).orWhere('created_by', model.container.user?.id ?? 0)`;
    const files = { 'Model/Books.ts': classFile('DataModel', `static behaviours = [{ restrict: ${restrict} }];`) };
    const site = await aSite(library({ dialect, files }));
    const editor = await site.user('ed', 'Editor');
    await site.sql(`UPDATE library_books SET created_by = ${editor.id} WHERE title = 'Coasts'`);

    expect(await books(editor).values('title')).toEqual(['Atlas', 'Coasts']);
    expect(await books(site.admin).values('title')).toEqual(['Atlas']);
    expect(await books(editor).values('title', { filter: { pages: { value: 200 } } })).toEqual([]);
    expect((await books(editor).list({ aggregate: { pages: ['sum'] } })).aggregates.pages.sum).toBe(400);
    expect([(await books(editor).get(2)).status, (await books(editor).update(2, { pages: 1 })).status]).toEqual([
      404, 404,
    ]);
    expect(await site.admin.view('com_library/reviews').values('book.title')).toEqual(['Atlas', 'Atlas', null]);
    const ada = await editor.view('com_library/authors').item(1, { relation: { books: { select: 'title' } } });
    expect(ada.books.map(({ title }) => title)).toEqual(['Atlas']);
  });

  it('are named by a class, for its XML, its filters and its code', async () => {
    const modifiers = `static modifiers = {
      reviewed: (query) => query.joinRelated('reviews'),
      longest: (query) => query.orderBy('pages', 'desc').limit(1),
      over: (query, pages) => query.where('pages', '>', pages),
    };`;
    const xml = '<model name="Books"><orm><filter name="reviewed" type="modifier"/></orm></model>';
    const site = await aSite(library({ dialect, xml, files: { 'Model/Books.ts': classFile('DataModel', modifiers) } }));
    const titles = (filter) => books(site.admin).values('title', { filter });
    expect(await titles({})).toEqual(['Atlas', 'Coasts']);
    expect(await titles({ reviewed: { type: 'modifier', value: false } })).toEqual([]);
    expect(await titles({ top: { type: 'modifier', namespace: 'longest' } })).toEqual(['Coasts']);
    expect(await site.container('com_library').model('Books').modify('over', 150).count()).toBe(1);
  });

  it('narrow a table with no key and odd names', async () => {
    const sql = `CREATE TABLE "a.b" ("x?" INT, "y z" VARCHAR(5)); INSERT INTO "a.b" VALUES (1, NULL), (1, NULL), (2, 'q')`;
    const site = await aSite({ dialect, sql });
    const items = await site
      .container()
      .model('a.b')
      .modify((query) => query.whereRaw('1 = ?', [1]).whereNull('y z'))
      .getItems();
    expect(items.map((item) => item['x?'])).toEqual([1, 1]);
  });

  it('stop the start where the XML names one that is not there', async () => {
    const files = withXml('<model name="t"><orm><filter name="mine" type="modifier"/></orm></model>');
    await expect(aSite({ dialect, sql: 'CREATE TABLE t (id SERIAL KEY)', files })).rejects.toThrow(
      't has no modifier "mine"',
    );
  });

  it("reach through query() a relation that has its column's name", async () => {
    const sql = `CREATE TABLE people (id SERIAL KEY, name VARCHAR(9), boss INT, FOREIGN KEY (boss) REFERENCES people (id));
      INSERT INTO people (name, boss) VALUES ('Ann', NULL), ('Ben', 1)`;
    const ben = await (
      await aSite({ dialect, sql })
    )
      .container()
      .model('people')
      .query()
      .findById(2)
      .withGraphFetched('bossRecord');
    expect([String(ben.boss), ben.bossRecord.name]).toEqual(['1', 'Ann']);
  });
});
