import { setImmediate } from 'node:timers/promises';
import type { Actor } from '../access/actor.ts';
import type { Database } from '../database/database.ts';
import { operations } from '../database/dialects/operations.ts';
import { translateError } from '../database/refusals.ts';
import { ForbiddenError } from '../common/errors.ts';
import { chunks, groupBy } from '../common/lists.ts';
import type { Snapshot } from '../orm/reader.ts';
import type { SystemDatabase } from '../system/system-database.ts';
import { buryAttachments, clearAttachments } from './attachments.ts';
import type { CascadeSetting } from './cascade.ts';
import { ChangeLog, type Line } from './change-log.ts';
import { Change, type Vet, type Bounds } from './change.ts';
import { addressOf, packRow, type Effects, type Entry } from './entries.ts';
import { settleAll, settleEarlier } from './pending.ts';
import { Rows } from './rows.ts';
import type { Seal } from './sealing.ts';
import type { TableCatalog } from './table-catalog.ts';

/** Looks on while a change runs, and may cancel it. It gives the way to stop looking. */
export type Watch = (change: Change) => () => void;

export interface Origin {
  actor: Actor;
  component: string;
  view: string;
  task: string;
  /** The user's rules, for the rows that the database touches with theirs. */
  vet?: Vet;
  bounds?: Bounds;
  watch?: Watch;
}

export interface JournalSettings {
  /** Changes older than this are forgotten, and can no longer be undone. */
  retentionDays: number;
  /** The most dependent rows that are kept for one deleted record. */
  cascadeRows: number;
  readOnly: boolean;
  seal: Seal;
  /** Tells the columns of a table whose values are not to be stored in the clear. */
  secretsOf(table: string): (column: string) => boolean;
  /** Runs after each commit, before the writer hears of it. */
  onCommit?: (actor: Actor) => Promise<void>;
  onError: (error: unknown) => void;
}

export interface Outcome<T> {
  result: T;
  /** `null` when no row changed. */
  changeId: string | null;
}

const PRUNE_EVERY_SECONDS = 3600;
const ROWS_PER_INSERT = 100;
const ROWS_PER_PAGE = 1000;
/** A large change's history is written in several transactions, so that it keeps nobody else waiting for long. */
const ROWS_PER_TRANSACTION = 5000;

/** By transaction. */
const running = new WeakMap<object, { change: Change; origin: Origin }>();

