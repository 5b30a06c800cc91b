// The plan of one write: every other row that the database's foreign keys will delete or change with it.
import { groupBy, zip, at } from '../common/lists.ts';
import type { Database } from '../database/database.ts';
import type { ForeignKey, ReferentialAction, Table } from '../database/schema.ts';
import type { Stored } from '../database/sql.ts';
import type { Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { caveats, whyInexact } from './caveats.ts';
import { rowDigest, keyName } from './entries.ts';
import { inRestoringOrder } from './restoring-order.ts';
import { Rows } from './rows.ts';
import type { TableCatalog } from './table-catalog.ts';
import { alters, type Touch } from './touch.ts';

export interface Cascade {
  /** The write that it follows from, or the first of several alike. */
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

/** Several rows go together only while all that goes with them is no more than this. */
const ROWS_PER_SET_PLAN = 10_000;

export const forSets = (setting: CascadeSetting): CascadeSetting => ({
  ...setting,
  limit: Math.min(setting.limit, ROWS_PER_SET_PLAN),
});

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
  if (entity.key.length > 0) return (row) => `${entity.table.id} ${keyName(entity, row)}`;
  const counts = new Map<string, number>();
  return (row) => {
    const content = `${entity.table.id} ${rowDigest(row)}`;
    counts.set(content, (counts.get(content) ?? 0) + 1);
    return `${content} ${counts.get(content)}`;
  };
}

/** Inside a transaction, the rows that it finds are locked. */
export async function findCascade(
  { database, catalog, limit }: CascadeSetting,
  starts: readonly Touch[],
): Promise<Cascade> {
  const start = at(starts, 0);
  const { table: first } = start.entity;
  const inexact = (touches: readonly Touch[]) => touches.map(whyInexact).find(Boolean);
  if (
    catalog
      .dependantsOf(first)
      .every(({ foreignKey }) => starts.every((each) => actionOn(each, foreignKey) === 'restrict'))
  )
    return { start, touched: [], unlisted: [], caveat: inexact(starts) };

  const nameOfRoot = namer(catalog.entityOf(first));
  const known = new Map(starts.map((each) => [nameOfRoot(each.before), { ...each }]));
  let caveat: string | undefined;
  // A row comes round again when more happens to it: that is how cycles are followed, and why they end.
  for (let wave = new Set(known.values()); wave.size > 0;) {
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
            limit: limit + starts.length + 1,
          },
        );
        for (const { row, parent } of found) {
          const name = nameOf(row);
          const touch = known.get(name) ?? { entity: child, before: row, after: row };
          if (follow(touch, parents.get(parent) ?? start, foreignKey)) wave.add(touch);
          known.set(name, touch);
        }
        if (known.size > limit + starts.length)
          return { start, touched: [], unlisted: catalog.reachOf(first, !start.after), caveat: caveats.size(limit) };
      }
    }
  }
  const all = [...known.values()];
  if (all.some(({ entity }) => entity.table.hasTriggers && entity.table !== first)) caveat ??= caveats.triggers();
  caveat ??= inexact(all);
  if (all.length > starts.length && !inRestoringOrder(catalog, all).isComplete) caveat ??= caveats.circle;
  return { start, touched: all.slice(starts.length), unlisted: [], caveat };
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
    const stayed = await rows.readAgain(touches.map(({ before }) => before));
    for (const { before, after: expected } of touches) {
      const after = stayed.get(keyName(entity, before)) ?? (expected && (await rows.readOne(rows.keyOf(expected))));
      if (alters({ entity, before, after }, before.keys())) verified.push({ entity, before, after });
    }
  }
  return verified;
}
