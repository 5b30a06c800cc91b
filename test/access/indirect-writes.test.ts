// Writes that follow from another: a foreign key's action, a copy, an undo.
import { describe, expect, it } from 'vitest';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { aSite, withXml } from '../support/site.ts';

const shop = (actions) => `
  CREATE TABLE customers (id INT PRIMARY KEY, name VARCHAR(20));
  CREATE TABLE payments (id INT PRIMARY KEY, customer_id INT, amount INT, FOREIGN KEY (customer_id) REFERENCES customers (id) ${actions});
  INSERT INTO customers VALUES (1, 'Ann'), (2, 'Ben'), (3, 'Cy'); INSERT INTO payments VALUES (1, 1, 5), (2, 1, 500), (3, 2, 5)`;

const ONLY_SMALL = `<model name="payments"><orm context="layout.default" unless="core.admin">
  <filter name="amount" value="5"/></orm></model>`;

describe.each(dialects)('indirect writes on %s', (dialect) => {
  async function open(sql, xml = '', options = {}) {
    const site = await aSite({ dialect, sql, files: withXml(xml), options });
    return { site, manager: await site.user('manager', 'Manager') };
  }

  it.each([
    ['a hidden table', 'ON DELETE CASCADE', '', 'core.manage'],
    ['a table without the right to delete', 'ON DELETE CASCADE', '', 'core.delete'],
    ['a table without the right to edit', 'ON DELETE SET NULL', '', 'core.edit'],
    [
      'a table from which nobody deletes',
      'ON DELETE CASCADE',
      '<view name="payments"><acl><task name="remove">false</task></acl></view>',
    ],
    [
      'a guarded column',
      'ON DELETE SET NULL',
      '<model name="payments"><column name="customer_id" write="core.admin"/></model>',
    ],
    ['a hidden row', 'ON DELETE CASCADE', ONLY_SMALL],
  ])('a delete does not reach %s, and does not name it', async (_what, actions, xml, denied) => {
    const { site, manager } = await open(shop(actions), xml);
    if (denied) await site.rule('Manager', 'deny', denied, { component: 'com_db', view: 'payments' });
    const customers = manager.view('com_db/customers');
    const [impact, reply] = [await customers.impact(1), await customers.remove(1)];
    expect([reply.status, reply.body.error.message]).toEqual([403, impact.refusal]);
    expect(JSON.stringify([impact, reply.body])).not.toMatch(/payment/i);
    expect(await site.sql('SELECT id FROM payments WHERE customer_id = 1')).toHaveLength(2);
    succeeded(await customers.remove(3));
  });

  it('a delete goes through where all its rows are seen, unless they are too many to check', async () => {
    const { site, manager } = await open(
      `${shop('ON DELETE CASCADE')}, (4, 3, 5), (5, 3, 5), (6, 3, 5), (7, 3, 500)`,
      ONLY_SMALL,
      { limits: { replyRows: 2 } },
    );
    succeeded(await manager.view('com_db/customers').remove(2));
    expect((await manager.view('com_db/customers').remove(3)).status).toBe(403);
    succeeded(await site.admin.view('com_db/customers').remove(3));
  });

  it('a new key does not reach a hidden row', async () => {
    const { manager } = await open(shop('ON UPDATE CASCADE'), ONLY_SMALL);
    const customers = manager.view('com_db/customers');
    expect([(await customers.update(1, { id: 11 })).status, (await customers.update(2, { id: 12 })).status]).toEqual([
      403, 200,
    ]);
  });

  it('a copy has the defaults of the columns that its user may not write', async () => {
    const { site, manager } = await open(
      "CREATE TABLE members (id SERIAL KEY, name VARCHAR(9), credit INT DEFAULT 0, tier INT); INSERT INTO members (name, credit, tier) VALUES ('Ann', 99, 7)",
      '<model name="members"><column name="credit" write="core.admin"/><column name="tier" read="core.admin"/></model>',
    );
    for (const task of ['copy', 'save2copy']) succeeded(await manager.view('com_db/members').task(task, { ids: [1] }));
    succeeded(await site.admin.view('com_db/members').task('copy', { ids: [1] }));
    const rows = await site.sql('SELECT name, credit, tier FROM members WHERE id > 1 ORDER BY id');
    expect(rows.map(Object.values)).toEqual([
      ['Ann', 0, null],
      ['Ann', 0, null],
      ['Ann', 99, 7],
    ]);
  });

  it('an undo does not bring back a link that its user may not see', async () => {
    const { site, manager } = await open(`
      CREATE TABLE members (id INT PRIMARY KEY, name VARCHAR(9)); CREATE TABLE roles (id INT PRIMARY KEY, name VARCHAR(9));
      CREATE TABLE member_roles (member_id INT, role_id INT, PRIMARY KEY (member_id, role_id),
        FOREIGN KEY (member_id) REFERENCES members (id), FOREIGN KEY (role_id) REFERENCES roles (id));
      INSERT INTO members VALUES (1, 'Ann'); INSERT INTO roles VALUES (1, 'Owner'); INSERT INTO member_roles VALUES (1, 1)`);
    await site.rule('Manager', 'deny', 'core.manage', { component: 'com_db', view: 'member_roles' });
    const { changeId } = succeeded(await site.admin.view('com_db/members').update(1, { name: 'Anna', roles: [] }));
    expect((await manager.undo(changeId)).status).toBe(403);
    succeeded(await site.admin.undo(changeId));
    expect(await site.sql('SELECT * FROM member_roles')).toHaveLength(1);
  });

  it('a refusal does not name a hidden column', async () => {
    const { manager } = await open(
      "CREATE TABLE members (id SERIAL KEY, name VARCHAR(9), tier INT NOT NULL DEFAULT 1 UNIQUE); INSERT INTO members (name) VALUES ('Ann')",
      '<model name="members"><column name="tier" read="core.admin"/></model>',
    );
    const { status, body } = await manager.view('com_db/members').create({ name: 'Ben' });
    expect([status, JSON.stringify(body).includes('tier')]).toEqual([422, false]);
  });

  it('an undo does not publish for somebody who may not', async () => {
    const { site, manager } = await open(
      'CREATE TABLE news (id INT PRIMARY KEY, enabled INT NOT NULL DEFAULT 0); INSERT INTO news VALUES (1, 1), (2, 0)',
    );
    await site.rule('Manager', 'deny', 'core.edit.state');
    const statuses = [];
    for (const id of [1, 2])
      statuses.push((await manager.undo(succeeded(await site.admin.view('com_db/news').remove(id)).changeId)).status);
    expect(statuses).toEqual([403, 200]);
  });
});
