import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { backdesk } from '../support/cli.ts';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { allRows, books, library } from '../support/library.ts';
import { aSite, givenSite } from '../support/site.ts';

const labelsXml = `<model name="Books">
  <relation type="belongsTo" name="author" foreignModelClass="Authors"/>
  <relation type="belongsToMany" name="labels" foreignModelClass="Labels" pivotTable="#__library_books_labels"/></model>`;
const placesOf = ({ problems }) => problems.map(({ row, column }) => [row, column]);

describe.each(dialects)('an import on %s', (dialect) => {
  const site = givenSite(
    library({
      dialect,
      xml: labelsXml,
      sql: `CREATE TABLE library_things (code VARCHAR(9) PRIMARY KEY, note TEXT, big BIGINT, price DECIMAL(12,3),
          ratio DOUBLE PRECISION, day DATE, moment DATETIME, fine BOOLEAN, serial INT UNIQUE);
        INSERT INTO library_things VALUES
          ('007', '=2*21', 9007199254740993, -8.125, 0.30000000000000004, '2031-03-04', '2031-03-04 09:30:00', TRUE, 1),
          ('-8', ' "Søren";\r\n''=_x000A_ 東京 ', -8, 1.234, 1e-7, '1850-01-02', '2031-03-04 00:00:00', FALSE, 2),
          ('''@a', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)`,
    }),
  );
  const things = () => site.admin.view('com_library/things');

  it.each(['csv', 'xlsx', 'json'])(
    'takes our own %s back unchanged, into a full table or an empty one',
    async (format) => {
      const rows = async () => (await things().list({})).items;
      const [before, file] = [await rows(), (await things().export(format)).bytes];
      expect(succeeded(await things().import(file))).toMatchObject({ unchanged: 3, added: 0, changeId: null });
      await site.sql('DELETE FROM library_things');
      expect(succeeded(await things().import(file))).toMatchObject({ added: 3 });
      expect(await rows()).toEqual(before);

      const grid = (await books(site.admin).meta()).query;
      const shown = await books(site.admin).export(format, { ...grid, relation: { labels: { select: '$label' } } });
      expect(succeeded(await books(site.admin).import(shown.bytes))).toMatchObject({ unchanged: 3, changeId: null });
    },
  );

  it('updates by key, adds the rest, finds relations by label, and is undone as one change', async () => {
    const before = await allRows(site);
    const file =
      'library_book_id,Title,author,labels,PRICE\n2,Birds,bo,travel; maps,\n40,Deserts,Ada,nature,5\n4,Eels,,,';
    const reply = succeeded(await books(site.admin).import(file));
    expect(reply).toMatchObject({ added: 2, changed: 1, notes: [expect.stringContaining('2 of the rows')] });
    const { items } = await books(site.admin).list({
      select: 'title, author.name, price',
      relation: { labels: { select: 'title', order: { title: 'ASC' } } },
      pagination: { start: 1 },
    });
    expect(items).toMatchObject([
      { title: 'Birds', 'author.name': 'Bo', price: null, labels: [{ title: 'maps' }, { title: 'travel' }] },
      { title: 'Coasts' },
      { title: 'Deserts', 'author.name': 'Ada', price: '5.00', labels: [{ title: 'nature' }] },
      { title: 'Eels', 'author.name': null, labels: [] },
    ]);
    succeeded(await site.admin.undo(reply.changeId));
    expect(await allRows(site)).toEqual(before);
  });

  it('names every problem by row and column, those of the database too, and keeps nothing', async () => {
    const before = await allRows(site, ['things']);
    const file = 'code,serial,price,day\na,7,1,\n\nb,1,1,\nc,8,much,31/31/2031\na,9,1,\nd,10,1,,extra\ne\nf,11,0.0001,';
    expect(placesOf(succeeded(await things().import(file, { dryRun: true })))).toEqual([
      [4, 'serial'],
      [5, 'price'],
      [5, 'day'],
      [6, undefined],
      [7, undefined],
      [8, undefined],
      [9, 'price'],
    ]);
    const refused = await things().import(file);
    expect([refused.status, refused.body.error.fields['Row 5, price']]).toEqual([422, '"much" is not a number.']);
    expect(succeeded(await things().import('code\nnew', { dryRun: true }))).toMatchObject({ added: 1, changeId: null });
    expect(await allRows(site, ['things'])).toEqual(before);
  });
});

