import type { Actor } from '../access/actor.ts';
import type { Database } from '../database/database.ts';
import { translateError } from '../database/refusals.ts';
import { ForbiddenError } from '../errors.ts';
import { chunks, groupBy } from '../lists.ts';
import type { Snapshot } from '../orm/reader.ts';
import type { SystemDatabase } from '../system/system-database.ts';
import type { ChangeRow } from '../system/tables.ts';
import { Change } from './change.ts';
import { addressOf, countRecords, netEffects, packRow, rowDigest, type Entry } from './entries.ts';
import { Rows } from './rows.ts';
import type { TableCatalog } from './table-catalog.ts';

export interface Origin {
  actor: Actor;
  component: string;
  view: string;
  task: string;
}

export interface JournalSettings {
  /** Changes older than this are forgotten, and can no longer be undone. */
  retentionDays: number;
  /** The most dependent rows that are kept for one deleted record. */
  cascadeRows: number;
  readOnly: boolean;
  onError: (error: unknown) => void;
}

export interface Outcome<T> {
  result: T;
  /** `null` when no row changed. */
  changeId: string | null;
}

/** After this long, a writer that has not committed never will. */
const ABANDONED_SECONDS = 600;
const PRUNE_EVERY_SECONDS = 3600;
const ROWS_PER_INSERT = 100;

function outcomeOf<T>({ id, entries }: Change, result: T): Outcome<T> {
  return { result, changeId: entries.length > 0 ? id : null };
}

/**
 * Runs each change in one transaction and keeps its history in the system database.
 *
 * The two databases cannot commit together. So the history is written first, as pending, and confirmed
 * after the data's commit. If the process dies between them, the rows themselves tell which it was.
 */
export class Journal {
  readonly database: Database;
  readonly system: SystemDatabase;
  readonly catalog: TableCatalog;
  readonly settings: JournalSettings;
  /** By transaction. */
  readonly #running = new WeakMap<object, { change: Change; origin: Origin }>();
  #prunedAt = '';

  constructor(database: Database, system: SystemDatabase, catalog: TableCatalog, settings: JournalSettings) {
    this.database = database;
    this.system = system;
    this.catalog = catalog;
    this.settings = settings;
  }

  /** Work started inside another change becomes part of it. */
  async run<T>(origin: Origin, work: (change: Change) => Promise<T>): Promise<Outcome<T>> {
    const readOnly = this.settings.readOnly ? 'This site is read-only.' : origin.actor.readOnly;
    if (readOnly) throw new ForbiddenError(readOnly, 'read_only');
    const outer = this.#running.get(this.database.knex);
    if (outer) {
      // A change that was opened around a whole request is named by the first task in it.
      if (outer.origin.task === '') Object.assign(outer.origin, origin);
      return outcomeOf(outer.change, await work(outer.change));
    }

    const change = new Change(this.database, this.catalog, this.settings.cascadeRows);
    let result: T;
    try {
      result = await this.database.transaction(async () => {
        this.#running.set(this.database.knex, { change, origin });
        const value = await work(change);
        await this.#writePending(origin, change);
        return value;
      });
    } catch (error) {
      // A pending entry stays if the commit itself failed: whether it took effect is settled later, like a crash.
      throw translateError(this.database.dialect, error);
    }
    await this.#confirm(change).catch(this.settings.onError);
    return outcomeOf(change, result);
  }

  async entriesOf(changeId: string): Promise<Entry[]> {
    const rows = await this.system.table('change_rows').where({ change_id: changeId }).orderBy('id');
    return rows.map(({ entry }): Entry => JSON.parse(entry));
  }

