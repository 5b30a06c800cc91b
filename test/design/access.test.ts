import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { backdesk } from '../support/cli.ts';
import { writeFiles } from '../support/files.ts';
import { dialects } from '../support/databases.ts';
import { aSite, withXml } from '../support/site.ts';
import { aShop, at, designerOf, secondServer, shopSql } from './shop.ts';

const ownRegion = { namespace: 'region', value: '{user.region}' };
const supportsOrders = {
  ...at('orders'),
  rights: ['read', 'add', 'edit', 'delete'],
  columns: [
    { name: 'stage', access: 'read' },
    { name: 'margin', access: 'hidden' },
  ],
  rows: [ownRegion],
};
const idsOf = (user) => user.view('com_db/orders').values('id', { order: { id: 'ASC' } });

async function withSupport(given, orders = {}) {
  const site = await aShop(given);
  const { id: group } = await site.group('Support');
  const nora = await site.member('nora', { region: 'north' }, 'Support');
  const edit = { kind: 'access', group, tables: [{ ...supportsOrders, ...orders }] };
  return { ...site, groupId: group, nora, edit, grant: () => site.design.save(edit) };
}

describe.each(dialects)('the rules of a group, on %s', (dialect) => {
  it('limit its tables, columns and rows, for reading and writing', async () => {
    const site = await withSupport({ dialect });
    await site.grant();
    const orders = site.nora.view('com_db/orders');
    expect((await site.nora.get('/api/meta')).body.components[0].views.map(({ name }) => name)).toEqual(['orders']);
    expect([await idsOf(site.nora), await idsOf(site.admin)]).toEqual([
      [1, 3],
      [1, 2, 3, 4],
    ]);
    for (const reply of [await orders.get(1), await orders.export('csv'), await site.nora.get(`${orders.base}/meta`)])
      expect([reply.status, /margin|11\.25|second/i.test(reply.text)]).toEqual([200, false]);

    const before = await site.sql('SELECT * FROM orders ORDER BY id');
    const refused = [
      await orders.update(2, { title: 'x' }),
      await orders.remove(2),
      await orders.update(1, { stage: 'paid' }),
      await orders.update(1, { margin: '1' }),
      await orders.update(1, { region: 'south' }),
      await orders.update(1, { region: null }),
      await orders.create({ id: 9, region: 'south' }),
      await orders.task('edit', { query: {}, params: { region: 'south' } }),
      await orders.batch([
        { $id: '1', title: 'fine' },
        { $id: '3', region: 'south' },
      ]),
      await orders.import(Buffer.from('id,region\n8,north\n9,south\n')),
    ];
    expect(refused.map(({ status }) => status).filter((status) => ![403, 404, 422].includes(status))).toEqual([]);
    expect(await site.sql('SELECT * FROM orders ORDER BY id')).toEqual(before);
    expect([
      (await orders.create({ id: 9, region: 'north' })).status,
      (await orders.update(1, { title: 'mine' })).status,
    ]).toEqual([201, 200]);
    expect((await site.design.access(site.groupId)).tables.find(({ view }) => view === 'orders')).toMatchObject(
      supportsOrders,
    );
  });

  it('leave no row where an attribute is missing or odd, and all of several must hold', async () => {
    const site = await withSupport({ dialect });
    await site.grant();
    for (const [index, attributes] of [
      {},
      { region: "' OR 1=1 --" },
      { region: '%' },
      { region: '{user.id}' },
    ].entries())
      expect(await idsOf(await site.member(`odd${index}`, attributes, 'Support'))).toEqual([]);
    const { id: group } = await site.group('Large');
    await site.design.save({
      kind: 'access',
      group,
      tables: [{ ...at('orders'), rows: [{ type: 'range', namespace: 'margin', from: '{user.least}' }] }],
    });
    expect(await idsOf(await site.member('both', { region: 'north', least: '20' }, 'Support', 'Large'))).toEqual([3]);
    expect(await idsOf(await site.member('wordy', { region: 'north', least: 'much' }, 'Support', 'Large'))).toEqual([]);
    expect(await idsOf(await site.member('boss', {}, 'Support', 'Super Users'))).toHaveLength(4);
  });

  it('follow relations, lists and groups of filters', async () => {
    const site = await withSupport({ dialect });
    const rowsBy = async (...rows) => {
      await site.design.save({ ...site.edit, tables: [{ ...supportsOrders, rows }] });
      return idsOf(site.nora);
    };
    expect(await rowsBy({ ...ownRegion, namespace: 'customer.region' })).toEqual([1]);
    expect(await rowsBy({ type: 'multi', namespace: 'stage', value: ['paid', null], logic: 'OR' })).toEqual([2, 4]);
    expect(await rowsBy({ type: 'multi', namespace: 'customer.$ref', value: ['2'], logic: 'OR' })).toEqual([2, 3]);
    expect(
      await rowsBy({
        type: 'group',
        logic: 'OR',
        filter: { a: ownRegion, b: { type: 'compare', namespace: 'stage', operator: 'empty' } },
      }),
    ).toEqual([1, 3, 4]);
    await site.admin.patch(`/api/admin/users/${site.nora.id}`, { attributes: { region: 'north, south' } });
    expect(await rowsBy({ type: 'multi', namespace: 'region', value: ['{user.region}'] })).toEqual([1, 2, 3]);
  });
});

