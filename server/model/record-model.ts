import type { Model as ObjectionModel, QueryBuilder } from 'objection';
import { NotFoundError } from '../common/errors.ts';
import { Input } from '../common/input.ts';
import { quoted, suggest } from '../common/naming.ts';
import type { Column } from '../database/schema.ts';
import type { Stored } from '../database/sql.ts';
import { readPage } from '../orm/directives/pagination.ts';
import { attachRelations } from '../orm/directives/relation.ts';
import { findColumn, findRelation, isToMany, type Relation, type RowModifier } from '../orm/entity.ts';
import { idOf, presentRow, type Found } from '../orm/items.ts';
import { objectionModelOf } from '../orm/objection-model.ts';
import { formatPath, parsePath } from '../orm/paths.ts';
import { emptyQuery, mention, mergeQueries, type Condition, type Query } from '../orm/query.ts';
import { readFigures, readRows } from '../orm/read.ts';
import { Attributes } from './attributes.ts';
import { Collection } from './collection.ts';
import type { DataModel, RecordOf } from './data-model.ts';
import { byId, QueryModel, type RecordId } from './query-model.ts';
import {
  hasCondition,
  modifierCondition,
  rawCondition,
  whereCondition,
  type CountOperator,
  type WhereOperator,
} from './where.ts';

export type Fields = Record<string, unknown>;
export type Related = RecordOf<DataModel> | Collection<RecordOf<DataModel>> | null;

const nested = (steps: string[]): Query =>
  steps.reduceRight(
    (query, step) =>
      emptyQuery({ relations: new Map([[formatPath(step), { input: new Input(step, 'with'), query }]]) }),
    emptyQuery(),
  );

/** A data model as one record and as a query for records: everything but writing. */
export class RecordModel extends QueryModel {
  readonly $attributes = new Attributes(this, this.$entity, this.container.internals.reader.database.dialect);
  /** The relations that have been loaded. */
  readonly $related = new Map<Relation, Related>();

  /** Whether this instance holds a stored record. */
  exists(): boolean {
    return this.$attributes.isStored;
  }

  getId(): string | null {
    const { row, isStored } = this.$attributes;
    return row && isStored ? idOf(this.container.internals.reader.database.dialect, this.$entity, row) : null;
  }

  hasField(name: string): boolean {
    return findColumn(this.$entity, name) !== undefined;
  }

