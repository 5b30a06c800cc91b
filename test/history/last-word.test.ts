// What the database refuses, ignores or fills in by itself.
import { randomBytes } from 'node:crypto';
import BetterSqlite from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';
import { succeeded } from '../support/client.ts';
import { createDatabase, dialects } from '../support/databases.ts';
import { aSite, prepareSite } from '../support/site.ts';

const errorOf = ({ status, body }) => [status, body.error?.message];
const IGNORED = [409, 'The database did not allow this change.'];
const changesOf = async (site) => (await site.admin.get('/api/changes')).body.changes;
const trigger = (name, when, table, body) => `
  CREATE FUNCTION ${name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${body} END $$;
  CREATE TRIGGER ${name} ${when} ON ${table} FOR EACH ROW EXECUTE FUNCTION ${name}();`;

/** A site that connects as a role of its own, which the script knows as CLERK. */
async function asClerk(script) {
  const role = `backdesk_clerk_${randomBytes(4).toString('hex')}`;
  const database = await createDatabase('postgres');
  await database.run(
    `CREATE ROLE ${role} LOGIN PASSWORD 'clerk'; GRANT USAGE ON SCHEMA public TO ${role}; ${script.replaceAll('CLERK', role)}`,
  );
  onTestFinished(async () => {
    await database.run(`DROP OWNED BY ${role}; DROP ROLE ${role}`);
    await database.drop();
  });
  const db = Object.assign(new URL(database.url), { username: role, password: 'clerk' }).href;
  const site = await aSite({ options: { db } });
  return { site, sql: database.run, view: (name) => site.admin.view(`com_db/${name}`) };
}

describe('SQLite', () => {
  it('never replaces a row unasked', async () => {
    const site = await aSite({
      sql: `CREATE TABLE setting (id INTEGER PRIMARY KEY, name TEXT UNIQUE ON CONFLICT REPLACE);
        INSERT INTO setting VALUES (1, 'theme'), (2, 'lang')`,
    });
    const view = site.admin.view('com_db/setting');
    for (const reply of [await view.update(2, { name: 'theme' }), await view.create({ name: 'theme' })])
      expect(reply.body.error.fields).toEqual({ name: 'Another record already has this value.' });
    expect(await site.sql('SELECT id FROM setting ORDER BY id')).toEqual([{ id: 1 }, { id: 2 }]);
  });

  it('is read without its application’s collation, and names what a write lacks', async () => {
    const { database, remove } = await prepareSite({
      sql: `CREATE TABLE channel (id INTEGER PRIMARY KEY, name TEXT COLLATE NOCASE UNIQUE); INSERT INTO channel VALUES (1, 'b'), (2, 'a');
        CREATE TABLE place (id INTEGER PRIMARY KEY, name TEXT); INSERT INTO place VALUES (1, 'a');
        CREATE TRIGGER tell AFTER UPDATE ON place BEGIN SELECT app_notify(new.name); END`,
    });
    onTestFinished(remove);
    const file = new BetterSqlite(database.url).unsafeMode();
    file
      .exec("PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, 'NOCASE', 'LOCALIZED')")
      .close();
    const site = await aSite({ options: { db: database.url } });
    const channels = site.admin.view('com_db/channel');
    expect(await channels.list({ order: { name: 'ASC' } })).toMatchObject({ total: 2, items: [{ id: 2 }, { id: 1 }] });
    expect(await channels.values('id', { filter: { name: { value: 'a' } } })).toEqual([2]);
    expect(errorOf(await channels.update(1, { name: 'z' }))).toEqual([
      409,
      expect.stringContaining('the collation LOCALIZED'),
    ]);
    expect(errorOf(await site.admin.view('com_db/place').update(1, { name: 'z' }))).toEqual([
      409,
      expect.stringContaining('the function app_notify'),
    ]);
  });

  it('reports what a trigger ignores', async () => {
    const ignoring = ['INSERT', 'UPDATE', 'DELETE'].map(
      (what) => `CREATE TRIGGER no_${what} BEFORE ${what} ON ledger BEGIN SELECT RAISE(IGNORE); END;`,
    );
    const site = await aSite({
      sql: `CREATE TABLE ledger (id INTEGER PRIMARY KEY, name TEXT); INSERT INTO ledger VALUES (1, 'a'); ${ignoring.join('')}`,
    });
    const view = site.admin.view('com_db/ledger');
    const replies = [await view.create({ name: 'x' }), await view.update(1, { name: 'x' }), await view.remove(1)];
    expect(replies.map(errorOf)).toEqual([IGNORED, IGNORED, IGNORED]);
    expect(await changesOf(site)).toEqual([]);
  });
});

