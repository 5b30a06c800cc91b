import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { aShop, at, designerOf, field, overridesIn, screensOf, secondServer } from './shop.ts';

const labels = async (view, task) =>
  (await view.meta(task)).columns.filter(({ hidden }) => !hidden).map(({ label }) => label);
const faults = async (reply) => (await reply).body.error?.fields;

describe('a field', () => {
  it('is renamed, explained and hidden on every screen, with no file touched', async () => {
    const { design, orders, folder } = await aShop();
    await design.save(field('margin', { label: 'Profit', description: 'Before tax' }));
    await design.save(field('customer_id', { label: 'Client' }));
    await design.save(field('placed', { hidden: true }));
    for (const task of ['browse', 'read']) {
      expect(await labels(orders, task)).toEqual(expect.arrayContaining(['Profit', 'Client']));
      expect(await labels(orders, task)).not.toContain('Placed');
    }
    const { schema } = await orders.meta('edit');
    expect(schema.properties).toMatchObject({
      margin: { title: 'Profit', description: 'Before tax' },
      customer_id: { title: 'Client' },
    });
    expect(schema.properties).not.toHaveProperty('placed');
    expect(overridesIn(folder)).toEqual({});
  });

  it('has choices, a default and limits that every write keeps to', async () => {
    const { design, orders } = await aShop();
    const options = [
      { value: 'open', label: 'Open', color: 'orange' },
      { value: 'paid', label: 'Paid', color: 'green' },
    ];
    await design.save(field('stage', { type: 'List', options, default: 'open' }));
    await design.save(field('margin', { min: '0', max: '100', decimals: '1', currency: '€' }));
    await design.save(field('title', { required: true, maxlength: '6' }));
    await design.save(field('region', { readonly: true }));
    await design.save(field('placed', { showon: 'stage:paid', format: '%d.%m.%Y' }));
    expect((await orders.meta()).columns.find(({ name }) => name === 'stage').options).toEqual(options);
    expect((await orders.meta('add')).schema.properties.stage.default).toBe('open');
    expect((await orders.meta('edit')).uiSchema.fields.placed.showOn).toBeDefined();
    for (const values of [
      { stage: 'lost' },
      { margin: '101' },
      { margin: '-1' },
      { title: '' },
      { title: 'too long' },
      { region: 'west' },
    ])
      expect(Object.keys((await faults(orders.update(1, values))) ?? {})).toEqual(Object.keys(values));
    expect((await orders.update(1, { stage: 'paid', margin: '100', title: 'fine' })).status).toBe(200);
    expect((await design.table()).fields.find(({ name }) => name === 'margin').settings).toMatchObject({
      min: '0',
      max: '100',
      decimals: '1',
      currency: '€',
    });
  });

  it('becomes a secret, and stops being one', async () => {
    const { design, orders } = await aShop();
    await design.save(field('buyer', { secret: true }));
    expect((await orders.query({ select: 'buyer' })).status).toBe(400);
    await design.save(field('buyer', { secret: false }));
    expect(await orders.values('buyer')).toContain('Z');
  });

  it.each([
    ['stage', { type: 'SQL' }],
    ['stage', { type: 'List', options: [] }, 'options'],
    ['stage', { type: 'List', options: [{ value: 'far too long for it', label: '' }] }, 'options'],
    ['margin', { default: 'many' }],
    ['margin', { min: '5', max: '1' }, 'max'],
    ['placed', { format: '[ITEM:TITLE] %d' }],
    ['placed', { showon: 'stag:paid' }],
    ['id', { secret: true }],
  ])(
    '%s refuses %j at its setting, and nothing is stored',
    async (column, settings, name = Object.keys(settings)[0]) => {
      const { design } = await aShop();
      expect(Object.keys(await faults(design.send(field(column, settings))))).toEqual([name]);
      expect(await design.history()).toEqual([]);
    },
  );

  it('keeps typed text as text', async () => {
    const { design, orders } = await aShop();
    for (const label of [
      '<img src=x onerror=alert(1)>',
      `"a" & 'b' ]]> &amp;`,
      '[ITEM:TITLE] {user.id}',
      'JYES',
      'COM_NONE',
      '\\JYES',
      'Größe 名前 😀',
    ]) {
      await design.save(field('title', { label, description: label }));
      expect((await orders.meta('edit')).schema.properties.title).toMatchObject({ title: label, description: label });
    }
    expect((await design.send(field('title', { query: 'select 1' }))).status).toBe(400);
  });
});

