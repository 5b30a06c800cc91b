// The four steps of every write, for one row or for many: plan, apply, verify, record.
import { ConflictError } from '../common/errors.ts';
import { at, zip } from '../common/lists.ts';
import { ignoredWrite } from '../database/refusals.ts';
import type { Table } from '../database/schema.ts';
import type { Stored } from '../database/sql.ts';
import type { Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { findCascade, verifyCascade, type Cascade, type CascadeSetting, forSets } from './cascade.ts';
import { whyInexact } from './caveats.ts';
import { keyName, type Attribution } from './entries.ts';
import { inRestoringOrder } from './restoring-order.ts';
import { Rows } from './rows.ts';
import { insertAll, reinsertAll, updateAll } from './set-statements.ts';
import { alters, type Touch } from './touch.ts';

interface Attributed {
  attribution?: Attribution;
}

/** A `reinsert` puts a deleted row back exactly. `row` is filled in once the database has it. */
export type Insert = Attributed & { kind: 'insert' | 'reinsert'; values: Snapshot; row: Map<string, Stored> };
export type Update = Attributed & { kind: 'update'; before: Snapshot; values: Snapshot };
/** `identity` finds a row that has no key. */
export type Delete = Attributed & { kind: 'delete'; before: Snapshot; identity?: Snapshot };
export type Write = Insert | Update | Delete;

/** Whom the writer answers to. */
export interface Witness {
  /** Sees each plan before it is applied, and throws to refuse it. */
  planned(cascade: Cascade): Promise<void>;
  warn(caveat: string | undefined): void;
  record(entity: Entity, before: Snapshot | undefined, after: Snapshot | undefined, attribution?: Attribution): void;
}

/** Here the database may answer "done" to a statement that it has not carried out. */
export const mayOverrule = ({ hasTriggers, isView, unseen }: Table): boolean =>
  hasTriggers || isView || unseen?.includes('rows') === true;

function complete({ row }: Insert, stored: Snapshot): void {
  stored.forEach((value, name) => row.set(name, value));
}

export class Writer {
  readonly #setting: CascadeSetting;
  readonly #witness: Witness;

  constructor(setting: CascadeSetting, witness: Witness) {
    this.#setting = setting;
    this.#witness = witness;
  }

  /** Gives the row as the write has left it, unless it is gone. */
  async one(entity: Entity, write: Write): Promise<Snapshot | undefined> {
    const rows = new Rows(this.#setting.database, entity);
    if (write.kind === 'update') return this.#update(rows, write);
    if (write.kind === 'delete') return this.#delete(rows, write);
    const stored = await (write.kind === 'insert' ? rows.insert(write.values) : rows.reinsert(write.values));
    complete(write, stored);
    this.#witness.record(entity, undefined, stored, write.attribution);
    return stored;
  }

  /**
   * For writes of one kind to a table that has a primary key and overrules nothing. Says whether they could be made
   * together; if not, the caller must take back what was tried.
   */
  async all(entity: Entity, writes: readonly Write[]): Promise<boolean> {
    const rows = new Rows(this.#setting.database, entity);
    const [updates, deletes] = [
      writes.filter((each) => each.kind === 'update'),
      writes.filter((each) => each.kind === 'delete'),
    ];
    if (updates.length > 0) return this.#updateAll(rows, updates);
    if (deletes.length > 0) return this.#deleteAll(rows, deletes);
    const inserts = writes.filter((each) => 'row' in each);
    const stored = await (inserts[0]?.kind === 'insert' ? insertAll : reinsertAll)(
      rows,
      inserts.map(({ values }) => values),
    );
    if (!stored) return false;
    for (const [insert, row] of zip(inserts, stored)) {
      complete(insert, row);
      this.#witness.record(entity, undefined, row, insert.attribution);
    }
    return true;
  }

  async #update(rows: Rows, { before, values, attribution }: Update): Promise<Snapshot> {
    const { entity } = rows;
    const asked = { entity, before, after: new Map([...before, ...values]) };
    const cascade = await findCascade(this.#setting, [asked]);
    await this.#witness.planned(cascade);
    await rows.update([rows.holding(rows.keyOf(before))], values);
    const after = (await rows.readOne(rows.keyOf(asked.after))) ?? (await rows.readOne(rows.keyOf(before)));
    if (!after)
      throw new ConflictError(`The record cannot be found in ${entity.name} after the change, so it was not kept.`);
    const done = { entity, before, after };
    if (mayOverrule(entity.table) && alters(asked, values.keys()) && !alters(done, before.keys())) throw ignoredWrite();
    await this.#recordWith(cascade, new Map([[done, attribution]]));
    return after;
  }

  /** None of them changes a column that other rows refer to, so nothing follows from them. */
  async #updateAll(rows: Rows, updates: readonly Update[]): Promise<boolean> {
    const { entity } = rows;
    if (!(await updateAll(rows, updates))) return false;
    const stored = await rows.readAgain(updates.map(({ before }) => before));
    if (stored.size !== updates.length) return false;
    for (const { before, attribution } of updates) {
      const after = stored.get(keyName(entity, before));
      this.#witness.warn(whyInexact({ entity, before, after }));
      this.#witness.record(entity, before, after, attribution);
    }
    return true;
  }

  /** A trigger may keep the row and mark it instead. That is then what history says. */
  async #delete(rows: Rows, { before, identity, attribution }: Delete): Promise<Snapshot | undefined> {
    const { entity } = rows;
    const where = [rows.holding(identity ?? rows.keyOf(before))];
    const cascade = await findCascade(this.#setting, [{ entity, before, after: undefined }]);
    await this.#witness.planned(cascade);
    await rows.delete(where);
    const [after] = mayOverrule(entity.table) ? await rows.read(where, { limit: 1 }) : [];
    const done = { entity, before, after };
    if (!alters(done, before.keys())) throw ignoredWrite();
    await this.#recordWith(cascade, new Map([[done, attribution]]));
    return after;
  }

  async #deleteAll(rows: Rows, deletes: readonly Delete[]): Promise<boolean> {
    const { entity } = rows;
    const done = new Map(deletes.map(({ before, attribution }) => [{ entity, before, after: undefined }, attribution]));
    const cascade = await findCascade(forSets(this.#setting), [...done.keys()]);
    if (cascade.unlisted.length > 0) return false;
    await this.#witness.planned(cascade);
    await rows.delete([rows.among(deletes.map(({ before }) => before))]);
    await this.#recordWith(cascade, done);
    return true;
  }

  /** Records writes and all that followed from them, in such an order that they can be reversed one by one. */
  async #recordWith(cascade: Cascade, done: ReadonlyMap<Touch, Attribution | undefined>): Promise<void> {
    const { catalog, database } = this.#setting;
    this.#witness.warn(cascade.caveat);
    if (cascade.touched.length === 0) {
      done.forEach((attribution, { entity, before, after }) =>
        this.#witness.record(entity, before, after, attribution),
      );
      return;
    }
    const [first, itsAttribution] = at([...done], 0);
    const by = itsAttribution?.by ?? first.entity;
    const { steps } = inRestoringOrder(catalog, [...done.keys(), ...(await verifyCascade(database, cascade))]);
    for (const { entity, before, after, of, isLinking } of steps.toReversed()) {
      const followed: Attribution = { cause: isLinking ? 'upkeep' : 'cascade', by };
      this.#witness.record(entity, before, after, done.has(of) && !isLinking ? done.get(of) : followed);
    }
  }
}
