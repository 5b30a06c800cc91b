import { describe, expect, it } from 'vitest';
import { explainView } from '../../server/devtools/explain.ts';
import { openSite } from '../../server/site/site.ts';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { aSite, givenSite, withXml } from '../support/site.ts';

const sql = `
  CREATE TABLE app_users (id SERIAL KEY, name VARCHAR(20), email VARCHAR(40));
  CREATE TABLE app_taxa (id SERIAL KEY, name VARCHAR(20), parent_id INT);
  CREATE TABLE app_countries (code VARCHAR(2) PRIMARY KEY, name VARCHAR(20));
  CREATE TABLE app_batches (id SERIAL KEY);
  CREATE TABLE app_tags (id SERIAL KEY, name VARCHAR(20), user_id INT, FOREIGN KEY (user_id) REFERENCES app_users (id));
  CREATE TABLE app_posts (id SERIAL KEY, title VARCHAR(20), author_id INT, "createdById" INT, taxon_id INT, country_code VARCHAR(2),
    batch_id INT, stripe_user_id INT, created_by INT);
  CREATE TABLE app_messages (id SERIAL KEY, from_user_id INT, to_user_id INT, body TEXT);
  CREATE TABLE app_post_tags (id SERIAL KEY, post_id INT NOT NULL, tag_id INT NOT NULL, created_at DATETIME NOT NULL);
  CREATE TABLE app_notes (id SERIAL KEY, body VARCHAR(20), notable_type VARCHAR(30), notable_id INT);
  INSERT INTO app_users (name, email) VALUES ('Ann', 'a@x.org'), ('Bo', 'b@x.org'), ('Ann', 'c@x.org');
  INSERT INTO app_taxa (name, parent_id) VALUES ('Oak', NULL), ('Red oak', 1);
  INSERT INTO app_countries VALUES ('FR', 'France');
  INSERT INTO app_batches (id) VALUES (1);
  INSERT INTO app_tags (name) VALUES ('new');
  INSERT INTO app_posts (title, author_id, "createdById", taxon_id, country_code, batch_id) VALUES
    ('One', 1, 2, 1, 'FR', 901), ('Two', 2, 2, 2, 'FR', 902), ('Three', 3, 1, 2, NULL, 903);
  INSERT INTO app_messages (from_user_id, to_user_id) VALUES (1, 2);
  INSERT INTO app_notes (body, notable_type, notable_id) VALUES ('on a post', 'Blog::Post', 1), ('on a user', 'User', 1), ('lost', 'Gone', 1)`;

const linksOf = async (view) =>
  Object.fromEntries(
    (await view.meta()).grid.fields.flatMap(({ column: { field, target } }) =>
      field && target ? [[field, target.view]] : [],
    ),
  );

