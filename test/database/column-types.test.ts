import { describe, expect, it } from 'vitest';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { givenSite } from '../support/site.ts';
import { preludes, strayValues, unknownTypes, writableTypes } from './column-types.ts';
import { expectSortable, expectUndoable, openScreens, storedRows } from './tour.ts';

describe.each(dialects)('column types on %s', (dialect) => {
  const [writable, unknown, stray] = Object.entries({ writableTypes, unknownTypes, strayValues }).map(
    ([group, types]) =>
      types[dialect].map(([type, ...pairs], at) => ({
        table: `${group.toLowerCase()}${at}`,
        type,
        literals: pairs.map(([literal]) => literal),
        values: pairs.map(([, value]) => value),
      })),
  );
  const scriptOf = ({ table, type, literals }) =>
    `CREATE TABLE ${table} (id SERIAL KEY, note VARCHAR(9), v ${type});
     INSERT INTO ${table} (v) VALUES ${[...literals, 'NULL'].map((literal) => `(${literal})`).join()};`;
  const site = givenSite({
    dialect,
    sql: preludes[dialect] + [...writable, ...unknown, ...stray].map(scriptOf).join(''),
  });
  const viewOf = (table) => site.admin.view(`com_db/${table}`);
  const storedIn = (table) => () => storedRows(site, dialect, table, ['v']);

  /** What holds for every column, whether or not it can be written. */
  async function expectReadableAndKept({ table, values }) {
    const view = viewOf(table);
    await openScreens(site.admin, table);
    await expectSortable(view, 'v');
    const [before, ids] = [await storedIn(table)(), values.map((_, at) => at + 1)];
    for (const [at, value] of values.entries()) {
      expect((await view.item(at + 1)).v).toEqual(value);
      succeeded(await view.update(at + 1, { note: 'edited' }, (await view.list()).items[at].$etag));
    }
    expect(await storedIn(table)()).toEqual(before);
    const { during } = await expectUndoable(site.admin, storedIn(table), () => view.task('copy', { ids }));
    expect(new Set(during)).toEqual(new Set(before));
    await expectUndoable(site.admin, storedIn(table), () => view.task('remove', { ids }));
  }

  async function expectFilterable({ table, values }) {
    const matching = (v) => viewOf(table).values('id', { filter: { v } });
    for (const [at, value] of values.entries())
      expect(await matching({ type: 'multi', value: [value] })).toEqual([at + 1]);
    expect(await matching({ type: 'multi', logic: 'NOT', value: values })).toEqual([values.length + 1]);
    expect(await matching({ type: 'multi', value: [null] })).toEqual([values.length + 1]);
    expect(await expectSortable(viewOf(table), 'v')).toHaveLength(values.length + 1);
  }

  it.each(writable)('$type is read, sorted, filtered, written, copied and restored exactly', async (column) => {
    const { table, values } = column;
    const view = viewOf(table);
    await expectReadableAndKept(column);
    await expectFilterable(column);

    const [before, blank] = [await storedIn(table)(), values.length + 1];
    const { item } = await expectUndoable(site.admin, storedIn(table), () => view.update(blank, { v: values[0] }));
    expect(item.v).toEqual(values[0]);
    for (const v of values) expect(succeeded(await view.create({ v })).item.v).toEqual(v);
    expect(new Set(await storedIn(table)())).toEqual(new Set(before));
  });

  it.each(unknown)('$type is read-only text, and the rest of its row can still be changed', async (column) => {
    await expectReadableAndKept(column);
    await expectFilterable(column);
    expect((await viewOf(column.table).update(1, { v: 'other' })).status).toBe(422);
  });

  it.each(stray)('$type shows $literals as they are, and keeps them', async (column) => {
    await expectReadableAndKept(column);
    expect((await viewOf(column.table).list()).total).toBe(column.values.length + 1);
  });

  const isOrdered = ({ type }) => !/^(JSON|BLOB|BYTEA|BINARY|SET)|\[\]/.test(type);

  it.each(writable.filter(isOrdered))(
    '$type has a minimum and a maximum among its values',
    async ({ table, values }) => {
      const { aggregates } = await viewOf(table).list({ aggregate: { v: ['min', 'max'] } });
      expect(values).toEqual(expect.arrayContaining([aggregates.v.min, aggregates.v.max]));
    },
  );

  it.each(writable.filter((each) => !isOrdered(each)))('$type has no minimum', async ({ table }) => {
    expect((await viewOf(table).query({ aggregate: { v: 'min' } })).body.error.message).toMatch(/^aggregate.v: /);
  });

  it('gives binary values in a list by their size', async () => {
    const { table } = writable.find(({ type }) => type === 'BLOB' || type === 'BYTEA');
    expect((await viewOf(table).values('v')).slice(0, 3)).toEqual([{ $size: 2 }, { $size: 0 }, null]);
  });

  it.each([
    ['VARCHAR(40)', 'x'.repeat(41)],
    ['BIGINT', '9223372036854775808'],
    ['BIGINT', 2 ** 60],
    ['DECIMAL(10,3)', '0.0001'],
    ['DECIMAL(10,3)', '12345678'],
    ['DATE', '2031-02-30'],
    ['DATETIME(6)', '2031-03-01T09:30:00Z'],
    ...{
      sqlite: [['NUMERIC', '0.12345678901234567891']],
      postgres: [
        ['TEXT', 'a\0b'],
        ['NUMERIC(5,-2)', '12345'],
        ['VARCHAR(3)[]', ['abcd']],
        ['mood', 'glad'],
        ['DATETIME(6)', '2031-03-01T09:30:00.1234567'],
      ],
      mysql: [
        ['VARCHAR(9) CHARACTER SET latin1', '東'],
        ['TIME', '09:30:00.5'],
        ['TIMESTAMP(2) NULL', '2031-03-01T09:30:00.125Z'],
        ['YEAR', 31],
        ['BINARY(3)', { $base64: 'AAAAAAAA' }],
      ],
    }[dialect],
  ])('%s refuses %j at its field rather than cut or round it', async (type, v) => {
    const { status, body } = await viewOf(writable.find((each) => each.type === type).table).create({ v });
    expect([status, Object.keys(body.error?.fields ?? {})]).toEqual([422, ['v']]);
  });
});
