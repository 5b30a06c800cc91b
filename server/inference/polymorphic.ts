import type { Column, Table } from '../database/schema.ts';
import { keyOf } from './guesses.ts';
import { lowerWords, snakeOf, type TableNames } from './names.ts';

/** Two columns that together name a record of any table: `commentable_type` and `commentable_id`. */
export interface Pair {
  name: string;
  kind: Column;
  id: Column;
}

export interface PolymorphicLink extends Pair {
  /** Several values may mean one table, as a class and its subclass do. */
  targets: { table: Table; key: Column; values: string[] }[];
}

export function pairsIn(table: Table): Pair[] {
  const named = new Map(table.columns.map((column) => [snakeOf(column.name), column]));
  return table.columns.flatMap((kind) => {
    const start = /^(.+)_(?:type|class|model|table)$/.exec(snakeOf(kind.name))?.[1];
    const id = start === undefined ? undefined : named.get(`${start}_id`);
    const isFree = id && id !== keyOf(table) && !table.foreignKeys.some(({ columns }) => columns.includes(id.name));
    return start && isFree && ['text', 'enum'].includes(kind.type.kind) ? [{ name: start, kind, id }] : [];
  });
}

/** `Post`, `Blog::Post`, `App\Models\Post` and `posts` all name the table `posts`. */
function tableOfClass(names: TableNames, value: string): Table | undefined {
  const steps = value.split(/::|\\+|[./]/).map(lowerWords);
  const found = steps.map((_, start) => names.named(steps.slice(start).flat())).find((tables) => tables.length > 0);
  return found?.length === 1 ? found[0] : undefined;
}

/** Nothing where none of the values names a table, as with a `user_type` of "admin" or "guest". */
export function resolvePair(
  pair: Pair,
  values: readonly string[],
  names: TableNames,
  tableOf: (value: string) => Table | undefined = (value) => tableOfClass(names, value),
): PolymorphicLink | undefined {
  const targets: PolymorphicLink['targets'] = [];
  for (const value of values) {
    const table = tableOf(value);
    const key = table && keyOf(table);
    if (!table || !key || (key.type.kind !== pair.id.type.kind && pair.id.type.kind !== 'text')) continue;
    const known = targets.find((each) => each.table === table);
    if (known) known.values.push(value);
    else targets.push({ table, key, values: [value] });
  }
  return targets.length > 0 ? { ...pair, targets } : undefined;
}
