import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { backdesk, serveBuilt } from '../support/cli.ts';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { aSite, prepareSite } from '../support/site.ts';

const namesIn = async (site) => (await site.admin.get('/api/meta')).body.components[0].views.map(({ name }) => name);

const schema = `
  generator client {
    provider = "prisma-client-js"
    previewFeatures = ["gone"]
  }
  datasource db { \r
    provider = "sqlite"
    url = env("DATABASE_URL")
  }
  model Person {
    id    String @id @default(uuid(7))
    role  Role   @default(READER)
    /// How they sign.
    pen   String @map("pen_name")
    seen  DateTime @updatedAt
    works Work[] @relation("Wrote")
    likes Work[] @relation("Likes")
    @@map("people")
  }
  model Work {
    id     String @id @default(cuid())
    by     String
    tag_id String?
    writer Person @relation("Wrote", fields: [by], references: [id])
    fans   Person[] @relation("Likes")
  }
  enum Role {
    READER @map("reader")
    EDITOR
  }`;

describe('a Prisma schema', () => {
  const sql = `CREATE TABLE people (id TEXT PRIMARY KEY, role TEXT NOT NULL, pen_name TEXT NOT NULL, seen DATETIME NOT NULL);
    CREATE TABLE "Work" (id TEXT PRIMARY KEY, "by" TEXT NOT NULL, tag_id TEXT); CREATE TABLE tags (id TEXT PRIMARY KEY);
    CREATE TABLE _Likes (A TEXT NOT NULL, B TEXT NOT NULL)`;
  const files = (text) => ({
    'schema.prisma': text,
    'backdesk.config.ts': "export default { prisma: 'schema.prisma' }",
  });

  it('gives exact relations, defaults, enums and stamps', async () => {
    const site = await aSite({
      sql,
      files: files(`\ufeff${schema}`),
      options: { clock: () => new Date(1925000000123) },
    });
    const [people, works] = [site.admin.view('com_db/people'), site.admin.view('com_db/Work')];
    expect((await people.meta('add')).schema).toMatchObject({
      required: ['pen_name'],
      properties: { pen_name: { description: 'How they sign.' } },
    });
    expect((await people.create({ pen_name: 'x', role: 'KING' })).status).toBe(422);
    const { $id: id } = succeeded(await people.create({ pen_name: 'Ann' })).item;
    const work = succeeded(await works.create({ by: id, fans: [id] })).item;
    expect([await site.sql('SELECT role, seen FROM people'), await site.sql('SELECT * FROM _Likes')]).toEqual([
      [{ role: 'reader', seen: 1925000000123 }],
      [{ A: id, B: work.$id }],
    ]);
    expect(await works.values('writer.pen_name')).toEqual(['Ann']);
    expect(await people.item(id, { relation: { works: {}, likes: {} } })).toMatchObject({
      works: [{ id: work.$id }],
      likes: [{ id: work.$id }],
    });
  });

  it('that is wrong stops the start, naming its line', async () => {
    await expect(aSite({ sql, files: files(schema.replace('Role   @', 'Rol @')) })).rejects.toThrow(
      /"Rol".*schema\.prisma:12/s,
    );
  });
});

it("Django's generic keys, app labels and passwords are understood", async () => {
  const site = await aSite({
    sql: `CREATE TABLE django_migrations (id INTEGER PRIMARY KEY, app TEXT);
      CREATE TABLE django_content_type (id INTEGER PRIMARY KEY, app_label TEXT, model TEXT);
      CREATE TABLE auth_user (id INTEGER PRIMARY KEY, password VARCHAR(128) NOT NULL, username VARCHAR(150) NOT NULL UNIQUE,
        first_name VARCHAR(150) NOT NULL, date_joined DATETIME NOT NULL);
      CREATE TABLE blog_post (id INTEGER PRIMARY KEY, title TEXT, author_id INT);
      CREATE TABLE blog_like (id INTEGER PRIMARY KEY, content_type_id INT REFERENCES django_content_type (id), object_id TEXT);
      INSERT INTO django_content_type VALUES (7, 'blog', 'post'); INSERT INTO blog_post VALUES (1, 'Hi', NULL); INSERT INTO blog_like VALUES (1, 7, '1')`,
  });
  expect(await namesIn(site)).not.toContain('django_migrations');
  succeeded(await site.admin.view('com_db/auth_user').create({ username: 'ann', password: 'p' }));
  expect(await site.sql('SELECT * FROM auth_user')).toMatchObject([
    {
      password: expect.stringMatching(/^pbkdf2_sha256\$1000000\$/),
      first_name: '',
      date_joined: expect.stringMatching(/ [\d:]{8}\.\d{6}$/),
    },
  ]);
  const posts = await site.admin.view('com_db/blog_post').meta();
  expect([posts.title, posts.columns.at(-1).target.view]).toEqual(['Post', 'auth_user']);
  expect(await site.admin.view('com_db/blog_like').values('object_blog_post.title')).toEqual(['Hi']);
});

