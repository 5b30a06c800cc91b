// Undo puts rows back one at a time with the foreign keys in force, so each must come after those it refers to.
import { groupBy, remembered } from '../common/lists.ts';
import type { ForeignKey } from '../database/schema.ts';
import type { Snapshot } from '../orm/reader.ts';
import type { TableCatalog } from './table-catalog.ts';
import { alters, type Touch } from './touch.ts';

export interface Restoring extends Touch {
  /** The write that this is, or is a part of. */
  of: Touch;
  /** It only sets the links that had to wait. */
  isLinking: boolean;
}

interface Need {
  child: Touch;
  parent: Touch;
  foreignKey: ForeignKey;
}

function textOf(row: Snapshot, columns: string[]): string | undefined {
  const values = columns.map((name) => row.get(name) ?? null);
  if (values.includes(null)) return undefined;
  return values.map((value) => (Buffer.isBuffer(value) ? value.toString('hex') : String(value))).join('\0');
}

/** What a collation, or a number's type, may take for the same. */
const folded = (text: string) =>
  text
    .normalize('NFKD')
    .replace(/\p{M}|(\.0+| +)(?=\0|$)/gu, '')
    .toLowerCase();

function needsOf(touches: readonly Touch[]): Need[] {
  const byTable = groupBy(touches, ({ entity }) => entity.table.id);
  const indexes = new Map<ForeignKey, Map<string, Touch>>();
  function parentsBy({ table, references }: ForeignKey): Map<string, Touch> {
    const index = new Map<string, Touch>();
    for (const touch of byTable.get(table) ?? []) {
      const text = alters(touch, references) ? textOf(touch.before, references) : undefined;
      if (text !== undefined) index.set(`=${text}`, touch).set(`~${folded(text)}`, touch);
    }
    return index;
  }
  return touches.flatMap((child) =>
    child.entity.table.foreignKeys.flatMap((foreignKey) => {
      const text = alters(child, foreignKey.columns) ? textOf(child.before, foreignKey.columns) : undefined;
      if (text === undefined) return [];
      const parents = remembered(indexes, foreignKey, () => parentsBy(foreignKey));
      const parent = parents.get(`=${text}`) ?? parents.get(`~${folded(text)}`);
      return parent && parent !== child ? [{ child, parent, foreignKey }] : [];
    }),
  );
}

/** The columns of a link that can be NULL for a while: nothing finds the row by them. */
function clearable(catalog: TableCatalog, { child: { entity }, foreignKey }: Need): string[] {
  const referred = catalog.dependantsOf(entity.table).flatMap((dependant) => dependant.foreignKey.references);
  return foreignKey.columns.filter((name) => {
    const column = entity.columns.get(name);
    return column?.nullable && !column.generated && !entity.key.includes(column) && !referred.includes(name);
  });
}

/**
 * Where rows refer to each other in a circle, one goes back without its links and gets them last.
 * The order is not complete if none of them can do without.
 */
export function inRestoringOrder(
  catalog: TableCatalog,
  touches: readonly Touch[],
): { steps: Restoring[]; isComplete: boolean } {
  const needs = touches.length > 1 ? needsOf(touches) : [];
  const neededBy = groupBy(needs, ({ parent }) => parent);
  const waiting = new Map([...groupBy(needs, ({ child }) => child)].map(([child, own]) => [child, new Set(own)]));
  const ready = touches.filter((touch) => !waiting.has(touch));
  const [steps, links]: [Restoring[], Restoring[]] = [[], []];
  let isComplete = true;

  function restore(touch: Touch, before = touch.before): void {
    waiting.delete(touch);
    steps.push({ ...touch, before, of: touch, isLinking: false });
    for (const need of neededBy.get(touch) ?? []) {
      const open = waiting.get(need.child);
      if (open?.delete(need) && open.size === 0) ready.push(need.child);
    }
  }

  function breakCircle(): boolean {
    for (const [touch, open] of waiting) {
      const columns = [...open].map((need) => clearable(catalog, need));
      if (touch.entity.key.length === 0 || columns.some(({ length }) => length === 0)) continue;
      const unlinked = new Map([...touch.before, ...columns.flat().map((name) => [name, null] as const)]);
      links.push({ ...touch, after: unlinked, of: touch, isLinking: true });
      restore(touch, unlinked);
      return true;
    }
    return false;
  }

  while (ready.length + waiting.size > 0) {
    const [stuck] = waiting.keys();
    if (ready.length > 0) for (const touch of ready.splice(0)) restore(touch);
    else if (stuck && !breakCircle()) {
      isComplete = false;
      restore(stuck);
    }
  }
  return { steps: [...steps, ...links], isComplete };
}