function outcomeOf<T>({ id, size }: Change, result: T): Outcome<T> {
  return { result, changeId: size > 0 ? id : null };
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
  #prunedAt = '';

  constructor(database: Database, system: SystemDatabase, catalog: TableCatalog, settings: JournalSettings) {
    this.database = database;
    this.system = system;
    this.catalog = catalog;
    this.settings = settings;
  }

  get cascadeSetting(): CascadeSetting {
    return { database: this.database, catalog: this.catalog, limit: this.settings.cascadeRows };
  }

  /** The change that the calling code is part of. */
  get running(): Change | undefined {
    return running.get(this.database.knex)?.change;
  }

  assertWritable(actor: Actor): void {
    const readOnly = this.settings.readOnly ? 'This site is read-only.' : actor.readOnly;
    if (readOnly) throw new ForbiddenError(readOnly, 'read_only');
  }

  /** Work started inside another change becomes part of it. */
  async run<T>(origin: Origin, work: (change: Change) => Promise<T>): Promise<Outcome<T>> {
    this.assertWritable(origin.actor);
    const outer = running.get(this.database.knex);
    if (outer) {
      // A change that was opened around a whole request is named by the first task in it.
      if (outer.origin.task === '') Object.assign(outer.origin, origin);
      // Code that has stepped outside the user's rules is outside their bounds too.
      const { bounds } = outer.change;
      outer.change.bounds = origin.bounds;
      try {
        return outcomeOf(outer.change, await work(outer.change));
      } finally {
        outer.change.bounds = bounds;
      }
    }

    const log = new ChangeLog(this);
    const change = new Change(this.cascadeSetting, log);
    [change.vet, change.bounds] = [origin.vet, origin.bounds];
    const stopWatching = origin.watch?.(change);
    const apply = async () => {
      const { limitLockWait } = operations[this.database.dialect.name];
      if (limitLockWait) await this.database.execute(limitLockWait);
      running.set(this.database.knex, { change, origin });
      const value = await work(change);
      await this.#writePending(origin, change, log);
      return value;
    };
    try {
      const result = await this.database.write(apply);
      await this.settings.onCommit?.(origin.actor).catch(this.settings.onError);
      await this.#confirm(change, log).catch(this.settings.onError);
      return outcomeOf(change, result);
    } catch (error) {
      // A pending entry stays if the commit itself failed: whether it took effect is settled later, like a crash.
      throw translateError(this.database.dialect, error);
    } finally {
      stopWatching?.();
      log.close();
    }
  }

  /** A change's entries, a page at a time. The pages may come last first; each is in its own order. */
  async *pagesOf(changeId: string, order: 'asc' | 'desc' = 'asc'): AsyncGenerator<Entry[]> {
    let reached: number | string | undefined;
    do {
      const query = this.system
        .table('change_rows')
        .select('id', 'entry')
        .where({ change_id: changeId })
        .orderBy('id', order);
      const further = reached === undefined ? query : query.where('id', order === 'asc' ? '>' : '<', reached);
      const rows = await further.limit(ROWS_PER_PAGE);
      reached = rows[ROWS_PER_PAGE - 1]?.id;
      yield (order === 'asc' ? rows : rows.toReversed()).map(({ entry }) => this.entryIn(entry));
      if (reached !== undefined) await setImmediate();
    } while (reached !== undefined);
  }

  textOf(entry: Entry): string {
    return JSON.stringify(this.settings.seal.close(entry, this.settings.secretsOf(entry.table)));
  }

  entryIn(stored: string): Entry {
    return this.settings.seal.open(JSON.parse(stored));
  }

  /** The present state of the rows that these effects concern, by address. */
  async currentRows(effects: Effects, lock = false): Promise<Map<string, Snapshot>> {
    const current = new Map<string, Snapshot>();
    const batches = groupBy(effects.values(), ({ table, key }) => JSON.stringify([table, Object.keys(key)]));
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

  settle(): Promise<void> {
    return settleAll(this);
  }

  async prune(): Promise<void> {
    this.#prunedAt = this.system.time();
    const seconds = Math.min(this.settings.retentionDays, 365_000) * 86_400;
    const expired = () => this.system.table('changes').where({ kept: 0 }).where('at', '<', this.system.time(-seconds));
    await this.system.table('attachments').whereIn('source', expired().select('id')).delete();
    await expired().delete();
  }

  async #writePending({ actor, component, view, task }: Origin, change: Change, log: ChangeLog): Promise<void> {
    change.progress.assertWanted();
    if (change.size === 0) return;
    await settleEarlier(this, change);
    const { id = null, username = null } = actor.user ?? {};
    const heading = {
      id: change.id,
      at: this.system.time(),
      user_id: id,
      username,
      component,
      view,
      task,
      records: log.countRecords(),
      caveat: change.caveat ?? null,
      kept: Number(change.kept),
    };
    const blocks = log.lines();
    let written = 0;
    const writeSome = async () => {
      if (written === 0) await this.system.table('changes').insert({ ...heading, status: 'pending' });
      for (const goal = Math.min(written + ROWS_PER_TRANSACTION, change.size); written < goal;) {
        const lines: Line[] = blocks.next().value;
        for (const batch of chunks(lines, ROWS_PER_INSERT)) await this.#insertLines(change.id, batch);
        written += lines.length;
      }
    };
    try {
      while (written < change.size) {
        if (written > 0) await setImmediate();
        await this.system.transaction(writeSome);
        change.progress.assertWanted();
      }
    } catch (error) {
      // The data will not be committed, so there is nothing to settle later.
      if (written > 0)
        await this.system.table('changes').where({ id: change.id }).delete().catch(this.settings.onError);
      throw error;
    }
  }

  /** Knex's builder would take longer than the database does. */
  async #insertLines(changeId: string, lines: Line[]): Promise<void> {
    const bindings: (string | null)[] = [];
    for (const [record, text] of lines) bindings.push(changeId, record, text);
    const rows = ', (?, ?, ?)'.repeat(lines.length).slice(2);
    await this.system.database.run({
      sql: `insert into backdesk_change_rows (change_id, record, entry) values ${rows}`,
      bindings,
    });
  }

  async #confirm(change: Change, log: ChangeLog): Promise<void> {
    if (change.size > 0) await this.system.table('changes').where({ id: change.id }).update({ status: 'done' });
    const isBare = change.size > ROWS_PER_INSERT && !(await this.system.table('attachments').first('kind'));
    for (const addresses of isBare ? [] : log.deletions()) await buryAttachments(this.system, addresses, change.id);
    const added: string[] = [];
    for (const work of change.afterCommit) {
      if (typeof work !== 'string') await clearAttachments(this.system, added.splice(0)).then(work);
      else if (!isBare) added.push(work);
    }
    await clearAttachments(this.system, added);
    if (this.#prunedAt < this.system.time(-PRUNE_EVERY_SECONDS)) await this.prune();
  }
}
