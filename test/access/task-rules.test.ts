import { beforeAll, describe, expect, it } from 'vitest';
import { signIn } from '../support/client.ts';
import { allRows, books, classFile, library } from '../support/library.ts';
import { aSite, givenSite, PASSWORD } from '../support/site.ts';

const acl = (view, rules, more = '') =>
  `<view name="${view}">${more}<acl>${Object.entries(rules)
    .map(([name, rule]) => `<task name="${name}">${rule}</task>`)
    .join('')}</acl></view>`;

describe('the rule of a task', () => {
  const rules = {
    blank: '',
    yes: 'true',
    no: 'false',
    guest: 'guest',
    user: 'user',
    action: 'library.lend',
    like: '@action',
    state: '@publish',
    dangling: '@nothing',
    circle: '@round',
    round: '@circle',
    method: '&amp;isShort',
    truthy: '&amp;givesOne',
    missing: '&amp;nothing',
  };
  const names = [...Object.keys(rules), 'unruled'];
  const controller = `
    static tasks = ${JSON.stringify(Object.fromEntries(names.map((name) => [name, {}])))};
    ${names.map((name) => `${name}() {}`).join('\n')}
    isShort(book) { return !book || book.pages < 150; }
    givesOne() { return 1; }`;
  const site = givenSite(
    library({ xml: acl('Books', rules), files: { 'Controller/Books.ts': classFile('Controller', controller) } }),
  );
  const users = {};
  beforeAll(async () => {
    await site.group('Lenders', 'Viewer');
    await site.rule('Lenders', 'allow', 'library.lend', { component: 'com_library' });
    for (const group of ['Viewer', 'Lenders', 'Editor', 'Manager', 'Super Users'])
      users[group] = await site.user(group, group);
  });
  const everyone = ['Viewer', 'Lenders', 'Editor', 'Manager', 'Super Users'];

  it.each([
    ['blank', everyone],
    ['yes', everyone],
    ['user', everyone],
    ['method', everyone],
    ['action', ['Lenders', 'Super Users']],
    ['like', ['Lenders', 'Super Users']],
    ['state', ['Manager', 'Super Users']],
    ['unruled', ['Editor', 'Manager', 'Super Users']],
    ...['no', 'guest', 'dangling', 'circle', 'truthy', 'missing'].map((task) => [task, []]),
  ])('"%s" allows %j, in the toolbar as at the route', async (task, allowed) => {
    for (const [group, user] of Object.entries(users)) {
      const { acl: told, toolbar } = await books(user).meta();
      const seen = [
        told[task],
        toolbar.some((button) => button.task === task),
        (await books(user).task(task, { ids: [1] })).status,
      ];
      expect([group, ...seen]).toEqual(allowed.includes(group) ? [group, true, true, 200] : [group, false, false, 403]);
    }
  });

  it('is met for each record, by ids or by query', async () => {
    const status = async (request) => (await books(users.Viewer).task('method', request)).status;
    expect([
      await status({ ids: [1, 2] }),
      await status({ query: {} }),
      await status({ query: { filter: { pages: { value: 100 } } } }),
    ]).toEqual([403, 403, 200]);
  });

  it('that cannot be followed is reported with its place', () => {
    const errors = site.site.diagnostics.all.filter(({ severity }) => severity === 'error');
    expect(errors.map(({ message }) => /"(\w+)" is refused/.exec(message)[1])).toEqual([
      'dangling',
      'circle',
      'round',
      'missing',
    ]);
    expect(errors[0]).toMatchObject({ file: expect.stringContaining('fof.xml'), line: 1 });
  });
});

