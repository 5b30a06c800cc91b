import { createHash } from 'node:crypto';
import type { Column } from '../database/schema.ts';
import { name, numberLiteral, sql, type Sql, type Stored } from '../database/sql.ts';
import { storedKey } from '../database/wire.ts';
import { ConflictError, ValidationError } from '../common/errors.ts';
import type { Change } from '../history/change.ts';
import { sameStored } from '../history/entries.ts';
import { groupBy } from '../common/lists.ts';
import { findColumn, type Entity, type Tree } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { numberRows, rowsInOrder } from './ordering.ts';

export type TreePosition = 'firstChild' | 'lastChild' | 'before' | 'after';

/** Where a node goes. With no anchor: last among the roots. */
export interface Placement {
  position: TreePosition;
  anchor?: Snapshot;
}

/** Keeps one kind of tree whole. Each method expects the tree's lock to be held, and rows read after it was taken. */
export interface TreeStorage {
  /** Makes room for a new node, and gives the values that put it there. */
  open(placement: Placement): Promise<Map<Column, Stored>>;
  /** Finishes the placing of a node that has just been inserted. */
  settle(node: Snapshot, placement: Placement): Promise<void>;
  move(node: Snapshot, placement: Placement): Promise<void>;
  /** Parents before their children. */
  descendants(node: Snapshot): Promise<Snapshot[]>;
  /** Closes the gap that a deleted leaf has left. */
  close(leaf: Snapshot): Promise<void>;
  assertWhole(): Promise<void>;
}

const intoItself = () => new ValidationError('A record cannot be moved into its own subtree.');
const broken = () => new ConflictError('That would leave the tree broken, because it has changed since.');
const isChildPosition = ({ position }: Placement) => position === 'firstChild' || position === 'lastChild';

export const slugHash = (slug: string): string => createHash('sha1').update(slug).digest('hex');

/** A root's parent is NULL, or 0 where the column may not be NULL. */
function parentFor({ key }: Tree, parent: Column, placement: Placement): Stored {
  const value = placement.anchor?.get(isChildPosition(placement) ? key.name : parent.name);
  return value ?? (parent.nullable ? null : 0n);
}

function nestedSets(change: Change, entity: Entity, tree: Tree & { kind: 'nested' }): TreeStorage {
  const rows = change.rows(entity);
  const level = findColumn(entity, 'level');
  const [lft, rgt] = [name(tree.left.name), name(tree.right.name)];
  const n = numberLiteral;
  const edges = (row: Snapshot) => [Number(row.get(tree.left.name)), Number(row.get(tree.right.name))] as const;

  /** Renumbers both edges by one rule, in the rows that have an edge at `from` or after it, up to `to`. */
  const renumber = (from: number, to: number | undefined, rule: (edge: Sql) => Sql) => {
    const within = (edge: Sql) =>
      to === undefined ? sql`${edge} >= ${n(from)}` : sql`${edge} between ${n(from)} and ${n(to)}`;
    const moved = (edge: Sql) => sql`case when ${within(edge)} then ${rule(edge)} else ${edge} end`;
    const values = new Map([
      [tree.left.name, moved(lft)],
      [tree.right.name, moved(rgt)],
    ]);
    return change.updateWhere(entity, [sql`(${within(lft)} or ${within(rgt)})`], values);
  };

  async function targetEdge({ position, anchor }: Placement): Promise<number> {
    if (anchor) {
      const [left, right] = edges(anchor);
      return { firstChild: left + 1, lastChild: right, before: left, after: right + 1 }[position];
    }
    const [last] = await rows.read([sql`${rgt} is not null`], {
      orderBy: sql`${name('a', tree.right.name)} desc`,
      limit: 1,
    });
    return last ? edges(last)[1] + 1 : 1;
  }

  function companions(placement: Placement): Map<Column, Stored> {
    const values = new Map<Column, Stored>();
    if (tree.parent) values.set(tree.parent, parentFor(tree, tree.parent, placement));
    if (level?.type.kind === 'integer') {
      const anchorLevel = placement.anchor ? Number(placement.anchor.get(level.name)) : 0;
      values.set(level, BigInt(anchorLevel + (placement.anchor && isChildPosition(placement) ? 1 : 0)));
    }
    return values;
  }

  return {
    async open(placement) {
      const at = await targetEdge(placement);
      await renumber(at, undefined, (edge) => sql`${edge} + 2`);
      return new Map([...companions(placement), [tree.left, BigInt(at)], [tree.right, BigInt(at + 1)]]);
    },
    settle: async () => undefined,
    async move(node, placement) {
      const [left, right] = edges(node);
      const [anchorLeft] = placement.anchor ? edges(placement.anchor) : [];
      if (anchorLeft !== undefined && anchorLeft >= left && anchorLeft <= right) throw intoItself();
      const at = await targetEdge(placement);
      const own = companions(placement);
      const deeper = level && own.has(level) ? Number(own.get(level)) - Number(node.get(level.name)) : 0;
      const inSubtree = sql`${lft} between ${n(left)} and ${n(right)}`;
      if (level && deeper !== 0)
        await change.updateWhere(entity, [inSubtree], new Map([[level.name, sql`${name(level.name)} + ${n(deeper)}`]]));
      const width = right - left + 1;
      // The subtree and the stretch that it passes over change places.
      const [from, to, shift, others] =
        at > right ? [left, at - 1, at - right - 1, -width] : [at, right, at - left, width];
      if (shift !== 0) {
        await renumber(
          from,
          to,
          (edge) =>
            sql`${edge} + case when ${edge} between ${n(left)} and ${n(right)} then ${n(shift)} else ${n(others)} end`,
        );
      }
      const moved = await change.lock(entity, node);
      await change.update(
        entity,
        moved,
        new Map(tree.parent ? [[tree.parent.name, own.get(tree.parent) ?? null]] : []),
      );
      change.claim(entity, moved);
    },
    descendants(node) {
      const [left, right] = edges(node);
      return rows.read([sql`${lft} > ${n(left)} and ${lft} < ${n(right)}`], { orderBy: name('a', tree.left.name) });
    },
    close: (leaf) =>
      renumber(edges(leaf)[1], undefined, (edge) => sql`${edge} - ${n(edges(leaf)[1] - edges(leaf)[0] + 1)}`),
    async assertWhole() {
      const open: number[] = [];
      let last = -Infinity;
      for (const [left, right] of (await rows.read([], { orderBy: name('a', tree.left.name) })).map(edges)) {
        while ((open.at(-1) ?? Infinity) < left) last = open.pop() ?? last;
        if (left <= last || right <= left || right >= (open.at(-1) ?? Infinity)) throw broken();
        open.push(right);
        last = left;
      }
    },
  };
}

