import { eachAtOnce, chunks } from '../common/lists.ts';
import { readWithin, type Database } from '../database/database.ts';
import type { Table } from '../database/schema.ts';
import { mergeEvidence, ownOf, type TableEvidence } from '../inference/evidence.ts';
import { idOfGuess } from '../inference/guesses.ts';
import { sampleTable } from '../inference/sampling.ts';
import { Understanding, type Given } from '../inference/understanding.ts';
import { digestOf, type SystemDatabase } from '../system/system-database.ts';

/** A table that is locked, or far away, is tried again when it is opened. */
const MILLISECONDS_PER_TABLE = 1500;
const TABLES_AT_ONCE = 3;
const ROWS_PER_STATEMENT = 100;

export interface SamplerSettings extends Omit<Given, 'tables' | 'evidence' | 'hasLooseDates'> {
  /** The least time between two looks at a table that is in use; 0 for one look only. */
  seconds: number;
  onChange(understanding: Understanding): Promise<void>;
  onError(error: unknown): void;
}

/** Evidence that says nothing, as an empty table's does, changes no screen. */
const gistOf = (evidence: TableEvidence | undefined) =>
  JSON.stringify(evidence?.hasRows ? evidence : null, (key, value: unknown) =>
    ['sought', 'found', 'isSettled'].includes(key) ? undefined : value,
  );

/**
 * Samples the tables after the start, keeps what they show in the system database, and has the site loaded again when
 * that changes anything. Requests wait for it, since a secret may be known by its values alone.
 */
export class Sampler {
  readonly #database: Database;
  readonly #system: SystemDatabase;
  readonly #settings: SamplerSettings;
  readonly #evidence = new Map<string, TableEvidence>();
  /** By table id. */
  readonly #lookedAt = new Map<string, number>();
  #tables: readonly Table[] = [];
  #latest: Promise<void> | undefined;
  #isClosed = false;

  constructor(database: Database, system: SystemDatabase, settings: SamplerSettings) {
    [this.#database, this.#system, this.#settings] = [database, system, settings];
  }

  /** From what is stored alone. */
  async open(tables: readonly Table[]): Promise<Understanding> {
    this.#tables = tables;
    for (const { source, content } of await this.#system.table('evidence'))
      this.#evidence.set(source, JSON.parse(content));
    return this.#understand();
  }

  /** Samples, in the background, what has never been sampled. */
  begin(): void {
    void this.#inTurn(() => this.#learn(this.#unseen()));
  }

  /** After a change of schema: new columns are sampled before anybody can see them. */
  replaceTables(tables: readonly Table[]): Promise<void> {
    return this.#inTurn(async () => {
      this.#tables = tables;
      await this.#sample(this.#unseen());
      await this.#settings.onChange(this.#understand());
    }, true);
  }

  /** Has the site loaded again, if that is still needed when its turn comes. */
  reloadIf(isNeeded: () => boolean): Promise<void> {
    return this.#inTurn(async () => (isNeeded() ? this.#settings.onChange(this.#understand()) : undefined), true);
  }

  /** Nothing once no sampling is under way. With a table, that is first looked at again if it is due. */
  settled(table?: Table): Promise<void> | undefined {
    const last = table && this.#lookedAt.get(table.id);
    const { seconds } = this.#settings;
    if (table && (last === undefined || (seconds > 0 && performance.now() - last > seconds * 1000))) {
      this.#lookedAt.set(table.id, performance.now());
      if (this.#mayTellMore(table))
        void this.#inTurn(() => this.#learn(this.#tables.filter(({ id }) => id === table.id)));
    }
    return this.#latest;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#latest;
  }

  #understand(): Understanding {
    return new Understanding({
      ...this.#settings,
      tables: this.#tables,
      evidence: new Map(this.#evidence),
      hasLooseDates: this.#database.dialect.hasLooseDates,
    });
  }

  #inTurn(work: () => Promise<void>, passesErrors = false): Promise<void> {
    const done = (this.#latest ?? Promise.resolve()).then(work);
    const latest = done
      .catch((error: unknown) => (passesErrors ? undefined : this.#settings.onError(error)))
      .finally(() => {
        if (this.#latest === latest) this.#latest = undefined;
      });
    this.#latest = latest;
    return passesErrors ? done : latest;
  }

  #mayTellMore({ id, columns, isView }: Table): boolean {
    const known = this.#evidence.get(id);
    const isOpen = ({ name, type }: Table['columns'][number]) => {
      const facts = ownOf(known?.columns, name);
      return facts?.kinds !== undefined || (!facts?.isSettled && !['binary', 'unknown', 'array'].includes(type.kind));
    };
    return !isView && (known?.lookup !== undefined || columns.some(isOpen));
  }

  #unseen(): Table[] {
    const understanding = this.#understand();
    return this.#tables.filter((table) => {
      const [questions, known] = [understanding.questionsFor(table), this.#evidence.get(table.id)];
      const isNew =
        table.columns.some(({ name }) => !ownOf(known?.columns, name)) ||
        questions?.guesses.some((guess) => !ownOf(known?.links, idOfGuess(guess)));
      return questions && (isNew || questions.lookup);
    });
  }

  async #learn(tables: Table[]): Promise<void> {
    if ((await this.#sample(tables)) && !this.#isClosed) await this.#settings.onChange(this.#understand());
  }

  /** Says whether anything has changed. */
  async #sample(tables: Table[]): Promise<boolean> {
    const understanding = this.#understand();
    const before = tables.map(({ id }) => gistOf(this.#evidence.get(id)));
    for (const batch of chunks(tables, ROWS_PER_STATEMENT)) {
      const fresh = new Map<string, TableEvidence>();
      await eachAtOnce(batch, TABLES_AT_ONCE, async (table) => {
        const questions = this.#isClosed ? undefined : understanding.questionsFor(table);
        const found =
          questions &&
          (await readWithin(this.#database, MILLISECONDS_PER_TABLE, (limited) =>
            sampleTable(limited, table, questions),
          ));
        if (found) fresh.set(table.id, found);
        if (found) this.#lookedAt.set(table.id, performance.now());
      });
      await this.#keep(fresh);
    }
    return tables.some(({ id }, index) => gistOf(this.#evidence.get(id)) !== before[index]);
  }

  /** What another server has decided meanwhile comes first. */
  async #keep(fresh: Map<string, TableEvidence>): Promise<void> {
    if (fresh.size === 0) return;
    const rows = await this.#system.table('evidence').whereIn(
      'id',
      [...fresh.keys()].map((source) => digestOf(source)),
    );
    const stored = new Map(rows.map(({ source, content }) => [source, content]));
    const changed = [...fresh].flatMap(([source, found]) => {
      const known = stored.get(source);
      const content = JSON.stringify(mergeEvidence(known === undefined ? undefined : JSON.parse(known), found));
      this.#evidence.set(source, JSON.parse(content));
      return content === known ? [] : [{ id: digestOf(source), source, content }];
    });
    if (changed.length > 0) await this.#system.table('evidence').insert(changed).onConflict('id').merge();
  }
}
