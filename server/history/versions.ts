import { groupBy } from '../common/lists.ts';
import type { Gate } from '../orm/gate.ts';
import { isMasked, maskFor, type Mask } from '../orm/masks.ts';
import type { Snapshot } from '../orm/reader.ts';
import type { ChangeRow } from '../system/tables.ts';
import { addressOf, keyBefore, recordAddress, unpackRow, type Entry } from './entries.ts';
import type { Journal } from './journal.ts';

/** A state of a record, and the change that brought it about. The first may be older than its history. */
export interface Version {
  number: number;
  change?: ChangeRow;
  /** The change's entries for this record and its links. */
  entries: Entry[];
  /** Absent while the record was deleted. */
  row: Snapshot | undefined;
}

interface Logged {
  id: number;
  change: ChangeRow;
  entry: Entry;
}

async function loggedAt(journal: Journal, address: string, before: number): Promise<Logged[]> {
  const { system } = journal;
  const rows = await system.table('change_rows').where({ record: address }).orderBy('id', 'desc');
  const ids = system.table('change_rows').select('change_id').where({ record: address });
  const changes = new Map(
    (await system.table('changes').whereIn('id', ids).whereNot({ status: 'pending' })).map((row) => [row.id, row]),
  );
  return rows.flatMap(({ id, change_id, entry }) => {
    const change = changes.get(change_id);
    return change && Number(id) < before ? [{ id: Number(id), change, entry: journal.entryIn(entry) }] : [];
  });
}

/** Newest first: back through changes of its key, and as far as its creation, since a key may be used again. */
async function loggedFor(journal: Journal, address: string, before = Infinity): Promise<Logged[]> {
  const logged: Logged[] = [];
  for (const each of await loggedAt(journal, address, before)) {
    const isDeletion = !each.entry.owner && each.entry.after === null;
    // Unless we put it back, the row that has this key now is another record.
    if (isDeletion && logged.findLast(({ entry }) => !entry.owner)?.entry.before !== null) break;
    logged.push(each);
    if (each.entry.owner) continue;
    if (each.entry.before === null && each.change.task !== 'undo') break;
    const earlier = addressOf(each.entry.table, keyBefore(each.entry));
    if (earlier && earlier !== address) return [...logged, ...(await loggedFor(journal, earlier, each.id))];
  }
  return logged;
}

function rewind(row: Snapshot | undefined, { owner, before }: Entry): Snapshot | undefined {
  if (owner) return row;
  return before ? new Map([...(row ?? []), ...unpackRow(before)]) : undefined;
}

function isVisible(gate: Gate, { cause, owner, before, after }: Entry): boolean {
  // Renumbering by a neighbour's move is nobody's edit of this record.
  if (cause === 'upkeep') return false;
  const { entity } = gate.root;
  // Of a column that has been renamed or dropped, the version stays but not the values: they may have been hidden.
  const isOfLostColumn = Object.keys(after ?? {}).some((name) => !entity.columns.has(name));
  if (!owner) return !before || !after || isOfLostColumn || gate.readableColumns().some(({ name }) => name in after);
  const relation = entity.relations.get(owner.relation);
  return (
    relation !== undefined &&
    gate.mayFollow(entity, relation) &&
    !gate.isRestricted(relation.target) &&
    !(relation.pivot && gate.isRestricted(relation.pivot.entity))
  );
}

function withMasks(version: Omit<Version, 'number'>, masks: readonly Mask[]): Omit<Version, 'number'> {
  if (masks.length === 0) return version;
  const shown = masks.map(({ column }) => [column.name, maskFor(column)] as const);
  const hide = (values: Entry['before']) =>
    values && { ...values, ...Object.fromEntries(shown.filter(([name]) => name in values)) };
  return {
    ...version,
    row: version.row && new Map([...version.row, ...shown]),
    entries: version.entries.map((entry) =>
      entry.owner ? entry : { ...entry, before: hide(entry.before), after: hide(entry.after) },
    ),
  };
}

/**
 * A record's versions, oldest first, worked out backward from its present row.
 * A change of which this reader may see nothing makes no version for them.
 */
export async function versionsOf(journal: Journal, gate: Gate, current: Snapshot): Promise<Version[]> {
  const { entity } = gate.root;
  await journal.settle();
  const versions: Omit<Version, 'number'>[] = [];
  const states: (Snapshot | undefined)[] = [current];
  let row: Snapshot | undefined = current;
  for (const logged of groupBy(
    await loggedFor(journal, recordAddress(entity, current)),
    ({ change }) => change.id,
  ).values()) {
    const entries = logged.map(({ entry }) => entry);
    const visible = entries.filter((entry) => isVisible(gate, entry)).toReversed();
    const earlier: Snapshot | undefined = entries.reduce(rewind, row);
    if (visible.length > 0) versions.push({ change: logged[0]?.change, entries: visible, row });
    states.push(row, earlier);
    row = earlier;
  }
  if (row) versions.push({ entries: [], row });
  // A value that was ever secret stays so in every version.
  const masked = gate.reader.clearance
    .masks(entity)
    .filter((mask) => states.some((state) => state && isMasked(mask, state)));
  return versions.toReversed().map((version, index) => ({ ...withMasks(version, masked), number: index + 1 }));
}
