import type { Group, Item } from '../../shared/replies.ts';
import type { JsonObject } from '../../shared/values.ts';

export interface GroupHeading {
  /** Over all pages; missing until the figures arrive. */
  count?: number;
}

/** The headings of a page, by the index of the row that each stands above. */
export function findGroupHeadings(rows: Item[], paths: string[], groups: Group[] = []): Map<number, GroupHeading> {
  const keyOf = (values: JsonObject) => JSON.stringify(paths.map((path) => values[path] ?? null));
  const keys = paths.length > 0 ? rows.map(keyOf) : [];

  // The server's groups decide, because a database may hold "a" and "A" to be one value.
  const counted = new Map<number, GroupHeading>();
  keys.forEach((key, index) => {
    const group = groups[counted.size];
    if (group && keyOf(group.values) === key) counted.set(index, { count: group.count });
  });
  if (counted.has(0) && counted.size === groups.length) return counted;

  // The figures are late, or were counted before the rows changed.
  return new Map(keys.flatMap((key, index) => (key === keys[index - 1] ? [] : [[index, {}]])));
}
