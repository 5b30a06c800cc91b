import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { aSite, withXml } from '../support/site.ts';
import { dumpOf, randomFrom, randomSchema, randomWrite, scriptOf, send } from './schemas.ts';

/** One round has 100 cases. Set UNDO_ROUNDS for a long run. */
const rounds = Array.from({ length: Number(process.env.UNDO_ROUNDS ?? 1) }, (_, index) => index + 1);
const [SCHEMAS, WRITES] = [10, 10];

/** Each way to guard a table, with a test of its rows before and after a write. */
function randomGuard(random, { name, links }) {
  const column = random.pick(['code', ...links.filter(({ isKey }) => !isKey).map(({ columns }) => columns[0])]);
  const same = (before, after) => [after, before];
  const hidden = (rows) => rows.filter(({ note }) => note === 2);
  return random.pick([
    { denied: ['core.manage'], compare: same },
    { denied: ['core.create', 'core.edit', 'core.delete'], compare: same },
    {
      xml: `<model name="${name}"><orm context="layout.default" unless="core.admin"><filter name="note" type="range" to="1"/></orm></model>`,
      compare: (before, after) => [after, expect.arrayContaining(hidden(before))],
    },
    {
      xml: `<model name="${name}"><rows groups="Manager"><filter name="note" type="range" to="{user.most}"/></rows></model>`,
      // Nor may a row be saved out of the limit.
      compare: (before, after) => [hidden(after), hidden(before)],
    },
    { xml: `<model name="${name}"><rights groups="Manager" deny="add, edit, delete"/></model>`, compare: same },
    {
      xml: `<model name="${name}"><column name="${column}" ${random.pick(['read="core.admin"', 'write="core.admin"', 'hiddenFrom="Manager"', 'readOnlyFor="Manager"'])}/></model>`,
      // A row that is still there under its key has the value that it had.
      compare(before, after) {
        const valuesIn = (rows, others) =>
          rows
            .filter((row) => others.some(({ id, part }) => id === row.id && part === row.part))
            .map((row) => `${row.id} ${row[column]}`)
            .toSorted();
        return [valuesIn(after, before), valuesIn(before, after)];
      },
    },
  ]);
}

const routes = {
  plain: ({ manager }, write) => send(manager, write),
  batch: ({ view }, { ids, values }) => view.batch(ids.map(($id) => ({ $id, ...(values ?? { $delete: true }) }))),
  allMatches: ({ view }, { values }) => view.task(values ? 'edit' : 'remove', { query: {}, params: values }),
  item: ({ view }, { ids: [id], values }) =>
    values ? view.task('apply', { ids: [id], params: values }) : view.remove(id),
  copy: ({ view }, { ids: [id] }) => view.task('save2copy', { ids: [id], params: { id: 90, part: 1 } }),
  restore: ({ view }, { ids: [id] }) => view.task('loadhistory', { ids: [id], params: { version: 1 } }),
  import: ({ view }, { values = { note: 1 } }) =>
    view.import(Buffer.from(JSON.stringify([1, 2, 3].map((id) => ({ part: 1, ...values, id }))))),
  undo: ({ manager, othersChange }) => manager.undo(othersChange),
};

describe.each(dialects)('random writes by a restricted user on %s', { timeout: 120_000 }, (dialect) => {
  it.each(rounds)('change no table, row or column that is guarded, by any route: round %i', async (round) => {
    const random = randomFrom(-round);
    const schemas = Array.from({ length: SCHEMAS }, (_, index) => {
      const tables = randomSchema(random, dialect, `s${index}t`);
      const guarded = random.pick(tables);
      return { tables, guarded, guard: randomGuard(random, guarded) };
    });
    const site = await aSite({
      dialect,
      sql: schemas.map(({ tables }) => scriptOf(tables, dialect)).join('\n'),
      files: withXml(schemas.map(({ guard }) => guard.xml ?? '').join('')),
    });
    const manager = await site.user('manager', 'Manager');
    await site.admin.patch(`/api/admin/users/${manager.id}`, { attributes: { most: '1' } });
    const statuses = new Set();
    for (const { tables, guarded, guard } of schemas) {
      for (const action of guard.denied ?? [])
        await site.rule('Manager', 'deny', action, { component: 'com_db', view: guarded.name });
      const guardedRows = async () => (await dumpOf(site, [guarded]))[guarded.name].map((row) => JSON.parse(row));
      for (let count = 0; count < WRITES; count += 1) {
        const dump = await dumpOf(site, tables);
        const [write, route] = [randomWrite(random, tables, dump), random.pick(Object.keys(routes))];
        if (dump[write.table.name].length === 0) continue;
        const isOthers = route === 'undo' || route === 'restore';
        const othersChange = isOthers ? (await send(site.admin, write)).body.changeId : undefined;
        const before = await guardedRows();
        const reply = await routes[route](
          { manager, view: manager.view(`com_db/${write.table.name}`), othersChange },
          write,
        );
        statuses.add(reply.status);
        const [found, wanted] = guard.compare(before, await guardedRows());
        const story = {
          script: scriptOf(tables, dialect),
          guard: guard.xml ?? guard.denied,
          route,
          ...write,
          table: write.table.name,
        };
        expect({ story, rows: found }).toEqual({ story, rows: wanted });
      }
    }
    expect([...statuses]).toEqual(expect.arrayContaining([200, 403]));
    expect([...statuses].filter((status) => ![200, 400, 403, 404, 409, 422].includes(status))).toEqual([]);
  });
});
