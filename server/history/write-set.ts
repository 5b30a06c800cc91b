// Writes to one table that nobody watches one by one. They wait here, and go to the database in a few statements.
import { runsOf, sameMembers } from '../common/lists.ts';
import type { Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { keyName } from './entries.ts';
import type { TableCatalog } from './table-catalog.ts';
import { mayOverrule, type Write } from './writer.ts';

export const ROWS_PER_SET = 1000;

/** Whether the database can be trusted to do to many of its rows what it would do to each. */
export function takesSets({ table, key }: Entity): boolean {
  const isKeyed =
    key.length > 0 &&
    sameMembers(
      key.map(({ name }) => name),
      table.primaryKey,
    );
  return isKeyed && !mayOverrule(table) && !table.lacksTransactions;
}

export class WriteSet {
  readonly entity: Entity;
  /** By key: the locked rows that are known to be as they were read. */
  readonly #held: Map<string, Snapshot>;
  /** The columns by which rows are found or referred to. */
  readonly #fixed: Set<string>;
  readonly #mayDelete: boolean;
  readonly #takesInserts: boolean;
  #waiting: Write[] = [];

  constructor(catalog: TableCatalog, entity: Entity, held: readonly Snapshot[], takesInserts: boolean) {
    const { table } = entity;
    [this.entity, this.#takesInserts] = [entity, takesInserts];
    this.#held = new Map(held.map((row) => [keyName(entity, row), row]));
    const dependants = catalog.dependantsOf(table);
    this.#fixed = new Set([
      ...entity.key.map(({ name }) => name),
      ...dependants.flatMap(({ foreignKey }) => foreignKey.references),
    ]);
    this.#mayDelete = !catalog.leadsBack(table);
  }

  get isFull(): boolean {
    return this.#waiting.length >= ROWS_PER_SET;
  }

  held(key: Snapshot): Snapshot | undefined {
    return this.#held.get(keyName(this.entity, key));
  }

  /** After a write that went its own way, and may have reached any of the rows. */
  forget(): void {
    this.#held.clear();
  }

  /** Says whether the write can wait. Each row can do so once. */
  accept(write: Write): boolean {
    const mayWait =
      'row' in write
        ? this.#takesInserts
        : this.#isPlain(write) && this.#held.delete(keyName(this.entity, write.before));
    if (mayWait) this.#waiting.push(write);
    return mayWait;
  }

  /** What has been waiting, in runs of one kind. */
  take(): Write[][] {
    return runsOf(this.#waiting.splice(0), ({ kind }) => kind);
  }

  #isPlain(write: Write): boolean {
    return write.kind === 'update' ? ![...write.values.keys()].some((name) => this.#fixed.has(name)) : this.#mayDelete;
  }
}
