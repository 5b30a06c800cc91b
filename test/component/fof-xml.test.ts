import { describe, expect, it } from 'vitest';
import { books, library } from '../support/library.ts';
import { aSite, startSite } from '../support/site.ts';

const titled = (title) => `<view name="Books"><config><option name="title">${title}</option></config></view>`;
const fof = (sections) =>
  `<fof>${Object.entries(sections)
    .map(([name, body]) => `<${name}>${body}</${name}>`)
    .join('')}</fof>`;
const toolbar = (view, task, buttons) => `<view name="${view}"><toolbar task="${task}">${buttons}</toolbar></view>`;
const labels = async (view, task) => (await view.meta(task)).toolbar.map(({ label, type }) => label || type);

describe('fof.xml', () => {
  it.each([
    {
      files: { 'fof.xml': fof({ backend: titled('side'), common: titled('common'), frontend: titled('front') }) },
      wins: 'side',
    },
    {
      files: { 'fof.xml': fof({ backend: titled('side') }), 'fof.user.xml': fof({ common: titled('user') }) },
      wins: 'user',
    },
    { files: { 'fof.user.xml': fof({ common: titled('user'), backend: titled('user side') }) }, wins: 'user side' },
    {
      files: {
        'fof.user.xml': fof({ backend: titled('user') }),
        '/overrides/com_library/fof.user.xml': fof({ common: titled('override') }),
      },
      wins: 'override',
    },
  ])('takes the strongest layer: $wins', async ({ files, wins }) => {
    expect((await books((await aSite(library({ files }))).admin).meta()).title).toBe(wins);
  });

  it('merges relations and aliases by name, and gives every model what * has', async () => {
    const xml = `
      <model name="*"><field name="name">title</field></model>
      <model name="Titles"><config><option name="tbl">#__library_labels</option></config></model>
      <model name="book"><field name="cost">price</field>
        <relation type="belongsTo" name="writer" foreignModelClass="Authors"/><relation type="hasMany" name="opinions" foreignModelClass="Nothing"/></model>`;
    const files = {
      'fof.user.xml': fof({
        common: '<model name="Books"><relation name="opinions" foreignModelClass="Reviews"/></model>',
      }),
    };
    const site = await aSite(library({ xml, files }));
    const item = await books(site.admin).item(3, {
      select: 'name, cost, writer.name, library_author_id.name',
      relation: { opinions: { select: 'stars' } },
    });
    expect(item).toMatchObject({
      name: 'Coasts',
      cost: '20.00',
      'writer.name': 'Bo',
      'library_author_id.name': 'Bo',
      opinions: [{ stars: 4 }],
    });
    expect([await site.admin.view('com_library/titles').values('name'), site.site.diagnostics.all]).toEqual([
      ['maps', 'nature', 'travel'],
      [],
    ]);
  });

  it('gives each group the default buttons that it may use', async () => {
    const site = await aSite(library());
    const [viewer, editor] = [books(await site.user('v', 'Viewer')), books(await site.user('e', 'Editor'))];
    expect(await labels(books(site.admin), 'browse')).toEqual([
      'New',
      'Edit',
      'Copy',
      'Publish',
      'Unpublish',
      'Trash',
      'Delete',
      'Check in',
    ]);
    expect(await labels(site.admin.view('com_library/labels'), 'browse')).toEqual(['New', 'Edit', 'Copy', 'Delete']);
    expect([await labels(editor, 'browse'), await labels(editor, 'edit')]).toEqual([
      ['New', 'Edit', 'Copy', 'Check in'],
      ['Apply', 'Save', 'Save & New', 'Cancel'],
    ]);
    expect([await labels(viewer, 'browse'), await labels(viewer, 'read'), (await viewer.meta()).acl]).toMatchObject([
      [],
      ['Back'],
      { browse: true, add: false, remove: false },
    ]);
  });

  it('layers toolbars, keeps repeated buttons, and takes both spellings', async () => {
    const xml =
      toolbar('*', '*', '<button type="cancel" alt="Leave"/>') +
      toolbar(
        'books',
        'edit',
        '<button type="title">Editing a book</button><button type="saveclose"/><button type="save2new"/><button type="cancel" alt="Close"/>',
      ) +
      toolbar(
        'Books',
        'browse',
        `<button type="divider"/><button type="custom" task="archive" alt="Shelve"/><button type="divider"/>
        <button type="custom" task="hide" alt="Hide"/><button type="divider"/><button type="deleteList" msg="Really?" acl="false"/>`,
      ) +
      '<view name="Books"><taskmap><task name="hide">unpublish</task></taskmap></view>';
    const view = books((await aSite(library({ xml }))).admin);
    expect(await labels(view, 'browse')).toEqual(['Leave', 'divider', 'Shelve', 'divider', 'Hide']);
    expect([await labels(view, 'edit'), await labels(view, 'add'), (await view.meta('edit')).title]).toEqual([
      ['Close', 'Save', 'Save & New'],
      ['Close', 'Save', 'Save & New'],
      'Editing a book',
    ]);
    await view.task('hide', { ids: [2] });
    expect(await view.values('enabled')).toEqual([1, 0, 1]);
  });

  it('reports what it cannot resolve with its place and a mend, and serves the rest', async () => {
    const xml = `
      <model name="Books"><field name="state">enabeld</field>
        <relation type="hasMany" name="notes" foreignModelClass="Reviews" foreignKey="library_bok_id"/><behaviors>Filtres</behaviors></model>
      <veiw name="Books"/>`;
    const site = await aSite(library({ xml }));
    expect(
      site.site.diagnostics.all
        .map(({ line, column, message }) => `${line}:${column} ${/Did you mean "(.*)"/.exec(message)[1]}`)
        .toSorted(),
    ).toEqual(['2:27 enabled', '3:104 Filters', '3:9 library_book_id', '4:7 view']);
    expect([
      (await books(site.admin).meta()).diagnostics.length,
      (await books(await site.user('v', 'Viewer')).meta()).diagnostics,
    ]).toEqual([3, []]);
  });

  it.each([
    {
      xml: '\n<model name="Books">\n</view>',
      says: /fof\.xml:3:1: error: Malformed XML: Missing end tag for element model\./,
    },
    {
      xml: '<model name="Books"><column name="prize" read="x.y"/></model>',
      says: /no column "prize"\. Did you mean "price"\?/,
    },
    {
      xml: '<model name="Books"><column name="price" raed="x.y"/></model>',
      says: /no attribute "raed"\. Did you mean "read"\?/,
    },
    { xml: '<model name="Books"><column name="library_book_id" read="x.y"/></model>', says: /part of the key/ },
    {
      xml: '<model name="Books"><orm><filter name="pagse" value="1"/></orm></model>',
      says: /no field "pagse"\. Did you mean "pages"\?/,
    },
    {
      xml: '<model name="Books"><orm><filtre name="pages"/></orm></model>',
      says: /not a directive\. Did you mean "filter"\?/,
    },
    {
      xml: '<model name="Boks"><column name="price" read="x.y"/></model>',
      says: /No table was found for the model Boks/,
    },
    {
      xml: '<view name="Boks"><acl><task name="remove">false</task></acl></view>',
      says: /rules are for "Boks", which is no view\. Did you mean "Books"\?/,
    },
  ])('does not start where a mistake could leave something open: $says', async ({ xml, says }) => {
    await expect(startSite(library({ xml }))).rejects.toThrow(says);
  });
});