it('a table has its title, icon, record title, search, buttons and standard view', async () => {
  const { design, orders, admin } = await aShop();
  const settings = {
    title: 'Sales',
    icon: 'cart',
    recordTitle: '{title} ({region})',
    searched: ['region'],
    hiddenButtons: ['copy'],
  };
  await design.save({ kind: 'table', ...at('orders'), settings });
  const filters = 'f.stage={"value":["open"]}';
  const grid = {
    columns: ['margin', 'title', 'customer.region'],
    pinned: ['margin'],
    totals: [{ path: 'margin', name: 'sum' }],
    sort: [{ path: 'margin', direction: 'DESC' }],
    groupBy: ['region'],
    pageSize: 50,
    filters,
  };
  await design.save({ kind: 'grid', ...at('orders'), grid });
  const meta = await orders.meta();
  expect(meta).toMatchObject({
    title: 'Sales',
    query: { order: [{ margin: 'DESC' }], groupOrder: [{ region: 'ASC' }], pagination: { limit: 50 } },
    grid: { opensWith: filters },
  });
  expect(meta.columns.filter(({ hidden }) => !hidden)).toMatchObject([
    { name: 'margin', pinned: true, total: 'sum' },
    { name: 'title' },
    { name: 'customer.region' },
  ]);
  expect(Object.keys(meta.searchOn)).toEqual(['region']);
  expect(meta.toolbar.map(({ task }) => task)).not.toContain('copy');
  expect((await orders.item(1, { select: '$label' })).$label).toBe('first (north)');
  expect((await admin.get('/api/meta')).body.components[0].places.orders.icon).toBe('cart');
  expect((await design.table()).settings).toEqual(settings);
});

it('a form keeps a field that a new record needs', async () => {
  const { design } = await aShop();
  const sections = [{ name: '', label: 'Only', fields: [{ name: 'id' }, { name: 'code' }] }];
  expect(
    (await design.send({ kind: 'layout', ...at('customers'), screen: 'edit', sections })).body.error.message,
  ).toContain('needs a value for name');
  expect(await faults(design.send(field('name', { hidden: true }, 'customers')))).toHaveProperty('hidden');
});

describe.each(dialects)('links on %s', (dialect) => {
  it('are counted, made, removed, and suggestions rejected and accepted', async () => {
    const { design, orders, admin } = await aShop({ dialect });
    const linkOf = async (column) => (await design.table()).fields.find(({ name }) => name === column).link;
    const ends = { ...at('orders'), column: 'buyer', target: at('customers'), targetColumn: 'code' };
    expect((await design.match(ends)).body).toEqual({
      values: 3,
      matches: 2,
      strays: ['Z'],
      isPartial: false,
      mayRepeat: true,
    });
    expect((await design.match({ ...ends, targetColumn: 'id' })).status).toBe(422);
    await design.save({ kind: 'link', ...ends });
    const { paths, title } = (await design.table()).fields.find(({ name }) => name === 'buyer');
    expect(title).toBe('Buyer');
    expect(await orders.values(`${paths.at(-2)}.name`, { order: { id: 'ASC' } })).toEqual(['Ann', 'Bob', null, null]);
    expect((await admin.get('/api/com_db/customers/items/1/related')).status).toBe(200);
    await design.save({ kind: 'unlink', ...at('orders'), column: 'buyer' });
    expect(await linkOf('buyer')).toBeUndefined();

    const carrier = { ...at('orders'), column: 'carrier_id' };
    expect(await linkOf('carrier_id')).toMatchObject({ source: 'suggested', title: 'Carriers' });
    await design.save({ kind: 'unlink', ...carrier });
    expect((await orders.query({ select: 'carrier.name' })).status).toBe(400);
    await design.save({ kind: 'unlink', ...carrier, suggest: true });
    await design.save({ kind: 'link', ...carrier, target: at('carriers'), targetColumn: 'id' });
    expect(await linkOf('carrier_id')).toMatchObject({ source: 'declared' });
    expect(
      (await design.send({ kind: 'unlink', ...at('orders'), column: 'customer_id' })).body.error.message,
    ).toContain('foreign key');
  });
});