it('says who gains or loses what, and stores nothing yet', async () => {
  const site = await withSupport();
  await site.member('ed', {}, 'Support', 'Editor');
  const { effects } = (await site.design.send(site.edit, { dryRun: true })).body;
  const of = (name) => effects.find(({ names }) => names.includes(name));
  const words = (items) => items.map(({ what, column }) => [what, column].join(' ').trim());
  expect([words(of('nora').gains), of('nora').losses]).toEqual([['some rows', 'add', 'edit', 'delete'], []]);
  expect(words(of('ed').gains)).toEqual(['delete']);
  expect(words(of('ed').losses)).toEqual(
    expect.arrayContaining(['some rows', 'see column Margin', 'edit column Stage']),
  );
  expect(of('ed').lacking).toEqual([{ attribute: 'region', names: ['ed'] }]);
  expect([await site.design.history(), (await site.nora.view('com_db/orders').query()).status]).toEqual([[], 403]);
});

it.each([
  { rows: [{ ...ownRegion, namespace: 'regoin' }] },
  { rows: [{ ...ownRegion, value: '' }] },
  { rows: [{ ...ownRegion, value: '{user.}' }] },
  { rows: [{ type: 'modifier', namespace: 'anything' }] },
  { columns: [{ name: 'id', access: 'hidden' }] },
])('refuses %j', async (orders) => {
  const site = await withSupport({}, orders);
  expect([400, 422]).toContain((await site.design.send(site.edit)).status);
  expect(await site.design.history()).toEqual([]);
});

it('a guard holds at once on a second server', async () => {
  const site = await withSupport();
  await site.design.save({ ...site.edit, tables: [{ ...at('orders'), rights: ['read'] }] });
  const there = (await secondServer(site))(site.nora);
  expect(await idsOf(there)).toHaveLength(4);
  await site.grant();
  expect(await idsOf(there)).toEqual([1, 3]);
});

it.each([
  ['ALTER TABLE orders RENAME COLUMN margin TO gain', 'orders', { column: 'margin', to: 'gain' }],
  ['ALTER TABLE orders RENAME COLUMN region TO area', 'orders', { column: 'region', to: 'area' }],
  ['ALTER TABLE orders RENAME TO sales', 'sales', { to: 'sales' }],
])('a guard fails closed after %s, until it is re-pointed', async (statement, name, repoint) => {
  const site = await withSupport();
  const ed = await site.member('ed', { region: 'north' }, 'Support', 'Editor');
  await site.grant();
  await site.sql(statement);
  const clientOf = await secondServer(site);
  const [design, view] = [designerOf(clientOf(site.admin)), clientOf(ed).view(`com_db/${name}`)];
  expect((await view.query()).body.items ?? []).toEqual([]);
  expect((await view.update(1, { title: 'x' })).status).toBeGreaterThan(400);
  expect((await design.overview()).lost).toMatchObject([{ model: 'orders', isGuard: true }]);
  await design.save({ kind: 'repoint', component: 'com_db', model: 'orders', ...repoint });
  const { text, body } = await view.query();
  expect([body.total, text.includes('11.25')]).toEqual([2, false]);
});

