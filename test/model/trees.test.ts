import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { library } from '../support/library.ts';
import { aSite } from '../support/site.ts';

const common =
  'library_shelf_id SERIAL KEY, title VARCHAR(30) NOT NULL, slug VARCHAR(30), hash VARCHAR(40), enabled SMALLINT DEFAULT 1';
const kinds = {
  'nested sets': `CREATE TABLE library_shelves (${common}, lft INT NOT NULL, rgt INT NOT NULL);`,
  'nested sets with a parent and a level': `CREATE TABLE library_shelves (${common}, lft INT NOT NULL, rgt INT NOT NULL, parent_id INT NOT NULL DEFAULT 0, level INT NOT NULL DEFAULT 0);`,
  'a parent key': `CREATE TABLE library_shelves (${common}, ordering INT NOT NULL DEFAULT 0, parent_id INT,
    FOREIGN KEY (parent_id) REFERENCES library_shelves (library_shelf_id) ON DELETE CASCADE);`,
};

/** The tree as `a(b c)`, worked out from the stored rows alone, which must agree with each other. */
async function outline(site) {
  const rows = await site.sql('SELECT * FROM library_shelves');
  const isNested = rows.some((row) => 'lft' in row);
  const holders = (row) =>
    rows.filter((other) => other.lft < row.lft && other.rgt > row.rgt).toSorted((one, other) => one.lft - other.lft);
  const parentOf = (row) => (isNested ? holders(row).at(-1)?.library_shelf_id : row.parent_id) ?? 0;
  const childrenOf = (id) =>
    rows
      .filter((row) => parentOf(row) === id)
      .toSorted((one, other) => (one.lft ?? one.ordering) - (other.lft ?? other.ordering));
  let edge = 0;
  let visited = 0;
  const draw = (id, level) =>
    childrenOf(id)
      .map((row) => {
        visited += 1;
        const lft = (edge += 1);
        const inside = draw(row.library_shelf_id, level + 1);
        const expected = { lft, rgt: (edge += 1), ...('level' in row && { level, parent_id: id }) };
        expect(row).toMatchObject(isNested ? expected : {});
        return row.title + (inside ? `(${inside})` : '');
      })
      .join(' ');
  const text = draw(0, 0);
  expect(visited).toBe(rows.length);
  return text;
}

