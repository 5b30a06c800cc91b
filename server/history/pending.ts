// Deciding a change whose history was written and never confirmed, because its process ended in between.
import type { Snapshot } from '../orm/reader.ts';
import type { SystemDatabase } from '../system/system-database.ts';
import type { ChangeRow } from '../system/tables.ts';
import type { Change } from './change.ts';
import { addEffects, rowDigest, type Effects, type Entry } from './entries.ts';

/** What settling needs of the journal. */
interface Journal {
  system: SystemDatabase;
  pagesOf(changeId: string): AsyncGenerator<Entry[]>;
  currentRows(effects: Effects): Promise<Map<string, Snapshot>>;
}

/** After this long, a writer that has not committed never will. */
const ABANDONED_SECONDS = 600;
/** A commit is all or nothing, so some of a large change's rows tell as much as all of them. */
const TELLING_ROWS = 5000;

const pendingOf = ({ system }: Journal) => system.table('changes').where({ status: 'pending' });

/** With no status, it never happened. */
async function decide(journal: Journal, id: string, status: ChangeRow['status'] | undefined): Promise<void> {
  const pending = pendingOf(journal).where({ id });
  await (status ? pending.update({ status }) : pending.delete());
}

/** Decides each pending change by whether its rows are as it found them or as it left them. */
export async function settleAll(journal: Journal): Promise<void> {
  for (const pending of await pendingOf(journal)) {
    const effects: Effects = new Map();
    const isTelling = (address: string) => effects.size < TELLING_ROWS || effects.has(address);
    for await (const entries of journal.pagesOf(pending.id)) addEffects(effects, entries, isTelling);
    const current = await journal.currentRows(effects);
    const states = [...effects]
      .filter(([, { was, is }]) => was !== is)
      .map(([address, { was, is, ignored }]) => ({ was, is, now: rowDigest(current.get(address), ignored) }));
    const isOld = pending.at < journal.system.time(-ABANDONED_SECONDS);
    const [happened, didNot] = [states.some(({ is, now }) => now === is), states.some(({ was, now }) => now === was)];
    if (happened && !didNot) await decide(journal, pending.id, 'done');
    else if (isOld) await decide(journal, pending.id, didNot && !happened ? undefined : 'uncertain');
  }
}

/** We hold this change's rows, so whoever left a pending change on one of them has ended, and how we found it tells how. */
export async function settleEarlier(journal: Journal, change: Change): Promise<void> {
  const ourEffects = (isWanted?: (address: string) => boolean) => {
    const effects: Effects = new Map();
    for (const entries of change.blocks()) addEffects(effects, entries, isWanted);
    return effects;
  };
  for (const { id, records } of await pendingOf(journal)) {
    // Only the smaller of the two is held whole.
    const few = change.size <= records ? ourEffects() : undefined;
    const theirs: Effects = new Map();
    for await (const entries of journal.pagesOf(id))
      addEffects(theirs, entries, (address) => few?.has(address) ?? true);
    const ours = few ?? ourEffects((address) => theirs.has(address));
    const shared = [...theirs].find(([address, { was, is }]) => was !== is && ours.has(address));
    if (!shared) continue;
    const [address, { was, is }] = shared;
    const found = ours.get(address)?.was;
    await decide(journal, id, found === is ? 'done' : found === was ? undefined : 'uncertain');
  }
}
