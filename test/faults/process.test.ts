import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it, vi } from 'vitest';
import { ZipFile } from 'yazl';
import { defaultLimits } from '../../server/limits.ts';
import { serveBuilt } from '../support/cli.ts';
import { apiClient } from '../support/client.ts';
import { givenSite } from '../support/site.ts';

/** Holds a save until the test lets it go on. */
const waiter = `import { existsSync, writeFileSync } from 'node:fs';
  export default { async onComDbModelPartAfterSave() {
    writeFileSync('saving', '');
    while (!existsSync('go-on')) await new Promise((resolve) => setTimeout(resolve, 10));
  } }`;

function zipBomb(bytes) {
  const zip = new ZipFile();
  zip.addBuffer(Buffer.alloc(bytes), 'xl/sharedStrings.xml', { compressionLevel: 1 });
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
    const { admin, parts } = await serve({
      NODE_OPTIONS: '--max-old-space-size=96',
      BACKDESK_LIMITS_IMPORT_ROWS: '20000',
    });
    const many = (length, make) => Array.from({ length }, (_, index) => make(index));
    const nested = (depth) => (depth === 0 ? {} : { relation: { part: nested(depth - 1) } });
    const { bodyBytes, importBytes } = defaultLimits;
    const attempts = [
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
