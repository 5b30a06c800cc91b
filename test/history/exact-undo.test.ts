import { describe, expect, it } from 'vitest';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { aSite, withXml } from '../support/site.ts';
import { dumpOf } from './schemas.ts';

async function open(dialect, sql, xml) {
  const site = await aSite({ dialect, sql, files: xml ? withXml(xml) : {} });
  const tables = [...sql.matchAll(/CREATE TABLE (\w+)/g)].map(([, name]) => ({ name }));
  const view = (name) => site.admin.view(`com_db/${name}`);
  const caveat = async (name, id) => (await view(name).impact(id)).undoCaveat;
  const before = await dumpOf(site, tables);
  /** All tables, once a write has been made and undone. */
  async function undone(write) {
    const { changeId } = succeeded(await write());
    expect(await dumpOf(site, tables)).not.toEqual(before);
    succeeded(await site.admin.undo(changeId));
    return dumpOf(site, tables);
  }
  return { site, view, caveat, before, undone };
}

const link = (column, target, actions) => `FOREIGN KEY (${column}) REFERENCES ${target} ${actions}`;

describe.each(dialects)('undo on %s', (dialect) => {
  it.each(['addresses', 'z_addresses'])(
    'brings back rows that refer to each other, whatever their names: %s',
    async (addresses) => {
      const { view, caveat, before, undone } = await open(
        dialect,
        `
      CREATE TABLE customers (id INT PRIMARY KEY);
      CREATE TABLE ${addresses} (id INT PRIMARY KEY, customer_id INT, ${link('customer_id', 'customers (id)', 'ON DELETE CASCADE')});
      CREATE TABLE orders (id INT PRIMARY KEY, customer_id INT, address_id INT,
        ${link('customer_id', 'customers (id)', 'ON DELETE CASCADE')}, ${link('address_id', `${addresses} (id)`, 'ON DELETE SET NULL')});
      INSERT INTO customers VALUES (1), (2); INSERT INTO ${addresses} VALUES (1, 1); INSERT INTO orders VALUES (1, 1, 1), (2, 2, 1)`,
      );
      expect(await caveat('customers', 1)).toBeUndefined();
      expect(await undone(() => view('customers').remove(1))).toEqual(before);
    },
  );

  it('breaks a circle of links, and counts one record', async () => {
    const lead = link('lead_id', 'player (id)', 'ON DELETE SET NULL');
    const { site, view, caveat, before, undone } = await open(
      dialect,
      `
      CREATE TABLE team (id INT PRIMARY KEY, lead_id INT ${dialect === 'sqlite' ? `, ${lead}` : ''});
      CREATE TABLE player (id INT PRIMARY KEY, team_id INT NOT NULL, ${link('team_id', 'team (id)', 'ON DELETE CASCADE')});
      ${dialect === 'sqlite' ? '' : `ALTER TABLE team ADD ${lead};`}
      INSERT INTO team VALUES (1, NULL); INSERT INTO player VALUES (1, 1), (2, 1); UPDATE team SET lead_id = 1`,
    );
    expect(await caveat('team', 1)).toBeUndefined();
    expect(await undone(() => view('team').remove(1))).toEqual(before);
    expect((await site.admin.get('/api/changes')).body.changes.map(({ records }) => records)).toEqual([1, 1]);
  });

  it('follows a cleared link on through ON UPDATE CASCADE, also in a column that nobody may write', async () => {
    const { view, before, undone } = await open(
      dialect,
      `
      CREATE TABLE a (id INT PRIMARY KEY);
      CREATE TABLE b (id INT PRIMARY KEY, a_id INT UNIQUE, ${link('a_id', 'a (id)', 'ON DELETE SET NULL')});
      CREATE TABLE c (id INT PRIMARY KEY, via INT, ${link('via', 'b (a_id)', 'ON UPDATE CASCADE')});
      INSERT INTO a VALUES (1); INSERT INTO b VALUES (1, 1); INSERT INTO c VALUES (1, 1)`,
      '<model name="b"><column name="a_id" write="false"/></model>',
    );
    expect(await undone(() => view('a').remove(1))).toEqual(before);
  });

  it('is not put off by a column that has been added since', async () => {
    const { site, view } = await open(
      dialect,
      "CREATE TABLE note (id INT PRIMARY KEY, body TEXT); INSERT INTO note VALUES (1, 'a')",
    );
    const { changeId } = succeeded(await view('note').update(1, { body: 'b' }));
    await site.sql('ALTER TABLE note ADD stars INT NOT NULL DEFAULT 3');
    await site.site.sampler.replaceTables((await site.site.database.introspect()).tables);
    succeeded(await site.admin.undo(changeId));
    expect(await site.sql('SELECT * FROM note')).toEqual([{ id: 1, body: 'a', stars: 3 }]);
  });

  it('leaves earlier versions in History after a column is renamed, or a key follows its parent’s', async () => {
    const { site, view } = await open(
      dialect,
      `CREATE TABLE a (id INT PRIMARY KEY);
       CREATE TABLE b (a_id INT, n INT, name VARCHAR(9), PRIMARY KEY (a_id, n), ${link('a_id', 'a (id)', 'ON UPDATE CASCADE')});
       INSERT INTO a VALUES (1); INSERT INTO b VALUES (1, 1, 'old')`,
    );
    succeeded(await view('b').update('[1,1]', { name: 'new' }));
    succeeded(await view('a').update(1, { id: 2 }));
    await site.sql('ALTER TABLE b RENAME COLUMN name TO title');
    await site.site.schemaWatch.check();
    expect((await view('b').history('[2,1]')).map(({ kind }) => kind)).toEqual(['changed', 'changed', 'original']);
  });

  it('takes a new key back with its children, but not with a later one', async () => {
    const { site, view, before, undone } = await open(
      dialect,
      `
      CREATE TABLE land (code VARCHAR(2) PRIMARY KEY);
      CREATE TABLE town (code VARCHAR(2), name VARCHAR(9), size INT, PRIMARY KEY (code, name), ${link('code', 'land (code)', 'ON UPDATE CASCADE')});
      INSERT INTO land VALUES ('EE'); INSERT INTO town VALUES ('EE', 'Tartu', 1)`,
    );
    expect(await undone(() => view('land').update('EE', { code: 'ET' }))).toEqual(before);
    succeeded(await view('town').update('["EE","Tartu"]', { size: 2 }));
    const { changeId } = succeeded(await view('land').update('EE', { code: 'ES' }));
    expect((await view('town').history('["ES","Tartu"]')).length).toBe(5);
    await site.sql("INSERT INTO town VALUES ('ES', 'Vigo', 1)");
    expect((await site.admin.undo(changeId)).status).toBe(409);
    expect(await site.sql('SELECT DISTINCT code FROM town')).toEqual([{ code: 'ES' }]);
  });

  it('keeps a row with no key once, however many ways lead to it', async () => {
    const { view, before, undone } = await open(
      dialect,
      `
      CREATE TABLE port (id INT PRIMARY KEY);
      CREATE TABLE trip (start INT, goal INT, ${link('start', 'port (id)', 'ON DELETE CASCADE')}, ${link('goal', 'port (id)', 'ON DELETE CASCADE')});
      INSERT INTO port VALUES (1); INSERT INTO trip VALUES (1, 1), (1, 1), (1, NULL)`,
    );
    expect(await undone(() => view('port').remove(1))).toEqual(before);
  });

  it('gives a record that reuses a key none of the versions before it', async () => {
    const { site, view } = await open(
      dialect,
      "CREATE TABLE note (id INT PRIMARY KEY, body TEXT); INSERT INTO note VALUES (1, 'private')",
    );
    succeeded(await view('note').update(1, { body: 'more private' }));
    const { changeId } = succeeded(await view('note').remove(1));
    succeeded(await site.admin.undo(changeId));
    expect(JSON.stringify(await view('note').history(1))).toContain('private');
    succeeded(await view('note').remove(1));
    await site.sql("INSERT INTO note VALUES (1, 'new')");
    expect(JSON.stringify(await view('note').history(1))).not.toContain('private');
  });
});

