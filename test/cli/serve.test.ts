import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { backdesk, serveBuilt } from '../support/cli.ts';
import { apiClient, signIn } from '../support/client.ts';
import { prepareSite, withXml } from '../support/site.ts';

async function aFolder(files) {
  const site = await prepareSite({
    sql: "CREATE TABLE part (id SERIAL KEY, name TEXT); INSERT INTO part (name) VALUES ('bolt')",
    files,
  });
  onTestFinished(site.remove);
  return { ...site, db: site.database.url, run: (...args) => backdesk(args, { cwd: site.folder }) };
}

describe('backdesk serve', () => {
  it('listens on loopback, shows a random password once, leaves the file as it was, and stops on a signal', async () => {
    const { folder, db } = await aFolder();
    const bytes = readFileSync(db);
    const first = await serveBuilt(['--db', db], { cwd: folder });
    const password = await vi.waitFor(() => /password (\S+) \(shown/.exec(first.output())[1]);
    expect(first.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(
      (await apiClient(first.url).post('/api/session', { username: 'admin', password: 'backdesk-demo' })).status,
    ).toBe(401);
    first.child.kill('SIGTERM');
    expect(await first.exited).toEqual([0, null]);

    const second = await serveBuilt(['--db', db], { cwd: folder });
    const admin = await signIn(second.url, 'admin', password);
    expect([await admin.view('com_db/parts').values('name'), (await admin.get('/api/admin/users')).body.total]).toEqual(
      [['bolt'], 1],
    );
    expect([second.output().includes('password'), readFileSync(db).equals(bytes)]).toEqual([false, true]);
  });

  it('takes settings from its file, then from variables, then from flags', async () => {
    const config =
      "import { defineConfig } from 'backdesk'; export default defineConfig({ title: 'File', basePath: '/file', readOnly: true, adminPassword: 'from the file' });";
    const { folder, db } = await aFolder({ 'backdesk.config.ts': config });
    const { url } = await serveBuilt(['--site', folder, '--base-path', '/flag'], {
      env: {
        BACKDESK_DB: db,
        BACKDESK_TITLE: 'Variable',
        BACKDESK_BASE_PATH: '/variable',
        BACKDESK_LIMITS_PAGE_ROWS: '5',
      },
    });
    const admin = await signIn(url, 'admin', 'from the file');
    expect([new URL(url).pathname, (await admin.get('/api/meta')).body]).toMatchObject([
      '/flag/',
      { title: 'Variable', readOnly: true },
    ]);
    expect((await admin.view('com_db/part').query({ pagination: { limit: 6 } })).status).toBe(400);
  });

  it('says in one line that a database is not there, and creates nothing', async () => {
    const { folder, run } = await aFolder();
    const before = readdirSync(folder);
    expect(await run('serve', '--db', 'shpo.sqlite')).toEqual({
      status: 1,
      stdout: '',
      stderr: `There is no database file at ${path.join(folder, 'shpo.sqlite')}.\n`,
    });
    expect([readdirSync(folder), existsSync(path.join(folder, '.backdesk'))]).toEqual([before, false]);
  });

  it.each([
    { db: 'notes.txt', says: /^Cannot open the database notes\.txt: file is not a database\.\n$/ },
    { db: 'oracle://localhost/x', says: /^Cannot open a oracle:\/\/ database\. .*\n$/ },
    { db: '.', says: /^.* is a folder, not a database file\.\n$/ },
  ])('says in one line why $db cannot be opened', async ({ db, says }) => {
    expect(
      await (
        await aFolder({ 'notes.txt': 'These are only some notes, long enough to pass for a header.' })
      ).run('serve', '--db', db),
    ).toMatchObject({ status: 1, stderr: expect.stringMatching(says) });
  });

  it('says in one line that a port is busy, or that no database answers there, without its password', async () => {
    const { db, run } = await aFolder();
    const busy = createServer().listen(0, '127.0.0.1');
    await once(busy, 'listening');
    const { port } = busy.address();
    expect(await run('serve', '--db', db, '--port', String(port))).toEqual({
      status: 1,
      stdout: '',
      stderr: `Port ${port} on 127.0.0.1 is already in use. Choose another with --port.\n`,
    });
    await once(busy.close(), 'close');
    for (const scheme of ['postgres', 'mysql']) {
      const { stderr } = await run('serve', '--db', `${scheme}://ann:s3cret@127.0.0.1:${port}/shop`);
      expect(stderr).toBe(
        `Cannot open the database ${scheme}://ann@127.0.0.1:${port}/shop: connect ECONNREFUSED 127.0.0.1:${port}.\n`,
      );
    }
  });

  it('names the file, line and column of malformed XML, a wrong setting, and a wrong call', async () => {
    const broken = await aFolder({
      'overrides/com_db/part/form.form.xml': '<form>\n  <field name="a" name="b"/>\n</form>',
    });
    expect(await broken.run('serve', '--db', broken.db)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^\S+form\.form\.xml:2:\d+: error: Malformed XML: Duplicate attribute: name\.\n$/),
    });
    const { db, run } = await aFolder({ 'backdesk.config.ts': 'export default { readonly: true }' });
    expect((await run('serve', '--db', db)).stderr).toContain(
      'there is no setting "readonly". Did you mean "readOnly"?',
    );
    expect([(await run('serve', '--port', 'x')).status, (await run('dance')).status]).toEqual([2, 2]);
  });
});

describe('backdesk check and export', () => {
  it('check fails on errors and passes on warnings alone', async () => {
    const check = async (xml) => {
      const { db, run } = await aFolder(withXml(xml));
      return run('check', '--db', db, '--json');
    };
    const [warned, failed] = [
      await check('<modle name="part"/>'),
      await check('<model name="part"><field name="title">nmae</field></model>'),
    ];
    expect([warned.status, failed.status, JSON.parse(failed.stdout).diagnostics]).toMatchObject([
      0,
      1,
      [{ line: 1, column: 33, severity: 'error', message: 'part has no column "nmae". Did you mean "name"?' }],
    ]);
  });

  it('export writes to standard output', async () => {
    const { db, run } = await aFolder();
    expect(await run('export', 'com_db/part', '--db', db)).toEqual({
      status: 0,
      stdout: 'id,name\r\n1,bolt\r\n',
      stderr: '',
    });
  });
});
