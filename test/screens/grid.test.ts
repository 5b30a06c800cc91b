import { beforeAll, describe, expect, it } from 'vitest';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { books, library } from '../support/library.ts';
import { aSite, givenSite } from '../support/site.ts';

const xml = `
  <model name="Authors"><column name="fee" read="core.admin"/></model>
  <model name="Books"><column name="price" read="core.admin"/>
    <orm unless="core.admin"><filter name="pages" type="range" to="250"/></orm>
  </model>`;

const authorsForm = `<form type="browse" any_field="false" density="compact" trash="false">
  <views><view title="Dear" pinned="1">
    sort=name.desc
    size=5
  </view></views>
  <headerset><header name="name" pinned="1"/><header name="fee" total="avg" hidden="1"/></headerset>
  <fieldset name="items"><field name="name" editable="false"/><field name="fee"/></fieldset>
</form>`;

describe('what a grid offers', () => {
  const site = givenSite(library({ xml, files: { 'ViewTemplates/Authors/form.default.xml': authorsForm } }));
  const users = {};
  beforeAll(async () => {
    for (const group of ['Viewer', 'Editor']) users[group] = await site.user(group, group);
  });
  const base = '/api/com_library/books';
  const fieldsUnder = async (client, under) =>
    succeeded(await client.get(`${base}/fields?under=${under}`)).fields.map(({ column }) => column.name);

  it('lists the fields of a relation, but none that is hidden', async () => {
    expect(await fieldsUnder(site.admin, 'author')).toContain('author.fee');
    expect(await fieldsUnder(users.Viewer, 'author')).toEqual([
      'author.library_author_id',
      'author.name',
      'author.enabled',
    ]);
    expect(await fieldsUnder(users.Viewer, '')).not.toContain('price');
    expect(await fieldsUnder(users.Viewer, 'nothing')).toEqual([]);
  });

  it('gives away no hidden row or column through a summary or a neighbour', async () => {
    const { Viewer: viewer } = users;
    for (const request of [{ by: 'price' }, { by: 'author.fee' }, { by: 'title', measure: { price: 'max' } }])
      expect((await viewer.post(`${base}/summary`, request)).body.error.code).toBe('unknown_field');
    expect(succeeded(await viewer.post(`${base}/summary`, { by: 'title' })).points.map(({ value }) => value)).toEqual([
      'Atlas',
      'Birds',
    ]);
    expect(succeeded(await viewer.post(`${base}/items/2/neighbours`, {})).next).toBeNull();
    expect((await viewer.post(`${base}/items/3/neighbours`, {})).status).toBe(404);
  });

  it('follows what the user may do', async () => {
    expect((await books(users.Viewer).meta()).grid).toMatchObject({
      editable: [],
      mayShare: false,
      trash: { toolbar: [] },
    });
    expect((await books(users.Editor).meta()).grid.editable).not.toContain('enabled');
    const { grid } = await books(site.admin).meta();
    expect([grid.orderedBy, grid.trash.toolbar.map(({ task }) => task)]).toEqual(['ordering', ['restore', 'remove']]);
  });

  it('is set in XML', async () => {
    const { grid, columns } = await site.admin.view('com_library/authors').meta();
    expect([grid.fields, grid.density, grid.trash]).toEqual([[], 'compact', undefined]);
    expect(columns.map(({ pinned, hidden, total, field }) => ({ pinned, hidden, total, field }))).toEqual([
      { pinned: true },
      { hidden: true, total: 'avg', field: 'fee' },
    ]);
    expect(succeeded(await users.Viewer.get('/api/pinned')).views).toMatchObject([
      { name: 'Dear', state: 'sort=name.desc&size=5', editable: false },
    ]);
  });

  it('names who holds a lock', async () => {
    await books(users.Editor).task('edit', { ids: [1] });
    expect(succeeded(await users.Viewer.post(`${base}/locks`, { ids: ['1', '2'] })).locks).toMatchObject([
      { id: '1', name: 'Editor' },
    ]);
  });
});

it.each(dialects)('saved views are private until shared, and pinned by each user alone (%s)', async (dialect) => {
  const system = await aSite({ dialect });
  const site = await aSite(library({ options: dialect === 'sqlite' ? {} : { systemDb: system.options.db } }));
  const [editor, viewer] = [await site.user('eve', 'Editor'), await site.user('val', 'Viewer')];
  const path = '/api/com_library/books/saved';
  const seenBy = async (client) => succeeded(await client.get(path)).views.map(({ name, pinned }) => [name, pinned]);
  const { id } = succeeded(await editor.post(path, { name: 'Größte 📚', state: 'q=a', pinned: true })).view;
  expect([await seenBy(editor), await seenBy(viewer)]).toEqual([[['Größte 📚', true]], []]);
  expect((await viewer.patch(`${path}/${id}`, { pinned: true })).status).toBe(404);

  succeeded(await editor.patch(`${path}/${id}`, { shared: true, pinned: false }));
  succeeded(await viewer.patch(`${path}/${id}`, { pinned: true }));
  expect([await seenBy(editor), await seenBy(viewer)]).toEqual([[['Größte 📚', false]], [['Größte 📚', true]]]);
  const refused = [
    viewer.patch(`${path}/${id}`, { name: 'Mine' }),
    viewer.delete(`${path}/${id}`),
    viewer.post(path, { name: 'All', shared: true }),
    viewer.post(path, { name: ' ' }),
  ];
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([403, 403, 403, 422]);

  await editor.delete(`${path}/${id}`);
  expect(succeeded(await viewer.get('/api/pinned')).views).toEqual([]);
});
