import type { Group, Item } from '../../shared/replies.ts';
import { idOrValue, type Json, type JsonObject } from '../../shared/values.ts';
import type { BrowseState } from './browseState.ts';

export interface GroupLine {
  /** The group's first row on this page. */
  item: Item;
  /** Its own value, after those of the groups around it. */
  values: Json[];
  folded: boolean;
  /** It is the first on the page, so it may have begun on an earlier one. */
  leads: boolean;
  /** Over all pages; missing until they arrive. */
  figures?: Group;
}

/** A group's heading, or the index of a row among those shown. */
export type GridLine = GroupLine | number;

type Folding = Pick<BrowseState, 'folded' | 'foldAll'>;

/** Where the groups by these paths begin, by the index of their first row. */
function findHeads(rows: Item[], paths: string[], all: Group[]): Map<number, Group | undefined> {
  const keyOf = (values: JsonObject) => JSON.stringify(paths.map((path) => values[path] ?? null));
  const keys = rows.map(keyOf);
  const groups = all.filter(({ values }) => Object.keys(values).length === paths.length);

  // The server's groups decide, because a database may hold "a" and "A" to be one value.
  const counted = new Map<number, Group>();
  keys.forEach((key, index) => {
    const group = groups[counted.size];
    if (group && keyOf(group.values) === key) counted.set(index, group);
  });
  if (counted.has(0) && counted.size === groups.length) return counted;

  // The figures are late, or were counted before the rows changed.
  return new Map(keys.flatMap((key, index) => (key === keys[index - 1] ? [] : [[index, undefined]])));
}

const areSame = (one: Json[], other: Json[]) => JSON.stringify(one) === JSON.stringify(other);

function isFolded({ folded, foldAll }: Folding, values: Json[]): boolean {
  return folded.some((named) => areSame(named, values)) !== (foldAll && values.length === 1);
}

export function toggleFold({ folded }: Folding, values: Json[]): Json[][] {
  const others = folded.filter((named) => !areSame(named, values));
  return others.length < folded.length ? others : [...folded, values];
}

/** A page's rows under their headings, without what is folded away. */
export function layOutLines(page: Item[], paths: string[], folding: Folding, groups: Group[] = []) {
  const levels = paths.map((_, level) => findHeads(page, paths.slice(0, level + 1), groups));
  const [rows, lines]: [Item[], GridLine[]] = [[], []];
  let around: GroupLine[] = [];
  const isHidden = () => around.some(({ folded }) => folded);
  page.forEach((item, index) => {
    levels.forEach((heads, level) => {
      if (!heads.has(index)) return;
      around = around.slice(0, level);
      const values = [...(around.at(-1)?.values ?? []), idOrValue(item[paths[level] ?? ''])];
      const line = { item, values, folded: isFolded(folding, values), leads: index === 0, figures: heads.get(index) };
      if (!isHidden()) lines.push(line);
      around.push(line);
    });
    if (!isHidden()) lines.push(rows.push(item) - 1);
  });
  return { rows, lines };
}
