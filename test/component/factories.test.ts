import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { books, classFile, library } from '../support/library.ts';
import { aSite, startSite } from '../support/site.ts';

const front = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, content]) => [`/components/com_library/frontend/${name}`, content]),
  );
const named = (base, name) => classFile(base, `static label = '${name}';`);
const triad = (view, label) => ({
  [`Model/${view}.ts`]: named('DataModel', label),
  [`Controller/${view}.ts`]: named('Controller', label),
  [`View/${view}/Json.ts`]: named('View', label),
});
const browseForm = (field) => `<form type="browse"><fieldset name="items"><field name="${field}"/></fieldset></form>`;

describe.each(dialects)('factories on %s', (dialect) => {
  it.each([
    { factory: 'Basic', served: ['books'], readsXml: false, labelsFrom: undefined, column: 'library_book_id' },
    { factory: 'Switch', served: ['books', 'labels'], readsXml: false, labelsFrom: 'front', column: 'pages' },
    {
      factory: 'FOF30\\Factory\\MagicFactory',
      served: ['books', 'labels', 'authors'],
      readsXml: true,
      labelsFrom: undefined,
      column: 'library_book_id',
    },
    {
      factory: 'MagicSwitch',
      served: ['books', 'labels', 'authors'],
      readsXml: true,
      labelsFrom: 'front',
      column: 'pages',
    },
  ])('$factory serves $served', async ({ factory, served, readsXml, labelsFrom, column }) => {
    const files = {
      ...triad('Book', 'back'),
      ...front({
        ...triad('Books', 'front'),
        ...triad('Labels', 'front'),
        'ViewTemplates/Books/form.default.xml': browseForm('pages'),
      }),
    };
    const xml = `<model name="Books"><field name="cost">price</field><column name="slug" read="false"/></model>
      <view name="Books"><taskmap><task name="hide">unpublish</task></taskmap><acl><task name="remove">false</task></acl></view>`;
    const site = await aSite(library({ dialect, factory, xml, files }));
    const container = site.container('com_library');
    const view = books(site.admin);
    for (const name of ['books', 'labels', 'authors'])
      expect([name, (await site.admin.view(`com_library/${name}`).query()).status]).toEqual([
        name,
        served.includes(name) ? 200 : 404,
      ]);
    expect([
      container.model('Books').constructor.label,
      served.includes('labels') ? container.controller('Labels').constructor.label : undefined,
      (await view.meta()).columns[0].name,
    ]).toEqual(['back', labelsFrom, column]);
    expect([(await view.query({ select: 'cost' })).status, (await view.task('hide', { ids: [1] })).status]).toEqual(
      readsXml ? [200, 200] : [400, 404],
    );
    // Rules hold whatever the factory.
    expect([(await view.query({ select: 'slug' })).status, (await view.remove(1)).status]).toEqual([400, 403]);
  });

  it('Basic is the default, and says which classes are missing', async () => {
    const site = await aSite(
      library({
        dialect,
        files: {
          'fof.xml': '<fof/>',
          ...triad('Books', 'back'),
          'ViewTemplates/Labels/form.default.xml': browseForm('title'),
        },
      }),
    );
    expect(() => site.container('com_library').model('Labels')).toThrow('Its factory needs the class Model/Labels.ts.');
    expect(site.site.diagnostics.all[0].message).toContain('Labels is not served');
  });

  it('runs a package with no class that can be loaded as under Magic', async () => {
    const site = await aSite(library({ dialect, factory: 'Basic', files: { 'Model/Books.php': '<?php' } }));
    expect(await books(site.admin).values('title')).toHaveLength(3);
  });

  it('Magic prefers Default classes, where a name has none of its own', async () => {
    const files = {
      'Model/DefaultDataModel.ts': named('DataModel', 'default data'),
      'Model/DefaultTreeModel.ts': named('TreeModel', 'default tree'),
      'Model/Labels.ts':
        "import Base from './DefaultDataModel.ts'; export class Labels extends Base { static label = Base.label + ', extended'; }",
      'Model/Authors.js': named('DataModel', 'own'),
      'Controller/DefaultDataController.ts': named('Controller', 'default controller'),
      'View/DataView/DefaultJson.ts': classFile('View', 'onAfterBrowse(reply) { reply.by = "default view"; }'),
      'Dispatcher/DefaultDispatcher.ts': classFile(
        'Dispatcher',
        'onAfterDispatch(request, reply) { reply.through = request.view; }',
      ),
      'Toolbar/Toolbar.ts': classFile('Toolbar', 'buttons(screen) { return super.buttons(screen).slice(0, 1); }'),
    };
    const site = await aSite(
      library({ dialect, files, sql: 'CREATE TABLE library_shelves (library_shelf_id SERIAL KEY, lft INT, rgt INT);' }),
    );
    const container = site.container('com_library');
    expect(['Books', 'Shelves', 'Labels', 'Authors'].map((name) => container.model(name).constructor.label)).toEqual([
      'default data',
      'default tree',
      'default data, extended',
      'own',
    ]);
    expect([
      container.controller('Books').constructor.label,
      await books(site.admin).list(),
      (await books(site.admin).meta()).toolbar,
    ]).toMatchObject(['default controller', { by: 'default view', through: 'Books' }, [{ type: 'new' }]]);
  });

  it("can be a component's own", async () => {
    const files = {
      'Factory/Picky.ts': classFile(
        'MagicFactory',
        "controller(view) { return view === 'Books' ? super.controller(view) : undefined; }",
      ),
    };
    const site = await aSite(library({ dialect, factory: 'Acme\\Library\\Factory\\Picky', files }));
    expect((await site.admin.get('/api/meta')).body.components[0].views).toEqual([{ name: 'Books', title: 'Books' }]);
  });
});

describe('a class file', () => {
  it.each([
    { source: 'export default class {}', says: /Books\.ts: error: This file must export a class that extends Model\./ },
    { source: '\nexport default class extends {', says: /Books\.ts:2:\d+: error: This file cannot be loaded/ },
    { source: '\n\nthrow new Error("no key")', says: /Books\.ts:3:\d+: error: This file cannot be loaded: no key/ },
  ])('that is wrong stops the site: $says', async ({ source, says }) => {
    await expect(startSite(library({ files: { 'Model/Books.ts': source } }))).rejects.toThrow(says);
  });
});
