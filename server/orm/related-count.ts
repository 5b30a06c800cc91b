import { chunks } from '../common/lists.ts';
import { columnOf } from '../database/schema.ts';
import type { Sql } from '../database/sql.ts';
import { rowCount } from './directives/aggregate.ts';
import type { Relation } from './entity.ts';
import type { Gate } from './gate.ts';
import { amongStored, KEYS_PER_QUERY } from './keys.ts';
import type { Snapshot } from './reader.ts';
import { relatedRows } from './related-rows.ts';
import { fetchRows } from './statement.ts';

/** How many related rows the reader sees, for all these rows of the gate's entity together. */
export async function countRelated(
  outer: Gate,
  relation: Relation,
  owners: Snapshot[],
  narrow: (gate: Gate) => Sql[] = () => [],
): Promise<number> {
  const { entity } = outer.root;
  let total = 0;
  for (const batch of chunks(owners, KEYS_PER_QUERY)) {
    const [gate, alias] = [outer.open(relation.target), outer.newAlias()];
    const [rows, count] = [relatedRows(gate, relation), rowCount(gate.dialect)];
    const keys = batch.map((row) => entity.key.map(({ name }) => row.get(name) ?? null));
    const where = [
      amongStored(
        gate.dialect,
        entity.key.map((column) => columnOf(alias, column)),
        keys,
      ),
      ...narrow(gate),
    ];
    for (const row of await fetchRows(gate, {
      select: [count],
      from: (pieces) => rows.withOwner(entity, alias, pieces),
      where,
    }))
      total += Number(row(count));
  }
  return total;
}