describe.each(dialects.flatMap((dialect) => Object.keys(kinds).map((kind) => ({ dialect, kind }))))(
  'a tree of $kind on $dialect',
  ({ dialect, kind }) => {
    async function plant(xml = '') {
      const site = await aSite(library({ dialect, sql: kinds[kind], xml }));
      const shelf = () => site.container('com_library').model('Shelves');
      const node = (title) => shelf().findOrFail({ title });
      const a = await shelf().insertAsRoot({ title: 'a' });
      const c = await shelf().insertAsLastChildOf(a, { title: 'c' });
      const b = await shelf().insertAsFirstChildOf(a, { title: 'b' });
      const e = await shelf().insertAsFirstChildOf(c, { title: 'e' });
      await shelf().insertLeftOf(e, { title: 'd' });
      await shelf().insertRightOf(a, { title: 'f' });
      const id = async (title) => (await node(title)).getId();
      return { site, shelf, node, id, a, b, shelves: site.admin.view('com_library/shelves') };
    }
    const titles = async (nodes) => (await nodes).map((each) => each.title).join(' ');

    it('inserts, tests and fetches', async () => {
      const { site, shelf, node } = await plant();
      expect(await outline(site)).toBe('a(b c(d e)) f');
      const [a, b, c, d, f] = await Promise.all(['a', 'b', 'c', 'd', 'f'].map(node));
      expect(await Promise.all([a.isRoot(), d.isRoot(), d.isChild(), d.isLeaf(), c.isLeaf(), d.getLevel()])).toEqual([
        true,
        false,
        true,
        true,
        false,
        2,
      ]);
      expect(
        await Promise.all([
          a.isAncestorOf(d),
          d.isDescendantOf(a),
          d.isDescendantOf(b),
          a.isAncestorOf(a),
          a.isSelfOrAncestorOf(a),
          d.isSelfOrDescendantOf(f),
          d.insideSubtree(c),
        ]),
      ).toEqual([true, true, false, false, true, false, true]);
      expect([
        d.equals(await node('d')),
        d.equals(c),
        d.inSameScope(f),
        (await d.getParent()).title,
        (await d.getRoot()).title,
        await a.getParent(),
      ]).toEqual([true, false, true, 'c', 'a', null]);
      expect(
        await Promise.all(
          [
            d.getAncestors(),
            b.getSiblings(),
            a.getSiblings(),
            a.getLeaves(),
            a.getDescendants(),
            a.getChildren(),
            a.getRoots(),
          ].map(titles),
        ),
      ).toEqual(['a c', 'c', 'f', 'b d e', 'b c d e', 'b c', 'a f']);
      expect([...(await shelf().getNestedList('title', '-')).values()]).toEqual(['a', '-b', '-c', '--d', '--e', 'f']);
      expect([(await shelf().findByPath('a/c/e')).title, await shelf().findByPath('a/e'), a.hash]).toEqual([
        'e',
        null,
        '86f7e437faa5a7fce15d1ddcb9eaeaea377667b8',
      ]);
      await d.create({ title: 'x' });
      await f.create({ title: 'y' });
      await b.copy({ title: 'z' });
      expect(await outline(site)).toBe('a(b z c(d e x)) f(y)');
    });

    it('moves and deletes subtrees, and refuses a move into its own', async () => {
      const { site, node, a, b } = await plant();
      const after = async (work) => (await work, outline(site));
      expect(await after(b.moveRight())).toBe('a(c(d e) b) f');
      expect(await after(b.moveRight())).toBe('a(c(d e) b) f');
      expect(await after((await node('f')).moveLeft())).toBe('f a(c(d e) b)');
      expect(await after((await node('c')).makeFirstChildOf(await node('f')))).toBe('f(c(d e)) a(b)');
      expect(await after(a.moveToLeftOf(await node('e')))).toBe('f(c(d a(b) e))');
      expect(await after((await node('d')).moveToRightOf(b))).toBe('f(c(a(b d) e))');
      expect(await after((await node('e')).makeLastChildOf(b))).toBe('f(c(a(b(e) d)))');
      expect(await after(a.makeRoot())).toBe('f(c) a(b(e) d)');
      for (const target of ['a', 'e'])
        await expect(a.makeLastChildOf(await node(target))).rejects.toThrow('its own subtree');
      await expect(a.move(1)).rejects.toThrow('no flat order');
      await expect(a.reorder()).rejects.toThrow('no flat order');
      expect(await after(b.delete())).toBe('f(c) a(d)');
    });

    it('answers the tree directive, and leaves hidden nodes out of it', async () => {
      const { site, shelves, id } = await plant('<model name="Shelves"><orm><access publish="enabled"/></orm></model>');
      const ask = async (tree, view = shelves) =>
        (await view.list({ tree, order: { title: 'ASC' } })).items
          .map((each) => `${each.title}${each.$level}:${each.$children}`)
          .join(' ');
      expect(await ask({})).toBe('a0:2 b1:0 c1:2 d2:0 e2:0 f0:0');
      expect(await ask({ roots: true })).toBe('a0:2 f0:0');
      expect(await ask({ depth: 1 })).toBe('a0:2 b1:0 c1:2 f0:0');
      expect(await ask({ childrenOf: await id('a') })).toBe('b1:0 c1:2');
      expect(await ask({ descendantsOf: await id('a') })).toBe('b1:0 c1:2 d2:0 e2:0');
      expect(await ask({ descendantsOf: await id('a'), depth: 1 })).toBe('b1:0 c1:2');
      expect(await ask({ ancestorsOf: await id('e') })).toBe('a0:2 c1:2');
      expect(await ask({ childrenOf: 'nonsense' })).toBe('');
      await site.sql("UPDATE library_shelves SET enabled = 0 WHERE title IN ('a', 'd')");
      expect(await ask({}, (await site.user('viewer', 'Viewer')).view('com_library/shelves'))).toBe(
        'b0:0 c0:1 e1:0 f0:0',
      );
      expect((await site.admin.view('com_library/books').query({ tree: {} })).body.error.message).toContain(
        'Books is not a tree',
      );
    });

    it('is reshaped over HTTP, and each step can be undone', async () => {
      const { site, shelves, id } = await plant();
      const parent = Object.keys((await shelves.meta('add')).schema.properties).find((name) => name.includes('parent'));
      const steps = [
        [() => shelves.task('move', { ids: [2], params: { position: 'lastChild', target: 6 } }), 'a(b) f(c(d e))'],
        [() => shelves.task('orderdown', { ids: [3] }), 'a(c(d e) b) f'],
        [() => shelves.create({ title: 'g', [parent]: 3 }), 'a(b(g) c(d e)) f'],
        [() => shelves.task('remove', { ids: [2, 4] }), 'a(b) f'],
      ];
      const stored = () => site.sql('SELECT * FROM library_shelves ORDER BY 1');
      const before = await stored();
      expect((await site.admin.post(`${shelves.base}/impact`, { ids: [await id('c')] })).body.dependants).toEqual([
        { title: 'Records under them', count: 2, effect: 'deleted' },
      ]);
      for (const [step, shape] of steps) {
        const { body } = await step();
        expect([body.error, await outline(site)]).toEqual([undefined, shape]);
        expect((await site.admin.undo(body.changeId)).body.error).toBeUndefined();
        expect(await stored()).toEqual(before);
      }
      expect((await shelves.task('move', { ids: [1], params: { position: 'firstChild', target: 4 } })).status).toBe(
        422,
      );
    });

    it('matches a plain list of lists after any run of operations', async () => {
      const { site, shelf } = await plant();
      const operation = fc.record({
        verb: fc.constantFrom('insert', 'insert', 'move', 'move', 'delete'),
        position: fc.constantFrom('firstChild', 'lastChild', 'before', 'after'),
        node: fc.nat(),
        anchor: fc.nat(),
      });
      const inserts = {
        firstChild: 'insertAsFirstChildOf',
        lastChild: 'insertAsLastChildOf',
        before: 'insertLeftOf',
        after: 'insertRightOf',
      };
      const flat = (nodes) => nodes.flatMap((each) => [each, ...flat(each.children)]);
      const draw = (nodes) =>
        nodes.map(({ title, children }) => title + (children.length > 0 ? `(${draw(children)})` : '')).join(' ');
      const run = async (operations) => {
        await site.sql('DELETE FROM library_shelves');
        await shelf().insertAsRoot({ title: 'n' });
        const roots = [{ title: 'n', children: [] }];
        const familyOf = (node) =>
          [roots, ...flat(roots).map(({ children }) => children)].find((list) => list.includes(node));
        const take = (node) => familyOf(node).splice(familyOf(node).indexOf(node), 1)[0];
        const put = (node, position, anchor) => {
          const list = position.endsWith('Child') ? anchor.children : familyOf(anchor);
          list.splice(
            { firstChild: 0, lastChild: list.length, before: list.indexOf(anchor), after: list.indexOf(anchor) + 1 }[
              position
            ],
            0,
            node,
          );
        };
        for (const [index, { verb, position, ...picks }] of operations.entries()) {
          const [node, anchor] = [picks.node, picks.anchor].map((pick) => flat(roots)[pick % flat(roots).length]);
          const [record, anchorRecord] = [
            await shelf().find({ title: node.title }),
            await shelf().find({ title: anchor.title }),
          ];
          const isIntoItself = flat([node]).includes(anchor);
          let refusal;
          if (verb === 'insert')
            put(
              { title: (await shelf()[inserts[position]](anchorRecord, { title: `n${index}` })).title, children: [] },
              position,
              anchor,
            );
          else if (verb === 'move')
            refusal = await record.moveTo(position, anchorRecord).then(
              () => put(take(node), position, anchor),
              (error) => error.message,
            );
          else if (flat([node]).length < flat(roots).length) await record.delete().then(() => take(node));
          expect(refusal).toBe(
            verb === 'move' && isIntoItself ? 'A record cannot be moved into its own subtree.' : undefined,
          );
          expect(await outline(site)).toBe(draw(roots));
        }
      };
      await fc.assert(fc.asyncProperty(fc.array(operation, { minLength: 12, maxLength: 16 }), run), {
        seed: 2031,
        numRuns: 4,
      });
    });

    it('stays whole under moves made at the same time', async () => {
      const { site, shelves } = await plant();
      const pairs = [1, 2, 3, 4, 5, 6].flatMap((node) => [1, 3, 4, 6].map((target) => ({ node, target })));
      const replies = await Promise.all(
        pairs.map(({ node, target }) =>
          shelves.task('move', { ids: [node], params: { position: 'lastChild', target } }),
        ),
      );
      expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([200, 422]));
      expect((await outline(site)).match(/\w/g).toSorted()).toEqual(['a', 'b', 'c', 'd', 'e', 'f']);
    });
  },
);

describe.each(dialects)('a table that refers to itself on %s', (dialect) => {
  const sql = `CREATE TABLE topic (id SERIAL KEY, name VARCHAR(9), parent_id INT, FOREIGN KEY (parent_id) REFERENCES topic (id));
    INSERT INTO topic (name, parent_id) VALUES ('top', NULL), ('under', 1), ('leaf', 2);`;

  it("keeps the database's refusal to delete a parent, and refuses a parent that makes a circle", async () => {
    const topics = (await aSite({ dialect, sql })).admin.view('com_db/topic');
    expect((await topics.remove(1)).status).toBe(409);
    expect((await topics.update(1, { parent_id: 3 })).body.error.fields).toEqual({
      parent_id: 'A record cannot be moved into its own subtree.',
    });
    expect(await topics.values('parent_id')).toEqual([null, 1, 2]);
  });

  it('can be read although its rows make a circle', async () => {
    const topics = (await aSite({ dialect, sql: `${sql} UPDATE topic SET parent_id = 3 WHERE id = 1;` })).admin.view(
      'com_db/topic',
    );
    expect(await topics.values('name', { tree: { descendantsOf: 1 } })).toEqual(['under', 'leaf']);
  });
});
