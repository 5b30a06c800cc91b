// `tsx test/promises/record-release.ts <built checkout> <commit>` uses that release as people would, on each database,
// and keeps what it stored and answered under releases/<commit>. It needs pg_dump and mysqldump.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import BetterSqlite from 'better-sqlite3';
import express from 'express';
import { TOTP } from 'otpauth';
import { apiClient, signIn, succeeded } from '../support/client.ts';
import { createDatabase, dialects } from '../support/databases.ts';
import { writeFiles } from '../support/files.ts';
import { allRows, books, library } from '../support/library.ts';

const [checkout, commit] = [path.resolve(process.argv[2]), process.argv[3]];
const { createBackdesk } = await import(pathToFileURL(path.join(checkout, 'dist/server/index.js')).href);
const password = 'correct horse';
const time = '2026-12-01T09:00:00.000Z';

const { sql, files } = library({
  xml: '<model name="Books"><behaviors merge="1">Tags</behaviors></model>',
  sql: 'ALTER TABLE library_authors ADD paper VARCHAR(200); ALTER TABLE library_authors ADD password VARCHAR(200); ALTER TABLE library_authors ADD portrait BLOB',
  files: {
    'config.xml': '<config><fieldset name="loans"><field name="days" type="text" default="14"/></fieldset></config>',
    'ViewTemplates/Authors/form.form.xml':
      '<form><field name="name"/><field name="fee"/><field name="paper" type="File" accept=".txt"/><field name="password" type="Password"/></form>',
  },
});

const dumps = {
  sqlite(file) {
    const database = new BetterSqlite(file);
    const objects = database
      .prepare("SELECT type, name, sql FROM sqlite_master WHERE sql NOT LIKE '%sqlite_sequence%'")
      .all();
    const rows = objects
      .filter(({ type }) => type === 'table')
      .flatMap(({ name }) => {
        const values = database
          .pragma(`table_info(${name})`)
          .map((column) => `quote("${column.name}")`)
          .join(` || ',' || `);
        return database.prepare(`SELECT 'INSERT INTO ${name} VALUES (' || ${values} || ')' FROM ${name}`).pluck().all();
      });
    database.close();
    return `${['PRAGMA foreign_keys = OFF', ...objects.map((each) => each.sql), ...rows].join(';\n')};\n`.replace(
      /^/,
      '-- SQLite\n',
    );
  },
  postgres: (url) =>
    execFileSync('pg_dump', ['--inserts', '--no-owner', '--no-acl', '--no-comments', url], {
      encoding: 'utf8',
    }).replaceAll(/^(--.*|\\.*|SELECT pg_catalog.set_config.*|CREATE SCHEMA public;|)\n/gm, ''),
  mysql(url) {
    const { hostname, port, username, pathname } = new URL(url);
    const flags = [
      '-h',
      hostname,
      '-P',
      port,
      '-u',
      username,
      '--skip-comments',
      '--skip-add-locks',
      '--skip-add-drop-table',
      '--skip-disable-keys',
      '--hex-blob',
    ];
    return execFileSync('mysqldump', [...flags, pathname.slice(1)], { encoding: 'utf8' }).replaceAll(
      /^(\/\*M!.*|)\n/gm,
      '',
    );
  },
};

async function makeAccounts(url, admin) {
  const post = async (route, body) => succeeded(await admin.post(`/api/admin/${route}`, body));
  const group = await post('groups', { name: 'Übersetzer', parentId: 1002 });
  await post('levels', { name: 'Staff only', groups: [group.id] });
  await post('users', { username: 'gone', password, groups: [group.id], blocked: true });
  await post('users', { username: 'zoë', name: 'Zoë 📚', password, groups: [group.id], timezone: 'Asia/Tokyo' });
  const changes = [{ group: group.id, action: 'core.edit', setting: 'deny' }];
  succeeded(await admin.patch('/api/admin/rules?component=com_library&view=Authors', { changes }));
  const editor = await signIn(url, 'zoë', password);
  const { secret } = succeeded(await editor.get('/api/account/second-factor/offer'));
  const code = new TOTP({ secret }).generate({ timestamp: Date.parse(time) });
  const { recoveryCodes } = succeeded(await editor.post('/api/account/second-factor', { secret, code, password }));
  const token = succeeded(await editor.post('/api/account/tokens', { name: 'script' })).secret;
  return { editor, credentials: { password, secret, recoveryCode: recoveryCodes[0], token, cookie: admin.cookie } };
}