it('nobody loosens their own rule, by their attributes, their email or the name of their group', async () => {
  const site = await withSupport(
    {},
    { rows: [ownRegion, { type: 'compare', namespace: 'title', operator: 'contains', value: '{user.email}' }] },
  );
  await site.grant();
  expect((await site.nora.patch('/api/account', { attributes: { region: 'south' } })).status).toBeGreaterThanOrEqual(
    400,
  );
  expect((await site.nora.patch('/api/account', { email: 'a@example.org' })).status).toBe(403);
  for (const reply of [
    await site.admin.patch(`/api/admin/groups/${site.groupId}`, { name: 'Free' }),
    await site.admin.delete(`/api/admin/groups/${site.groupId}`),
  ])
    expect([409, 422]).toContain(reply.status);
});

it.each([
  ['<rows groups="Suport"><filter name="region" value="x"/></rows>', /Suport/],
  ['<column name="margin" hiddenFrom="Nobody"/>', /Nobody/],
  ['<column name="margn" readOnlyFor="Editor"/>', /margn/],
  ['<column name="margin" hidenFrom="Editor"/>', /hiddenFrom/],
  ['<rows groups="Editor"><filter name="regoin" value="x"/></rows>', /regoin/],
  ['<rows groups="Editor"/>', /<filter>/],
  ['<rights groups="Editor" deny="reed"/>', /reed/],
])('in a file, %s stops the start', async (rule, message) => {
  await expect(aSite({ sql: shopSql, files: withXml(`<model name="orders">${rule}</model>`) })).rejects.toThrow(
    message,
  );
});

it.each([
  ['<rights groups="Manager" deny="add"/>', 'id INT, level INT'],
  ['<rows groups="Manager"><filter name="level" value="1"/></rows>', 'id INT PRIMARY KEY, level INT'],
])("undoing somebody else's delete brings back no row that %s forbids", async (rule, columns) => {
  const sql = `CREATE TABLE box (id INT PRIMARY KEY); CREATE TABLE slip (${columns}, box_id INT REFERENCES box (id) ON DELETE CASCADE);
    INSERT INTO box VALUES (1); INSERT INTO slip VALUES (1, 1, 1), (2, 2, 1);`;
  const site = await aSite({ sql, files: withXml(`<model name="slip">${rule}</model>`) });
  const { changeId } = (await site.admin.view('com_db/box').remove(1)).body;
  expect([403, 422]).toContain((await (await site.user('manager', 'Manager')).undo(changeId)).status);
  expect(await site.sql('SELECT * FROM slip')).toEqual([]);
  expect((await site.admin.undo(changeId)).status).toBe(200);
});

it.each(['in Design', 'in a file'])(
  'a component does not take the place of tables that are guarded %s',
  async (where) => {
    const site = await withSupport(
      where === 'in a file'
        ? { files: withXml('<model name="orders"><column name="margin" read="false"/></model>') }
        : {},
    );
    if (where === 'in Design') await site.grant();
    const { status, stderr } = await backdesk(['scaffold', 'com_shop', '--site', site.folder, '--db', site.options.db]);
    expect([status, stderr, existsSync(`${site.folder}/components`)]).toEqual([
      1,
      expect.stringContaining('would then guard nothing'),
      false,
    ]);
    writeFiles(site.folder, { 'components/com_shop/backend/fof.xml': '<fof/>' });
    await expect(secondServer(site)).rejects.toThrow('would then guard nothing');
  },
);
