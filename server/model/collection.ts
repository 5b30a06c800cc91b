import type { RecordId } from './query-model.ts';

interface Member {
  getId(): string | null;
  getFieldValue(name: string): unknown;
  toArray(): Record<string, unknown>;
}

function compareValues(one: unknown, other: unknown): number {
  if (one === other) return 0;
  if (one === null || one === undefined) return -1;
  if (other === null || other === undefined) return 1;
  const [left, right] = [one, other].map((value) => (typeof value === 'string' ? value : JSON.stringify(value)));
  // Decimals and wide integers are held as text, yet sort as numbers.
  const gap = left?.trim() && right?.trim() ? Number(left) - Number(right) : Number.NaN;
  return gap || (left ?? '').localeCompare(right ?? '', 'en', { numeric: !Number.isNaN(gap) });
}

/** The records that `get()` or a relation gives. It is an array, and `filter` and `slice` give collections. */
export class Collection<Item extends Member> extends Array<Item> {
  static holding<Item extends Member>(items: Iterable<Item>): Collection<Item> {
    const collection = new Collection<Item>();
    for (const item of items) collection.push(item);
    return collection;
  }

  // `map` yields anything, so what Array's own methods make are plain arrays.
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  contains(wanted: RecordId | Item): boolean {
    const id = Array.isArray(wanted)
      ? JSON.stringify(wanted)
      : typeof wanted === 'object'
        ? wanted.getId()
        : String(wanted);
    return this.some((item) => item.getId() === id);
  }

  /** Waits for each call before the next, so the work may save. */
  async each(work: (item: Item, index: number) => unknown): Promise<this> {
    for (const [index, item] of this.entries()) await work(item, index);
    return this;
  }

  /** Replaces each record with what the work gives; giving nothing keeps it. */
  async transform(work: (item: Item, index: number) => Item | void | Promise<Item | void>): Promise<this> {
    for (const [index, item] of this.entries()) this[index] = (await work(item, index)) ?? item;
    return this;
  }

  override filter(keep: (item: Item, index: number, all: Item[]) => unknown): Collection<Item> {
    return Collection.holding(super.filter(keep));
  }

  override slice(start?: number, end?: number): Collection<Item> {
    return Collection.holding(super.slice(start, end));
  }

  sortBy(by: string | ((item: Item) => unknown), direction: 'ASC' | 'DESC' = 'ASC'): Collection<Item> {
    const valueOf = typeof by === 'string' ? (item: Item) => item.getFieldValue(by) : by;
    const sign = direction === 'DESC' ? -1 : 1;
    return Collection.holding(this.toSorted((one, other) => sign * compareValues(valueOf(one), valueOf(other))));
  }

  toArray(): Record<string, unknown>[] {
    return this.map((item) => item.toArray());
  }

  toJson(pretty = false): string {
    return JSON.stringify(this.toArray(), undefined, pretty ? 2 : undefined);
  }

  override toString(): string {
    return this.toJson();
  }
}
