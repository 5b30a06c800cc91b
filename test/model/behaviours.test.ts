import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { books, library } from '../support/library.ts';
import { aSite, givenSite } from '../support/site.ts';

const withBehaviours = (names, more = '') => `<model name="Books"><behaviors>${names}</behaviors></model>${more}`;
const titles = async (model) => (await model.get()).map((book) => book.title);

describe.each(dialects)('behaviours on %s', (dialect) => {
  describe('Filters and RelationFilters', () => {
    const xml = withBehaviours(
      'Filters, RelationFilters',
      '<model name="Books"><column name="price" read="library.prices"/></model>',
    );
    const site = givenSite(library({ dialect, xml }));

    it.each([
      { state: { title: 'AS' }, sees: ['Atlas', 'Coasts'] },
      { state: { title: '%' }, sees: [] },
      { state: { title: { method: 'exact', value: 'Birds' } }, sees: ['Birds'] },
      { state: { pages: '200' }, sees: ['Birds'] },
      { state: { pages: [100, 300], title: 'co' }, sees: ['Coasts'] },
      { state: { pages: '' }, sees: ['Atlas', 'Birds', 'Coasts'] },
      { state: { pages: { method: 'between', from: 0, to: 300 } }, sees: ['Atlas', 'Birds'] },
      { state: { pages: { method: 'between', from: 200, to: 300, include: 1 } }, sees: ['Birds', 'Coasts'] },
      { state: { pages: { method: 'outside', from: 150, to: 250 } }, sees: ['Atlas', 'Coasts'] },
      { state: { pages: { method: 'range', from: 100 } }, sees: ['Birds', 'Coasts'] },
      { state: { pages: { method: 'search', operator: '!>', value: 100 } }, sees: ['Atlas'] },
      { state: { pages: { method: 'interval', value: 250, interval: 50 } }, sees: ['Birds', 'Coasts'] },
      { state: { pages: { method: 'modulo', value: 100, interval: 200 } }, sees: ['Atlas', 'Coasts'] },
      { state: { library_book_id: 1 }, sees: ['Atlas', 'Birds', 'Coasts'] },
      { state: { 'has.reviews': 2 }, sees: ['Atlas'] },
      { state: { 'has.labels': { operator: '=', value: 0 } }, sees: ['Coasts'] },
    ])('filter by the state $state', async ({ state, sees }) => {
      expect(
        await titles((await site.container('com_library').forUser('admin', state)).model('Books').savestate(false)),
      ).toEqual(sees);
    });

    it('refuses an operator that is not one', async () => {
      const model = site
        .container('com_library')
        .model('Books')
        .setState('pages', { method: 'search', operator: '= 1 OR 1 =', value: 1 });
      await expect(model.get()).rejects.toMatchObject({ status: 400 });
    });

    it('does not filter by a column that the user may not read', async () => {
      await site.user('viewer', 'Viewer');
      expect(
        await titles((await site.container('com_library').forUser('viewer', { price: '10' })).model('Books')),
      ).toHaveLength(3);
    });
  });

  it.each([
    { name: 'Access', sql: 'UPDATE library_books SET access = library_book_id', sees: ['Atlas', 'Birds'] },
    {
      name: 'Enabled',
      sql: 'UPDATE library_books SET enabled = -2 WHERE library_book_id = 3',
      sees: ['Atlas', 'Birds'],
    },
    { name: 'Own', sql: 'UPDATE library_books SET created_by = library_book_id', sees: ['Birds'] },
    {
      name: 'Language',
      sql: "UPDATE library_books SET language = CASE library_book_id WHEN 1 THEN '*' WHEN 2 THEN 'en-GB' ELSE 'fr-FR' END",
      sees: ['Atlas', 'Birds'],
    },
  ])('$name hides rows from lists, items and relations', async ({ name, sql, sees }) => {
    const site = await aSite(
      library({
        dialect,
        sql: `${sql};`,
        xml: withBehaviours(name, '<container><option name="languageFilter">1</option></container>'),
      }),
    );
    const viewer = await site.user('viewer', 'Viewer');
    expect(await books(viewer).values('title')).toEqual(sees);
    expect((await books(viewer).get(3)).status).toBe(404);
    expect((await viewer.view('com_library/authors').item(2, { relation: { books: {} } })).books).toEqual([]);
  });

  it('Ordered sorts by ordering unless another order is asked for', async () => {
    const site = await aSite(
      library({ dialect, xml: withBehaviours('Ordered'), sql: 'UPDATE library_books SET ordering = 9 - ordering;' }),
    );
    expect(await books(site.admin).values('title')).toEqual(['Coasts', 'Birds', 'Atlas']);
    expect(await books(site.admin).values('title', { order: { pages: 'ASC' } })).toEqual(['Atlas', 'Birds', 'Coasts']);
  });

  it("PageParametersToState gives the view's options to Filters", async () => {
    const view =
      '<view name="Long"><config><option name="modelName">Books</option><option name="state.pages">300</option></config></view>';
    const site = await aSite(library({ dialect, xml: withBehaviours('PageParametersToState, Filters', view) }));
    expect(await site.admin.view('com_library/long').values('title')).toEqual(['Coasts']);
    expect(await books(site.admin).values('title')).toHaveLength(3);
  });

  it('Tags keeps a list for each record, outside its table', async () => {
    const site = await aSite(library({ dialect, xml: withBehaviours('Tags') }));
    expect((await books(site.admin).update(1, { tags: ['old', ' rare ', 'old'] })).body.item.tags).toEqual([
      'old',
      'rare',
    ]);
    expect((await books(site.admin).list()).items.map((book) => book.tags)).toEqual([['old', 'rare'], [], []]);
    expect((await books(site.admin).update(1, { tags: [1] })).status).toBe(422);
  });

  it("Assets saves a record's rules for those who may set them, and removes them with it", async () => {
    const site = await aSite(library({ dialect, xml: withBehaviours('Assets') }));
    const editor = await site.user('editor', 'Editor');
    const rules = { 'core.edit': { [await site.groupId('Editor')]: 0 } };
    const as = async (user) => (await site.container('com_library').forUser(user)).model('Books').find(2);
    await expect((await as('editor')).save({ pages: 1, rules })).rejects.toMatchObject({ status: 403 });
    await (await as('admin')).save({ rules });
    expect([
      (await books(editor).update(2, { pages: 1 })).status,
      (await books(editor).update(1, { pages: 1 })).status,
    ]).toEqual([403, 200]);
    await books(site.admin).remove(2);
    expect((await site.admin.get('/api/admin/assets')).body.records).toEqual([]);
  });

  it('ContentHistory keeps a history beyond the retention period', async () => {
    let now = new Date('2031-01-01T00:00:00Z');
    const site = await aSite(
      library({
        dialect,
        xml: withBehaviours('ContentHistory'),
        options: { clock: () => now, history: { retentionDays: 30 } },
      }),
    );
    const labels = site.admin.view('com_library/labels');
    await books(site.admin).update(1, { pages: 1 });
    await labels.update(1, { title: 'charts' });
    now = new Date('2031-02-15T00:00:00Z');
    await labels.update(2, { title: 'wildlife' });
    expect(
      [await books(site.admin).history(1), await labels.history(1), await labels.history(2)].map(
        (versions) => versions.length,
      ),
    ).toEqual([2, 1, 2]);
  });

  it("a component's own behaviour restricts and hears events, and merges with those of every model", async () => {
    const files = {
      'Model/Behaviour/Shouting.ts': `export default {
        restrict: () => ({ filter: { pages: { type: 'range', from: 200 } } }),
        onBeforeCheck(book) { book.title = book.title.toUpperCase(); } }`,
    };
    const xml =
      '<model name="*"><behaviors>Enabled</behaviors></model><model name="Books"><behaviors merge="1">Shouting</behaviors></model>';
    const site = await aSite(
      library({ dialect, xml, files, sql: 'UPDATE library_books SET enabled = 0 WHERE pages = 300;' }),
    );
    await books(site.admin).update(2, { title: 'Gulls' });
    expect(await books(site.admin).values('title')).toEqual(['GULLS']);
  });
});
