import { expressionsOf } from './field.ts';
import type { Sql } from '../database/sql.ts';
import { quoted } from '../common/naming.ts';
import { accessCondition } from './directives/access.ts';
import { aggregatesOf, type Aggregate } from './directives/aggregate.ts';
import { filterConditions } from './directives/filter.ts';
import { idCondition } from './directives/id.ts';
import { orderingOf, type Ordering } from './directives/order.ts';
import { windowOf, type Window } from './directives/pagination.ts';
import { searchCondition } from './directives/search.ts';
import { selectedFields } from './directives/select.ts';
import { treeConditions, treeOrder } from './directives/tree.ts';
import type { Entity, Relation } from './entity.ts';
import { Gate } from './gate.ts';
import { presentationOf, type Presentation } from './items.ts';
import type { Query } from './query.ts';
import type { Reader } from './reader.ts';
import { foldConditions } from './directives/fold.ts';

/** A description with every name resolved. Making one refuses all that is wrong, before any query runs. */
export interface Plan extends Presentation {
  query: Query;
  conditions: Sql[];
  /** Further conditions, which narrow the pages of a list but none of its figures. */
  folding: Sql[];
  /** Where the conditions are a short list of keys: how many. */
  knownTotal?: number;
  ordering: Ordering;
  aggregates: Aggregate[];
  window: Window;
  relations: Nested[];
}

export interface Nested {
  name: string;
  place: string;
  relation: Relation;
  plan: Plan;
}

function conditionsOf(gate: Gate, query: Query): Sql[] {
  return [
    ...(query.id ? [idCondition(gate, query.id)] : []),
    ...filterConditions(gate, query.filters),
    ...[...query.searches.values()].map((search) => searchCondition(gate, search)),
    ...[...query.access].map(([table, columns]) => accessCondition(gate, table, columns)),
    ...(query.tree ? treeConditions(gate, query.tree) : []),
    ...query.conditions.map((condition) => condition(gate)),
  ].filter((condition) => condition !== undefined);
}

export function openGate(reader: Reader, entity: Entity, enforced: readonly Query[] = []): Gate {
  return new Gate(reader, entity, { conditionsOf, aliases: 0, parts: 0 }, enforced);
}

function nestedPlans(gate: Gate, query: Query, whole: boolean): Nested[] {
  return [...query.relations].map(([name, { input, query: written }]) => {
    gate.spend(input);
    const { owner, relation } = gate.relation({ path: name, input });
    if (owner !== gate.root)
      throw input.problem(`Nest one relation inside another instead of writing ${quoted(name)}.`);
    if (written.version) throw written.version.problem('A version belongs to the whole item, not to a relation.');
    if (written.fold) throw written.fold.problem('Only the list itself can be folded, not a relation.');
    const nested = gate.reader.complete(relation.target, written);
    if (nested.pagination.after ?? nested.pagination.before) {
      throw input.at('pagination').problem('A cursor belongs to one list; in a relation, use start or last.');
    }
    return {
      name,
      place: input.place,
      relation,
      plan: planWith(gate.open(relation.target, nested.enforced), nested, whole),
    };
  });
}

function planWith(gate: Gate, query: Query, whole: boolean, wholeNested = whole): Plan {
  gate.overlay = query.overlay;
  const presentation = presentationOf(gate, selectedFields(gate, query.select), whole);
  const conditions = gate.conditionsOf(query);
  const ordering = orderingOf(
    gate,
    query.tree && query.order.length === 0 ? { ...query, order: treeOrder(gate) } : query,
  );
  return {
    ...presentation,
    expressions: [...presentation.expressions, ...[...ordering.groups.values()].flatMap(expressionsOf)],
    query,
    conditions,
    folding: query.fold ? foldConditions(gate, query.fold, ordering, conditions) : [],
    ordering,
    aggregates: aggregatesOf(gate, query),
    window: windowOf(query.pagination, ordering.terms),
    relations: nestedPlans(gate, query, wholeNested),
  };
}

/** Which rows carry their binary values: none, as in a list; the item itself; or all, as records need. */
export type Detail = 'list' | 'item' | 'records';

export function planQuery(reader: Reader, entity: Entity, query: Query, detail: Detail = 'list'): Plan {
  return planWith(openGate(reader, entity, query.enforced), query, detail !== 'list', detail === 'records');
}