describe('the layer', () => {
  it('has a history with differences, of which any revision can be undone that nothing has changed since', async () => {
    const { design, admin } = await aShop();
    const before = await screensOf(admin);
    for (const edit of [
      field('title', { label: 'One' }),
      field('margin', { label: 'Profit' }),
      field('title', { label: 'Two' }),
    ])
      await design.save(edit);
    const history = await design.history();
    expect(history.map(({ mayUndo }) => mayUndo)).toEqual([true, true, false]);
    expect(history[0]).toMatchObject({ username: 'admin', summary: 'Changed the field title of orders.' });
    expect(
      history[0].differences[0].lines.filter((line) => /^[+-]/.test(line)).map((line) => line.replace(/ +/, '')),
    ).toEqual(['-<field label="One"/>', '+<field label="Two"/>']);
    expect((await design.send({ kind: 'undo', of: 1 })).status).toBe(409);
    for (const of of [2, 3, 1]) await design.save({ kind: 'undo', of });
    expect(await screensOf(admin)).toEqual(before);
  });

  it('lets two designers work side by side, on two servers, but never over each other', async () => {
    const site = await aShop();
    const other = designerOf((await secondServer(site))(await site.user('other', 'Super Users')));
    const replies = await Promise.all([
      site.design.send(field('title', { label: 'Mine' }), { revision: 0 }),
      other.send(field('title', { label: 'Theirs' }), { revision: 0 }),
      other.send(field('margin', { label: 'Profit' }), { revision: 0 }),
    ]);
    expect(replies.map(({ status }) => status).toSorted((one, other) => one - other)).toEqual([200, 200, 409]);
    expect(replies.find(({ status }) => status === 409).body.error.message).toMatch(/^(admin|other) has changed this/);
    expect(await labels(site.orders)).toEqual(
      expect.arrayContaining([replies[0].status === 200 ? 'Mine' : 'Theirs', 'Profit']),
    );
  });

  it('reports the settings of a renamed column, and moves them to its new name', async () => {
    const site = await aShop();
    await site.design.save(field('margin', { label: 'Profit' }));
    const sections = [{ name: '', label: 'Money', fields: ['margin', 'id', 'title'].map((name) => ({ name })) }];
    await site.design.save({ kind: 'layout', ...at('orders'), screen: 'edit', sections });
    await site.sql('ALTER TABLE orders RENAME COLUMN margin TO gain');
    const admin = (await secondServer(site))(site.admin);
    const [design, orders] = [designerOf(admin), admin.view('com_db/orders')];
    expect((await design.overview()).lost).toMatchObject([
      { model: 'orders', column: 'margin', isGuard: false, candidates: expect.arrayContaining(['gain']) },
    ]);
    expect(await labels(orders)).toContain('Gain');
    await design.save({ kind: 'repoint', component: 'com_db', model: 'orders', column: 'margin', to: 'gain' });
    expect((await design.overview()).lost).toEqual([]);
    const { schema, uiSchema, diagnostics = [] } = await orders.meta('edit');
    expect([schema.properties.gain.title, uiSchema.sections[0].fields[0], diagnostics]).toEqual(['Profit', 'gain', []]);
  });
});

it('a dashboard is the Home of its group, with the tiles that each user may see', async () => {
  const site = await aShop();
  const { id: group } = await site.group('Support');
  const tables = [{ ...at('orders'), rights: ['read'], columns: [{ name: 'margin', access: 'hidden' }] }];
  await site.design.save({ kind: 'access', group, tables });
  const tile = (view, type, state = '') => ({
    ...at(view),
    type,
    title: `${view} ${state}`.trim(),
    state,
    width: 'half',
  });
  const tiles = [
    tile('orders', 'chart', 'chart=region'),
    tile('orders', 'figure', 'total=margin.sum'),
    tile('customers', 'list'),
  ];
  const dashboard = { name: 'Desk', groups: ['Manager'], home: ['Support'], tiles };
  await site.design.save({ kind: 'dashboard', dashboard });
  const seenBy = async (name) => (await (await site.user(name, name)).get('/api/dashboards')).body.dashboards;
  expect(await seenBy('Support')).toEqual([{ name: 'Desk', isHome: true, tiles: tiles.slice(0, 1) }]);
  expect(await seenBy('Manager')).toEqual([{ name: 'Desk', isHome: false, tiles }]);
  expect(await seenBy('Viewer')).toEqual([]);
  expect(await faults(site.design.send({ kind: 'dashboard', dashboard }))).toEqual({ name: 'This name is taken.' });
  await site.design.save({ kind: 'dashboard', name: 'Desk' });
  expect((await site.design.overview()).dashboards).toEqual([]);
});
