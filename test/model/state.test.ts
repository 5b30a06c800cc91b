import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { classFile, library } from '../support/library.ts';
import { givenSite } from '../support/site.ts';

const makers = `
  heard = [];
  populateState() { this.setState('populated', true); }
  async doSomething(word) { this.heard.push('work'); return word.toUpperCase(); }
  double(number) { return number * 2; }
  onBeforeDoSomething(word) { this.heard.push('before ' + word); }
  async onAfterDoSomething(result) { this.heard.push('after ' + result); }
  onAfterDouble(result) { this.heard.push('doubled ' + result); }`;

describe.each(dialects)("a model's state on %s", (dialect) => {
  const site = givenSite(
    library({
      dialect,
      xml: `<model name="Labels"><config><option name="hash">my hash!</option><option name="hash_view">ignored</option></config></model>
        <model name="Reviews"><config><option name="hash_view">Shelf</option><option name="ignore_request">1</option></config></model>
        <view name="Picks"><config><option name="modelName">Books</option><option name="preventStateBleedover">1</option></config></view>`,
      files: { 'Model/Makers.ts': classFile('Model', makers) },
    }),
  );
  let users = 0;
  /** Each call is a new request by the same, new, user. */
  async function visitor() {
    const { username } = await site.user(`user${(users += 1)}`, 'Viewer');
    return async (input, work) => {
      const container = await site.container('com_library').forUser(username, input);
      const result = work(container.model('Makers'), container);
      await container.saveState();
      return result;
    };
  }

  it('needs no table, and is a new instance each time, except through its controller', () => {
    const container = site.container('com_library');
    expect(container.model('Makers')).not.toBe(container.model('Makers'));
    const controller = container.controller('Books');
    expect(controller.getModel('Makers')).toBe(controller.getModel('Makers'));
    expect(container.model('Makers').getState('populated')).toBe(true);
  });

  it("raises events around the class's own methods", async () => {
    const model = site.container('com_library').model('Makers');
    expect([await model.doSomething('hi'), model.double(4)]).toEqual(['HI', 8]);
    expect(model.heard).toEqual(['before hi', 'work', 'after HI', 'doubled 8']);
  });

  it('comes from what was set, then the request, then earlier requests of the same user', async () => {
    const [ann, bob] = [await visitor(), await visitor()];
    expect(
      await ann({ colour: 'red' }, (model) => [model.getState('colour'), model.setState('size', 9).getState('size')]),
    ).toEqual(['red', 9]);
    expect(await ann({}, (model) => [model.getState('colour'), model.getState('size')])).toEqual(['red', 9]);
    expect(await ann({ colour: 'blue' }, (model) => model.setState('colour', 'green').getState('colour'))).toBe(
      'green',
    );
    expect(await bob({}, (model) => model.getState('colour', 'none'))).toBe('none');
  });

  it('is not remembered after savestate(false)', async () => {
    const ann = await visitor();
    await ann({ colour: 'red' }, (model) => [
      model.savestate(false).getState('colour'),
      model.savestate(true).setState('kept', 1),
    ]);
    expect(await ann({}, (model) => [model.getState('colour'), model.getState('kept')])).toEqual([undefined, 1]);
  });

  it('knows neither the request nor the past in a tmpInstance, or after setIgnoreRequest', async () => {
    const ann = await visitor();
    await ann({}, (model) => model.setState('old', 1));
    const seen = (model) => [model.getState('old'), model.getState('sent'), model.getState('own')];
    expect(await ann({ sent: 2 }, (model) => seen(model.tmpInstance().setState('own', 3)))).toEqual([
      undefined,
      undefined,
      3,
    ]);
    expect(await ann({ sent: 2 }, (model) => seen(model.setIgnoreRequest(true)))).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(await ann({ sent: 2 }, (_, container) => container.model('Reviews').getState('sent'))).toBeUndefined();
  });

  it('is emptied by clearState, and kept by reset', async () => {
    const book = (await site.container('com_library').model('Books').find(1)).setState('a', 1).where('pages', 1);
    expect([book.reset().title, book.getState('a'), await book.count()]).toEqual([null, 1, 3]);
    expect(book.clearState().getState('a')).toBeUndefined();
  });

  it('is kept under a hash that options can change', () => {
    const container = site.container('com_library');
    const hashes = [
      container.model('Books'),
      container.model('Labels'),
      container.model('Reviews'),
      container.controller('Picks').getModel(),
    ];
    expect(hashes.map((model) => model.getHash())).toEqual([
      'com_library.Books.',
      'myhash.',
      'com_library.Shelf.Reviews.',
      'com_library.Picks.Books.',
    ]);
  });

  it('is remembered over HTTP per user, context and view, and only when a context is named', async () => {
    const [ann, bob] = [await site.user('ann', 'Viewer'), await site.user('bob', 'Viewer')];
    const ask = (client, view, context, range) =>
      client.view(`com_library/${view}`).values('title', { context, filter: { pages: { type: 'range', ...range } } });
    const all = ['Atlas', 'Birds', 'Coasts'];
    expect(await ask(ann, 'books', 'shelf', { from: 300 })).toEqual(['Coasts']);
    expect(await ask(ann, 'books', 'shelf')).toEqual(['Coasts']);
    expect([
      await ask(ann, 'books'),
      await ask(ann, 'books', 'desk'),
      await ask(bob, 'books', 'shelf'),
      await ask(ann, 'picks', 'shelf'),
    ]).toEqual([all, all, all, all]);
  });
});
