import type { Description } from '../../shared/description.ts';
import type { ViewMeta } from '../../shared/metadata.ts';
import type { Item } from '../../shared/replies.ts';
import { textOf } from '../../shared/values.ts';

/** What a record's screen fetches: its fields, and its label for the title. */
export function describeRecord({ query }: ViewMeta): Description {
  return { select: [...new Set([...query.select, '$label'])], relation: query.relation };
}

export function recordTitle({ nouns }: ViewMeta, item: Item | undefined): string {
  const label = textOf(item?.$label);
  // A bare key says little without its noun.
  return label === '' || label === item?.$id ? `${nouns.one} ${item?.$id ?? ''}`.trim() : label;
}
