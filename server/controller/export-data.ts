import type { Item } from '../../shared/replies.ts';
import type { ValueKind, Json } from '../../shared/values.ts';

export interface Export {
  /** The items' keys, in order. */
  columns: string[];
  /** The kind of value under each key that is a plain column. */
  kinds: Map<string, ValueKind>;
  /** Fetched a page at a time, as they are used. */
  items: AsyncIterable<Item>;
}

/** Some matches, which a format can have as items or, at less cost, as their values alone. */
export interface ExportPage {
  items(): Item[];
  rows(columns: readonly string[]): Json[][];
}

export const pageOfItems = (items: Item[]): ExportPage => ({
  items: () => items,
  rows: (columns) => items.map((item) => columns.map((column) => item[column] ?? null)),
});

export class PagedItems implements AsyncIterable<Item> {
  readonly pages: AsyncIterable<ExportPage>;

  constructor(pages: AsyncIterable<ExportPage>) {
    this.pages = pages;
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Item> {
    for await (const page of this.pages) yield* page.items();
  }
}

/** The values under the columns, some rows at a time. A site's own format may have put other items in place of ours. */
export async function* rowsOf({ columns, items }: Omit<Export, 'kinds'>): AsyncIterable<Json[][]> {
  if (items instanceof PagedItems) for await (const page of items.pages) yield page.rows(columns);
  else for await (const item of items) yield pageOfItems([item]).rows(columns);
}