describe('undo on SQLite alone', () => {
  it("finds children by the parent's collation", async () => {
    const { view, before, undone } = await open(
      'sqlite',
      `
      CREATE TABLE tag (name TEXT COLLATE NOCASE PRIMARY KEY);
      CREATE TABLE mark (id INT PRIMARY KEY, tag TEXT REFERENCES tag (name) ON DELETE CASCADE);
      INSERT INTO tag VALUES ('red'); INSERT INTO mark VALUES (1, 'RED'), (2, 'red')`,
    );
    expect(await undone(() => view('tag').remove('red'))).toEqual(before);
  });

  it('keeps text that is not UTF-8 through a copy, an edit and a delete', async () => {
    const { site, view, caveat } = await open(
      'sqlite',
      `CREATE TABLE note (id INTEGER PRIMARY KEY, body TEXT);
       INSERT INTO note VALUES (1, CAST(x'61E9' AS TEXT)), (2, CAST(x'F09F92A9EFBFBD' AS TEXT))`,
    );
    const bytes = async () => (await site.sql(`SELECT typeof(body) || hex(body) AS b FROM note`)).map(({ b }) => b);
    const [notes, before] = [view('note'), await bytes()];
    expect([await notes.values('body'), await caveat('note', 1)]).toEqual([['a\uFFFD', '💩\uFFFD'], undefined]);
    for (const [write, after] of [
      [() => notes.task('copy', { ids: [1] }), [...before, 'text61E9']],
      [() => notes.task('edit', { query: {}, params: { body: '\uDCE9' } }), ['textEFBFBD', 'textEFBFBD']],
      [() => notes.remove(1), before.slice(1)],
      [() => notes.task('remove', { query: {} }), []],
    ]) {
      const { changeId } = succeeded(await write());
      expect(await bytes()).toEqual(after);
      succeeded(await site.admin.undo(changeId));
      expect(await bytes()).toEqual(before);
    }
  });
});

