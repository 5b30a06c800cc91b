import { isRecord } from '../../../shared/values.ts';
import { allOf, NEVER, type Sql } from '../../database/sql.ts';
import type { Input } from '../../common/input.ts';
import { isOneOf } from '../filters/comparisons.ts';
import type { Gate } from '../gate.ts';

/** A value that the field cannot hold matches nothing: a malformed address is "not found". */
export function idCondition(gate: Gate, id: Input): Sql {
  const wanted: [string, Input][] = isRecord(id.value) ? id.entries() : [['$id', id]];
  if (wanted.length === 0) throw id.problem('Give a key, or at least one path with its value.');
  const conditions = wanted.map(([path, input]) => {
    gate.spend(input);
    const field = gate.field({ path, input });
    let condition = NEVER;
    if (path !== '$id' || input.value !== null) gate.permits(() => (condition = isOneOf(gate, field, [input])));
    return condition;
  });
  return allOf(conditions);
}