describe.runIf(dialects.includes('postgres'))('PostgreSQL', () => {
  it('passes on a trigger’s words, whatever their code, and does not demand what it fills', async () => {
    const site = await aSite({
      dialect: 'postgres',
      sql: `CREATE TABLE sale (id SERIAL KEY, name TEXT NOT NULL, number TEXT NOT NULL);
        ${trigger(
          'vet',
          'BEFORE INSERT',
          'sale',
          `
          IF new.name = 'a' THEN RAISE EXCEPTION 'Over the limit' USING errcode = 'U0001'; END IF;
          IF new.name = 'b' THEN RAISE EXCEPTION 'The year is closed' USING errcode = 'check_violation'; END IF;
          new.number := coalesce(new.number, 'S-' || new.id); RETURN new;`,
        )}`,
    });
    const view = site.admin.view('com_db/sale');
    expect(succeeded(await view.create({ name: 'c' })).item.number).toBe('S-1');
    expect(errorOf(await view.create({ name: 'a' }))).toEqual([422, 'Over the limit']);
    expect(errorOf(await view.create({ name: 'b' }))).toEqual([422, 'The year is closed']);
    expect((await view.meta('add')).schema.required).toEqual(['name']);
  });

  it('records a soft delete by trigger as the update that it was', async () => {
    const site = await aSite({
      dialect: 'postgres',
      sql: `CREATE TABLE file (id INT PRIMARY KEY, gone BOOLEAN); CREATE TABLE page (id INT PRIMARY KEY, file_id INT REFERENCES file ON DELETE CASCADE);
        INSERT INTO file VALUES (1, false); INSERT INTO page VALUES (1, 1);
        ${trigger('mark', 'BEFORE DELETE', 'file', 'UPDATE file SET gone = true WHERE id = old.id; RETURN NULL;')}`,
    });
    const { changeId } = succeeded(await site.admin.view('com_db/file').remove(1));
    const both = 'SELECT gone, page.id FROM file JOIN page ON file_id = file.id';
    expect(await site.sql(both)).toEqual([{ gone: true, id: 1 }]);
    succeeded(await site.admin.undo(changeId));
    expect(await site.sql(both)).toEqual([{ gone: false, id: 1 }]);
  });

  it('adds a row that a trigger sends to another table, and names a sequence that is behind', async () => {
    const site = await aSite({
      dialect: 'postgres',
      sql: `CREATE TABLE reading (id SERIAL KEY, name TEXT); CREATE TABLE reading_new () INHERITS (reading);
        ${trigger('route', 'BEFORE INSERT', 'reading', "IF new.name <> 'noise' THEN INSERT INTO reading_new VALUES (new.*); END IF; RETURN NULL;")}
        CREATE TABLE legacy (id SERIAL KEY, name TEXT); INSERT INTO legacy VALUES (1, 'a')`,
    });
    const readings = site.admin.view('com_db/reading');
    expect(succeeded(await readings.create({ name: 'x' })).item).toMatchObject({ id: 1, name: 'x' });
    expect(errorOf(await readings.create({ name: 'noise' }))).toEqual(IGNORED);
    expect(errorOf(await site.admin.view('com_db/legacy').create({ name: 'x' }))).toEqual([
      409,
      expect.stringContaining('legacy.id is behind'),
    ]);
  });

  it('names the setting that a policy needs', async () => {
    const { view } = await asClerk(`
      CREATE TABLE file (id INT PRIMARY KEY); INSERT INTO file VALUES (1); GRANT ALL ON file TO CLERK;
      ALTER TABLE file ENABLE ROW LEVEL SECURITY; CREATE POLICY own ON file USING (id = current_setting('app.tenant')::int)`);
    expect(errorOf(await view('file').get(1))).toEqual([409, expect.stringContaining('the setting "app.tenant"')]);
  });

  it('reports what a policy ignores', async () => {
    const { site, view } = await asClerk(`
      CREATE TABLE ticket (id INT PRIMARY KEY, name TEXT, mine BOOLEAN); INSERT INTO ticket VALUES (1, 'a', true), (2, 'b', false);
      ALTER TABLE ticket ENABLE ROW LEVEL SECURITY; GRANT ALL ON ticket TO CLERK;
      CREATE POLICY seen ON ticket FOR SELECT USING (true); CREATE POLICY own ON ticket FOR UPDATE USING (mine)`);
    const replies = [
      await view('ticket').remove(1),
      await view('ticket').update(2, { name: 'z' }),
      await view('ticket').task('remove', { ids: [2] }),
    ];
    expect(replies.map(errorOf)).toEqual([IGNORED, IGNORED, IGNORED]);
    expect(await changesOf(site)).toEqual([]);
  });

  it('offers what the role has been granted', async () => {
    const { view, sql } = await asClerk(`
      CREATE TABLE shop (id INT PRIMARY KEY); CREATE TABLE sale (id INT PRIMARY KEY, shop_id INT REFERENCES shop ON DELETE CASCADE);
      INSERT INTO shop VALUES (1); INSERT INTO sale VALUES (1, 1); GRANT ALL ON shop TO CLERK; GRANT SELECT ON sale TO CLERK`);
    expect((await view('sale').item(1)).$can).toEqual({ read: true, edit: false, remove: false, copy: false });
    expect(errorOf(await view('sale').remove(1))).toEqual([403, expect.stringContaining('has not granted DELETE')]);
    const impact = await view('shop').impact(1);
    expect(impact.undoCaveat).toContain('has not granted');
    succeeded(await view('shop').remove(1));
    expect(await sql('SELECT * FROM sale')).toEqual([]);
  });

  it('warns of what the role cannot read', async () => {
    const { view } = await asClerk(`
      CREATE TABLE person (id INT PRIMARY KEY, pin TEXT); GRANT SELECT (id), INSERT, UPDATE, DELETE ON person TO CLERK;
      CREATE TABLE folder (id INT PRIMARY KEY); CREATE TABLE vault (id INT PRIMARY KEY, folder_id INT REFERENCES folder ON DELETE CASCADE);
      CREATE TABLE box (id INT PRIMARY KEY); CREATE TABLE item (id INT PRIMARY KEY, box_id INT REFERENCES box ON DELETE CASCADE);
      CREATE TABLE plain (id INT PRIMARY KEY);
      ALTER TABLE item ENABLE ROW LEVEL SECURITY; GRANT ALL ON folder, box, item, plain TO CLERK;
      INSERT INTO person VALUES (1); INSERT INTO folder VALUES (1); INSERT INTO box VALUES (1); INSERT INTO plain VALUES (1)`);
    const caveats = [];
    for (const name of ['person', 'folder', 'box', 'plain']) caveats.push((await view(name).impact(1)).undoCaveat);
    const unread = expect.stringContaining('does not let us read');
    expect(caveats).toEqual([unread, unread, unread, undefined]);
  });

  it('takes intervals, money, addresses and ranges as typed, and sorts them natively', async () => {
    const site = await aSite({
      dialect: 'postgres',
      sql: 'CREATE TABLE booking (id SERIAL KEY, span INTERVAL NOT NULL, price MONEY, host INET, seats INT4RANGE)',
    });
    const view = site.admin.view('com_db/booking');
    for (const size of [100, 9, 25])
      succeeded(
        await view.create({ span: `${size} days`, price: `${size}`, host: `192.0.2.${size}`, seats: `[${size},200)` }),
      );
    for (const column of ['span', 'price', 'host', 'seats']) {
      const order = { [column]: 'ASC' };
      const first = await view.list({ order, pagination: { limit: 2 } });
      const rest = await view.list({ order, pagination: { limit: 2, after: first.next } });
      expect([...first.items, ...rest.items].map(({ id }) => id)).toEqual([2, 3, 1]);
    }
    expect((await view.update(1, { span: 'soon' })).status).toBe(422);
  });
});

