import type { NeighboursReply } from '../../shared/replies.ts';
import type { Sql } from '../database/sql.ts';
import { textOf } from '../../shared/values.ts';
import { comesAfter, orderSql, reversed, type SortTerm } from './directives/order.ts';
import { expressionsOf, valueOf } from './field.ts';
import type { Plan } from './plan.ts';
import { mention } from './query.ts';
import { fetchRows, fromClause } from './statement.ts';

/** The matches on either side of a record. It need not match itself: an edit may have just taken it out. */
export async function readNeighbours(
  { gate, ordering, conditions }: Plan,
  isRecord: Sql,
): Promise<NeighboursReply | undefined> {
  const from = fromClause(gate);
  const select = ordering.terms.map(({ expression }) => expression);
  const [own] = await fetchRows(gate, { select, from, where: [isRecord], limit: 1 });
  if (!own) return undefined;
  const id = gate.field(mention('$id'));
  const nearest = async (terms: SortTerm[]) => {
    const where = [...conditions, comesAfter(gate.dialect, terms, select.map(own))];
    const [row] = await fetchRows(gate, { select: expressionsOf(id), from, where, orderBy: orderSql(terms), limit: 1 });
    return (row && textOf(valueOf(gate.dialect, id, row))) || null;
  };
  const [previous, next] = await Promise.all([nearest(reversed(ordering.terms)), nearest(ordering.terms)]);
  return { previous, next };
}
