import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import path from 'node:path';
import { buffer, json } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ZipFile } from 'yazl';
import { freePort } from '../../bench/processes.ts';
import { defaultLimits } from '../../server/common/limits.ts';
import { backdesk, serveBuilt } from '../support/cli.ts';
import { apiClient } from '../support/client.ts';
import { writeFiles } from '../support/files.ts';
import { givenSite, prepareSite } from '../support/site.ts';
import { workshop } from '../support/workshop.ts';

/** Holds a save until the test lets it go on. */
const waiter = `import { existsSync, writeFileSync } from 'node:fs';
  export default { async onComDbModelPartAfterSave() {
    writeFileSync('saving', '');
    while (!existsSync('go-on')) await new Promise((resolve) => setTimeout(resolve, 10));
  } }`;

const smallHeap = { NODE_OPTIONS: '--max-old-space-size=96' };

function zipBomb(bytes, files = 1) {
  const zip = new ZipFile();
  zip.addBuffer(Buffer.alloc(bytes), 'xl/sharedStrings.xml', { compressionLevel: 1 });
  for (let index = 1; index < files; index++) zip.addBuffer(Buffer.alloc(0), `${index}.txt`, { compress: false });
  zip.end();
  return buffer(zip.outputStream);
}

describe('a server in a process of its own', () => {
  const site = givenSite({
    sql: 'CREATE TABLE part (id SERIAL KEY, name TEXT, part_id INT REFERENCES part (id))',
    files: { 'plugins/waiter.mjs': waiter },
  });
  async function serve(env) {
    const server = await serveBuilt(['--db', site.options.db], { cwd: site.folder, env });
    const admin = apiClient(server.url, { Authorization: `Bearer ${site.admin.secret}` });
    return { ...server, admin, parts: admin.view('com_db/part') };
  }

  it('on its first start, lets the administrator sign in as soon as /healthz answers', async () => {
    const [port, password] = [await freePort(), 'a first password'];
    const { folder, database, remove } = await prepareSite({ sql: 'CREATE TABLE part (id SERIAL KEY)' });
    onTestFinished(remove);
    const env = { BACKDESK_ADMIN_PASSWORD: password };
    const started = serveBuilt(['--db', database.url, '--port', String(port)], { cwd: folder, env });
    const guest = apiClient(`http://127.0.0.1:${port}/`);
    await vi.waitFor(() => guest.get('/healthz'), { timeout: 20_000, interval: 2 });
    expect((await guest.post('/api/session', { username: 'admin', password })).status).toBe(200);
    await started;
  });

  it('on SIGTERM takes no new request, finishes the one under way, and ends well', async () => {
    const { child, exited, admin, parts } = await serve();
    const saving = parts.create({ name: 'bolt' });
    await vi.waitUntil(() => existsSync(path.join(site.folder, 'saving')), { timeout: 20_000 });
    child.kill('SIGTERM');
    await vi.waitFor(() => expect(admin.get('/healthz')).rejects.toThrow('fetch failed'), { timeout: 20_000 });
    writeFileSync(path.join(site.folder, 'go-on'), '');
    expect([(await saving).status, await exited]).toEqual([201, [0, null]]);
    expect(await site.sql('SELECT name FROM part')).toEqual([{ name: 'bolt' }]);
  });

  it('with 96 MB of heap refuses input past each limit by its name, and lives', async () => {
    const { admin, parts, url } = await serve({
      ...smallHeap,
      BACKDESK_LIMITS_IMPORT_ROWS: '20000',
    });
    const many = (length, make) => Array.from({ length }, (_, index) => make(index));
    const nested = (depth) => (depth === 0 ? {} : { relation: { part: nested(depth - 1) } });
    const { bodyBytes, importBytes } = defaultLimits;
    /** Announces a gigabyte and sends none of it. */
    async function announce(route) {
      const headers = { Authorization: `Bearer ${site.admin.secret}`, 'Content-Length': 2 ** 30 };
      const sending = request(new URL(route, url), { method: 'POST', headers });
      sending.flushHeaders();
      const [response] = await once(sending, 'response');
      return { status: response.statusCode, body: await json(response) };
    }
    const attempts = [
      ['importBytes', () => announce('api/com_db/part/import')],
      [`${defaultLimits.uploadBytes} bytes`, () => announce('api/admin/media?name=big.txt')],
      ['pathSteps', () => parts.query({ select: `${'part.'.repeat(10_000)}name` })],
      ['relationDepth', () => parts.query(nested(1000))],
      ['pageRows', () => parts.query({ pagination: { limit: 1e9 } })],
      ['filterValues', () => parts.query({ filter: { id: { type: 'multi', value: many(100_000, Number) } } })],
      ['descriptionParts', () => parts.query({ select: many(20_000, (index) => ({ name: `n${index}` })) })],
      ['searchLength', () => parts.query({ search: { box: { value: 'a '.repeat(1_000_000) } } })],
      ['replyRows', () => parts.task('remove', { ids: many(50_001, Number) })],
      ['bodyBytes', () => parts.create({ name: 'x'.repeat(bodyBytes) })],
      ['bodyBytes', () => parts.import(`name\n"${'x'.repeat(bodyBytes * 2)}`)],
      ['bodyBytes', () => parts.import(`[{"name": "${'x'.repeat(bodyBytes * 2)}"}]`)],
      ['importRows', () => parts.import(`name${'\nx'.repeat(2_000_000)}`)],
      ['unpacks to more', async () => parts.import(await zipBomb(importBytes / 2 + 1))],
    ];
    for (const [limit, attempt] of attempts) {
      const { status, body } = await attempt();
      expect([limit, [400, 413].includes(status), body.error.message]).toEqual([
        limit,
        true,
        expect.stringContaining(limit),
      ]);
    }
    expect((await admin.get('/healthz')).status).toBe(200);
  });
});

it('with 96 MB of heap, XML and packages past their limits are refused', async () => {
  const { folder, options } = await workshop();
  writeFiles(folder, {
    'site/overrides/com_db/fof.user.xml': `<fof>${'<a/>'.repeat(defaultLimits.xmlBytes)}</fof>`,
    'deep/overrides/com_db/fof.user.xml': `<fof>${'<a>'.repeat(500_000)}${'</a>'.repeat(500_000)}</fof>`,
    'large.zip': await zipBomb(defaultLimits.archiveBytes + 1),
    'many.zip': await zipBomb(0, defaultLimits.archiveFiles + 1),
  });
  const attempts = [
    ['check --site site', `limit of ${defaultLimits.xmlBytes} bytes`],
    ['check --site deep', `${defaultLimits.xmlDepth} `],
    ['install large.zip', 'archiveBytes'],
    ['install many.zip', 'archiveFiles'],
  ];
  for (const [command, words] of attempts) {
    const args = [...command.split(' '), '--db', options.db];
    const { status, stdout, stderr } = await backdesk(args, { cwd: folder, env: smallHeap });
    expect([status, stdout + stderr]).toEqual([1, expect.stringContaining(words)]);
  }
});