function parentKeys(change: Change, entity: Entity, tree: Tree & { kind: 'parent' }): TreeStorage {
  const rows = change.rows(entity);
  const keyOf = (row: Snapshot) => row.get(tree.key.name) ?? null;
  const childrenOf = (parent: Stored) =>
    parent === null ? sql`${name(tree.parent.name)} is null` : rows.holding(new Map([[tree.parent.name, parent]]));

  async function parentOf(row: Snapshot): Promise<Snapshot | undefined> {
    const parent = row.get(tree.parent.name) ?? null;
    return parent === null || sameStored(parent, keyOf(row))
      ? undefined
      : rows.readOne(new Map([[tree.key.name, parent]]));
  }

  /** Without an ordering column, siblings have no order to keep. */
  async function settle(node: Snapshot, { position, anchor }: Placement): Promise<void> {
    if (findColumn(entity, 'ordering')?.type.kind !== 'integer') return;
    const siblings = await rowsInOrder(change, entity, [childrenOf(node.get(tree.parent.name) ?? null)]);
    const own = siblings.find((row) => sameStored(keyOf(row), keyOf(node))) ?? node;
    const others = siblings.filter((row) => row !== own);
    const beside = anchor ? others.findIndex((row) => sameStored(keyOf(row), keyOf(anchor))) : -1;
    const index = anchor
      ? { firstChild: 0, lastChild: others.length, before: beside, after: beside + 1 }[position]
      : others.length;
    await numberRows(change, entity, others.toSpliced(index, 0, own), own);
  }

  return {
    open: async (placement) => new Map([[tree.parent, parentFor(tree, tree.parent, placement)]]),
    settle,
    async move(node, placement) {
      const passed = new Set<string>();
      for (
        let above = placement.anchor;
        above && !passed.has(storedKey([keyOf(above)]));
        above = await parentOf(above)
      ) {
        if (sameStored(keyOf(above), keyOf(node))) throw intoItself();
        passed.add(storedKey([keyOf(above)]));
      }
      const parent = parentFor(tree, tree.parent, placement);
      await settle(await change.update(entity, node, new Map([[tree.parent.name, parent]])), placement);
    },
    async descendants(node) {
      const found = new Map([[storedKey([keyOf(node)]), node]]);
      for (const row of found.values()) {
        for (const child of await rows.read([childrenOf(keyOf(row))])) {
          if (!found.has(storedKey([keyOf(child)]))) found.set(storedKey([keyOf(child)]), child);
        }
      }
      return [...found.values()].slice(1);
    },
    close: async () => undefined,
    async assertWhole() {
      const all = await rows.read([]);
      const keys = new Set(all.map((row) => String(keyOf(row))));
      const parentText = (row: Snapshot) => String(row.get(tree.parent.name));
      const byParent = groupBy(all, parentText);
      const reached = new Set(
        all.filter((row) => !keys.has(parentText(row)) || parentText(row) === String(keyOf(row))),
      );
      for (const row of reached) for (const child of byParent.get(String(keyOf(row))) ?? []) reached.add(child);
      if (reached.size < all.length) throw broken();
    },
  };
}

/** Takes the lock that lets one change at a time reshape this tree. */
export async function lockTree(change: Change, entity: Entity): Promise<TreeStorage> {
  const { tree } = entity;
  if (!tree) throw new ValidationError(`${entity.name} is not a tree.`);
  await change.lockTable(entity.table);
  return tree.kind === 'nested' ? nestedSets(change, entity, tree) : parentKeys(change, entity, tree);
}
