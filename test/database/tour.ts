import { expect } from 'vitest';
import { succeeded } from '../support/client.ts';

export const quote = (name) => `"${name.replaceAll('"', '""')}"`;

/** A table's rows as the database itself spells them, read past Backdesk. */
export async function storedRows(site, dialect, table, columns) {
  const exact = {
    sqlite: (column) => `quote(${column})`,
    postgres: (column) => `${column}::text`,
    mysql: (column) => `hex(concat(${column}))`,
  }[dialect];
  const list = columns.map((column, at) => `${exact(quote(column))} AS c${at}`);
  const rows = await site.sql(`SELECT ${list.join()} FROM ${quote(table)}`);
  return rows.map((row) => JSON.stringify(Object.values(row))).toSorted();
}

/** Loads each screen as the client does: its metadata, then the rows, the record and the choices that it asks for. */
export async function openScreens(client, name) {
  const view = client.view(`com_db/${name}`);
  const { query, searchOn, filters, diagnostics, acl } = await view.meta('browse');
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const { items } = await view.list(query);
  await view.list({ ...query, search: { box: { on: searchOn, value: 'é 東🏯' } } });
  for (const { view: source, value, label } of filters.flatMap((filter) => filter.source ?? []))
    succeeded(await client.view(`com_db/${source}`).choices({ value, label }));
  succeeded(await view.export('csv', { select: query.select }));
  if (acl.add) await view.meta('add');
  for (const task of items[0]?.$id ? ['read', 'edit'] : [])
    await view.item(items[0].$id, (await view.meta(task)).query);
}

/** Every row, one to a page, by following cursors. */
export async function pagedThrough(view, description, backward = false) {
  const items = [];
  for (let position = backward ? { last: true } : {}; position && items.length < 100;) {
    const reply = await view.list({ ...description, pagination: { ...position, limit: 1, total: false } });
    items.push(...reply.items);
    position = backward ? reply.previous && { before: reply.previous } : reply.next && { after: reply.next };
  }
  return backward ? items.toReversed() : items;
}

/** Sorting by a path gives the same rows in one list, by cursors in both directions, and in groups. */
export async function expectSortable(view, path) {
  const order = { [path]: 'DESC' };
  const { items, total, groups } = await view.list({ groupOrder: order });
  expect(await pagedThrough(view, { order })).toEqual(items);
  expect(await pagedThrough(view, { order }, true)).toEqual(items);
  expect(groups.reduce((sum, { count }) => sum + count, 0)).toBe(total);
  return groups;
}

/** Runs a write and undoes it. The table must change and then be exactly as it was. */
export async function expectUndoable(client, stored, write) {
  const before = await stored();
  const reply = succeeded(await write());
  const during = await stored();
  expect(during).not.toEqual(before);
  succeeded(await client.undo(reply.changeId));
  expect(await stored()).toEqual(before);
  return { ...reply, during };
}
