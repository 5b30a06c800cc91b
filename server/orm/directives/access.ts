import { columnOf, type Expression } from '../../database/schema.ts';
import { allOf, anyOf, sql, type Sql } from '../../database/sql.ts';
import { tryParseValue } from '../../database/values.ts';
import type { Input } from '../../common/input.ts';
import { at } from '../../common/lists.ts';
import type { Gate } from '../gate.ts';
import { amongValues } from '../keys.ts';

const ownActions = ['core.edit.own', 'core.view.own', 'core.delete.own'];

/** The column holds one of these numbers, whether it is a number, a boolean or text. */
export function holdsNumber({ dialect }: Gate, column: Expression, numbers: readonly number[]): Sql {
  const values = numbers.map((number) => tryParseValue(column.type, number));
  return amongValues(
    dialect,
    [column],
    values.flatMap((value) => (value === undefined ? [] : [[value]])),
  );
}

/** `(level AND published) OR author`, for the root table or one along a path. */
export function accessCondition(gate: Gate, table: string, columns: Input): Sql | undefined {
  gate.spend(columns);
  const source = table === 'a' ? gate.root : gate.source({ path: table, input: columns });
  const named = new Map(columns.allowing(['access', 'publish', 'author']).entries());
  const [level, published, author] = ['access', 'publish', 'author'].map((role) => {
    const input = named.get(role);
    return input && gate.column(source, input);
  });
  const { viewer } = gate.reader;
  const holds = (action: string) => viewer.holds(action, source.entity);

  const open: Sql[] = [];
  if (level && !holds('core.admin')) open.push(holdsNumber(gate, level, viewer.viewLevels));
  if (published && !holds('core.edit.state')) {
    open.push(anyOf([holdsNumber(gate, published, [1]), sql`${published.sql} is null`]));
  }
  if (open.length === 0) return undefined;

  const ways = [allOf(open)];
  if (author && viewer.id !== undefined && ownActions.some(holds)) ways.push(holdsNumber(gate, author, [viewer.id]));
  if (source.via) ways.push(sql`${columnOf(source.alias, at(source.via.relation.to, 0)).sql} is null`);
  return anyOf(ways);
}
