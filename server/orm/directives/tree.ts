import { columnOf, type Column } from '../../database/schema.ts';
import { allOf, name, numberLiteral, sql, type Sql } from '../../database/sql.ts';
import { storedKey } from '../../database/wire.ts';
import type { Input } from '../../common/input.ts';
import { chunks, uniqueBy } from '../../common/lists.ts';
import { findColumn, type Tree } from '../entity.ts';
import type { Gate } from '../gate.ts';
import type { Found } from '../items.ts';
import { amongStored } from '../keys.ts';
import { formatPath } from '../paths.ts';
import type { Plan } from '../plan.ts';
import { mention, type Query } from '../query.ts';
import { fetchRows } from '../statement.ts';
import { idCondition } from './id.ts';

/** Ends the walk where bad data makes a row its own ancestor. */
const MAX_LEVELS = 500;
const NODES_PER_QUERY = 10_000;

/** The shapes of a tree in SQL. Every node comes through a gate, so hidden ones take no part. */
interface Shape {
  isRoot(node: Gate): Sql;
  /** Under the node with this id, or from the roots; at most `depth` levels down. */
  isBelow(node: Gate, id: Input | undefined, depth: number | undefined): Sql;
  isAbove(node: Gate, id: Input): Sql;
  childCount(node: Gate): Sql;
  /** A table of `node` keys and their `level`, for the rows that `chosen` picks. */
  levels(gate: Gate, chosen: (node: Gate) => Sql): Sql;
}

const another = (gate: Gate) => gate.open(gate.root.entity);
const of = (node: Gate, column: Column) => name(node.root.alias, column.name);

function select(what: Sql, node: Gate, ...where: Sql[]): Sql {
  return sql`select ${what} from ${node.table()}${node.joinsFor(where)} where ${allOf(where)}`;
}

function nestedShape({ key, left, right }: Tree & { kind: 'nested' }): Shape {
  const holds = (outer: Gate, inner: Gate) =>
    sql`${of(outer, left)} < ${of(inner, left)} and ${of(outer, right)} > ${of(inner, right)}`;
  const ancestors = (node: Gate, under?: Gate) => {
    const above = another(node);
    return sql`(${select(sql`count(*)`, above, holds(above, node), ...(under ? [holds(under, above)] : []))})`;
  };
  return {
    isRoot: (node) => sql`${ancestors(node)} = 0`,
    isBelow(node, id, depth) {
      if (!id) return sql`${ancestors(node)} <= ${numberLiteral(depth ?? MAX_LEVELS)}`;
      const anchor = another(node);
      const near = depth === undefined ? [] : [sql`${ancestors(node, anchor)} < ${numberLiteral(depth)}`];
      return sql`exists (${select(sql`1`, anchor, idCondition(anchor, id), holds(anchor, node), ...near)})`;
    },
    isAbove(node, id) {
      const anchor = another(node);
      return sql`exists (${select(sql`1`, anchor, idCondition(anchor, id), holds(node, anchor))})`;
    },
    childCount(node) {
      const child = another(node);
      return sql`(${select(sql`count(*)`, child, holds(node, child), sql`${ancestors(child, node)} = 0`)})`;
    },
    levels(gate, chosen) {
      const node = another(gate);
      return select(sql`${of(node, key)} as node, ${ancestors(node)} as level`, node, chosen(node));
    },
  };
}

function parentShape({ key, parent }: Tree & { kind: 'parent' }): Shape {
  /** The table `walk`: each starting `node`, the `reached` keys on its way up or down, and the `steps` to them. */
  const walk = (gate: Gate, start: (node: Gate) => Sql, direction: 'up' | 'down', depth = MAX_LEVELS) => {
    const [first, next] = [another(gate), another(gate)];
    const row = (node: Gate) => sql`${of(node, key)}, ${of(node, parent)}`;
    const step = direction === 'up' ? sql`${of(next, key)} = walk.parent` : sql`${of(next, parent)} = walk.reached`;
    return sql`with recursive walk (node, reached, parent, steps) as (${select(sql`${of(first, key)}, ${row(first)}, 0`, first, start(first))} union all select walk.node, ${row(next)}, walk.steps + 1 from walk join ${next.table()} on ${step} where walk.steps < ${numberLiteral(Math.min(depth, MAX_LEVELS))} and ${of(next, key)} <> walk.node)`;
  };
  const isRoot = (node: Gate) => {
    const above = another(node);
    const hasParent = [sql`${of(above, key)} = ${of(node, parent)}`, sql`${of(above, key)} <> ${of(node, key)}`];
    return sql`not exists (${select(sql`1`, above, ...hasParent)})`;
  };
  const reached = (node: Gate, steps: Sql, least: number) =>
    sql`${of(node, key)} in (${steps} select reached from walk where steps >= ${numberLiteral(least)})`;
  return {
    isRoot,
    isBelow: (node, id, depth) =>
      reached(node, walk(node, id ? (at) => idCondition(at, id) : isRoot, 'down', depth), id ? 1 : 0),
    isAbove: (node, id) =>
      reached(
        node,
        walk(node, (at) => idCondition(at, id), 'up'),
        1,
      ),
    childCount(node) {
      const child = another(node);
      const isChild = [sql`${of(child, parent)} = ${of(node, key)}`, sql`${of(child, key)} <> ${of(node, key)}`];
      return sql`(${select(sql`count(*)`, child, ...isChild)})`;
    },
    levels: (gate, chosen) => sql`${walk(gate, chosen, 'up')} select node, max(steps) as level from walk group by node`,
  };
}