  /** The present state of the rows that these entries touched, by address. */
  async currentRows(entries: readonly Entry[], lock = false): Promise<Map<string, Snapshot>> {
    const current = new Map<string, Snapshot>();
    const batches = groupBy(netEffects(entries).values(), ({ table, key }) =>
      JSON.stringify([table, Object.keys(key)]),
    );
    for (const [first, ...others] of batches.values()) {
      const table = first && this.catalog.table(first.table);
      if (!table) continue;
      const keys = [first, ...others].map(({ key }) => key);
      for (const row of await new Rows(this.database, this.catalog.entityOf(table)).readKeys(keys, lock)) {
        current.set(addressOf(table.id, packRow(row, Object.keys(first.key))) ?? '', row);
      }
    }
    return current;
  }

  /** Decides each change that was left pending, by whether its rows are as it found them or as it left them. */
  async settle(): Promise<void> {
    for (const pending of await this.system.table('changes').where({ status: 'pending' })) {
      const entries = await this.entriesOf(pending.id);
      const current = await this.currentRows(entries);
      const states = [...netEffects(entries)]
        .filter(([, { was, is }]) => was !== is)
        .map(([address, { was, is, ignored }]) => ({ was, is, now: rowDigest(current.get(address), ignored) }));
      const isOld = pending.at < this.system.time(-ABANDONED_SECONDS);
      const [happened, didNot] = [states.some(({ is, now }) => now === is), states.some(({ was, now }) => now === was)];
      if (happened && !didNot) await this.#decide(pending.id, 'done');
      else if (isOld) await this.#decide(pending.id, didNot && !happened ? undefined : 'uncertain');
    }
  }

  async prune(): Promise<void> {
    this.#prunedAt = this.system.time();
    const seconds = Math.min(this.settings.retentionDays, 365_000) * 86_400;
    await this.system.table('changes').where({ kept: 0 }).where('at', '<', this.system.time(-seconds)).delete();
  }

  async #decide(id: string, status: ChangeRow['status'] | undefined): Promise<void> {
    const pending = this.system.table('changes').where({ id, status: 'pending' });
    await (status ? pending.update({ status }) : pending.delete());
  }

  /** We hold these rows, so whoever left a pending change on one of them has ended, and how we found it tells how. */
  async #settleEarlier(change: Change): Promise<void> {
    const pendingIds = await this.system.table('changes').where({ status: 'pending' }).pluck('id');
    const ours = pendingIds.length > 0 ? netEffects(change.entries) : new Map<string, never>();
    for (const id of pendingIds) {
      const shared = [...netEffects(await this.entriesOf(id))].find(
        ([address, { was, is }]) => was !== is && ours.has(address),
      );
      if (!shared) continue;
      const [address, { was, is }] = shared;
      const found = ours.get(address)?.was;
      await this.#decide(id, found === is ? 'done' : found === was ? undefined : 'uncertain');
    }
  }

  async #writePending({ actor, component, view, task }: Origin, change: Change): Promise<void> {
    if (change.entries.length === 0) return;
    await this.#settleEarlier(change);
    const rows = change.entries.map((entry) => ({
      change_id: change.id,
      record: entry.owner?.record ?? addressOf(entry.table, entry.key),
      entry: JSON.stringify(entry),
    }));
    const { id = null, username = null } = actor.user ?? {};
    const heading = {
      id: change.id,
      at: this.system.time(),
      user_id: id,
      username,
      component,
      view,
      task,
      records: countRecords(change.entries),
    };
    await this.system.transaction(async () => {
      await this.system
        .table('changes')
        .insert({ ...heading, status: 'pending', caveat: change.caveat ?? null, kept: Number(change.kept) });
      for (const batch of chunks(rows, ROWS_PER_INSERT)) await this.system.table('change_rows').insert(batch);
    });
  }

  async #confirm(change: Change): Promise<void> {
    if (change.entries.length > 0)
      await this.system.table('changes').where({ id: change.id }).update({ status: 'done' });
    for (const work of change.afterCommit) await work();
    if (this.#prunedAt < this.system.time(-PRUNE_EVERY_SECONDS)) await this.prune();
  }
}