describe.runIf(dialects.includes('mysql'))('MySQL', () => {
  it('adds a row whose key a trigger gives, and one of a system-versioned table', async () => {
    const site = await aSite({
      dialect: 'mysql',
      sql: `CREATE TABLE device (id CHAR(36) PRIMARY KEY, name VARCHAR(9));
        CREATE TRIGGER number BEFORE INSERT ON device FOR EACH ROW SET new.id = concat('d-', new.name);
        CREATE TABLE price (id SERIAL KEY, name VARCHAR(9), since TIMESTAMP(6) GENERATED ALWAYS AS ROW START INVISIBLE,
          till TIMESTAMP(6) GENERATED ALWAYS AS ROW END INVISIBLE, PERIOD FOR SYSTEM_TIME (since, till)) WITH SYSTEM VERSIONING`,
    });
    const add = async (name) => succeeded(await site.admin.view(`com_db/${name}`).create({ name: 'b' })).item.$id;
    expect([await add('device'), await add('price')]).toEqual(['d-b', '1']);
  });

  it('offers what its user has been granted', async () => {
    const [database, username] = [await createDatabase('mysql'), `clerk_${randomBytes(4).toString('hex')}`];
    const hosts = ['%', 'localhost'].map((host) => `'${username}'@'${host}'`).join();
    await database.run(`CREATE TABLE seen (id INT PRIMARY KEY, name TEXT); CREATE TABLE edited LIKE seen;
      INSERT INTO seen VALUES (1, 'a'); INSERT INTO edited VALUES (1, 'a');
      CREATE USER ${hosts}; GRANT SELECT ON * TO ${hosts}; GRANT UPDATE ON edited TO ${hosts}`);
    onTestFinished(() => database.run(`DROP USER ${hosts}`).then(database.drop));
    const site = await aSite({
      options: { db: Object.assign(new URL(database.url), { username, password: '' }).href },
    });
    const [seen, edited] = ['seen', 'edited'].map((name) => site.admin.view(`com_db/${name}`));
    expect((await seen.item(1)).$can).toMatchObject({ edit: false, remove: false, copy: false });
    expect((await edited.item(1)).$can).toMatchObject({ edit: true, remove: false });
    succeeded(await edited.update(1, { name: 'b' }));
    expect((await edited.remove(1)).body.error.message).toContain('has not granted DELETE');
  });

  it('passes on a signal’s words, and does not demand what a trigger fills', async () => {
    const site = await aSite({
      dialect: 'mysql',
      sql: `CREATE TABLE sale (id SERIAL KEY, name VARCHAR(9) NOT NULL, number VARCHAR(9) NOT NULL);
        CREATE TRIGGER vet BEFORE INSERT ON sale FOR EACH ROW BEGIN
          IF new.name = 'a' THEN SIGNAL SQLSTATE '45001' SET MESSAGE_TEXT = 'Over the limit', MYSQL_ERRNO = 30001; END IF;
          SET new.number = concat('S-', new.name); END`,
    });
    const view = site.admin.view('com_db/sale');
    expect(errorOf(await view.create({ name: 'a' }))).toEqual([422, 'Over the limit']);
    expect(succeeded(await view.create({ name: 'b' })).item.number).toBe('S-b');
  });
});

describe.each(dialects.filter((each) => each !== 'sqlite'))('a row that another program holds, on %s', (dialect) => {
  it('makes saves give up, and keeps no read waiting', { timeout: 40_000 }, async () => {
    const site = await aSite({
      dialect,
      options: { poolSize: 4 },
      sql: 'CREATE TABLE note (id INT PRIMARY KEY, stars INT); INSERT INTO note VALUES (1, 0)',
    });
    const view = site.admin.view('com_db/note');
    await site.sql('BEGIN');
    await site.sql('SELECT * FROM note FOR UPDATE');
    const statuses = [];
    const saves = [1, 2, 3, 4, 5].map((stars) =>
      view.update(1, { stars }).then(({ status, body }) => statuses.push([status, body.error?.code])),
    );
    for (let reads = 0; reads < 20; reads += 1) expect(await view.values('stars')).toEqual([0]);
    expect(statuses).toEqual([]);
    await Promise.race(saves);
    await site.sql('ROLLBACK');
    await Promise.all(saves);
    expect([statuses[0], statuses.at(-1)]).toEqual([
      [409, 'busy'],
      [200, undefined],
    ]);
  });
});
