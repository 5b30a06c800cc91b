import { describe, expect, it, onTestFinished } from 'vitest';
import { serveBuilt } from '../support/cli.ts';
import { signIn } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { allRows, books, library } from '../support/library.ts';
import { PASSWORD, prepareSite } from '../support/site.ts';

/** Kills its own server just before, or just after, the data's commit, as a power cut would. */
const killer = `export default {
  onComLibraryDispatcherBeforeDispatch({ container }) {
    const { system } = container.internals.journal;
    const die = () => process.kill(process.pid, 'SIGKILL');
    const commit = system.transaction.bind(system);
    if (process.env.DIE === 'before') system.transaction = (work) => commit(work).then(die);
    if (process.env.DIE === 'after') system.database.pool.on('query', ({ sql }) => /^update .backdesk_changes/.test(sql) && die());
  } }`;

describe.each(dialects)('a server on %s that is killed between its two commits', (dialect) => {
  async function crash(moment, write) {
    const { folder, database, remove } = await prepareSite(
      library({ dialect, files: { '/plugins/killer.ts': killer } }),
    );
    onTestFinished(remove);
    const start = async (DIE) => {
      const server = await serveBuilt(['--site', folder, '--db', database.url], {
        env: { DIE, BACKDESK_ADMIN_PASSWORD: PASSWORD },
      });
      return { ...server, admin: await signIn(server.url, 'admin', PASSWORD) };
    };
    const rows = () => allRows({ sql: database.run });
    const before = await rows();
    const doomed = await start(moment);
    await expect(write(books(doomed.admin))).rejects.toThrow('fetch failed');
    expect(await doomed.exited).toEqual([null, 'SIGKILL']);
    const { admin } = await start('never');
    return { admin, before, rows, changes: async () => (await admin.get('/api/changes')).body.changes };
  }
  const removeTwo = (view) => view.task('remove', { ids: [1, 2] });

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