  getFieldValue(name: string): unknown {
    return this.$attributes.get(this.#column(name));
  }

  setFieldValue(name: string, value: unknown): this {
    this.$attributes.set(this.#column(name), value);
    return this;
  }

  /** The names of the fields that a save would write. */
  getChangedFields(): string[] {
    return [...this.$attributes.changes().keys()].map(({ name }) => name);
  }

  /** Empties the record and its relations, and forgets the query so far. The state stays. */
  reset(): this {
    this.$attributes.load(undefined);
    this.$related.clear();
    this.forgetQuery();
    this.triggerEventNow('AfterReset');
    return this;
  }

  /** Loads a record into this instance, by id or by field values; `null` if there is none. */
  async find(wanted: RecordId | Fields): Promise<this | null> {
    await this.triggerEvent('BeforeLoad', wanted);
    const isId = typeof wanted !== 'object' || Array.isArray(wanted);
    const conditions = isId
      ? byId(wanted).conditions
      : Object.entries(wanted).map(([path, value]) => whereCondition(path, '=', value));
    const query = emptyQuery({ conditions, relations: this.$query.relations, pagination: { limit: 1 } });
    const [found] = await readRows(await this.tmpInstance().$plan('records', query));
    this.reset();
    if (found) await this.$fill(found);
    return found ? this : null;
  }

  async findOrFail(wanted: RecordId | Fields): Promise<this> {
    const record = await this.find(wanted);
    if (record) return record;
    throw new NotFoundError(`${this.getName()} has no record ${quoted(wanted)}.`);
  }

  where(path: string, value: unknown): this;
  where(path: string, operator: WhereOperator, value: unknown): this;
  where(path: string, ...rest: unknown[]): this {
    return this.#add(rest.length < 2 ? whereCondition(path, '=', rest[0]) : whereCondition(path, rest[0], rest[1]));
  }

  /** `?` takes a value and `??` a name from `bindings`. The model's table is `a`. */
  whereRaw(condition: string, bindings: readonly (Stored | boolean)[] = []): this {
    return this.#add(rawCondition(condition, bindings));
  }

  /** Keeps the records that an Objection modifier keeps: a function, or the name of one of the class's `modifiers`. */
  modify(modifier: RowModifier, ...args: unknown[]): this {
    return this.#add(modifierCondition(modifier, args));
  }

  /** Keeps the records with so many related ones: at least one, by default. */
  has(relation: string, operator: CountOperator = '>=', count = 1): this {
    return this.#add(hasCondition(relation, operator, count));
  }

  /** The same, counting only the related records that `narrow` keeps. */
  whereHas(
    relation: string,
    narrow: (related: RecordOf<DataModel>) => unknown,
    operator: CountOperator = '>=',
    count = 1,
  ): this {
    const related = this.container.internals.modelOf(this.#relation(relation).target);
    narrow(related);
    return this.#add(hasCondition(relation, operator, count, related.$query));
  }

  /** Loads these relations with the records; `country.continent` loads both. */
  with(...relations: string[]): this {
    const queries = relations.map((path) => nested(parsePath(path).map(({ name }) => name)));
    return this.$narrow(queries.reduce(mergeQueries, emptyQuery()));
  }

  orderBy(path: string, direction: 'ASC' | 'DESC' = 'ASC'): this {
    return this.orm({ order: { [path]: direction } });
  }

  take(limit: number): this {
    return this.$narrow(emptyQuery({ pagination: { limit: new Input(limit, 'take').wholeNumber() } }));
  }

  skip(start: number): this {
    return this.$narrow(emptyQuery({ pagination: { start: new Input(start, 'skip').wholeNumber() } }));
  }

  /** The matching records, each in an instance of its own. */
  async get(): Promise<Collection<this>> {
    return this.#records(await readRows(await this.$plan('records')));
  }

  async first(): Promise<this | null> {
    const found = await readRows(await this.$plan('records', emptyQuery({ pagination: { limit: 1 } })));
    return (await this.#records(found))[0] ?? null;
  }

  async count(): Promise<number> {
    await this.triggerEvent('BuildCountQuery');
    return (await readFigures(await this.$plan('records'))).total;
  }

  /** Hands over every match, holding `size` at a time. It goes by cursor, so the work may delete or change them. */
  async chunk(size: number, work: (record: this) => unknown): Promise<void> {
    let remaining = this.$query.pagination.limit ?? Infinity;
    let after: string | undefined;
    do {
      const pagination = { limit: Math.min(Math.max(size, 1), remaining), ...(after && { after }) };
      const plan = await this.$plan('records', emptyQuery({ pagination }));
      const page = await readPage(plan, async () => (await readFigures(plan)).total);
      const found = page.rows.map((row) => presentRow(plan, row));
      await attachRelations(plan, found);
      await (await this.#records(found)).each((record) => work(record));
      remaining -= found.length;
      after = page.next;
    } while (after && remaining > 0);
  }

  /** The records of a relation, loaded on first use. */
  async related(name: string): Promise<Related> {
    const relation = this.#relation(name);
    const id = this.getId();
    if (!this.$related.has(relation)) {
      const loaded = id === null ? undefined : await this.tmpInstance().with(formatPath(relation.name)).find(id);
      this.$related.set(relation, loaded?.$related.get(relation) ?? (isToMany(relation) ? new Collection() : null));
    }
    return this.$related.get(relation) ?? null;
  }

  /** Objection's own query builder for this table. It passes by rules, events and history. */
  query(): QueryBuilder<ObjectionModel> {
    return objectionModelOf(this.$entity).query(this.container.internals.reader.database.knex);
  }

  /** The fields and the loaded relations as a plain object. Password columns are left out. */
  toArray(): Fields {
    const fields = Object.entries(this.$attributes.toObject()).filter(([name]) => !this.$entity.secrets.has(name));
    return Object.fromEntries([
      ...fields,
      ...[...this.$related].map(([{ name }, related]) => [name, related?.toArray() ?? null]),
    ]);
  }

  toJSON(): Fields {
    return this.toArray();
  }

  toJson(pretty = false): string {
    return JSON.stringify(this, undefined, pretty ? 2 : undefined);
  }

  /** Takes a row that a plan with the detail `records` found. */
  async $fill({ snapshot, related }: Pick<Found, 'snapshot' | 'related'>): Promise<this> {
    this.$attributes.load(snapshot);
    for (const [name, rows] of related) {
      const relation = this.#relation(name);
      const records = new Collection<RecordOf<DataModel>>();
      for (const row of rows) records.push(await this.container.internals.modelOf(relation.target).$fill(row));
      this.$related.set(relation, isToMany(relation) ? records : (records[0] ?? null));
    }
    await this.triggerEvent('AfterLoad');
    return this;
  }

  async #records(found: Found[]): Promise<Collection<this>> {
    const records = new Collection<this>();
    for (const each of found) records.push(await this.tmpInstance().$fill(each));
    return records;
  }

  #add(condition: Condition): this {
    return this.$narrow(emptyQuery({ conditions: [condition] }));
  }

  #column(name: string): Column {
    const column = findColumn(this.$entity, name);
    if (column) return column;
    throw mention(name).input.problem(
      `${this.getName()} has no field ${quoted(name)}.${suggest(name, this.$entity.columns.keys())}`,
    );
  }

  #relation(name: string): Relation {
    const relation = findRelation(this.$entity, name);
    if (relation) return relation;
    throw mention(name).input.problem(
      `${this.getName()} has no relation ${quoted(name)}.${suggest(name, this.$entity.relations.keys())}`,
    );
  }
}
