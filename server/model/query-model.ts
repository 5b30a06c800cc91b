import type { Description } from '../../shared/description.ts';
import type { Item, ListReply } from '../../shared/replies.ts';
import type { Json } from '../../shared/values.ts';
import { Input } from '../common/input.ts';
import { pascalCase } from '../common/naming.ts';
import { idCondition } from '../orm/directives/id.ts';
import type { Entity } from '../orm/entity.ts';
import type { Found } from '../orm/items.ts';
import { openGate, planQuery, type Detail, type Plan } from '../orm/plan.ts';
import { emptyQuery, mergeQueries, readQuery, type Query } from '../orm/query.ts';
import { readList, readRows } from '../orm/read.ts';
import type { Reader } from '../orm/reader.ts';
import { enforcedPart, keepValues, layOver, offeredPart, withState } from './declared-queries.ts';
import { hearing } from './events.ts';
import { Model } from './model.ts';
import { createOrmCalls, type OrmCalls } from './orm-calls.ts';
import { asksForOneRow, overlayFor, translate } from './version-directive.ts';

export const DEFAULT_LAYOUT = 'layout.default';
const MAX_CONTEXT_LENGTH = 100;

export type RecordId = string | number | Json[];

/** Exactly this id, even if it reads "pk". */
export const byId = (id: RecordId): Query =>
  emptyQuery({ conditions: [(gate) => idCondition(gate, new Input(id, 'id'))] });

/** The reading half of a data model: descriptions in, items out. */
export class QueryModel extends Model {
  #orm: OrmCalls<this> | undefined;
  #query = emptyQuery();
  /** What a behaviour adds while a query is being built. */
  #defaults = emptyQuery();

