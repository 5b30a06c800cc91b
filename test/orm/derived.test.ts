import { describe, expect, it } from 'vitest';
import { aShop, at, overridesIn, validateOverrides } from '../design/shop.ts';
import { dialects } from '../support/databases.ts';
import { aSite, givenSite, withXml } from '../support/site.ts';

const sql = `
  CREATE TABLE customers (id INT PRIMARY KEY, name VARCHAR(20), password VARCHAR(60));
  CREATE TABLE orders (id INT PRIMARY KEY, customer_id INT, placed DATE, shipped DATE, margin DECIMAL(8, 2), FOREIGN KEY (customer_id) REFERENCES customers (id));
  CREATE TABLE items (id INT PRIMARY KEY, order_id INT, price FLOAT, quantity INT, discount FLOAT, FOREIGN KEY (order_id) REFERENCES orders (id));
  INSERT INTO customers VALUES (1, 'Ann', 'hash'), (2, 'Bob', NULL);
  INSERT INTO orders VALUES (1, 1, '2031-02-27', '2031-03-02', 0.10), (2, 1, '2031-03-05', NULL, 0.20), (3, NULL, NULL, NULL, NULL);
  INSERT INTO items VALUES (1, 1, 42.4, 35, 0.15), (2, 1, 2.675, 1, 0), (3, 2, 7.7, 10, 0.05);`;

const formulas = {
  '7 / 2': 3.5,
  '1 / 3 * 3': 1,
  'id / 0': null,
  '2000000000 * 4': 8_000_000_000,
  '0.1 + 0.2 = 0.3': true,
  'round(-2.5)': -3,
  'round(1.005, 2)': '1.01',
  'days(placed, shipped)': 3,
  "days('2031-02-01', today())": 37,
  "placed >= '2031-02-27' AND NOT shipped = NULL": true,
  'coalesce(shipped, today())': '2031-03-02',
  "concat(upper(customer.name), lower(' X'), margin, ' ', placed)": 'ANN x0.10 2031-02-27',
  "customer = 'ann'": false,
  "concat('?', '\\\\', ':a', '\\'); --')": "?\\:a'); --",
  '"margin" * customer["id"]': '0.10',
  'items.$avg.quantity': 18,
};
const computed = (name, formula) => `<computed name="${name}">${formula.replaceAll('<', '&lt;')}</computed>`;

const files = withXml(`
  <model name="items">${computed('amount', 'round(price * quantity * (1 - discount), 2)')}</model>
  <model name="orders">
    <column name="margin" hiddenFrom="Editor"/>
    ${computed('doubled', 'margin * 2')}
    ${Object.keys(formulas)
      .map((formula, index) => computed(`f${index}`, formula))
      .join('')}
  </model>
  <model name="customers">
    <computed name="unshipped" label="Waiting" path="orders.$count"><filter name="shipped" type="period" value="null"/></computed>
    ${computed('leak', 'length(password)')}
  </model>`);

describe.each(dialects)('rollups and computed fields on %s', (dialect) => {
  const site = givenSite({ dialect, sql, files, options: { clock: () => new Date('2031-03-10T12:00:00Z') } });
  const values = (view, path, more) =>
    site.admin.view(`com_db/${view}`).values(path, { order: { id: 'ASC' }, ...more });

  it.each(Object.entries(formulas).map((each, index) => [...each, index]))('%s gives %j', async (_, value, index) => {
    expect(
      (await values('orders', `f${index}`, { order: { [`f${index}`]: 'ASC' }, filter: { id: { value: 1 } } }))[0],
    ).toBe(value);
  });

  it('count, add up and nest, with 0 or NULL over no rows', async () => {
    expect(await values('items', 'amount')).toEqual(['1261.40', '2.68', '73.15']);
    expect(await values('customers', 'orders.$count')).toEqual([2, 0]);
    expect(await values('customers', 'orders.$sum.margin')).toEqual(['0.30', '0.00']);
    expect(await values('customers', 'orders.$avg.margin')).toEqual(['0.150000', null]);
    expect(await values('customers', 'orders.$max.placed')).toEqual(['2031-03-05', null]);
    expect(await values('customers', 'orders.$sum.items.$sum.amount')).toEqual(['1337.23', '0.00']);
    expect(await values('orders', 'customer.unshipped')).toEqual([1, 1, null]);
    expect(await values('customers', 'name', { filter: { 'orders.$sum.margin': { value: '0.3' } } })).toEqual(['Ann']);
  });

  it('are offered to the grid, charted and exported', async () => {
    const customers = site.admin.view('com_db/customers');
    const fieldsUnder = async (under) => (await site.admin.get(`${customers.base}/fields?under=${under}`)).body.fields;
    expect(await fieldsUnder('')).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ rollsUp: 'orders' }),
        expect.objectContaining({ title: 'Waiting', filter: expect.objectContaining({ type: 'range' }) }),
      ]),
    );
    expect((await fieldsUnder('orders')).slice(0, 7).map(({ title }) => title)).toEqual([
      'Number of orders',
      'Earliest placed',
      'Latest placed',
      'Earliest shipped',
      'Latest shipped',
      'Sum of margin',
      'Average margin',
    ]);
    const { body } = await site.admin.post(`${customers.base}/summary`, {
      query: {},
      by: 'unshipped',
      measure: { 'orders.$count': 'sum' },
    });
    expect(body.points).toEqual([
      { value: 1, count: 1, measure: 2 },
      { value: 0, count: 1, measure: 0 },
    ]);
    expect((await customers.export('csv', { select: 'name, orders.$sum.margin' })).text).toContain(
      'Ann,0.30\r\nBob,0.00',
    );
  });

  it('are hidden with what they rest on, as if they did not exist', async () => {
    const editor = await site.user('editor', 'Editor');
    for (const [user, view, path] of [
      [editor, 'orders', 'doubled'],
      [editor, 'customers', 'orders.$sum.doubled'],
      [site.admin, 'customers', 'leak'],
    ]) {
      const { status, body } = await user.view(`com_db/${view}`).query({ select: path });
      expect([status, body.error.code, /margin|password/.test(body.error.message)]).toEqual([
        400,
        'unknown_field',
        false,
      ]);
    }
    expect((await editor.view('com_db/customers').query({ order: { 'orders.$max.margin': 'ASC' } })).status).toBe(400);
    expect((await editor.get('/api/com_db/customers/fields?under=orders')).text).not.toMatch(/margin|doubled/i);
  });
});

