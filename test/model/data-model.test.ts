import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { allRows, classFile, library } from '../support/library.ts';
import { aSite, givenSite } from '../support/site.ts';

const titles = (records) => records.map((book) => book.title);
const noon = () => new Date('2031-03-01T12:00:00Z');

describe.each(dialects)('a data model on %s', (dialect) => {
  describe('reading', () => {
    const site = givenSite(library({ dialect }));
    const books = () => site.container('com_library').model('Books');

    it('finds its table and key by convention, under any case or number of its name', async () => {
      const book = await site.container('com_library').model('book').find(2);
      expect([book.getId(), book.title, book.price]).toEqual(['2', 'Birds', '12.34']);
    });

    it('finds nothing, or fails when asked to', async () => {
      expect(await books().find(99)).toBeNull();
      await expect(books().findOrFail(99)).rejects.toMatchObject({ status: 404 });
    });

    it('finds by field values', async () => {
      expect((await books().find({ slug: 'coasts', pages: 300 })).title).toBe('Coasts');
    });

    it.each([
      { call: ['price', '>=', 12.34], sees: ['Birds', 'Coasts'] },
      { call: ['title', 'Atlas'], sees: ['Atlas'] },
      { call: ['title', ''], sees: [] },
      { call: ['params', null], sees: ['Atlas', 'Birds', 'Coasts'] },
      { call: ['pages', 'in', [100, 300]], sees: ['Atlas', 'Coasts'] },
      { call: ['pages', 'in', []], sees: [] },
      { call: ['pages', 'not in', [100]], sees: ['Birds', 'Coasts'] },
      { call: ['pages', 'between', [150, 300]], sees: ['Birds', 'Coasts'] },
      { call: ['title', 'contains', 'AS'], sees: ['Atlas', 'Coasts'] },
      { call: ['author.name', '!=', 'Ada'], sees: ['Coasts'] },
    ])('keeps the rows where $call', async ({ call, sees }) => {
      expect(
        titles(
          await books()
            .where(...call)
            .get(),
        ),
      ).toEqual(sees);
    });

    it('takes, skips and counts', async () => {
      expect(titles(await books().where('price', '>=', 12.34).take(1).get())).toEqual(['Birds']);
      expect(titles(await books().skip(2).get())).toEqual(['Coasts']);
      expect(await books().where('price', '>=', 12.34).take(1).count()).toBe(2);
    });

    it('binds the values and names of raw conditions', async () => {
      expect(titles(await books().whereRaw('?? >= ?', ['price', 12.34]).whereRaw('pages < ?', [300]).get())).toEqual([
        'Birds',
      ]);
      expect(await books().whereRaw('title = ?', ["' OR 1=1 --"]).count()).toBe(0);
      expect(() => books().whereRaw('title = ?')).toThrow('1 placeholders and 0 bindings');
    });

    it('filters by the number of related records', async () => {
      expect(titles(await books().has('reviews').get())).toEqual(['Atlas', 'Coasts']);
      expect(titles(await books().has('labels', '>=', 2).get())).toEqual(['Atlas']);
      expect(titles(await books().has('labels', '=', 0).get())).toEqual(['Coasts']);
      expect(
        titles(
          await books()
            .whereHas('reviews', (reviews) => reviews.where('stars', '<', 3))
            .get(),
        ),
      ).toEqual(['Atlas']);
    });

    it('loads relations with the records, or on first use', async () => {
      const [atlas] = await books().with('author.books', 'labels').get();
      expect([atlas.author.name, titles(atlas.author.books), titles(atlas.labels)]).toEqual([
        'Ada',
        ['Atlas', 'Birds'],
        ['maps', 'travel'],
      ]);
      expect(atlas.reviews).toBeUndefined();
      expect((await atlas.related('reviews')).map((review) => review.stars)).toEqual([5, 2]);
    });

    it('names the nearest field or relation to a wrong one', async () => {
      expect(() => books().getFieldValue('titel')).toThrow('Did you mean "title"?');
      await expect(books().related('autor')).rejects.toThrow('Did you mean "author"?');
    });

    it('converts to an object and to JSON', async () => {
      const label = await site.container('com_library').model('Labels').find(1);
      expect(label.toArray()).toEqual({ library_label_id: 1, title: 'maps' });
      expect(label.toJson()).toBe('{"library_label_id":1,"title":"maps"}');
      expect(label.toJson(true)).toBe('{\n  "library_label_id": 1,\n  "title": "maps"\n}');
    });

    it('gives collections', async () => {
      const all = await books().get();
      const seen = [];
      await all.each(async (book) => seen.push(book.pages));
      expect(seen).toEqual([100, 200, 300]);
      expect([all.contains(3), all.contains(123), all.contains(all[0])]).toEqual([true, false, true]);
      expect(all.filter((book) => book.pages > 100).contains(1)).toBe(false);
      expect(titles(all.sortBy((book) => -book.ordering))).toEqual(['Coasts', 'Birds', 'Atlas']);
      expect(titles(all.sortBy('price', 'DESC'))).toEqual(['Coasts', 'Birds', 'Atlas']);
      expect(JSON.parse(String(all))).toEqual(all.toArray());
      expect(all.toJson()).toBe(String(all));
    });
  });

  describe('writing', () => {
    const open = async (given) => {
      const site = await aSite(library({ dialect, options: { clock: noon }, ...given }));
      const container = await site.container('com_library').forUser('admin');
      return { site, container, books: () => container.model('Books') };
    };

    it('saves new records in each of the ways, with their magic fields', async () => {
      const { books } = await open();
      const byProperty = books().reset();
      byProperty.title = 'Crème Brûlée & Co';
      await byProperty.save();
      expect(byProperty.toArray()).toMatchObject({
        slug: 'creme-brulee-co',
        enabled: 1,
        ordering: 4,
        created_on: '2031-03-01T12:00:00Z',
        created_by: 1,
        modified_on: null,
      });
      expect((await books().save({ title: 'Atlas' })).slug).toBe('atlas-2');
      expect((await books().create({ title: 'Deserts', author: 2, labels: [1, 2] })).getId()).toBe('6');
      expect((await books().firstOrCreate({ title: 'Deserts' })).library_author_id).toBe(2);
      expect((await books().firstOrCreate({ title: 'Elms' })).getId()).toBe('7');
      const unsaved = await books().firstOrNew({ title: 'Ferns' });
      expect([unsaved.title, unsaved.exists(), await books().count()]).toEqual(['Ferns', false, 7]);
    });

    it('updates only what changed, and stamps only then', async () => {
      const { site, books } = await open();
      const book = await books().find(1);
      await book.setFieldValue('pages', 100).save();
      expect(book.modified_on).toBeNull();
      await site.sql("UPDATE library_books SET title = 'Changed elsewhere' WHERE library_book_id = 1");
      book.pages = 123;
      expect(book.getChangedFields()).toEqual(['pages']);
      await book.save();
      expect(book.toArray()).toMatchObject({
        pages: 123,
        title: 'Changed elsewhere',
        modified_by: 1,
        modified_on: '2031-03-01T12:00:00Z',
      });
    });

    it("refuses to overwrite somebody else's change of the same field", async () => {
      const { books } = await open();
      const [mine, theirs] = [await books().find(1), await books().find(1)];
      await theirs.save({ pages: 1 });
      await expect(mine.save({ pages: 2 })).rejects.toMatchObject({ status: 409 });
      expect((await books().find(1)).pages).toBe(1);
    });

    it('updates many through a collection, and goes through all in chunks while deleting them', async () => {
      const { books } = await open();
      const cheap = await books().where('price', '<=', 12.34).get();
      await cheap.transform((book) => book.save({ price: (book.price * 1.1).toFixed(2) }));
      expect((await books().get()).map((book) => book.price)).toEqual(['11.00', '13.57', '20.00']);
      const seen = [];
      await books().chunk(2, async (book) => seen.push((await book.delete()).title));
      expect([seen, await books().count()]).toEqual([['Atlas', 'Birds', 'Coasts'], 0]);
    });

    it('pushes a record with its relations, or nothing', async () => {
      const { site, container, books } = await open();
      const book = await books().with('author', 'reviews', 'labels').find(1);
      book.author.name = 'Ada L.';
      book.reviews[0].stars = 1;
      book.reviews.push(await container.model('Reviews').bind({ stars: 3 }));
      book.labels.splice(1, 1, await container.model('Labels').bind({ title: 'new' }));
      await book.push();
      const stored = await books().with('author', 'reviews', 'labels').find(1);
      expect([stored.author.name, stored.reviews.map((each) => each.stars), titles(stored.labels)]).toEqual([
        'Ada L.',
        [1, 2, 3],
        ['maps', 'new'],
      ]);

      const before = await allRows(site);
      stored.author.name = 'Never';
      stored.reviews[0].stars = null;
      await expect(stored.push()).rejects.toMatchObject({ fields: { stars: 'This field is required.' } });
      expect(await allRows(site)).toEqual(before);
    });

    it('copies all but the key, the stamps and the slug', async () => {
      const { books } = await open();
      const original = await (await books().find(2)).touch(123);
      expect(original.modified_by).toBe(123);
      expect((await original.copy({ pages: 7 })).toArray()).toMatchObject({
        library_book_id: 4,
        title: 'Birds',
        slug: 'birds-2',
        price: '12.34',
        pages: 7,
        modified_by: null,
        created_by: 1,
        ordering: 4,
      });
    });

    it('changes state, deletes, and with softDelete only trashes', async () => {
      const { container, books } = await open();
      const book = await books().find(1);
      const states = [];
      for (const task of ['unpublish', 'archive', 'trash', 'restore', 'publish'])
        states.push((await book[task]()).enabled);
      expect(states).toEqual([0, 2, -2, 0, 1]);
      await book.delete();
      await books().delete(2);
      const soft = () => container.model('Books', { softDelete: true, archivedValue: -1 });
      expect((await (await soft().find(3)).archive()).enabled).toBe(-1);
      await soft().delete(3);
      expect((await books().get()).map((each) => [each.title, each.enabled])).toEqual([['Coasts', -2]]);
      await soft().forceDelete(3);
      expect(await books().count()).toBe(0);
      await expect((await container.model('Labels').find(1)).trash()).rejects.toThrow('it has no enabled column');
    });

    it('moves rows that share a number, and renumbers', async () => {
      const { site, books } = await open({ sql: 'UPDATE library_books SET ordering = 0;' });
      await (await books().find(3)).move(-1);
      expect(titles(await books().orderBy('ordering').get())).toEqual(['Atlas', 'Coasts', 'Birds']);
      await site.sql(
        'UPDATE library_books SET ordering = CASE library_book_id WHEN 1 THEN 70 WHEN 2 THEN -5 ELSE 9 END',
      );
      await books().reorder();
      expect((await books().get()).map((book) => book.ordering)).toEqual([2, -5, 1]);
    });

    it('locks without touching another column, until the lock expires', async () => {
      let now = noon();
      const { site, books } = await open({ options: { clock: () => now } });
      await site.user('bo', 'Manager');
      const theirs = async () => (await site.container('com_library').forUser('bo')).model('Books').find(1);
      const before = (await books().find(1)).toArray();
      const book = await (await books().find(1)).lock();
      expect((await books().find(1)).toArray()).toEqual({ ...before, locked_by: 1, locked_on: '2031-03-01T12:00:00Z' });
      expect([book.isLocked(), (await theirs()).isLocked()]).toEqual([false, true]);
      await expect((await theirs()).save({ pages: 1 })).rejects.toMatchObject({ status: 409, code: 'locked' });
      await expect((await theirs()).delete()).rejects.toMatchObject({ code: 'locked' });
      now = new Date('2031-03-01T12:31:00Z');
      await (await theirs()).save({ pages: 1 });
      expect((await book.unlock()).locked_by).toBeNull();
    });

    it('checks required columns itself, unless told to leave it to the database', async () => {
      const { container, books } = await open();
      await expect(books().create({ pages: 1 })).rejects.toMatchObject({
        status: 422,
        fields: { title: 'This field is required.' },
      });
      await expect(books().create({ title: 'x', pages: 'many', price: '1.234' })).rejects.toMatchObject({
        fields: { pages: '"many" is not a number.', price: 'Enter at most 2 decimal places.' },
      });
      expect((await books().create({ title: 'Default', enabled: null })).enabled).toBe(1);
      expect((await container.model('Books', { autoChecks: false }).create({ title: 'No slug' })).slug).toBeNull();
      await expect(
        container.model('Books', { fieldsSkipChecks: ['title'] }).create({ pages: 1 }),
      ).rejects.toMatchObject({ status: 422, cause: expect.any(Error) });
    });

    it('fills a new instance from its state only when fillable or guarded says so', async () => {
      const { site } = await open();
      const container = await site
        .container('com_library')
        .forUser('admin', { title: 'Sent', slug: 'sent', price: '1.00' });
      const filled = (options) =>
        (({ title, slug, price }) => ({ title, slug, price }))(container.model('Books', options));
      expect(filled()).toEqual({ title: null, slug: null, price: null });
      expect(filled({ fillable: ['title', 'slug'] })).toEqual({ title: 'Sent', slug: 'sent', price: null });
      expect(filled({ guarded: ['title'], fillable: ['title'] })).toEqual({ title: null, slug: 'sent', price: '1.00' });
    });

    it('transforms attributes both ways, and leaves an untouched one as it is stored', async () => {
      const transforms = `
        getParamsAttribute(value) { return typeof value === 'string' ? JSON.parse(value) : (value ?? {}); }
        setParamsAttribute(value) { return JSON.stringify(value); }`;
      const { site, books } = await open({
        files: { 'Model/Books.ts': classFile('DataModel', transforms) },
        sql: `UPDATE library_books SET params = '{ "a" : 1 }';`,
      });
      const stored = async () =>
        (await site.sql('SELECT params FROM library_books WHERE library_book_id = 1'))[0].params;
      const book = await books().find(1);
      expect(book.params).toEqual({ a: 1 });
      await book.save({ pages: 5 });
      expect(await stored()).toBe('{ "a" : 1 }');
      book.params.b = [2];
      await book.save();
      expect(await stored()).toBe('{"a":1,"b":[2]}');
    });

    it('takes its table, key, aliases and relations from its class, across components too', async () => {
      const sql = `
        CREATE TABLE old_stock (code VARCHAR(9) NOT NULL, book INT, visible SMALLINT NOT NULL DEFAULT 0);
        CREATE TABLE shop_covers (shop_cover_id SERIAL KEY, stock_code VARCHAR(9), colour VARCHAR(9));
        INSERT INTO old_stock VALUES ('k1', 3, 0); INSERT INTO shop_covers (stock_code, colour) VALUES ('k1', 'red');`;
      const stock = `
        static tableName = 'old_stock';
        static idFieldName = 'code';
        static aliasFields = { enabled: 'visible' };
        static relations = {
          edition: { type: 'belongsTo', foreignModelClass: 'Books@com_library', localKey: 'book' },
          cover: { type: 'hasOne', foreignModelClass: 'Covers', foreignKey: 'stock_code' },
          reviews: { type: 'hasMany', foreignModelClass: 'Reviews@com_library', localKey: 'book', foreignKey: 'library_book_id' },
          sameLabels: { type: 'belongsToMany', foreignModelClass: 'Labels@com_library', localKey: 'book', pivotTable: '#__library_books_labels', pivotLocalKey: 'library_book_id' },
        };`;
      const { site, container } = await open({
        sql: `${sql} INSERT INTO library_books_labels VALUES (3, 3, NULL);`,
        files: { '/components/com_shop/backend/Model/Items.ts': classFile('DataModel', stock) },
      });
      const item = await container
        .model('Items@com_shop')
        .with('edition.author', 'cover', 'reviews', 'sameLabels')
        .find('k1');
      expect([item.edition.author.name, item.cover.colour, item.reviews[0].stars, titles(item.sameLabels)]).toEqual([
        'Bo',
        'red',
        4,
        ['travel'],
      ]);
      await item.publish();
      expect([item.enabled, await site.sql('SELECT visible FROM old_stock')]).toEqual([1, [{ visible: 1 }]]);
    });

    it('reports what the database refuses, with no SQL', async () => {
      const { container } = await open();
      await expect(container.model('Authors').delete(1)).rejects.toMatchObject({
        status: 409,
        message: 'Other records use this one. Change or delete those first.',
      });
    });
  });
});