describe.runIf(dialects.includes('mysql'))('undo on MySQL alone', () => {
  it('leaves a self-updating time as it was', async () => {
    const { view, before, undone } = await open(
      'mysql',
      `
      CREATE TABLE box (id INT PRIMARY KEY);
      CREATE TABLE item (id INT PRIMARY KEY, box_id INT, seen DATETIME ON UPDATE CURRENT_TIMESTAMP, ${link('box_id', 'box (id)', 'ON DELETE SET NULL')});
      INSERT INTO box VALUES (1); INSERT INTO item VALUES (1, 1, '2020-01-01')`,
    );
    expect(await undone(() => view('box').remove(1))).toEqual(before);
  });

  it('warns of a choice that a lax server stored', async () => {
    const { caveat } = await open(
      'mysql',
      "CREATE TABLE job (id INT PRIMARY KEY, state ENUM('new')); INSERT IGNORE INTO job VALUES (1, 'bad'), (2, 'new')",
    );
    expect([await caveat('job', 1), await caveat('job', 2)]).toEqual([
      expect.stringContaining('cannot be written back'),
      undefined,
    ]);
  });
});

describe.runIf(dialects.includes('postgres'))('undo on PostgreSQL alone', () => {
  it('does not let a trigger count the lines twice', async () => {
    const { view, before, undone } = await open(
      'postgres',
      `
      CREATE TABLE purchase (id INT PRIMARY KEY, total INT DEFAULT 0);
      CREATE TABLE line (id INT PRIMARY KEY, purchase_id INT REFERENCES purchase ON DELETE CASCADE, amount INT);
      CREATE FUNCTION count_in() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        UPDATE purchase SET total = total + new.amount WHERE id = new.purchase_id; RETURN NULL; END $$;
      CREATE TRIGGER count_in AFTER INSERT ON line FOR EACH ROW EXECUTE FUNCTION count_in();
      INSERT INTO purchase VALUES (1); INSERT INTO line VALUES (1, 1, 10), (2, 1, 5)`,
    );
    expect(await undone(() => view('purchase').remove(1))).toEqual(before);
  });

  it('rolls back when a trigger insists on another value', async () => {
    const { site, view } = await open(
      'postgres',
      `
      CREATE TABLE word (id INT PRIMARY KEY, body TEXT); INSERT INTO word VALUES (1, 'quiet');
      CREATE FUNCTION shout() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN new.body := upper(new.body); RETURN new; END $$;
      CREATE TRIGGER shout BEFORE INSERT OR UPDATE ON word FOR EACH ROW EXECUTE FUNCTION shout()`,
    );
    const reply = await site.admin.undo(succeeded(await view('word').remove(1)).changeId);
    expect([reply.status, reply.body.error.message]).toEqual([409, expect.stringContaining('a trigger alters')]);
    expect(await site.sql('SELECT * FROM word')).toEqual([]);
  });

  it('warns of rows that may be an heir’s, and of a circle that cannot be broken', async () => {
    const { view, caveat, before, undone } = await open(
      'postgres',
      `
      CREATE TABLE vehicle (id INT PRIMARY KEY); CREATE TABLE truck (load INT NOT NULL, PRIMARY KEY (id)) INHERITS (vehicle);
      CREATE TABLE hen (id INT PRIMARY KEY, egg_id INT NOT NULL); CREATE TABLE egg (id INT PRIMARY KEY, hen_id INT NOT NULL);
      INSERT INTO truck VALUES (1, 9000); INSERT INTO hen VALUES (1, 1); INSERT INTO egg VALUES (1, 1);
      ALTER TABLE hen ADD ${link('egg_id', 'egg', 'ON DELETE CASCADE')}; ALTER TABLE egg ADD ${link('hen_id', 'hen', 'ON DELETE CASCADE')}`,
    );
    expect(await caveat('vehicle', 1)).toContain('inherits');
    expect(await caveat('hen', 1)).toContain('require each other');
    expect(await caveat('truck', 1)).toBeUndefined();
    expect(await undone(() => view('truck').remove(1))).toEqual(before);
  });

  it('brings back the rows of partitions', async () => {
    const { view, caveat, before, undone } = await open(
      'postgres',
      `
      CREATE TABLE meter (id INT PRIMARY KEY);
      CREATE TABLE reading (id INT PRIMARY KEY, meter_id INT REFERENCES meter ON DELETE CASCADE) PARTITION BY RANGE (id);
      CREATE TABLE early PARTITION OF reading FOR VALUES FROM (0) TO (10); CREATE TABLE late PARTITION OF reading DEFAULT;
      INSERT INTO meter VALUES (1); INSERT INTO reading VALUES (1, 1), (11, 1)`,
    );
    expect(await caveat('meter', 1)).toBeUndefined();
    expect(await undone(() => view('meter').remove(1))).toEqual(before);
  });
});
