// The plan of one write: every other row that the database's foreign keys will delete or change with it.
import { groupBy, zip } from '../common/lists.ts';
import type { Database } from '../database/database.ts';
import type { ForeignKey, ReferentialAction, Table } from '../database/schema.ts';
import type { Stored } from '../database/sql.ts';
import type { Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { caveats, whyInexact } from './caveats.ts';
import { packKey, recordAddress, rowDigest } from './entries.ts';
import { inRestoringOrder } from './restoring-order.ts';
import { Rows } from './rows.ts';
import type { TableCatalog } from './table-catalog.ts';
import { alters, type Touch } from './touch.ts';

export interface Cascade {
  /** The write that it follows from. */
  start: Touch;
  touched: Touch[];
  /** Where there are too many rows to list: the tables that they may be in. */
  unlisted: Table[];
  /** Why an undo might not be exact. */
  caveat?: string;
}

export interface CascadeSetting {
  database: Database;
  catalog: TableCatalog;
  /** The most rows to list. */
  limit: number;
}

function actionOn(parent: Touch, { references, onDelete, onUpdate }: ForeignKey): ReferentialAction {
  if (!alters(parent, references) || references.some((name) => (parent.before.get(name) ?? null) === null))
    return 'restrict';
  return parent.after ? onUpdate : onDelete;
}

/** Applies a foreign key's action to a child, and says whether that is news. */
function follow(child: Touch, parent: Touch, foreignKey: ForeignKey): boolean {
  const { after: was } = child;
  const action = actionOn(parent, foreignKey);
  if (!was) return false;
  const valueOf = ([name, reference]: [string, string]): [string, Stored] => {
    if (action === 'cascade') return [name, parent.after?.get(reference) ?? null];
    return [name, action === 'set default' ? (child.entity.columns.get(name)?.defaultText ?? null) : null];
  };
  const values = zip(foreignKey.columns, foreignKey.references).map(valueOf);
  child.after = action === 'cascade' && !parent.after ? undefined : new Map([...was, ...values]);
  return alters({ ...child, before: was }, foreignKey.columns);
}

/** Names the rows of one reply. Equal rows with no key are found together or not at all, and so are counted off. */
function namer(entity: Entity): (row: Snapshot) => string {
  if (entity.key.length > 0) return (row) => recordAddress(entity, row);
  const counts = new Map<string, number>();
  return (row) => {
    const content = `${entity.table.id} ${rowDigest(row)}`;
    counts.set(content, (counts.get(content) ?? 0) + 1);
    return `${content} ${counts.get(content)}`;
  };
}

/** Inside a transaction, the rows that it finds are locked. */
export async function findCascade({ database, catalog, limit }: CascadeSetting, start: Touch): Promise<Cascade> {
  const { table: first } = start.entity;
  const inexact = (touch: Touch) => whyInexact(database.dialect, touch);
  if (catalog.dependantsOf(first).every(({ foreignKey }) => actionOn(start, foreignKey) === 'restrict'))
    return { start, touched: [], unlisted: [], caveat: inexact(start) };

  const root = { ...start };
  const known = new Map([[namer(catalog.entityOf(first))(start.before), root]]);
  let caveat: string | undefined;
  // A row comes round again when more happens to it: that is how cycles are followed, and why they end.
  for (let wave = new Set([root]); wave.size > 0;) {
    const batches = groupBy(wave, ({ entity }) => entity);
    wave = new Set();
    for (const [entity, batch] of batches) {
      for (const { table, foreignKey } of catalog.dependantsOf(entity.table)) {
        const acting = batch.filter((parent) => actionOn(parent, foreignKey) !== 'restrict');
        if (acting.length === 0) continue;
        if (table.unseen?.includes('rows')) caveat ??= caveats.unseenDependants;
        const parents = new Map(acting.map((parent) => [parent.before, parent]));
        const child = catalog.entityOf(table);
        const nameOf = namer(child);
        const found = await new Rows(database, child).readChildren(
          foreignKey,
          new Rows(database, entity),
          [...parents.keys()],
          {
            lock: database.inTransaction,
            limit: limit + 2,
          },
        );
        for (const { row, parent } of found) {
          const name = nameOf(row);
          const touch = known.get(name) ?? { entity: child, before: row, after: row };
          if (follow(touch, parents.get(parent) ?? root, foreignKey)) wave.add(touch);
          known.set(name, touch);
        }
        if (known.size > limit + 1)
          return { start, touched: [], unlisted: catalog.reachOf(first, !start.after), caveat: caveats.size(limit) };
      }
    }
  }
  const all = [...known.values()];
  for (const touch of all) caveat ??= inexact(touch);
  if (!inRestoringOrder(catalog, all).isComplete) caveat ??= caveats.circle;
  return { start, touched: all.slice(1), unlisted: [], caveat };
}

/** What the database really did to the planned rows. Those with no key cannot be looked up, so the plan stands for them. */
export async function verifyCascade(database: Database, { touched }: Cascade): Promise<Touch[]> {
  const verified: Touch[] = [];
  for (const [entity, touches] of groupBy(touched, (touch) => touch.entity)) {
    if (entity.key.length === 0) {
      for (const touch of touches) if (!touch.after) verified.push(touch);
      continue;
    }
    const rows = new Rows(database, entity);
    const stayed = await rows.readKeys(touches.map(({ before }) => packKey(entity, before)));
    const byAddress = new Map(stayed.map((row) => [recordAddress(entity, row), row]));
    for (const { before, after: expected } of touches) {
      const after =
        byAddress.get(recordAddress(entity, before)) ?? (expected && (await rows.readOne(rows.keyOf(expected))));
      if (alters({ entity, before, after }, before.keys())) verified.push({ entity, before, after });
    }
  }
  return verified;
}