async function makeChanges(admin, editor) {
  const [view, authors] = [books(admin), admin.view('com_library/authors')];
  const { file } = succeeded(
    await admin.post(`${authors.base}/uploads?field=paper&name=Gr%C3%BC%C3%9Fe.txt`, Buffer.from('Grüße\n')),
  );
  const steps = [
    () => books(editor).update(2, { title: 'Birds \\ "of" \'Ōsaka\' 🐦', price: '0.10' }),
    () => view.update(2, { tags: ['rare'], params: 'two\nlines' }),
    () => authors.update(1, { paper: file.path, password: 'hunter2' }),
    () => view.create({ title: 'Dunes', library_author_id: 2 }),
    () => view.task('unpublish', { ids: [1, 2] }),
    () => view.remove(1),
    () => view.remove(3),
    () => authors.import('name,fee\nCy,3\nDee,\n'),
  ];
  const changes = [];
  for (const step of steps) changes.push(succeeded(await step()).changeId);
  succeeded(await admin.undo(succeeded(await view.update(2, { pages: 1 })).changeId));
  succeeded(await admin.put(`${view.base}/items/2/translations/fr`, { title: 'Oiseaux' }));
  succeeded(await editor.put(`${view.base}/items/2/drafts/mine`, { pages: 7 }));
  succeeded(await admin.post(`${view.base}/saved`, { name: 'Größte', state: 'q=a', shared: true, pinned: true }));
  succeeded(await admin.patch('/api/com_library/options', { days: '21' }));
  return { changes, upload: file.path };
}

function installPackage(folder, site, db, dialect) {
  const driver = { mysql: 'mysqli' }[dialect] ?? dialect;
  writeFiles(path.join(folder, 'package'), {
    'notes.xml':
      '<extension type="component"><name>com_notes</name><version>1.2.0</version><administration><files folder="admin"/></administration></extension>',
    'admin/sql/xml/any.xml': `<schema><meta><drivers><driver>${driver}</driver></drivers></meta><sql><action table="#__notes_items"><condition type="missing" value=""/><query>CREATE TABLE #__notes_items (notes_item_id INT PRIMARY KEY)</query></action></sql></schema>`,
  });
  execFileSync(process.execPath, [
    path.join(checkout, 'dist/server/cli/main.js'),
    'install',
    path.join(folder, 'package'),
    '--site',
    site,
    '--db',
    db,
  ]);
}

const book = '/api/com_library/books';
const reads = [
  ...['users', 'groups', 'levels', 'log', 'rules?component=com_library&view=Authors'].map(
    (name) => `/api/admin/${name}`,
  ),
  ...['items/2/history', 'items/4/history', 'items/2/translations', 'items/2/drafts', 'saved'].map(
    (name) => `${book}/${name}`,
  ),
  `${book}/items/2`,
  '/api/com_library/authors/items/1/history',
  '/api/com_library/options',
  '/api/changes',
  '/api/pinned',
];

for (const dialect of dialects) {
  const folder = mkdtempSync(path.join(tmpdir(), 'backdesk-release-'));
  const site = path.join(folder, 'site');
  const [data, system] = [await createDatabase(dialect, folder), await createDatabase(dialect, folder)];
  writeFiles(site, files);
  await data.run(sql);
  installPackage(folder, site, data.url, dialect);
  const rowsBefore = await allRows({ sql: data.run });

  const backdesk = await createBackdesk({
    site,
    db: data.url,
    systemDb: system.url,
    uploads: path.join(site, 'uploads'),
    adminPassword: password,
    clock: () => new Date(time),
  });
  const server = express().use(backdesk.router).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  const admin = await signIn(url, 'admin', password);
  const { editor, credentials } = await makeAccounts(url, admin);
  const made = await makeChanges(admin, editor);
  const answers = {};
  for (const read of reads) answers[read] = succeeded(await apiClient(url, { Cookie: admin.cookie }).get(read));
  server.close();
  await backdesk.close();

  const kept = path.join(import.meta.dirname, 'releases', commit, dialect);
  rmSync(kept, { recursive: true, force: true });
  cpSync(site, path.join(kept, 'site'), { recursive: true, filter: (file) => !file.includes('.backdesk') });
  writeFiles(kept, {
    'data.sql': dumps[dialect](data.url),
    'system.sql': dumps[dialect](system.url),
    'seen.json': JSON.stringify({ time, credentials, ...made, rowsBefore, answers }),
  });
  await Promise.all([data.drop(), system.drop()]);
  rmSync(folder, { recursive: true });
}
