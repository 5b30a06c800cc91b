import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { allRows, books, classFile, library } from '../support/library.ts';
import { aSite } from '../support/site.ts';

/** Hears every event whose name matches, and notes it. */
const listener = (heard, pattern, label = (name) => name) =>
  new Proxy(
    {},
    {
      get: (_, name) =>
        typeof name === 'string' && pattern.test(name) ? () => void heard.push(label(name)) : undefined,
    },
  );

describe.each(dialects)('events on %s', (dialect) => {
  it('pass through the dispatcher, the controller, the view and the model in order', async () => {
    const heard = [];
    const plugin = listener(heard, /^onComLibrary(?!.*(BuildQuery|ItemsArray|Load|Reset))/, (name) =>
      name.replace(/^onComLibrary|Books/g, ''),
    );
    const site = await aSite(library({ dialect, options: { plugins: [plugin] } }));
    await books(site.admin).update(1, { pages: 1 });
    expect(heard.join(' ')).toBe(
      [
        'DispatcherBeforeDispatch ControllerBeforeExecute ControllerBeforeEdit ViewBeforeEdit ControllerBeforeApplySave',
        'ModelBeforeSave ModelBeforeBind ModelAfterBind ModelBeforeCheck ModelBeforeUpdate ModelAfterUpdate ModelAfterSave',
        'ControllerAfterApplySave ViewAfterEdit ControllerAfterEdit ControllerAfterExecute DispatcherAfterDispatch',
      ].join(' '),
    );
  });

  it('are heard by the class, then behaviours, then plugins', async () => {
    const files = {
      'Model/Books.ts': classFile(
        'DataModel',
        "static behaviours = ['Mark']; onBeforeSave(data) { data.title += ' class'; }",
      ),
      'Model/Behaviour/Mark.ts': "export default class { onBeforeSave(book, data) { data.title += ' behaviour'; } }",
      '/plugins/mark.ts':
        "export default { onComLibraryModelBooksBeforeSave(book, data) { data.title += ' plugin'; } }",
    };
    const site = await aSite(library({ dialect, files }));
    expect((await books(site.admin).create({ title: 'By' })).body.item.title).toBe('By class behaviour plugin');
  });

  it.each([
    { where: 'a model', file: 'Model/Books.ts', base: 'DataModel', event: 'onAfterSave' },
    { where: 'a controller', file: 'Controller/Books.ts', base: 'Controller', event: 'onAfterEdit' },
    { where: 'a view', file: 'View/Books/Json.ts', base: 'View', event: 'onAfterEdit' },
    { where: 'the dispatcher', file: 'Dispatcher/Dispatcher.ts', base: 'Dispatcher', event: 'onAfterDispatch' },
  ])('roll the change back, with what they wrote, when $where throws', async ({ file, base, event }) => {
    const body = `async ${event}() {
      await this.container.model('Labels').create({ title: 'side effect' });
      throw new Error('Not on a Sunday.');
    }`;
    const site = await aSite(library({ dialect, files: { [file]: classFile(base, body) } }));
    const before = await allRows(site);
    expect(await books(site.admin).update(1, { pages: 1, labels: [2] })).toMatchObject({
      status: 422,
      body: { error: { message: 'Not on a Sunday.' } },
    });
    expect(await allRows(site)).toEqual(before);
    expect((await site.admin.get('/api/changes')).body.total).toBe(0);
  });

  it('stop a task on many records as a whole', async () => {
    const model = classFile(
      'DataModel',
      "onBeforeUnpublish() { if (this.pages === 300) throw new ValidationError({ enabled: 'Too long to withdraw.' }); }",
    );
    const site = await aSite(library({ dialect, files: { 'Model/Books.ts': model } }));
    expect((await books(site.admin).task('unpublish', { ids: [1, 2, 3] })).body.error.fields).toEqual({
      enabled: 'Too long to withdraw.',
    });
    expect(await books(site.admin).values('enabled')).toEqual([1, 1, 1]);
  });

  it('refuse by returning false from a controller or the dispatcher, and may change a reply', async () => {
    const files = {
      'Controller/Labels.ts': classFile('Controller', 'onBeforeBrowse() { return false; }'),
      'Dispatcher/Dispatcher.ts': classFile('Dispatcher', "onBeforeDispatch({ view }) { return view !== 'Authors'; }"),
      'View/Books/Json.ts': classFile(
        'View',
        'onAfterBrowse(reply) { for (const item of reply.items) item.title += "!"; }',
      ),
    };
    const site = await aSite(library({ dialect, files }));
    const status = async (view) => (await site.admin.view(`com_library/${view}`).query()).status;
    expect([await status('labels'), await status('authors')]).toEqual([403, 403]);
    expect(await books(site.admin).values('title')).toEqual(['Atlas!', 'Birds!', 'Coasts!']);
  });

  it.each([
    { fault: 'a fault in the code', body: 'this.nothing.here = 1' },
    { fault: 'failed SQL', body: "await this.query().whereRaw('no_such_column = 1')" },
  ])('keep $fault from the user, and log it', async ({ body }) => {
    const site = await aSite(
      library({ dialect, files: { 'Model/Books.ts': classFile('DataModel', `async onAfterSave() { ${body}; }`) } }),
    );
    const reply = await books(site.admin).update(1, { pages: 1 });
    expect([
      reply.status,
      reply.body.error.code,
      /nothing|select|no_such/i.test(reply.text),
      site.logged.length,
    ]).toEqual([500, 'internal', false, 1]);
    expect((await books(site.admin).item(1)).pages).toBe(100);
  });
});
