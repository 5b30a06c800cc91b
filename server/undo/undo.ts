import type { TaskReply } from '../../shared/replies.ts';
import { BackdeskError, ConflictError, NotFoundError } from '../common/errors.ts';
import { at, sameMembers, uniqueBy, remembered } from '../common/lists.ts';
import type { ControllerContainer } from '../controller/controller.ts';
import { isKnownTask } from '../controller/guard.ts';
import { recordFor } from '../controller/reading.ts';
import { isDated } from '../database/schema.ts';
import { AddressMap } from '../history/address-map.ts';
import { reviveAttachments, graveOf, gravesOf } from '../history/attachments.ts';
import type { Cascade } from '../history/cascade.ts';
import type { Change } from '../history/change.ts';
import type { Attribution } from '../history/entries.ts';
import {
  addEffects,
  addressOf,
  isAsLeft,
  keyBefore,
  recordAddress,
  sameStored,
  unpackRow,
  type Entry,
} from '../history/entries.ts';
import type { Journal } from '../history/journal.ts';
import type { Touch } from '../history/touch.ts';
import { lockTree } from '../model/tree-storage.ts';
import type { Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import type { ChangeRow } from '../system/tables.ts';
import { summaryOf } from '../versions/changes.ts';
import { assertMayRelink, assertMayReverse, type Step } from './rights.ts';

const changedSince = () => new ConflictError('This change cannot be undone, because its records have changed since.');

const kindOf = ({ table, component, model, owner }: Entry) => [table, component, model, Boolean(owner)].join('\0');

function stepOf(container: ControllerContainer, entry: Entry): Step {
  const { catalog } = container.internals.journal;
  const table = catalog.table(entry.table);
  if (!table) throw changedSince();
  const writer = container.findEntity(`${entry.component}.${entry.model}`);
  const entity = writer?.table === table ? writer : (container.entityOfTable(table) ?? catalog.entityOf(table));
  const view = container.viewOf(entry.owner && writer ? writer : entity);
  return { entry, entity, controller: view && container.controller(view) };
}

/** Left out of an update, these would be set to the present time. */
const selfUpdatingOf = ({ columns }: Entity, row: Snapshot) =>
  [...row].filter(([name]) => columns.get(name)?.selfUpdating);

/** Writes those of the values that the row does not have. */
async function restore(change: Change, entity: Entity, row: Snapshot, wanted: Snapshot, attribution: Attribution) {
  const rows = change.rows(entity);
  const values = [...wanted].filter(
    ([name, value]) => !rows.columnNamed(name).generated && !sameStored(value, row.get(name)),
  );
  if (values.length === 0) return row;
  return change.update(entity, row, new Map([...selfUpdatingOf(entity, row), ...values]), attribution);
}

const attributionOf = ({ entry: { cause, owner }, controller }: Step): Attribution => ({
  cause,
  owner,
  by: owner ? controller?.view.model.entity : undefined,
});

/** Reverses an insert or an update. */
async function reverse(change: Change, step: Step): Promise<void> {
  const { entry, entity } = step;
  const [key, attribution] = [unpackRow(entry.key), attributionOf(step)];
  const identity = key.size > 0 ? key : unpackRow(entry.after ?? {});
  // A row whose key follows its parent's has gone back with that.
  const row =
    (await change.find(entity, identity)) ??
    (entry.before && key.size > 0 ? await change.find(entity, unpackRow(keyBefore(entry))) : undefined);
  if (!row) throw changedSince();
  await assertMayReverse(step, row);
  if (entry.before) await restore(change, entity, row, unpackRow(entry.before), attribution);
  else await change.delete(entity, row, attribution, identity);
}

/** Rows that have come to depend on the change's own since are not part of it. */
function assertStaysWithin(addresses: AddressMap, { start, touched, unlisted }: Cascade, original: ChangeRow): void {
  const isOwn = ({ entity, before }: Touch) => entity.key.length === 0 || addresses.has(recordAddress(entity, before));
  const followedUnlisted = unlisted.length === 0 || original.caveat !== null;
  if (!start.after || !touched.every(isOwn) || !followedUnlisted) throw changedSince();
}

/**
 * Triggers also run for the rows that are put back, and may alter those before them, as a line adds to its order's total.
 * So each is set once more. A time that a trigger insists on is let pass; any other value is not.
 */
async function overruleTriggers(change: Change, { entry, entity }: Step, values: Snapshot): Promise<void> {
  const row = await change.rows(entity).readOne(unpackRow(entry.key), true);
  if (!row) return;
  const after = await restore(change, entity, row, values, { cause: 'upkeep' }).catch((error: unknown) => {
    if (error instanceof ConflictError && error.code === 'ignored') return row;
    throw error;
  });
  const insisted = [...entity.columns.values()].some(
    ({ name, type, generated }) =>
      values.has(name) &&
      !generated &&
      !isDated(type) &&
      [row, after].every((each) => !sameStored(each.get(name), values.get(name))),
  );
  if (insisted)
    throw new ConflictError('This change cannot be undone, because a trigger alters the rows as they go back.');
}

/** One step for each way in which the change wrote: enough to know all its models and tables. */
async function kindsOfSteps(container: ControllerContainer, changeId: string): Promise<Map<string, Step>> {
  const kinds = new Map<string, Step>();
  for await (const entries of container.internals.journal.pagesOf(changeId))
    for (const entry of entries) if (!kinds.has(kindOf(entry))) kinds.set(kindOf(entry), stepOf(container, entry));
  return kinds;
}

/** Locks the change's rows. It gives their addresses. Going backward, the first that is heard of a row is how the change left it. */
async function lockRowsAsLeft(journal: Journal, change: Change, changeId: string): Promise<AddressMap> {
  const seen = new AddressMap();
  for await (const entries of journal.pagesOf(changeId, 'desc')) {
    change.progress.assertWanted();
    const effects = addEffects(new Map(), entries, (address) => !seen.has(address));
    const current = await journal.currentRows(effects, true);
    for (const [address, effect] of effects) {
      if (!isAsLeft(current.get(address), effect)) throw changedSince();
      seen.set(address);
    }
  }
  return seen;
}

/** Last first, in runs that are all of one kind, and that either put rows back or do not. */
async function* runsBackward(container: ControllerContainer, changeId: string, kinds: Map<string, Step>) {
  for await (const entries of container.internals.journal.pagesOf(changeId, 'desc')) {
    const runs: Step[][] = [];
    for (const entry of entries.toReversed()) {
      const step = { ...(kinds.get(kindOf(entry)) ?? stepOf(container, entry)), entry };
      const [first] = runs.at(-1) ?? [];
      if (first?.entity === step.entity && !first.entry.after === !entry.after) runs.at(-1)?.push(step);
      else runs.push([step]);
    }
    yield* runs;
  }
}

async function inSets(change: Change, run: Step[], work: () => Promise<void>): Promise<void> {
  const { entity, entry } = at(run, 0);
  const hasKeys = run.every((step) =>
    sameMembers(
      Object.keys(step.entry.key),
      entity.key.map(({ name }) => name),
    ),
  );
  if (run.length < 2 || entity.key.length === 0 || !hasKeys) return work();
  const held = entry.after
    ? await change.rows(entity).readKeys(
        run.map((step) => step.entry.key),
        true,
      )
    : [];
  return change.inSets(entity, held, work, true);
}

async function reverseAll(container: ControllerContainer, change: Change, original: ChangeRow): Promise<number> {
  const { journal } = container.internals;
  change.progress.of = original.records;
  const kinds = await kindsOfSteps(container, original.id);
  const steps = [...kinds.values()];
  const models = uniqueBy(steps, ({ controller }) => controller?.view).flatMap(
    ({ controller }) => controller?.newRecord() ?? [],
  );
  const trees = [];
  for (const { entity } of uniqueBy(steps, (step) => step.entity))
    if (entity.tree?.isMeant) trees.push(await lockTree(change, entity));
  const addresses = await lockRowsAsLeft(journal, change, original.id);
  const { vet } = change;
  change.vet = async (cascade) => {
    assertStaysWithin(addresses, cascade, original);
    // The others have entries, at which the rules are asked.
    await vet?.({ ...cascade, touched: cascade.touched.filter(({ entity }) => entity.key.length === 0) });
  };
  const hasTriggers = steps.some(({ entity }) => entity.table.hasTriggers);
  /** By address: the rows that have been put back, and all their values. */
  const returned = new Map<string, { step: Step; values: Snapshot }>();

  const [owners, revived] = [new AddressMap(), new AddressMap()];
  const graves = await gravesOf(journal.system, original.id);
  /** Rows that are back. Whether the user may see them can be asked only once the database has them. */
  const unchecked: [Step, Snapshot][] = [];
  /** Whether these are within the user's row limits may depend on rows that come back after them. */
  const limited = new Map<Entity, Snapshot[]>();
  async function take(step: Step): Promise<void> {
    const { owner, sealed } = step.entry;
    if (sealed !== undefined)
      throw new ConflictError('This change cannot be undone, because its secrets were kept under another historyKey.');
    // A link is part of its record, which exists at this point even if the change made or deleted it.
    if (owner && !owners.has(owner.record)) {
      if (!step.controller) throw changedSince();
      await recordFor(step.controller, 'edit', owner.id ?? '');
      owners.set(owner.record);
    }
    if (owner && !revived.has(owner.record)) await assertMayRelink(step);
    const { entry } = step;
    const address = hasTriggers || !entry.after ? addressOf(entry.table, entry.key) : null;
    if (address && !entry.after) revive(entry.table, address);
    if (address && hasTriggers && (!entry.after || returned.has(address))) {
      const values = new Map([...(returned.get(address)?.values ?? []), ...unpackRow(entry.before ?? {})]);
      returned.set(address, { step, values });
    }
    if (entry.after) await reverse(change, step);
    else unchecked.push([step, await change.reinsert(step.entity, unpackRow(entry.before ?? {}), attributionOf(step))]);
  }

  function revive(table: string, address: string): void {
    revived.set(address);
    const grave = graves.size > 0 ? graveOf(address, original.id) : '';
    if (graves.has(grave)) change.afterCommit.push(() => reviveAttachments(journal.system, table, address, grave));
  }

  for (const model of models) await model.triggerEvent('BeforeUndo', summaryOf(original));
  for await (const run of runsBackward(container, original.id, kinds)) {
    await inSets(change, run, async () => {
      for (const step of run) await take(step);
    }).catch((error: unknown) => {
      // A value that has been taken since, or a parent that has gone.
      throw error instanceof BackdeskError && error.status === 422 ? changedSince() : error;
    });
    for (const [step, row] of unchecked.splice(0)) {
      await assertMayReverse(step, row);
      if (step.entry.cause === 'cascade' && change.bounds?.(step.entity))
        remembered(limited, step.entity, () => []).push(row);
    }
  }
  for (const [entity, rows] of limited) await change.bounds?.(entity)?.(rows);
  for (const { step, values } of [...returned.values()].toReversed()) await overruleTriggers(change, step, values);
  change.vet = vet;
  for (const tree of trees) await tree.assertWhole();
  for (const model of models) await model.triggerEvent('AfterUndo', summaryOf(original));
  return original.records;
}

/** Reverses one change, or refuses if any of its rows has changed since. The undo is itself a change. */
export async function undo(
  containerOf: (component: string) => ControllerContainer,
  journal: Journal,
  changeId: string,
): Promise<TaskReply> {
  await journal.settle();
  const original = /^[\da-f-]{36}$/.test(changeId)
    ? await journal.system.table('changes').where({ id: changeId }).whereNot({ status: 'pending' }).first()
    : undefined;
  if (!original) throw new NotFoundError('There is no such change. It may be older than history is kept.');
  const container = containerOf(original.component);
  const view = original.view ? container.controller(original.view).view : undefined;
  // Whoever may not run a task may not take it back either.
  if (view)
    container.guard.assert(view, isKnownTask(view, original.task.toLowerCase()) ? original.task : 'browse', 'some');
  if (original.undone_by !== null) throw new ConflictError('This change has been undone already.');
  const work = async (change: Change) => {
    const changes = () => journal.system.table('changes');
    change.afterCommit.push(async () => {
      await changes().where({ id: original.id }).update({ undone_by: change.id });
      await changes().where({ undone_by: original.id }).update({ undone_by: null });
    });
    return reverseAll(container, change, original);
  };
  const { result, changeId: undoId } = await container.change('undo', work, original.view);
  return { affected: result, changeId: undoId, message: original.caveat ?? undefined };
}
