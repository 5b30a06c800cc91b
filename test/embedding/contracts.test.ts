import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { Validator as JsonValidator } from '@cfworker/json-schema';
import { Validator } from '@seriousme/openapi-schema-validator';
import { describe, expect, it } from 'vitest';
import { backdesk } from '../support/cli.ts';
import { succeeded } from '../support/client.ts';
import { writeFiles } from '../support/files.ts';
import { givenSite, withXml } from '../support/site.ts';

const site = givenSite({
  sql: `CREATE TABLE country (id SERIAL KEY, name TEXT NOT NULL, debt DECIMAL(9,2), password TEXT);
    CREATE TABLE city (id SERIAL KEY, name TEXT NOT NULL, size INT, "rev.no" BIGINT, country_id INT REFERENCES country (id));
    CREATE TABLE "odd {name} é" (note TEXT); CREATE TABLE vault (id SERIAL KEY);
    INSERT INTO country VALUES (1, 'Peru', 1.5, 'x'); INSERT INTO city VALUES (1, 'Lima', NULL, 9007199254740993, 1)`,
  files: withXml(`<model name="country"><column name="debt" read="core.admin"/></model>
    <view name="vault"><acl><task name="*">core.admin</task></acl></view>`),
});

describe('the OpenAPI document', () => {
  const documentOf = async (client) => succeeded(await client.get('/api/openapi.json'));
  const methods = ({ paths }, route) => Object.keys(paths[`/api/${route}`] ?? {});

  it('is valid 3.1, and its schemas hold of real replies', async () => {
    const document = await documentOf(site.admin);
    const validator = new Validator();
    expect([await validator.validate(structuredClone(document)), validator.version]).toEqual([{ valid: true }, '3.1']);
    const ids = Object.values(document.paths).flatMap((each) =>
      Object.values(each).map(({ operationId }) => operationId),
    );
    expect(new Set(ids).size).toBe(ids.length);
    const { schema } = document.paths['/api/com_db/city/items'].get.responses[200].content['application/json'];
    const replies = new JsonValidator({ ...schema, components: document.components }, '2020-12');
    const reply = await site.admin.view('com_db/city').list();
    expect(replies.validate(reply).errors).toEqual([]);
    expect(replies.validate({ ...reply, items: [{ ...reply.items[0], name: null }] }).valid).toBe(false);
  });

  it('holds only what the user may reach', async () => {
    const [admin, viewer] = [await documentOf(site.admin), await documentOf(await site.user('vi', 'Viewer'))];
    const routes = [
      'com_db/city/items',
      'com_db/city/items/{id}',
      'com_db/city/tasks/remove',
      'com_db/vault/query',
      'admin/users',
    ];
    expect(routes.map((route) => methods(admin, route))).toEqual([
      ['get', 'post'],
      ['get', 'patch', 'delete'],
      ['post'],
      ['post'],
      ['get', 'post'],
    ]);
    expect(routes.map((route) => methods(viewer, route))).toEqual([['get'], ['get'], [], [], []]);
    const mentions = (document) => ['debt', 'vault'].map((word) => JSON.stringify(document).includes(word));
    expect([mentions(admin), mentions(viewer)]).toEqual([
      [true, true],
      [false, false],
    ]);
    expect((await site.guest.get('/api/openapi.json')).status).toBe(401);
  });
});

describe('backdesk types', () => {
  const sound = `
    const [city] = await getData('com_db/cities', { select: ['name, country.name', { size: 'people' }], order: { people: 'DESC' } });
    same<typeof city, Row<{ name: string; 'country.name': string | null; people: number | null }>>(true);
    const one = await getData('country', {}, 1);
    same<typeof one, Row<{ id: number; name: string; debt: string | null }> | null>(true);
    const [nested] = await getData('countries', { select: '$label', relation: { city: { select: ['"rev.no"', 'country'] } } });
    same<typeof nested.city[0]['"rev.no"'], number | null>(true);
    same<typeof nested.city[0]['country'], { $id: string | null; $label: string } | null>(true);
    const joined = await getData('city', { id: { name: 'Lima' }, select: { '{name}, {country_id.name}': 'place' } });
    same<typeof joined, Row<{ place: string }> | null>(true);
    same<Awaited<ReturnType<typeof open>>, Item[]>(true);
    function open(description: Description) { return getData('city', description); }
    const all = await getData('city');
    same<typeof all[0]['size'], number | null>(true);
    await getData('country', { filter: { any: { type: 'group', filter: { name: { value: 'x' } } }, city: { type: 'pivot', namespace: 'size' } } });
    await getData('city', { filter: { big: { type: 'range', namespace: 'size' } }, search: { box: { on: { 'country.name': 'like' } } } });`;
  const mistaken = {
    cty: "'cty'",
    'country.nme': "'city', { select: 'name, country.nme' }",
    'city.name': "'country', { select: ['city.name'] }",
    password: "'country', { select: { password: 'p' } }",
    sise: "'city', { select: { '{name} {sise}': 'text' } }",
    nam: "'city', { order: [{ nam: 'ASC' }] }",
    siz: "'city', { filter: { siz: { value: 1 } } }",
    sze: "'city', { filter: { any: { type: 'group', filter: { big: { type: 'range', namespace: 'sze' } } } } }",
    towns: "'country', { filter: { towns: { type: 'pivot' } } }",
    title: "'city', { search: { box: { on: { title: 'like' } } } }",
    cities: "'country', { relation: { cities: {} } }",
    area: "'country', { relation: { city: { aggregate: { area: 'sum' } } } }",
  };

  it('makes each mistyped path a compile error that names it, and types the rows', async () => {
    const start = `import { createBackdesk, type Description, type Item } from 'backdesk'; const { getData } = await createBackdesk();`;
    const compilerOptions = { strict: true, module: 'nodenext', noEmit: true, skipLibCheck: true, types: [] };
    writeFiles(site.folder, {
      'tsconfig.json': JSON.stringify({
        compilerOptions: { ...compilerOptions, paths: { backdesk: [path.resolve('dist/server/index.d.ts')] } },
      }),
      'sound.mts': `${start}
        type Row<Fields> = Fields & Pick<Item, '$id' | '$etag' | '$can'>;
        declare function same<A, B>(are: 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false): void; ${sound}`,
      'mistaken.mts': [start, ...Object.values(mistaken).map((call) => `await getData(${call});`)].join('\n'),
    });
    expect(await backdesk(['types', '--site', site.folder, '--db', site.options.db])).toMatchObject({ status: 0 });
    const { stdout } = await promisify(execFile)(path.resolve('node_modules/.bin/tsc'), [], { cwd: site.folder }).catch(
      (error) => error,
    );
    expect(stdout.trim().split(/\n(?=\S)/)).toEqual(
      Object.keys(mistaken).map((name, index) =>
        expect.stringMatching(new RegExp(`^mistaken.mts\\(${index + 2},.*"${name}"`, 's')),
      ),
    );
  });
});
