import { columnOf } from '../../database/schema.ts';
import { allOf, anyOf, joinSql, keyword, NEVER, sql, type Sql, type Stored } from '../../database/sql.ts';
import type { Dialect } from '../../database/dialect.ts';
import { uniqueBy, zip } from '../../common/lists.ts';
import { hasSureKey } from '../entity.ts';
import { sortKeysOf, type Field, type SortKey } from '../field.ts';
import type { Gate } from '../gate.ts';
import type { Query } from '../query.ts';

export interface SortTerm extends SortKey {
  descending: boolean;
}

export interface Ordering {
  groups: Map<string, Field>;
  /** For each grouped path, the leading terms that it makes up with those before it. */
  groupLevels: SortTerm[][];
  /** A total order: no two rows that differ share a place. */
  terms: SortTerm[];
}

const distinct = (terms: SortTerm[]) => uniqueBy(terms, ({ expression }) => expression.sql.fingerprint());

export function orderingOf(gate: Gate, query: Query): Ordering {
  const { dialect, root } = gate;
  const resolve = (mentions: Query['order']) =>
    mentions.map((each) => {
      gate.spend(each.input);
      const field = gate.field(each);
      const terms = sortKeysOf(dialect, field).map((key) => ({ ...key, descending: each.direction === 'DESC' }));
      return { path: each.path, field, terms };
    });
  const grouped = resolve(uniqueBy(query.groupOrder, ({ path }) => path));
  const groupLevels = grouped.map((_, level) => distinct(grouped.slice(0, level + 1).flatMap(({ terms }) => terms)));
  const tieBreakers = [...root.entity.key, ...(hasSureKey(root.entity) ? [] : gate.readableColumns())].map(
    (column) => ({
      expression: dialect.sortable(columnOf(root.alias, column)),
      nullable: column.nullable,
      descending: false,
    }),
  );
  return {
    groups: new Map(grouped.map(({ path, field }) => [path, field])),
    groupLevels,
    terms: distinct([...[...grouped, ...resolve(query.order)].flatMap(({ terms }) => terms), ...tieBreakers]),
  };
}

export const reversed = (terms: readonly SortTerm[]): SortTerm[] =>
  terms.map((term) => ({ ...term, descending: !term.descending }));

export function orderSql(terms: readonly SortTerm[]): Sql {
  return joinSql(
    terms.map(({ expression, descending }) => sql`${expression.sql} ${keyword(descending ? 'desc' : 'asc')}`),
  );
}

function sameAs(dialect: Dialect, { expression }: SortTerm, value: Stored): Sql {
  return value === null
    ? sql`${expression.sql} is null`
    : sql`${expression.sql} = ${dialect.parameter(expression.type, value)}`;
}

export function standsAt(dialect: Dialect, terms: readonly SortTerm[], position: readonly Stored[]): Sql {
  return allOf(zip(terms, position).map(([term, value]) => sameAs(dialect, term, value)));
}

export const nullsLead = (dialect: Dialect, { descending }: SortTerm): boolean => dialect.nullsFirst !== descending;

function beyond(dialect: Dialect, term: SortTerm, value: Stored, orEqual = ''): Sql {
  const { expression, descending, nullable } = term;
  if (value === null) return nullsLead(dialect, term) ? sql`${expression.sql} is not null` : NEVER;
  const later = sql`${expression.sql} ${keyword((descending ? '<' : '>') + orEqual)} ${dialect.parameter(expression.type, value)}`;
  return nullable && !nullsLead(dialect, term) ? anyOf([later, sql`${expression.sql} is null`]) : later;
}

/** The rows that the order puts after a position, or at it too. */
export function comesAfter(
  dialect: Dialect,
  terms: readonly SortTerm[],
  position: readonly Stored[],
  orAt = false,
): Sql {
  const steps = zip(terms, position);
  const exact = steps.reduceRight((rest: Sql | undefined, [term, value]) => {
    if (rest) return anyOf([beyond(dialect, term, value), allOf([sameAs(dialect, term, value), rest])]);
    if (orAt && value === null) return anyOf([beyond(dialect, term, value), sameAs(dialect, term, value)]);
    return beyond(dialect, term, value, orAt ? '=' : '');
  }, undefined);
  const [first] = steps;
  if (!exact || !first) return allOf([]);
  // Says nothing new, but in a form that lets an index seek to the position.
  return first[1] === null || steps.length === 1 ? exact : allOf([beyond(dialect, first[0], first[1], '='), exact]);
}
