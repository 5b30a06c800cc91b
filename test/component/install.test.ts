import { createWriteStream, existsSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import yazl from 'yazl';
import { trustedContainer } from '../../server/container/trusted.ts';
import { openSite } from '../../server/site/site.ts';
import { findParts } from '../../server/parts/find-parts.ts';
import { splitStatements } from '../../server/database/scripts.ts';
import { install } from '../../server/installer/install.ts';
import { uninstall } from '../../server/installer/uninstall.ts';
import { compareVersions } from '../../server/installer/versions.ts';
import { backdesk } from '../support/cli.ts';
import { dialects, serialKeys } from '../support/databases.ts';
import { writeFiles } from '../support/files.ts';
import { action, createItems, drivers, filesOf, manifest, schema, script, workshop } from '../support/workshop.ts';

describe.each(dialects)('installing on %s', (dialect) => {
  it('lays out a package, changes nothing the second time, and keeps what is the site’s through an update', async () => {
    const { options, shop, put, home, sql } = await workshop(dialect);
    const first = shop('1.0.0', {
      'admin-part/fof.xml': '<fof/>',
      'admin-part/old.txt': '',
      'language/admin/en-GB/en-GB.com_myshop.ini': 'A="b"',
      'media/logo.svg': '',
      'cli/job.ts': '',
    });
    expect(await put(first)).toBe('Installed com_myshop 1.0.0, with 1 tables.');
    const installed = filesOf(home);
    expect(Object.keys(installed)).toEqual([
      'backend/fof.xml',
      'backend/old.txt',
      'backend/sql/xml/any.xml',
      'cli/job.ts',
      'installed.json',
      'language/backend/en-GB/en-GB.com_myshop.ini',
      'media/logo.svg',
      'shop.xml',
    ]);
    await put(first);
    expect([filesOf(home), await sql('SELECT title FROM jos_myshop_items')]).toEqual([
      installed,
      [{ title: 'a;#__?' }],
    ]);

    const own = {
      'components/com_myshop/backend/fof.user.xml': '<fof><!-- mine --></fof>',
      'overrides/com_myshop/Items/form.form.xml': '<form/>',
    };
    writeFiles(options.site, own);
    const addPrice = action('<condition type="missing" value="price"/>', 'ALTER TABLE #__myshop_items ADD price INT');
    expect(
      await put(
        shop('1.1', {
          'admin-part/sql/xml/any.xml': schema(dialect, createItems, addPrice),
          'admin-part/fof.user.xml': '<fof/>',
        }),
      ),
    ).toContain('Updated com_myshop 1.1');
    expect([filesOf(options.site), await sql('SELECT title, price FROM jos_myshop_items')]).toMatchObject([
      own,
      [{ title: 'a;#__?', price: null }],
    ]);
    await expect(put(shop('1.1.0.rc1'))).rejects.toThrow('1.1 is installed, and 1.1.0.rc1 would be a downgrade');

    await uninstall('com_myshop', options, false);
    expect([
      existsSync(home),
      readFileSync(path.join(options.site, 'overrides/com_myshop/fof.user.xml'), 'utf8'),
      await sql('SELECT title FROM jos_myshop_items'),
    ]).toEqual([false, '<fof><!-- mine --></fof>', [{ title: 'a;#__?' }]]);
    await sql('CREATE TABLE jos_users (id INT)');
    await put(
      shop('1.0', {
        'admin-part/sql/xml/any.xml': schema(
          dialect,
          createItems,
          action('<condition type="no"/>', 'SELECT 1', '#__users'),
        ),
      }),
    );
    expect(await uninstall('com_myshop', options, true)).toContain('Dropped: jos_myshop_items.');
    expect(await sql('SELECT * FROM jos_users')).toEqual([]);
  });

  it('numbers new rows after those that the schema inserted with their ids', async () => {
    const { shop, put, sql } = await workshop(dialect);
    const create = `CREATE TABLE #__myshop_items (id ${serialKeys[dialect]}, title VARCHAR(9))`;
    const seeded = action(
      '<condition type="missing" value=""/>',
      `${create}; INSERT INTO #__myshop_items VALUES (7, 'a')`,
    );
    await put(shop('1.0.0', { 'admin-part/sql/xml/any.xml': schema(dialect, seeded) }));
    await sql("INSERT INTO jos_myshop_items (title) VALUES ('b')");
    expect(await sql('SELECT id FROM jos_myshop_items ORDER BY id')).toEqual([{ id: 7 }, { id: 8 }]);
  });

  it('folds every kind of condition from left to right, and passes over invalid SQL with a warning', async () => {
    const { shop, put, sql } = await workshop(dialect);
    const varchar = dialect === 'postgres' ? 'character varying(20)' : 'varchar(20)';
    const [yes, no] = [
      (operator = 'and') => `<condition type="true" operator="${operator}"/>`,
      (operator = 'and') => `<condition type="missing" value="title" operator="${operator}"/>`,
    ];
    const cases = {
      none: ['', true],
      type: [`<condition type="type" value="title" coltype="${varchar}"/>`, true],
      otherType: ['<condition type="type" value="title" coltype="text"/>', false],
      index: ['<condition type="index" value="by_title"/>', true],
      noIndex: ['<condition type="index" value="other"/>', false],
      equals: [
        '<condition type="equals" value="1.0">SELECT myshop_item_id FROM #__myshop_items WHERE myshop_item_id = 1</condition>',
        true,
      ],
      brokenEquals: ['<condition type="equals" value="">SELECT nothing FROM nowhere</condition>', false],
      upgrade: ['<condition type="utf8mb4upgrade"/>', false],
      firstOr: [no('or'), true],
      not: [yes() + yes('not'), false],
      maybe: [no() + yes('maybe'), true],
      xor: [yes() + yes('xor'), false],
      nor: [no() + no('nor'), true],
    };
    const marks = Object.entries(cases).map(([name, [conditions]], index) =>
      action(conditions, `INSERT INTO #__myshop_items VALUES (${index + 2}, '${name}')`),
    );
    const report = await put(
      shop('1', {
        'admin-part/sql/xml/any.xml': schema(
          dialect,
          createItems,
          action('', 'CREATE INDEX by_title ON #__myshop_items (title)'),
          action('', 'ALTR TABLE'),
          ...marks,
        ),
      }),
    );
    expect(
      (await sql('SELECT title FROM jos_myshop_items WHERE myshop_item_id > 1 ORDER BY myshop_item_id')).map(
        ({ title }) => title,
      ),
    ).toEqual(Object.keys(cases).filter((name) => cases[name][1]));
    expect(report).toMatch(/any\.xml:3:\d+: warning: This SQL was passed over: .*syntax/i);
  });

  it('runs plain SQL once and updates by version; a failure restores the files and lists what stayed', async () => {
    const { put, home, sql } = await workshop(dialect);
    const lists = `<install><sql><file driver="${drivers[dialect]}">sql/install.sql</file></sql></install><update><schemas><schemapath type="${drivers[dialect]}">sql/updates</schemapath></schemas></update>`;
    const version = (number, files) => ({
      'shop.xml': manifest(number, lists),
      'admin-part/sql/install.sql': '\uFEFF-- a comment; with a semicolon\r\nCREATE TABLE #__myshop_log (n INT);',
      ...files,
    });
    const mark = (n) => `INSERT INTO #__myshop_log VALUES (${n});`;
    await put(version('1.0', { 'admin-part/sql/updates/1.0.sql': mark(1) }));
    await put(
      version('1.10', {
        'admin-part/sql/updates/1.0.sql': mark(1),
        'admin-part/sql/updates/1.10.sql': mark(10),
        'admin-part/sql/updates/1.9.sql': mark(9),
      }),
    );
    const before = filesOf(home);
    await expect(
      put(
        version('2.0', {
          'admin-part/new.txt': '',
          'admin-part/sql/updates/2.0.sql': `${mark(20)} DROP TABEL x; ${mark(21)}`,
        }),
      ),
    ).rejects.toThrow(
      /in: DROP TABEL x\nThe files are as they were before\.\nThese statements stayed applied:\nINSERT INTO jos_myshop_log VALUES \(20\);$/,
    );
    expect([filesOf(home), (await sql('SELECT n FROM jos_myshop_log')).map(({ n }) => n)]).toEqual([
      before,
      [9, 10, 20],
    ]);
  });
});

describe('installing', () => {
  it('says so when the package has no schema for this database', async () => {
    const { shop, put, home } = await workshop();
    await expect(put(shop('1', { 'admin-part/sql/xml/any.xml': schema('mysql', createItems) }))).rejects.toThrow(
      'com_myshop has no schema for sqlite, only for mysqli.',
    );
    expect(existsSync(home)).toBe(false);
  });

  it('follows an install script: its queues, removal lists, scripts and hooks', async () => {
    const { options, shop, put, home } = await workshop();
    const plugin = (word) => `export default { onComMyshopModelItemsAfterLoad(item) { item.title += ' ${word}'; } }`;
    const extras = {
      'plugins/system/on/on.ts': plugin('on'),
      'plugins/system/off/off.ts': plugin('off'),
      'modules/admin/stats/stats.tsx': '',
      'jobs/count.ts':
        "export default async (container, args) => console.log(await container.model('Items').count(), args)",
      'jobs/other.ts': '',
      'admin-part/paid.txt': '',
      'admin-part/old/a.txt': '',
    };
    const queue =
      "installation_queue = { modules: { admin: { stats: ['cpanel', 1] } }, plugins: { system: { on: 1, off: 0 } } };";
    const removals = "removeFilesFree = { files: ['administrator/components/com_myshop/paid.txt'] };";
    expect(
      await put(
        shop('1', {
          ...extras,
          'script.shop.ts': script(
            `componentTitle = 'The Shop'; isPaid = true; cliSourcePath = 'jobs'; cliScriptFiles = ['count.ts']; ${queue} ${removals}`,
          ),
        }),
      ),
    ).toContain('Installed The Shop 1');
    expect(Object.keys(filesOf(home))).toEqual(
      expect.arrayContaining([
        'widgets/admin/stats/stats.tsx',
        'plugins/system/off/off.ts',
        'backend/paid.txt',
        'cli/count.ts',
      ]),
    );
    const site = await openSite(options);
    onTestFinished(() => site.close());
    expect((await trustedContainer(site, 'com_myshop').model('Items').find(1)).title).toBe('a;#__? on');
    expect(findParts(options.site, site.backend)).toMatchObject([{ kind: 'widget', component: 'com_myshop' }]);
    expect(
      (await backdesk(['run', 'com_myshop/count', '--site', options.site, '--db', options.db, '--prefix', 'jos_', 'x']))
        .stdout,
    ).toBe("1 [ 'x' ]\n");

    const obsolete =
      "uninstallation_queue = { modules: { admin: ['stats'] }, plugins: { system: ['off'] } }; removeFilesAllVersions = { folders: ['administrator/components/com_myshop/old'], files: ['backdesk.config.ts'] };";
    expect(
      await put(
        shop('2', {
          'script.shop.ts': script(`${obsolete} ${removals} uninstall() { throw new Error('Close the till first.'); }`),
        }),
      ),
    ).toContain('"backdesk.config.ts" is not removed');
    const after = filesOf(home);
    expect(Object.keys(after)).toEqual([
      'backend/sql/xml/any.xml',
      'cli/count.ts',
      'installed.json',
      'plugins/system/on/on.ts',
      'script.shop.ts',
      'shop.xml',
    ]);
    await expect(uninstall('com_myshop', options, false)).rejects.toThrow('Close the till first.');
    await expect(
      put(
        shop('3', {
          'script.shop.ts': script(
            "postflight({ type, previousVersion }) { throw new Error(type + ' from ' + previousVersion); }",
          ),
        }),
      ),
    ).rejects.toThrow('update from 2\nThe files are as they were before.\nNo SQL was applied.');
    await expect(put(shop('3', { 'admin-part/fof.xml': '<fof><common></fof>' }))).rejects.toThrow('Malformed XML');
    expect(filesOf(home)).toEqual(after);
  });

  it.each([
    ["minimumJoomlaVersion = '4.0.0'", 'needs Joomla 4.0 or later, and this counts as 3.9'],
    ["maximumJoomlaVersion = '3.4'", 'needs Joomla 3.4 or earlier'],
    ["minimumBackdeskVersion = '99'", 'needs Backdesk 99 or later'],
    ["componentName = 'com_other'", 'The install script is for com_other'],
    ["dependencies = { com_base: '2.0' }", 'needs com_base 2.0 or later. Install that first.'],
    ["removeFilesAllVersions = { folders: ['components/com_myshop/../../..'] }", 'outside the site'],
    ["removeFilesAllVersions = { files: ['/etc/hostname'] }", 'outside the site'],
    ["cliSourcePath = '../'", 'leads outside the package'],
    ["installation_queue = { plugins: { '..': { x: 1 } } }", 'not a plain name'],
  ])('refuses a script with %s', async (body, says) => {
    const { shop, put, home } = await workshop();
    await expect(put(shop('1', { 'script.shop.ts': script(body) }))).rejects.toThrow(says);
    expect(existsSync(home)).toBe(false);
  });

  it('keeps a component that another needs', async () => {
    const { options, shop, put } = await workshop();
    await put({ 'base.xml': manifest('2.1', '', 'Base') });
    await put(shop('1', { 'script.shop.ts': script("dependencies = { com_base: '2.0' }") }));
    await expect(uninstall('com_base', options, false)).rejects.toThrow(
      'com_myshop needs com_base. Uninstall that first.',
    );
    await uninstall('com_myshop', options, false);
    expect(await uninstall('com_base', options, false)).toEqual(['Uninstalled com_base.']);
  });

  it('takes a ZIP of an installed site, and refuses one that climbs out or is too large', async () => {
    const { folder, options, pack, shop, home } = await workshop();
    async function zip(files, mend = (bytes) => bytes) {
      const archive = new yazl.ZipFile();
      for (const [name, content] of Object.entries(files)) archive.addBuffer(Buffer.from(content), name);
      archive.end();
      const file = path.join(folder, 'package.zip');
      await pipeline(archive.outputStream, createWriteStream(file));
      writeFiles(folder, { 'package.zip': mend(readFileSync(file)) });
      return file;
    }
    const site = {
      'main/administrator/components/com_myshop/shop.xml': manifest('1'),
      'main/components/com_myshop/View/a.txt': '',
      'main/language/fr-FR/fr-FR.com_myshop.ini': '',
      'main/language/fr-FR/fr-FR.com_other.ini': '',
    };
    const climbing = (bytes) => Buffer.from(bytes.toString('latin1').replaceAll('up/up/', '../../'), 'latin1');
    await expect(install(await zip({ ...site, 'up/up/evil.txt': '' }, climbing), options)).rejects.toThrow(
      'cannot be unpacked: invalid relative path',
    );
    await expect(
      install(await zip({ ...site, 'big.txt': 'x'.repeat(5000) }), { ...options, limits: { archiveBytes: 4000 } }),
    ).rejects.toThrow('more than 4000 bytes');
    await expect(install(await zip(site, (bytes) => bytes.subarray(0, 100)), options)).rejects.toThrow(
      'cannot be unpacked',
    );
    await expect(
      install(pack({ 'shop.xml': manifest('1').replace('admin-part', '../site') }), options),
    ).rejects.toThrow(/shop\.xml:2:\d+: error: The path "\.\.\/site" leads outside the package/);
    const linked = pack(shop('1'));
    symlinkSync(options.site, path.join(linked, 'admin-part/link'));
    await expect(install(linked, options)).rejects.toThrow('is a symbolic link');
    await install(await zip(site), options);
    expect(Object.keys(filesOf(home))).toEqual([
      'backend/shop.xml',
      'frontend/View/a.txt',
      'installed.json',
      'language/frontend/fr-FR/fr-FR.com_myshop.ini',
      'shop.xml',
    ]);
  });

  it('orders versions, and splits scripts', () => {
    const versions = ['1.0.dev', '1.0.a1', '1.0-beta2', '1.0.rc1', '1.0', '1.0.1', '1.9', '1.10'];
    expect(versions.toReversed().toSorted(compareVersions)).toEqual(versions);
    const trigger = 'CREATE TRIGGER t AFTER INSERT ON a BEGIN IF x THEN SELECT CASE WHEN 1 THEN 2 END; END IF; END';
    expect(splitStatements(`SELECT 'a\\';b' # c;\n; /* ; */ ${trigger}; SELECT $$;$$, #__x;;`, true)).toEqual([
      "SELECT 'a\\';b'",
      trigger,
      'SELECT $$;$$, #__x',
    ]);
  });
});