it("Joomla's prefix, links and secrets are understood", async () => {
  const site = await aSite({
    sql: `CREATE TABLE x7_extensions (extension_id INTEGER PRIMARY KEY, element TEXT, manifest_cache TEXT);
      CREATE TABLE x7_categories (id INTEGER PRIMARY KEY, title TEXT); CREATE TABLE x7_content (id INTEGER PRIMARY KEY, title TEXT, alias TEXT, catid INT);
      CREATE TABLE x7_users (id INTEGER PRIMARY KEY, name TEXT, otep TEXT); INSERT INTO x7_users VALUES (1, 'Ann', 'codes')`,
  });
  const articles = site.admin.view('com_db/x7_content');
  expect([(await articles.meta()).title, (await articles.meta()).columns.at(-1).target.view]).toEqual([
    'Articles',
    'x7_categories',
  ]);
  expect(succeeded(await articles.create({ title: 'A b' })).item.alias).toBe('a-b');
  expect(await site.admin.view('com_db/x7_users').item(1)).not.toHaveProperty('otep');
});

it.runIf(dialects.includes('postgres'))("Supabase's own schemas are not served, unless they are named", async () => {
  const given = {
    dialect: 'postgres',
    sql: `CREATE SCHEMA auth; CREATE SCHEMA storage; CREATE TABLE auth.users (id UUID PRIMARY KEY, encrypted_password TEXT);
      CREATE TABLE storage.objects (id UUID PRIMARY KEY, bucket_id TEXT); CREATE TABLE profiles (id UUID PRIMARY KEY REFERENCES auth.users, name TEXT);
      CREATE TABLE todos (id SERIAL KEY, owner UUID REFERENCES auth.users)`,
  };
  const site = await aSite(given);
  const statusOf = async (name) => (await site.admin.view(`com_db/${name}`).query()).status;
  expect([await namesIn(site), await statusOf('auth.users'), await statusOf('storage.objects')]).toEqual([
    ['profiles', 'todos'],
    404,
    200,
  ]);
  expect(await site.admin.view('com_db/todos').values('owner.name')).toEqual([]);
  expect(await namesIn(await aSite({ ...given, options: { schemas: ['auth'] } }))).toEqual(['auth.users']);
  await expect(aSite({ ...given, options: { schemas: ['oauth'] } })).rejects.toThrow('no schema "oauth"');
});

it('a long navigation has folders and favourites, and a shared pin reaches a colleague', async () => {
  const tables = [
    'users',
    ...['shop', 'blog', 'crm'].flatMap((app) => Array.from({ length: 9 }, (_, index) => `${app}_t${index}`)),
  ];
  const site = await aSite({
    sql: tables.map((name) => `CREATE TABLE ${name} (id SERIAL KEY, user_id INT);`).join(''),
  });
  const { places } = (await site.admin.get('/api/meta')).body.components[0];
  expect([places.users, places.shop_t8]).toEqual([{ rank: 1 }, { folder: 'Shop' }]);
  const colleague = await site.user('val', 'Viewer');
  succeeded(await colleague.put('/api/com_db/shop_t8/favourite'));
  expect([
    (await colleague.get('/api/favourites')).body.views,
    (await site.admin.get('/api/favourites')).body.views,
  ]).toEqual([[{ component: 'com_db', view: 'shop_t8' }], []]);
  const { id } = succeeded(
    await site.admin.post('/api/com_db/users/saved', { name: 'All', shared: true, pinned: true }),
  ).view;
  expect((await colleague.get('/api/pinned')).body.views).toMatchObject([{ id }]);
  succeeded(await colleague.patch(`/api/com_db/users/saved/${id}`, { pinned: false }));
  expect((await colleague.get('/api/pinned')).body.views).toEqual([]);
});

it('the start says what was recognised, and explain says why', async ({ onTestFinished }) => {
  const { folder, database, remove } = await prepareSite({
    sql: 'CREATE TABLE schema_migrations (version TEXT); CREATE TABLE users (id SERIAL KEY, api_token TEXT); CREATE TABLE posts (id SERIAL KEY, author_id INT)',
  });
  onTestFinished(remove);
  const flags = ['--site', folder, '--db', path.resolve(database.url)];
  const { output } = await serveBuilt(flags);
  await vi.waitFor(
    () => expect(output()).toContain('Recognised Rails: 1 secret column hidden, 1 relation inferred.'),
    20_000,
  );
  expect((await backdesk(['explain', 'com_db/users', ...flags])).stdout).toContain(
    'api_token is hidden, as a token (its name)\n      <model name="users"><column name="api_token" secret="0"/></model>',
  );
  expect(JSON.parse((await backdesk(['explain', '--json', ...flags])).stdout).recognised).toEqual([
    { name: 'Rails', evidence: 'schema_migrations' },
  ]);
});
