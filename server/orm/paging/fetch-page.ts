import type { Stored } from '../../database/sql.ts';
import type { RowValues } from '../field.ts';
import type { Plan } from '../plan.ts';
import { fetchDeep } from './deep-offset.ts';
import { fetchByParents } from './first-parents.ts';
import type { Slice } from './slice.ts';
import { fetchFrom } from './keyset.ts';

/** The rows of a slice, from its offset or after a position, by the quickest way that applies. */
export async function fetchPage(
  plan: Plan,
  slice: Slice,
  after: readonly Stored[] | undefined,
  total: (() => Promise<number>) | undefined,
): Promise<RowValues[]> {
  if (slice.offset >= plan.gate.reader.tuning.deepOffset) return fetchDeep(plan, slice, await total?.());
  return (await fetchByParents(plan, slice, after)) ?? fetchFrom(plan, slice, after && { values: after, orAt: false });
}
