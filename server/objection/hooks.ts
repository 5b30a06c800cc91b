// A write goes through the application's own query, so that its checks, hooks and plugins all run. At the moment when
// that query would send its statement, our change writes the row instead.
import type { Knex } from 'knex';
import type { Model, QueryBuilder } from 'objection';
import type { UserAccount } from '../../shared/accounts.ts';
import { ConflictError } from '../common/errors.ts';
import { tableSql } from '../database/schema.ts';
import type { Sql, Stored } from '../database/sql.ts';
import { isStored } from '../database/wire.ts';
import type { Change } from '../history/change.ts';
import type { Attribution } from '../history/entries.ts';
import { rowDigest } from '../history/entries.ts';
import type { ApplicationClass, Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { isRaw, madeValue, propertiesOf, refusalOfClass, spellingOf } from './properties.ts';

export const hookCaveat = ({ name }: typeof Model): string =>
  `What the hooks of ${name} write to other rows is not recorded.`;

const writing = /^\s*(insert|update|delete|replace|merge|call|truncate)\b|^\s*with\b.*\b(insert|update|delete)\b/is;

type Values = ReadonlyMap<string, Stored | Sql>;
type Query = QueryBuilder<Model, unknown>;

export interface WriteOptions {
  attribution?: Attribution;
  /** Values for the class's inputs, by property. */
  inputs?: ReadonlyMap<string, unknown>;
  /** Hooks find it in their query context, as `backdeskUser`. */
  user?: UserAccount;
}

/** One row's write through the class of its table. */
export class HookedWrite {
  readonly #change: Change;
  readonly #entity: Entity;
  readonly #application: ApplicationClass;
  readonly #options: WriteOptions;
  readonly #knex: Knex;
  #isOwnTurn = false;

  constructor(change: Change, entity: Entity, application: ApplicationClass, options: WriteOptions) {
    [this.#change, this.#entity, this.#application, this.#options] = [change, entity, application, options];
    this.#knex = application.adapt(change.knex);
  }

  /** `kept` are columns that no hook may rework, such as the hash that a copy takes over. */
  async insert(values: Snapshot, kept: readonly string[] = []): Promise<Snapshot> {
    // An empty field is one that was left out, which a schema allows where it would refuse a null.
    const given = new Map([...values].filter(([, value]) => value !== null));
    let row: Snapshot | undefined;
    await this.#run(() => {
      const [instance, finalValues] = this.#instanceOf(given, false);
      return this.#insteadOf('isInsert', this.#application.Model.query(this.#knex).insert(instance), async (query) => {
        if (isCancelled(query)) return [];
        const made = [...finalValues(query, values)].map(
          ([name, value]) => [name, kept.includes(name) ? (values.get(name) ?? null) : value] as const,
        );
        row = await this.#change.insert(this.#entity, await this.#evaluated(new Map(made)), this.#options.attribution);
        instance.$setDatabaseJson(await this.#asRead(row));
        return [];
      });
    });
    if (!row) throw this.#ignored();
    return (await this.#reread(row)) ?? row;
  }

  async update(before: Snapshot, values: Snapshot): Promise<Snapshot> {
    let row = before;
    let wasCancelled = false;
    await this.#run(async () => {
      const [patch, finalValues] = this.#instanceOf(values, true);
      return this.#insteadOf('isUpdate', (await this.#queryFor(before)).query.patch(patch), async (query) => {
        // Objection also resolves a patch that has no columns.
        wasCancelled = isCancelled(query) && Object.keys(patch.$toDatabaseJson()).length > 0;
        if (wasCancelled) return 0;
        row = (await this.#reread(before)) ?? before;
        row = await this.#change.update(
          this.#entity,
          row,
          await this.#evaluated(finalValues(query, values), row),
          this.#options.attribution,
        );
        return 1;
      });
    });
    const after = await this.#reread(row);
    if (!after || (wasCancelled && rowDigest(after) === rowDigest(before))) throw this.#ignored();
    return after;
  }

  /** A class may keep the row and mark it instead. That is then what history says. */
  async delete(before: Snapshot, identity?: Snapshot): Promise<void> {
    let isDeleted = false;
    await this.#run(async () =>
      this.#insteadOf('isDelete', (await this.#queryFor(before, identity)).query.delete(), async (query) => {
        if (isCancelled(query)) return 0;
        await this.#change.delete(this.#entity, before, this.#options.attribution, identity);
        isDeleted = true;
        return 1;
      }),
    );
    if (!isDeleted && rowDigest(await this.#reread(before)) === rowDigest(before)) throw this.#ignored();
  }

  /** The instance to write, and a way to learn what its class has made of the values. */
  #instanceOf(values: Snapshot, patch: boolean): [Model, (query: Query, ours: Snapshot) => Values] {
    const [entity, application] = [this.#entity, this.#application];
    const properties = propertiesOf(entity, application, values);
    const spellings = new Map([...properties].map(([{ name }, value]) => [name, spellingOf(value)]));
    const named = [...properties].map(([{ name }, value]) => [application.propertyOf(name), value]);
    const instance = application.Model.fromJson(Object.fromEntries([...named, ...(this.#options.inputs ?? [])]), {
      patch,
    });

    const finalValues = (query: Query, ours: Snapshot) => {
      const isDropped = (name: string) =>
        spellings.has(name) && Reflect.get(instance, application.propertyOf(name)) === undefined;
      const final = new Map<string, Stored | Sql>([...ours].filter(([name]) => !isDropped(name)));
      // Given the query, Objection also hands over raw values and subqueries.
      const outgoing: object = Reflect.apply(Reflect.get(instance, '$toDatabaseJson'), instance, [query]);
      for (const [name, value] of Object.entries(outgoing)) {
        const column = entity.columns.get(application.columnName(name));
        // What no hook has touched is written exactly as we had it.
        if (column && value !== undefined && (isRaw(value) || spellingOf(value) !== spellings.get(column.name)))
          final.set(column.name, madeValue(application, column, value));
      }
      return final;
    };
    return [instance, finalValues];
  }

  /** A query of the class for this very row. With an id it is the instance's own, whose hooks then run. */
  async #queryFor(row: Snapshot, identity?: Snapshot): Promise<{ query: QueryBuilder<Model, unknown> }> {
    const { Model: Class } = this.#application;
    const instance = Class.fromDatabaseJson(await this.#asRead(row, identity));
    const hasId = [instance.$id()].flat().every((part) => part !== undefined && part !== null);
    return {
      query: hasId ? instance.$query(this.#knex) : Class.query(this.#knex).whereRaw(...this.#holding(row, identity)),
    };
  }

  /** Wrapped, since a query would run if it were the value of a promise. */
  #insteadOf(
    kind: 'isInsert' | 'isUpdate' | 'isDelete',
    query: Query,
    write: (query: Query) => Promise<unknown>,
  ): { query: Query } {
    let isTaken = false;
    const takeOver = (built: Query) => {
      // A hook's `asFindQuery()` inherits this callback, and a plugin may turn a delete into an update.
      if (isTaken || !built[kind]()) return;
      isTaken = this.#isOwnTurn = true;
      void built.resolve(write(built).finally(() => (this.#isOwnTurn = false)));
    };
    return { query: query.context({ backdeskUser: this.#options.user }).onBuild(takeOver) };
  }

  async #run(prepare: () => { query: Query } | Promise<{ query: Query }>): Promise<void> {
    const client: Knex.Client = this.#change.knex.client;
    const watch = ({ sql: text }: { sql: string }) => {
      if (!this.#isOwnTurn && writing.test(text)) this.#change.caveat ??= hookCaveat(this.#application.Model);
    };
    client.on('query', watch);
    try {
      await (
        await prepare()
      ).query;
    } catch (error) {
      throw refusalOfClass(this.#entity, this.#application, error);
    } finally {
      client.off('query', watch);
    }
  }

  /** The row as the application's own Knex would have read it. */
  async #asRead(row: Snapshot, identity?: Snapshot): Promise<object> {
    const table = this.#knex.raw(...tableSql(this.#entity.table).toRaw(this.#application.dialect.quote));
    return (
      (await this.#knex
        .queryBuilder()
        .from(table)
        .whereRaw(...this.#holding(row, identity))
        .first()) ?? {}
    );
  }

  #holding(row: Snapshot, identity?: Snapshot) {
    const rows = this.#change.rows(this.#entity);
    return rows
      .holding(identity ?? (this.#entity.key.length > 0 ? rows.keyOf(row) : row))
      .toRaw(this.#application.dialect.quote);
  }

  /** Values that a hook gave as SQL are worked out first, so that history holds what was written. */
  async #evaluated(values: Values, row?: Snapshot): Promise<Snapshot> {
    const rows = this.#change.rows(this.#entity);
    const stored = new Map<string, Stored>();
    for (const [name, value] of values)
      stored.set(name, isStored(value) ? value : await rows.evaluate(value, rows.columnNamed(name), row));
    return stored;
  }

  /** The row as it is now. What a hook's own queries did to it is recorded. */
  async #reread(last: Snapshot): Promise<Snapshot | undefined> {
    if (this.#entity.key.length === 0) return last;
    const rows = this.#change.rows(this.#entity);
    const now = await rows.readOne(rows.keyOf(last));
    this.#change.record(this.#entity, last, now, this.#options.attribution);
    return now;
  }

  #ignored(): ConflictError {
    return new ConflictError(
      `The application's class ${this.#application.Model.name} has cancelled this change.`,
      'ignored',
    );
  }
}

/** A hook has called `cancelQuery`. */
function isCancelled(query: Query): boolean {
  return Reflect.apply(Reflect.get(query, 'isExplicitlyResolvedOrRejected'), query, []) === true;
}