  get orm(): OrmCalls<this> {
    return (this.#orm ??= createOrmCalls((description) => this.$narrow(queryOf(this, description))));
  }

  get $entity(): Entity {
    const { entity, name } = this.$definition;
    if (entity) return entity;
    throw new TypeError(`The model ${name} has no table.`);
  }

  /** All the rows that the description matches, unless it has a pagination. */
  async getItems(): Promise<Item[]> {
    const plan = await this.$plan('list');
    return (await this.#finish(plan, await readRows(plan))).map(({ item }) => item);
  }

  /** The rows with their total, groups, aggregates and cursors, as the list route gives them. */
  async getList(): Promise<ListReply> {
    const plan = await this.$plan('list');
    const { reply, found } = await readList(plan);
    await this.#finish(plan, found);
    return reply;
  }

  /** The record with this id, or else the first that the description matches. */
  async getItem(id?: RecordId): Promise<Item | null> {
    const { version } = this.#query;
    const narrowing = id === undefined ? emptyQuery() : byId(id);
    const first = async (more: Query) => {
      const plan = await this.$plan(
        'item',
        { ...mergeQueries(more, emptyQuery({ pagination: { limit: 1 } })) },
        more.overlay,
      );
      return (await this.#finish(plan, await readRows(plan)))[0];
    };
    const current = await first(narrowing);
    if (!current || !version || !asksForOneRow(version) || current.item.$id === null) return current?.item ?? null;
    const overlay = await overlayFor(this.container, this.$entity, current, version);
    const other = await first({ ...byId(current.item.$id), overlay });
    // Saving or deleting concerns the record as it is now.
    return other ? { ...other.item, $etag: current.item.$etag, $can: current.item.$can } : null;
  }

  /** Adds to the description. */
  $narrow(query: Query): this {
    if ((query.context?.length ?? 0) > MAX_CONTEXT_LENGTH) {
      throw new Input(query.context, 'context').problem(`A name has at most ${MAX_CONTEXT_LENGTH} characters.`);
    }
    this.#query = mergeQueries(this.#query, query);
    return this;
  }

  /** Adds what the description may overrule, such as an order. */
  $default(query: Query): this {
    this.#defaults = mergeQueries(this.#defaults, query);
    return this;
  }

  /** What fof.xml and the context method declare for a context; with none, what fof.xml declares for every query. */
  $declared(context: string | undefined): Query {
    const { meets } = this.container.internals;
    const written = this.$definition.declared.filter(
      (each) => each.context === context && !(each.unless !== undefined && meets(each.unless, this.$entity)),
    );
    const method = context && pascalCase(context) ? hearing(this, `orm${pascalCase(context)}`, []) : [];
    if (written.length + method.length === 0) return emptyQuery();
    const outer = this.#query;
    this.#query = written.reduce((all, { query }) => mergeQueries(all, query), emptyQuery());
    try {
      if (method.some((run) => run() instanceof Promise))
        throw new TypeError(`The method of the context ${context} must not be async.`);
      return { ...this.#query, context: undefined };
    } finally {
      this.#query = outer;
    }
  }

  /** A description over what the server declares, with the state's values filled in. */
  $complete(request: Query, implied?: string): Query {
    const { reader, actor } = this.container.internals;
    const named = request.context === undefined ? undefined : this.$declared(request.context);
    const contexts = [
      this.#defaults,
      this.$declared(undefined),
      named ?? (implied ? this.$declared(implied) : emptyQuery()),
    ];
    const declared = contexts.reduce((all, each) => layOver(all, each, true));
    const offered = declared.written.size === 0 ? declared : offeredPart(openGate(reader, this.$entity), declared);
    // The conditions of the default layout are among a user's restrictions already.
    const isEnforcedAlready = request.context === DEFAULT_LAYOUT && !actor.trusted;
    const enforced = named && !isEnforcedAlready ? enforcedPart(reader, named) : [];
    const query = layOver({ ...offered, enforced }, request, named !== undefined);
    const stateful = withState(reader, this, query);
    return { ...stateful, conditions: [...this.#defaults.conditions, ...stateful.conditions] };
  }

  /** Resolves the description, which refuses all that is wrong with it before any query runs. */
  async $plan(detail: Detail, more = emptyQuery(), overlay?: Query['overlay']): Promise<Plan> {
    const { reader, actor, remembered } = this.container.internals;
    if (this.#query.context !== undefined) await remembered.load();
    this.#defaults = emptyQuery();
    await this.triggerEvent('BeforeBuildQuery');
    const request = mergeQueries(this.#query, more);
    if (detail !== 'item' && asksForOneRow(request.version)) {
      throw new Input(null, 'version').problem('at, number and user give one item. Ask for it by its id.');
    }
    const query = this.$complete(request, detail === 'list' && !actor.trusted ? DEFAULT_LAYOUT : undefined);
    const isRecords = detail === 'records';
    const plan = planQuery(isRecords ? seeingAllColumns(reader) : reader, this.$entity, { ...query, overlay }, detail);
    if (request.context !== undefined) keepValues(reader, this, request, query);
    await this.triggerEvent('AfterBuildQuery');
    return plan;
  }

  /** The description so far. */
  get $query(): Query {
    return this.#query;
  }

  protected forgetQuery(): void {
    this.#query = emptyQuery();
  }

  protected override stateProfile(): string {
    return this.getHash() + (this.#query.context ?? '');
  }

  async #finish({ query }: Plan, found: Found[]): Promise<Found[]> {
    await translate(this.container, this.$entity, query, found);
    await this.triggerEvent(
      'AfterGetItemsArray',
      found.map(({ item }) => item),
      found,
    );
    return found;
  }
}

/** A site's code works with whole records. Which rows exist is still the user's view. */
function seeingAllColumns(reader: Reader): Reader {
  const { clearance } = reader;
  return {
    ...reader,
    clearance: {
      mayBrowse: () => true,
      mayRead: () => true,
      masks: () => [],
      restrictions: (entity) => clearance.restrictions(entity),
      abilities: () => ({}),
    },
  };
}

export const queryOf = (model: QueryModel, description: Description): Query =>
  readQuery(new Input(description), model.container.internals.reader.limits);