describe.each(dialects)('relations with no foreign key on %s', (dialect) => {
  const site = givenSite({ dialect, sql });
  const view = (name, client = site.admin) => client.view(`com_db/app_${name}`);

  it('are found by name and role, and checked against values', async () => {
    expect(await linksOf(view('posts'))).toEqual({
      author_id: 'app_users',
      createdById: 'app_users',
      taxon_id: 'app_taxa',
      country_code: 'app_countries',
      created_by: 'app_users',
    });
    expect(await view('posts').values('author.name')).toEqual(['Ann', 'Bo', 'Ann']);
    expect((await view('users').meta('read')).related.map(({ label }) => label)).toEqual([
      'Messages (from user)',
      'Messages (to user)',
      'Notes',
      'Posts (author)',
      'Posts (created by)',
      'Posts (created by)',
      'Tags',
    ]);
    expect([(await view('taxa').meta('read')).related[1].label, (await view('taxa').meta()).tree.preferred]).toEqual([
      'Child taxa',
      false,
    ]);
  });

  it('link a polymorphic pair both ways', async () => {
    const { query, columns } = await view('notes').meta();
    const paths = columns.find(({ name }) => name === 'notable_id').alternatives.map(({ name }) => name);
    expect((await view('notes').list(query)).items.map((item) => paths.map((path) => item[path]?.$label))).toEqual([
      ['One', undefined],
      [undefined, 'Ann'],
      [undefined, undefined],
    ]);
    expect((await view('users').item(1, { relation: { app_notes: { select: 'body' } } })).app_notes).toMatchObject([
      { body: 'on a user' },
    ]);
    expect((await site.admin.get(`${view('users').base}/items/1/related`)).body.counts).toMatchObject({
      app_notes: 1,
      app_tags: 0,
      app_posts_by_author_id: 1,
    });
  });

  it('write a pivot that has an id and a stamp of its own', async () => {
    succeeded(await view('posts').update(2, { app_tags: [1] }));
    expect(await site.sql('SELECT post_id, tag_id FROM app_post_tags WHERE created_at IS NOT NULL')).toEqual([
      { post_id: 2, tag_id: 1 },
    ]);
  });

  it('refuse no value, stamp no wrong person, and say what a delete would orphan', async () => {
    expect(succeeded(await view('posts').create({ title: 'x', taxon_id: 77 })).item).toMatchObject({
      taxon_id: 77,
      created_by: null,
    });
    expect(succeeded(await view('posts').create({ title: 'y', created_by: 3 })).item.created_by).toBe(3);
    const { dependants } = succeeded(await site.admin.post(`${view('users').base}/impact`, { ids: [1] }));
    expect(dependants).toEqual(
      expect.arrayContaining([
        { title: 'Notes', count: 1, effect: 'orphaned' },
        { title: 'Posts (author)', count: 1, effect: 'orphaned' },
      ]),
    );
  });

  it('show a user nothing of a table that is closed to them, and leave them its column', async () => {
    await site.group('Writers', 'Editor');
    await site.rule('Writers', 'deny', 'core.manage', { component: 'com_db', view: 'app_users' });
    const writer = await site.user('wes', 'Writers');
    const notes = await view('notes', writer).meta();
    const seen = [
      notes,
      await view('notes', writer).list(notes.query),
      await view('posts', writer).meta(),
      (await writer.get('/api/search?q=Ann')).body,
    ];
    expect(JSON.stringify(seen)).not.toMatch(/Ann|app_users/);
    expect((await view('posts', writer).update(1, { author_id: 1, createdById: 3 })).status).toBe(200);
  });

  it('are found in pickers and everywhere by any identifying column, with a second line', async () => {
    const { choices } = (await view('users').choices({ search: 'c@x', picking: 1 })).body;
    expect(choices).toEqual([{ value: '3', label: 'Ann', note: 'c@x.org' }]);
    expect((await site.admin.get('/api/search?q=b@x')).body).toMatchObject({
      results: [{ view: 'app_users', choices: [{ label: 'Bo' }] }],
      unreached: [],
    });
    expect(
      (await view('posts').list({ search: { s: { on: (await view('posts').meta()).searchOn, value: 'France' } } }))
        .total,
    ).toBe(2);
  });

  it('stay when the data changes, and go when the XML says so', async () => {
    const own = await aSite({
      dialect,
      sql,
      files: withXml('<model name="app_posts"><column name="taxon_id" relation="0"/></model>'),
    });
    await own.sql('UPDATE app_posts SET author_id = author_id + 500, batch_id = 1');
    const again = await openSite(own.options);
    try {
      const posts = () => again.backend.components.get('com_db').views.find('app_posts');
      await again.sampler.settled(posts().model.entity.table);
      const said = explainView(posts(), again.understanding).filter(({ subject }) => subject === 'relation');
      expect(said.filter(({ column }) => /author|batch|taxon/.test(column))).toMatchObject([
        {
          conclusion: 'refers to app_users, as author',
          evidence: 'it names a person, and 3 of 3 sampled values are there',
          overrule: '<model name="app_posts"><column name="author_id" relation="0"/></model>',
        },
        { conclusion: 'does not refer to app_batches' },
      ]);
    } finally {
      await again.close();
    }
  });

  it('keep the name that a release gave, even where the values refute it', async () => {
    const own = await aSite({
      dialect,
      sql: 'CREATE TABLE rooms (id SERIAL KEY); CREATE TABLE calls (id SERIAL KEY, room_id INT); INSERT INTO calls (room_id) VALUES (7), (8), (9)',
    });
    const calls = own.admin.view('com_db/calls');
    expect([await linksOf(calls), await calls.values('room.id')]).toEqual([{}, [null, null, null]]);
  });
});

it.runIf(dialects.includes('postgres'))('a locked table holds up neither the start nor the others', async () => {
  const site = await aSite({ dialect: 'postgres', sql });
  await site.site.system.table('evidence').delete();
  await site.sql('BEGIN; LOCK TABLE app_messages');
  const again = await openSite(site.options);
  try {
    await again.sampler.settled();
    expect(await again.system.table('evidence').pluck('source')).toHaveLength(8);
    expect((await site.admin.get('/api/search?q=Bo')).body.unreached).toEqual(['Messages']);
  } finally {
    await site.sql('ROLLBACK');
    await again.close();
  }
});