it('what is wrong with a formula is reported, and the site starts without it', async () => {
  const wrong = {
    'margin +': /Expected expression/,
    'margin margin': /operator is missing/,
    'margni * 2': /Did you mean "margin"/,
    'sleep(5)': /has no "sleep"/,
    'constructor.constructor("x")()': /nothing else/,
    "margin + 'a'": /needs a number, not text/,
    "if(id > 1, 1, 'a')": /of one kind/,
    'round(margin, id)': /written as a number/,
    "placed > 'soon'": /Write a date/,
    'items.$sum': /Name a field/,
    'customer.$count': /leads to one record/,
    'w11 + 1': /computed from itself/,
    'id % 2': /has no "%"/,
  };
  const site = await aSite({
    sql,
    files: withXml(
      `<model name="orders">${Object.keys(wrong)
        .map((formula, index) => computed(`w${index}`, formula))
        .join('')}</model>`,
    ),
  });
  const messageOf = (index) =>
    site.site.diagnostics.all.find(({ message }) => message.includes(`field w${index} `))?.message;
  expect(Object.keys(wrong).map((_, index) => messageOf(index))).toEqual(
    Object.values(wrong).map((pattern) => expect.stringMatching(pattern)),
  );
  expect((await site.admin.view('com_db/orders').list()).total).toBe(3);
});

it('a computed field is previewed, saved and pulled in Design', async () => {
  const { design, admin, orders, folder, site } = await aShop();
  site.workshop.writesFiles = true;
  const preview = async (formula) =>
    (await admin.post('/api/admin/design/preview', { ...at('orders'), computed: { formula } })).body;
  expect((await preview('margin * 2')).rows[0]).toEqual({ label: 'first', value: '22.50' });
  expect((await preview('margn * 2')).error.fields.formula).toMatch(/^orders has no field "margn"/);
  const spaced = {
    name: 'spaced',
    label: 'Spaced',
    formula: "if(id < 2, concat(title, '  &'))",
    path: '',
    filters: [],
  };
  const open = {
    name: 'open',
    label: '',
    formula: '',
    path: 'orders.$count',
    filters: [{ type: 'multi', namespace: 'stage', value: ['open'] }],
  };
  await design.save({ kind: 'computed', ...at('orders'), computed: spaced });
  await design.save({ kind: 'computed', ...at('customers'), computed: open });
  expect([(await design.table()).computed, (await design.table('customers')).computed]).toEqual([[spaced], [open]]);
  expect([
    (await orders.item(1, { select: 'spaced' })).spaced,
    await admin.view('com_db/customers').values('open'),
  ]).toEqual(['first  &', [1, 1]]);
  validateOverrides(folder);
  expect(
    (await design.send({ kind: 'computed', ...at('orders'), computed: { ...spaced, name: 'title' } })).status,
  ).toBe(422);
  await design.save({ kind: 'computed', ...at('orders'), name: 'spaced' });
  expect(overridesIn(folder)['com_db/fof.user.xml']).not.toContain('spaced');
});

it('a standard view and a row rule can use them, and they then cannot be removed', async () => {
  const site = await aShop();
  const { design } = site;
  await design.save({
    kind: 'computed',
    ...at('customers'),
    computed: { name: 'worth', formula: 'orders.$sum.margin * 2' },
  });
  const columns = ['name', 'worth', 'orders.$count'];
  await design.save({
    kind: 'grid',
    ...at('customers'),
    grid: { columns, sort: [{ path: 'orders.$count', direction: 'DESC' }] },
  });
  const rows = [{ type: 'range', namespace: 'worth', from: '50' }];
  await design.save({ kind: 'access', group: await site.groupId('Viewer'), tables: [{ ...at('customers'), rows }] });
  const customers = (await site.user('viewer', 'Viewer')).view('com_db/customers');
  expect(
    (await customers.meta()).columns.filter(({ hidden }) => !hidden).map(({ label, type }) => `${label} ${type}`),
  ).toEqual(['Name text', 'Worth decimal', 'Number of orders integer']);
  expect([await customers.values('name'), (await design.overview()).lost]).toEqual([['Bob'], []]);
  expect((await design.send({ kind: 'computed', ...at('customers'), name: 'worth' })).status).toBe(422);
});