describe('an import', () => {
  const xml = `${labelsXml}<model name="Books"><column name="price" read="false"/><column name="pages" write="false"/></model>
    <model name="Authors"><behaviors>Enabled</behaviors></model>
    <view name="Labels"><acl><task name="import">false</task></acl></view>`;
  const site = givenSite(
    library({
      xml,
      sql: "INSERT INTO library_authors (name, enabled) VALUES ('Hidden', 0), ('Twin', 1), ('Twin', 1)",
      files: {
        'Dispatcher/Dispatcher.ts': `import { Dispatcher } from 'backdesk';
          export default class extends Dispatcher { onAfterDispatch() {} }`,
      },
      options: { limits: { importBytes: 2000, importRows: 60 } },
    }),
  );

  it("meets the rules of the user's own form", async () => {
    const editor = await site.user('ed', 'Editor');
    const file = 'library_book_id,price,pages,enabled,author\n1,1,5,1,Ada\n2,1,200,0,Ada\n3,1,300,1,Hidden\n,1,,,Twin';
    const reply = succeeded(await books(editor).import(file, { dryRun: true }));
    expect(reply.columns[1]).toMatchObject({ heading: 'price', field: null });
    expect(reply.problems.map(({ column, message }) => [column, message])).toEqual([
      ['pages', 'This field cannot be changed.'],
      ['enabled', 'This field cannot be changed.'],
      ['author', 'There is no record "Hidden" in Authors.'],
      ['author', 'Several records are called "Twin". Give the id instead.'],
    ]);
    expect((await editor.view('com_library/labels').import('title\nx')).status).toBe(403);
    expect(await editor.view('com_library/labels').meta()).not.toHaveProperty('importBytes');
  });

  it('takes a mapping and another field to match by, and keeps nothing of a dry run inside a wider change', async () => {
    const options = { mapping: JSON.stringify({ Name: 'title', title: null }), match: 'slug' };
    const file = 'title,Name,slug\nx,Atlas of Mars,atlas';
    expect(succeeded(await books(site.admin).import(file, { ...options, dryRun: true })).changed).toBe(1);
    expect((await books(site.admin).item(1)).title).toBe('Atlas');
    succeeded(await books(site.admin).import(file, options));
    expect((await books(site.admin).item(1)).title).toBe('Atlas of Mars');
  });

  it.each([
    ['x'.repeat(2001), {}, 413, 'at most 2000 bytes'],
    [`title${'\nx'.repeat(61)}`, {}, 413, 'at most 60 rows'],
    ['', {}, 400, 'The file is empty.'],
    ['a,b\n1,2', {}, 400, 'No heading names a field.'],
    ['title,title\n1,2', {}, 400, 'Both "title" and "title"'],
    ['title\nx', { mapping: '{"title":"titel"}' }, 400, 'Did you mean "title"?'],
    ['title\nx', { match: 'slug' }, 400, 'cannot be matched by "slug"'],
    ['title\nx', { dryrun: true }, 400, 'Did you mean "dryRun"?'],
  ])('refuses a wrong request by its cause (%#)', async (file, options, status, cause) => {
    const reply = await books(site.admin).import(file, options);
    expect([reply.status, reply.body.error.message]).toEqual([status, expect.stringContaining(cause)]);
  });

  it('reports its progress in lines', async () => {
    const path = `${books(site.admin).base}/import?dryRun=true`;
    const { text } = await site.admin.post(path, `title${'\nx'.repeat(60)}`, { Accept: 'application/x-ndjson' });
    expect(
      text
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toMatchObject([{ progress: { done: 0, of: 60 } }, { progress: { done: 50, of: 60 } }, { added: 60 }]);
  });

  it('runs from the command line', async () => {
    const file = path.join(site.folder, 'authors.csv');
    writeFileSync(file, 'Who;fee;colour\nCy;1.000;red\n');
    const call = ['import', 'com_library/authors', file, '--site', site.folder, '--db', site.options.db];
    const unclear = await backdesk([...call, '--map', 'Who=name']);
    expect([unclear.status, unclear.stderr]).toEqual([1, expect.stringMatching(/Row 2, fee: .*Use --decimal/)]);
    expect(await backdesk([...call, '--map', 'Who=name', '--decimal', 'comma'])).toEqual({
      status: 0,
      stdout: '1 added, 0 changed, 0 unchanged.\n',
      stderr: 'These columns are left out: "colour".\n',
    });
    expect(await site.sql("SELECT fee FROM library_authors WHERE name = 'Cy'")).toEqual([{ fee: 1000 }]);
  });

  it.runIf(dialects.includes('mysql'))('is refused where the table has no transactions', async () => {
    const { admin } = await aSite({ dialect: 'mysql', sql: 'CREATE TABLE old (id INT PRIMARY KEY) ENGINE = MyISAM' });
    const reply = await admin.view('com_db/old').import('id\n1', { dryRun: true });
    expect([reply.status, await admin.view('com_db/old').values('id')]).toEqual([403, []]);
  });
});
