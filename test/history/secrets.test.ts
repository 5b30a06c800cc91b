import { statSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { listen } from '../../server/http/listen.ts';
import { openSite } from '../../server/site/site.ts';
import { apiClient, succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { aSite, withXml } from '../support/site.ts';

const sql = `
  CREATE TABLE people (id INT PRIMARY KEY, name VARCHAR(20), pin VARCHAR(20), wage INT, notes JSON);
  CREATE TABLE cards (id INT PRIMARY KEY, person_id INT, pin VARCHAR(20), street VARCHAR(20),
    FOREIGN KEY (person_id) REFERENCES people (id) ON DELETE CASCADE);
  INSERT INTO people VALUES (1, 'Annabel', 'swordfish', 5, '{"chat": 1234567890123456789, "price": 10.00}'), (2, 'Benedict', 'x', 5, NULL);
  INSERT INTO cards VALUES (1, 1, 'sesame', 'Elm Row')`;
const files = withXml(`
  <model name="people"><column name="pin" secret="1" hash="none"/><column name="wage" read="core.admin"/></model>
  <model name="cards"><column name="pin" secret="1"/></model>`);

const storedText = async ({ site }) =>
  JSON.stringify([await site.system.table('change_rows'), await site.system.table('attachments')]);

/** An administrator's client of a second server on the same databases. */
async function beside(site, options) {
  const other = await openSite({ ...site.options, ...options });
  const server = await listen(other);
  onTestFinished(() => server.close().then(() => other.close()));
  return apiClient(server.url, { Authorization: `Bearer ${site.admin.secret}` });
}

describe.each(dialects)('what history keeps, on %s', (dialect) => {
  async function open(options) {
    const site = await aSite({ dialect, sql, files, options });
    return { site, people: site.admin.view('com_db/people') };
  }
  const pins = 'SELECT people.pin AS one, cards.pin AS other FROM people JOIN cards ON person_id = people.id';

  it('has no secret in the clear, and undoes all the same', async () => {
    const { site, people } = await open();
    const edit = succeeded(await people.update(1, { pin: 'hunter2' }));
    const removal = succeeded(await people.remove(1));
    expect(await storedText(site)).toContain('Annabel');
    expect(await storedText(site)).not.toMatch(/swordfish|hunter2|sesame/);
    expect(statSync(path.join(site.folder, '.backdesk', 'history.key')).mode & 0o077).toBe(0);
    const other = await beside(site);
    for (const { changeId } of [removal, edit]) succeeded(await other.undo(changeId));
    expect(await site.sql(pins)).toEqual([{ one: 'swordfish', other: 'sesame' }]);
  });

  it('opens under another key, but is then not undone', async () => {
    const { site, people } = await open({ historyKey: 'one' });
    const { changeId } = succeeded(await people.update(1, { name: 'Anna', pin: 'hunter2' }));
    const stranger = await beside(site, { historyKey: 'two' });
    expect(JSON.stringify(await stranger.view('com_db/people').history(1))).toContain('Annabel');
    expect((await stranger.undo(changeId)).body.error.message).toContain('another historyKey');
    succeeded(await (await beside(site, { historyKey: 'one' })).undo(changeId));
    expect(await site.sql(pins)).toEqual([{ one: 'swordfish', other: 'sesame' }]);
  });

  it('is erased for a deleted person, by a super user alone, and stays for the others', async () => {
    const { site, people } = await open();
    succeeded(
      await people.batch([
        { $id: 1, name: 'Annie' },
        { $id: 2, name: 'Ben' },
      ]),
    );
    succeeded(await site.admin.put(`${people.base}/items/1/drafts/mine`, { name: 'Anneke' }));
    const { changeId } = succeeded(await people.remove(1));
    const address = `${people.base}/items/1/history`;
    expect((await (await site.user('manager', 'Manager')).delete(address)).status).toBe(403);
    expect(await storedText(site)).toMatch(/Annabel.*Elm Row.*Anneke/);
    expect(succeeded(await site.admin.delete(address))).toEqual({ erased: 2 });
    expect(await storedText(site)).not.toMatch(/Ann[aie]|Elm Row/);
    expect((await site.admin.undo(changeId)).status).toBe(404);
    expect(JSON.stringify(await people.history(2))).toContain('Benedict');
  });

  it('is erased under the earlier keys of a record too', async () => {
    const { site, people } = await open();
    succeeded(await people.update(2, { name: 'Ben' }));
    succeeded(await people.update(2, { id: 22 }));
    succeeded(await site.admin.delete(`${people.base}/items/22/history`));
    expect(await storedText(site)).toBe('[[],[]]');
  });

  it('keeps a deleted record’s draft from the next one with its key, and brings it back with an undo', async () => {
    const { site, people } = await open();
    const drafts = async () => JSON.stringify((await site.admin.get(`${people.base}/items/2/drafts`)).body);
    succeeded(await site.admin.put(`${people.base}/items/2/drafts/mine`, { name: 'Benno' }));
    const { changeId } = succeeded(await people.remove(2));
    await site.sql("INSERT INTO people (id, name) VALUES (2, 'Other')");
    expect(await drafts()).not.toContain('Benno');
    await site.sql('DELETE FROM people WHERE id = 2');
    succeeded(await site.admin.undo(changeId));
    expect(await drafts()).toContain('Benno');
  });

  it('lets a deleted record’s draft expire with its change', async () => {
    let now = new Date('2030-01-01');
    const { site, people } = await open({ clock: () => now });
    for (const id of [1, 2])
      succeeded(await site.admin.put(`${people.base}/items/${id}/drafts/mine`, { name: `Draft ${id}` }));
    succeeded(await people.remove(2));
    now = new Date('2032-01-01');
    await site.site.journal.prune();
    expect((await storedText(site)).match(/Draft \d/g)).toEqual(['Draft 1']);
  });

  it('leaves the numbers of edited JSON as they were spelt', async () => {
    const { site, people } = await open();
    const { notes } = await people.item(1);
    succeeded(await people.update(1, { notes: { ...notes, more: [1] } }));
    const [{ text }] = await site.sql(`SELECT CONCAT(notes, '') AS text FROM people WHERE id = 1`);
    expect(text.match(/[\d.]+/g).toSorted()).toEqual(['1', '10.00', '1234567890123456789']);
  });

  it('shows and exports every digit of JSON, and keeps a long number that is moved', async () => {
    const { site, people } = await open();
    const { notes } = await people.item(1);
    expect(notes.chat).toBe('1234567890123456789');
    expect((await people.export('csv')).text).toContain('1234567890123456789');
    const { body } = await people.update(1, { notes: { rounded: Number(notes.chat) } });
    expect(body.error.fields.notes).toContain('would round');
    succeeded(await people.update(1, { notes: [notes.chat] }));
    expect(await site.sql(`SELECT CONCAT(notes, '') AS text FROM people WHERE id = 1`)).toEqual([
      { text: '[1234567890123456789]' },
    ]);
    const refused = await people.import('id,notes\n2,[98765432109876543210]');
    expect(refused.body.error.fields).toEqual({ 'Row 2, notes': expect.stringContaining('too many digits') });
  });

  it('leaves keys that look like numbers in their order', async () => {
    const sql = `CREATE TABLE maps (id INT PRIMARY KEY, data JSON); INSERT INTO maps VALUES (1, '{"b":{"9":1,"2":2},"10":"x","a":1}')`;
    const site = await aSite({ dialect, sql });
    const maps = site.admin.view('com_db/maps');
    succeeded(await maps.update(1, { data: { ...(await maps.item(1)).data, a: 2, 5: 0 } }));
    expect(await site.sql(`SELECT CONCAT(data, '') AS text FROM maps`)).toEqual([
      { text: '{"b":{"9":1,"2":2},"10":"x","a":2,"5":0}' },
    ]);
  });

  it('restores JSON as it was stored', async () => {
    const { site, people } = await open();
    const notes = async () =>
      site.sql(
        `SELECT ${dialect === 'postgres' ? 'notes::text' : "CONCAT(notes, '')"} AS notes FROM people WHERE id = 1`,
      );
    const before = await notes();
    succeeded(await people.update(1, { notes: {} }));
    succeeded(await people.task('loadhistory', { ids: [1], params: { version: 1 } }));
    expect(await notes()).toEqual(before);
  });
});

describe('what goes with a permission', () => {
  it('a shared view is withheld from those who may not read its columns', async () => {
    const site = await aSite({ sql, files });
    const share = (view, name, state) => site.admin.post(`/api/com_db/${view}/saved`, { name, state, shared: true });
    await share('people', 'By wage', 'f.wage=5');
    await share('people', 'By name', 'sort=name');
    await share('cards', 'Of the rich', 'sort=-person.wage');
    const manager = await site.user('manager', 'Manager');
    const names = async (client, view) =>
      (await client.get(`/api/com_db/${view}/saved`)).body.views.map(({ name }) => name);
    expect([await names(manager, 'people'), await names(manager, 'cards'), await names(site.admin, 'cards')]).toEqual([
      ['By name'],
      [],
      ['Of the rich'],
    ]);
  });

  it('a password that is reset ends the API tokens, unless they are to be kept', async () => {
    const site = await aSite({ sql });
    const ann = await site.user('ann', 'Manager');
    const statuses = [];
    for (const keepTokens of [true, undefined]) {
      succeeded(
        await site.admin.patch(`/api/admin/users/${ann.id}`, { password: 'another long password', keepTokens }),
      );
      statuses.push((await ann.get('/api/meta')).status);
    }
    expect(statuses).toEqual([200, 401]);
  });
});
