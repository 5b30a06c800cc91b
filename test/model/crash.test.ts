import { describe, expect, it, onTestFinished } from 'vitest';
import { openSite } from '../../server/site/site.ts';
import { listen } from '../../server/http/listen.ts';
import { serveBuilt } from '../support/cli.ts';
import { apiClient } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { allRows, books, library } from '../support/library.ts';
import { aSite } from '../support/site.ts';

/** Kills its own server amid the rows, or just before or just after the data's commit, as a power cut would. */
const killer = `const die = () => process.kill(process.pid, 'SIGKILL');
let written = 0;
const count = () => void (process.env.DIE === 'amid' && (written += 1) === 2 && die());
export default {
  onComLibraryModelBooksAfterSave: count,
  onComLibraryModelBooksAfterDelete: count,
  onComLibraryDispatcherBeforeDispatch({ container }) {
    const { system } = container.internals.journal;
    const commit = system.transaction.bind(system);
    if (process.env.DIE === 'before') system.transaction = (work) => commit(work).then(die);
    if (process.env.DIE === 'after') system.database.pool.on('query', ({ sql }) => /^update .backdesk_changes/.test(sql) && die());
  } }`;

describe.each(dialects)('a server on %s that is killed during a change', (dialect) => {
  async function crash(DIE, write) {
    const site = await aSite(library({ dialect, files: { '/plugins/killer.mjs': killer } }));
    const adminAt = (url) => apiClient(url, { Authorization: `Bearer ${site.admin.secret}` });
    const rows = () => allRows(site);
    const before = await rows();
    const doomed = await serveBuilt(['--site', site.folder, '--db', site.options.db], { env: { DIE } });
    await expect(write(books(adminAt(doomed.url)))).rejects.toThrow('fetch failed');
    expect(await doomed.exited).toEqual([null, 'SIGKILL']);
    const restarted = await openSite(site.options);
    const server = await listen(restarted);
    onTestFinished(() => server.close().then(() => restarted.close()));
    const admin = adminAt(server.url);
    return { admin, before, rows, changes: async () => (await admin.get('/api/changes')).body.changes };
  }
  const importThree = (view) => view.import('library_book_id,title\n1,Atlas II\n,Deserts\n,Eels');
  const removeTwo = (view) => view.task('remove', { ids: [1, 2] });

  it.each([
    ['a task', removeTwo],
    ['an import', importThree],
  ])('keeps nothing of %s that was half done', async (_name, write) => {
    const { before, rows, changes } = await crash('amid', write);
    expect([await rows(), await changes()]).toEqual([before, []]);
  });

  it.runIf(dialect === 'sqlite')('shows, and can undo, an import that was committed', async () => {
    const { admin, before, rows, changes } = await crash('after', importThree);
    const [change, ...others] = await changes();
    expect([change, others, (await rows()).books.length]).toMatchObject([{ task: 'import', records: 3 }, [], 5]);
    await admin.undo(change.id);
    expect(await rows()).toEqual(before);
  });

  it('shows no entry when the data was not committed, not even once the same change is made again', async () => {
    const { admin, before, rows, changes } = await crash('before', removeTwo);
    expect([await rows(), await changes()]).toEqual([before, []]);
    const { changeId } = (await removeTwo(books(admin))).body;
    expect((await changes()).map(({ id }) => id)).toEqual([changeId]);
  });

  it('shows the entry, and can undo it, when the data was committed', async () => {
    const { admin, before, rows, changes } = await crash('after', removeTwo);
    expect((await rows()).books).toHaveLength(1);
    const [change, ...others] = await changes();
    expect([change, others]).toMatchObject([{ task: 'remove', records: 2, uncertain: false }, []]);
    await admin.undo(change.id);
    expect(await rows()).toEqual(before);
  });
});