describe('task rules', () => {
  it('hold for a singular or differently cased view name, an alias, a bulk call and the item route alike', async () => {
    const site = await aSite(
      library({
        xml: acl(
          'book',
          { remove: 'false', hide: 'true' },
          '<taskmap><task name="hide">remove</task><task name="list">browse</task></taskmap>',
        ),
      }),
    );
    for (const view of ['books', 'Book', 'BOOKS'].map((name) => site.admin.view(`com_library/${name}`))) {
      const replies = [
        await view.remove(1),
        ...(await Promise.all(
          ['remove', 'REMOVE', 'hide', 'forceRemove', 'delete'].map((task) => view.task(task, { ids: [1, 2] })),
        )),
      ];
      expect(replies.map(({ status }) => status)).toEqual([403, 403, 403, 403, 403, 403]);
    }
    expect((await books(site.admin).task('list', {})).body.total).toBe(3);
  });

  it('under * cover every task that has none of its own, in any view', async () => {
    const site = await aSite(
      library({ xml: acl('*', { '*': 'false' }) + acl('Books', { browse: '', edit: 'core.edit' }) }),
    );
    const view = books(site.admin);
    const replies = [
      await view.query(),
      await view.update(1, { pages: 1 }),
      await view.get(1),
      await view.create({ title: 'x' }),
      await view.task('publish', { ids: [1] }),
      await site.admin.view('com_library/labels').query(),
    ];
    expect(replies.map(({ status }) => status)).toEqual([200, 200, 403, 403, 403, 403]);
    expect((await site.admin.get('/api/meta')).body.components[0].views).toEqual([{ name: 'Books', title: 'Books' }]);
  });

  it('give no way to edit through a task that only creates', async () => {
    const site = await aSite(library());
    await site.group('Authors', 'Viewer');
    await site.rule('Authors', 'allow', 'core.create');
    const view = books(await site.user('author', 'Authors'));
    for (const task of ['save', 'apply', 'savenew', 'edit', 'loadhistory'])
      expect((await view.task(task, { ids: [1], params: { pages: 1 } })).status).toBe(403);
    expect((await view.task('savenew', { params: { title: 'New' } })).body.item.title).toBe('New');
    expect((await view.task('save2copy', { ids: [1], params: { enabled: 0 } })).status).toBe(422);
  });

  it('let people edit their own records, and say so on each item', async () => {
    const site = await aSite(library());
    await site.group('Authors', 'Viewer');
    for (const action of ['core.create', 'core.edit.own']) await site.rule('Authors', 'allow', action);
    const view = books(await site.user('author', 'Authors'));
    const { $id } = (await view.create({ title: 'Mine' })).body.item;
    expect((await view.list()).items.map(({ $can }) => $can.edit)).toEqual([false, false, false, true]);
    const replies = [
      await view.update($id, { pages: 1 }),
      await view.update(1, { pages: 1 }),
      await view.task('edit', { ids: [$id, 1], params: { pages: 2 } }),
      await view.remove($id),
      await view.update($id, { created_by: 1 }),
    ];
    expect(replies.map(({ status }) => status)).toEqual([200, 403, 403, 403, 422]);
    expect(await view.values('pages')).toEqual([100, 200, 300, 1]);
  });

  it('inherit from the site down to a record, and a deny above beats an allow below', async () => {
    const site = await aSite(library());
    const [component, view] = [{ component: 'com_library' }, { component: 'com_library', view: 'Books' }];
    await site.group('Helpers', 'Viewer');
    const helper = await site.user('helper', 'Helpers');
    const edits = async () => [
      (await books(helper).update(1, { pages: 1 })).status,
      (await books(helper).update(2, { pages: 1 })).status,
    ];
    await site.rule('Helpers', 'allow', 'core.edit', { ...view, record: '2' });
    expect(await edits()).toEqual([403, 200]);
    await site.rule('Viewer', 'allow', 'core.edit', view);
    expect(await edits()).toEqual([200, 200]);
    await site.rule('Viewer', 'deny', 'core.manage', { ...view, record: '1' });
    expect([await edits(), await books(helper).values('title')]).toEqual([
      [404, 200],
      ['Birds', 'Coasts'],
    ]);
    await site.rule('Viewer', 'deny', 'core.edit', component);
    expect(await edits()).toEqual([403, 403]);
  });

  it('in the front end refuse whatever the XML does not allow, and it is off unless asked for', async () => {
    const files = { 'fof.user.xml': `<fof><frontend>${acl('Books', { browse: '', add: 'guest' })}</frontend></fof>` };
    const site = await aSite(library({ files, options: { frontend: true } }));
    const status = async (client, method, path, body) =>
      (await client.call(method, `/site/api/com_library/${path}`, body)).status;
    expect([
      await status(site.guest, 'GET', 'books/items'),
      await status(site.guest, 'GET', 'books/items/1'),
      await status(site.guest, 'GET', 'authors/items'),
      await status(site.admin, 'GET', 'authors/items'),
    ]).toEqual([200, 401, 401, 403]);
    expect(
      (await site.guest.post('/site/api/com_library/books/items', { title: 'From a guest' })).body.item,
    ).toBeNull();
    expect([
      await status(site.admin, 'POST', 'books/items', { title: 'x' }),
      (await site.guest.post('/site/api/com_library/books/query', { select: 'author.name' })).status,
      (await site.admin.get('/site/api/admin/users')).status,
    ]).toEqual([403, 400, 403]);
    expect((await (await aSite(library({ files }))).guest.get('/site/api/com_library/books/items')).status).toBe(404);
  });
});

it('an editor can neither trash nor delete, with a cookie either', async () => {
  const site = await aSite(library());
  await site.user('ed', 'Editor');
  const [view, before] = [books(await signIn(site.url, 'ed', PASSWORD)), await allRows(site)];
  expect([(await view.task('trash', { ids: [1] })).status, (await view.remove(1)).status]).toEqual([403, 403]);
  expect(await allRows(site)).toEqual(before);
});
