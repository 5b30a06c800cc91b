import { describe, expect, it } from 'vitest';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { givenSite } from '../support/site.ts';
import { expectSortable, expectUndoable, openScreens, quote, storedRows } from './tour.ts';

const names = [
  'group',
  'Net Weight',
  'rev.no',
  'say "hi"',
  "it's `x`",
  'why?',
  ':a:b',
  '*',
  'back\\?slash',
  'a as b',
  '{x}, y',
  '__proto__',
  'constructor',
  'toJSON',
  '$x',
  '2031',
  'Größe 東京',
  'a/b#c%',
  '_x2e_',
  'c0',
  'a',
  ' lead',
  '#ref',
];

describe.each(dialects)('any legal name on %s', (dialect) => {
  const childOf = (name) => `${name}2`;
  // Each name serves as a table, its key, a plain column of a child table, and in a foreign key.
  const scriptOf = (name, at) => `
    CREATE TABLE ${quote(name)} (${quote(name)} INT PRIMARY KEY, label VARCHAR(9));
    CREATE TABLE ${quote(childOf(name))} (id SERIAL KEY, ${quote(name)} VARCHAR(9), ${quote(`${name}x_id`)} INT,
      CONSTRAINT link${at} FOREIGN KEY (${quote(`${name}x_id`)}) REFERENCES ${quote(name)} (${quote(name)}));
    INSERT INTO ${quote(name)} VALUES (1, 'one'), (2, 'two');
    INSERT INTO ${quote(childOf(name))} (${quote(name)}, ${quote(`${name}x_id`)}) VALUES ('b', 1), ('a', 1), (NULL, NULL);`;
  const site = givenSite({
    dialect,
    sql: `${names.map(scriptOf).join('')}
      CREATE TABLE clash (id INT PRIMARY KEY, "$id" TEXT, "$label" TEXT); INSERT INTO clash VALUES (1, 'own', 'mine');
      CREATE TABLE wide (id INT PRIMARY KEY, ${Array.from({ length: 520 }, (_, at) => `f${at} CHAR(1)`).join()});
      INSERT INTO wide (id) VALUES (1)`,
  });

  it.each(names)('%j is browsed, sorted, filtered, followed, edited and exported', async (name) => {
    const [parent, child] = [name, childOf(name)].map((table) => site.admin.view(`com_db/${table}`));
    const path = quote(name);
    await openScreens(site.admin, name);
    await openScreens(site.admin, childOf(name));
    await expectSortable(child, path);
    expect(await child.values(path, { filter: { [path]: { value: 'a' } } })).toEqual(['a']);
    expect(await child.values('id', { search: { box: { value: 'B' } } })).toEqual([1]);
    expect(await child.values(`${quote(`${name}x`)}.${path}`)).toEqual([1, 1, null]);
    expect((await child.list({ aggregate: { [path]: 'max' } })).aggregates[path].max).toBe('b');
    const relation = quote(childOf(name));
    expect((await parent.item(1, { relation: { [relation]: {} } }))[relation]).toHaveLength(2);
    expect((await child.export('csv', { select: [path] })).text).toMatch(/\r\nb\r\na\r\n/);

    // The form's field, the item's key and the key of a write are one and the same.
    const { schema, query } = await child.meta('edit');
    const field = Object.keys(schema.properties).find((each) => each === name || each === path);
    const stored = () => storedRows(site, dialect, childOf(name), ['id', name, `${name}x_id`]);
    expect((await child.item(1, query))[field]).toBe('b');
    for (const write of [() => child.update(1, { [field]: 'new' }), () => child.create({ [field]: 'new' })])
      expect((await expectUndoable(site.admin, stored, write)).item[field]).toBe('new');
    await expectUndoable(site.admin, stored, () => child.task('copy', { ids: [1] }));
    await expectUndoable(site.admin, stored, () => child.remove(1));
    expect(succeeded(await parent.create({ [field]: 3 })).item.$id).toBe('3');
    expect((await parent.update(3, { label: 'three' })).status).toBe(200);
  });

  it('gives a column that is named like one of our keys under its quoted name', async () => {
    const clash = site.admin.view('com_db/clash');
    await openScreens(site.admin, 'clash');
    expect(await clash.item(1)).toMatchObject({ $id: '1', '"$id"': 'own', '"$label"': 'mine' });
    expect(await clash.values('$id', { filter: { '"$id"': { value: 'own' } } })).toEqual(['1']);
    const saved = succeeded(await clash.update(1, { '"$id"': 'edited' }));
    expect(saved.item).toMatchObject({ $id: '1', '"$id"': 'edited', '"$label"': 'mine' });
  });

  it('opens a table with more columns than a description has parts', async () => {
    await openScreens(site.admin, 'wide');
    expect(await site.admin.view('com_db/wide').item(1)).toHaveProperty('f519', null);
  });
});