/** The entity's tree, if this reader may see the columns that make it. */
export function visibleTree({ root: { entity }, reader }: Gate): Tree | undefined {
  const { tree } = entity;
  const columns = tree?.kind === 'nested' ? [tree.left, tree.right] : tree ? [tree.parent] : [];
  return columns.every((column) => reader.clearance.mayRead(entity, column)) ? tree : undefined;
}

const shapeOf = (tree: Tree) => (tree.kind === 'nested' ? nestedShape(tree) : parentShape(tree));

export function treeConditions(gate: Gate, options: Input): Sql[] {
  const tree = visibleTree(gate);
  if (!tree)
    throw options.problem(`${gate.root.entity.name} is not a tree: it has neither lft and rgt, nor a parent key.`);
  options.allowing(['childrenOf', 'descendantsOf', 'ancestorsOf', 'roots', 'depth']);
  const shape = shapeOf(tree);
  const given = (option: string) => (options.at(option).blank ? undefined : options.at(option));
  const [childrenOf, descendantsOf, ancestorsOf] = ['childrenOf', 'descendantsOf', 'ancestorsOf'].map(given);
  const depth = given('depth')?.wholeNumber();
  const isFromRoots = depth !== undefined && !childrenOf;
  return [
    ...(given('roots')?.boolean() ? [shape.isRoot(gate)] : []),
    ...(childrenOf ? [shape.isBelow(gate, childrenOf, 1)] : []),
    ...(descendantsOf || isFromRoots ? [shape.isBelow(gate, descendantsOf, depth)] : []),
    ...(ancestorsOf ? [shape.isAbove(gate, ancestorsOf)] : []),
  ];
}

/** Siblings in their own order; for nested sets, that is the whole tree's order too. */
export function treeOrder(gate: Gate): Query['order'] {
  const tree = visibleTree(gate);
  const column = tree?.kind === 'nested' ? tree.left : findColumn(gate.root.entity, 'ordering');
  return column && gate.readableColumns().includes(column)
    ? [{ ...mention(formatPath(column.name)), direction: 'ASC' }]
    : [];
}

/** Adds `$level` (roots are 0) and `$children` to each item. */
export async function attachTreePlaces({ gate, query }: Plan, found: readonly Found[]): Promise<void> {
  const tree = query.tree && visibleTree(gate);
  if (!tree) return;
  const { dialect } = gate;
  const shape = shapeOf(tree);
  const keyOf = ({ snapshot }: Found) => [snapshot.get(tree.key.name) ?? null];
  const places = new Map<string, { $level: number; $children: number }>();
  for (const keys of chunks(uniqueBy(found.map(keyOf), storedKey), NODES_PER_QUERY)) {
    const node = another(gate);
    const levels = shape.levels(gate, (each) => amongStored(dialect, [columnOf(each.root.alias, tree.key)], keys));
    const key = columnOf(node.root.alias, tree.key);
    const level = { sql: name('levels', 'level'), type: dialect.types.integer };
    const children = { sql: shape.childCount(node), type: dialect.types.integer };
    const from = () => sql`(${levels}) as levels join ${node.table()} on ${key.sql} = levels.node`;
    for (const row of await fetchRows(gate, { select: [key, level, children], from, where: [] })) {
      places.set(storedKey([row(key)]), { $level: Number(row(level)), $children: Number(row(children)) });
    }
  }
  for (const each of found) Object.assign(each.item, places.get(storedKey(keyOf(each))));
}
