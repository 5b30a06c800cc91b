import { chunks } from '../common/lists.ts';
import { clearAttachments, graveOf } from './attachments.ts';
import { caveats } from './caveats.ts';
import { addressOf, keyBefore } from './entries.ts';
import type { Journal } from './journal.ts';

/**
 * Forgets all that is kept of a record, under its earlier keys too, and says how many changes that concerned.
 * A change that was about it alone goes whole, with the rows that were deleted with it.
 */
export function erasePast(journal: Journal, address: string): Promise<number> {
  const { system } = journal;
  return system.transaction(async () => {
    const addresses = new Set([address]);
    const [concerned, own] = [new Set<string>(), new Set<string>()];
    const graves: string[] = [];
    for (const record of addresses) {
      for (const { change_id: id, entry: stored } of await system.table('change_rows').where({ record })) {
        const entry = journal.entryIn(stored);
        concerned.add(id);
        if (!entry.after) graves.push(graveOf(record, id));
        if (entry.cause === 'direct' || entry.cause === 'link') own.add(id);
        if (!entry.owner) addresses.add(addressOf(entry.table, keyBefore(entry)) ?? record);
      }
      await system.table('change_rows').where({ record }).delete();
    }
    for (const ids of chunks([...own], 1000)) {
      const alone = () => system.table('changes').whereIn('id', ids).where({ records: 1 });
      await system.table('attachments').whereIn('source', alone().select('id')).delete();
      await alone().delete();
    }
    for (const ids of chunks([...concerned], 1000))
      await system.table('changes').whereIn('id', ids).update({ caveat: caveats.erased });
    await clearAttachments(system, [...addresses, ...graves]);
    return concerned.size;
  });
}
