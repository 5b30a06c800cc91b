import type { Item } from '../../shared/replies.ts';
import type { ValueKind } from '../../shared/values.ts';

export interface Export {
  /** The items' keys, in order. */
  columns: string[];
  /** The kind of value under each key that is a plain column. */
  kinds: Map<string, ValueKind>;
  /** Fetched a page at a time, as they are used. */
  items: AsyncIterable<Item>;
}
