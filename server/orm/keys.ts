import { textOf, type Json } from '../../shared/values.ts';
import type { Dialect } from '../database/dialect.ts';
import type { ColumnType, Expression } from '../database/schema.ts';
import { allOf, anyOf, joinSql, NEVER, sql, type Sql, type Stored } from '../database/sql.ts';
import { tryParseValue, type Value } from '../database/values.ts';
import { at, zip } from '../common/lists.ts';

/** How many keys one statement is asked about. */
export const KEYS_PER_QUERY = 2000;

/** Texts that cannot be a step of a URL, and what they become, so that no two keys share an id. */
function needsWrapping(text: string): boolean {
  const inner = text.startsWith('["') ? parseList(text) : undefined;
  return /^\.{0,2}$/.test(text) || (inner?.length === 1 && typeof inner[0] === 'string' && needsWrapping(inner[0]));
}

function parseList(text: string): Json[] | undefined {
  try {
    const list: Json = JSON.parse(text);
    return Array.isArray(list) ? list : undefined;
  } catch {
    return undefined;
  }
}

/** A record's `$id`: a single key as its text, several as a JSON list, bytes in hex. */
export function formatId(dialect: Dialect, types: readonly ColumnType[], key: readonly Stored[]): string | null {
  if (key.length === 0 || key.includes(null)) return null;
  const parts = key.map((stored, index) =>
    Buffer.isBuffer(stored) ? stored.toString('hex') : (dialect.decode(at(types, index), stored) ?? String(stored)),
  );
  const single = parts.length === 1 ? textOf(parts[0]) : undefined;
  return single === undefined || needsWrapping(single) ? JSON.stringify(parts) : single;
}

function partsOfId(size: number, id: Json): Json[] | undefined {
  if (Array.isArray(id)) return id;
  if (typeof id !== 'string') return [id];
  return size > 1 || (id.startsWith('[') && needsWrapping(id)) ? parseList(id) : [id];
}

function parsePart(type: ColumnType, part: Json): Value | undefined {
  if (typeof part !== 'string') return tryParseValue(type, part);
  if (type.kind === 'binary') return /^([\da-f]{2})*$/i.test(part) ? Buffer.from(part, 'hex') : undefined;
  return tryParseValue(type, type.kind === 'array' ? (parseList(part) ?? part) : part);
}

/** The key that an id names; nothing where no row could have it. */
export function parseId(types: readonly ColumnType[], id: Json): Value[] | undefined {
  const parts = partsOfId(types.length, id);
  if (types.length === 0 || parts?.length !== types.length) return undefined;
  const key = zip(types, parts).map(([type, part]) => parsePart(type, part));
  return key.every((value) => value !== undefined && value !== null) ? key : undefined;
}

type Side = (expression: Expression) => Sql;

/** `left in (rows)`, for one column or several. */
function among(dialect: Dialect, expressions: readonly Expression[], rows: readonly Sql[][], side: Side): Sql {
  const left = expressions.map(side);
  const equals = (row: Sql[]) => allOf(zip(left, row).map(([one, other]) => sql`${one} = ${other}`));
  if (rows.length === 0) return NEVER;
  if (rows.length === 1) return equals(at(rows, 0));
  if (left.length === 1) return sql`${at(left, 0)} in (${joinSql(rows.flat())})`;
  const types = expressions.map(({ type }) => type);
  const tuples = rows.map((row) => sql`(${joinSql(row)})`);
  const list = dialect.rowList(tuples, types);
  return list ? sql`(${joinSql(left)}) in (${list})` : anyOf(rows.map(equals));
}

/** The rows whose values are one of these tuples from a user. */
export function amongValues(dialect: Dialect, expressions: readonly Expression[], tuples: readonly Value[][]): Sql {
  const rows = tuples.map((tuple) => zip(expressions, tuple).map(([{ type }, value]) => dialect.operand(type, value)));
  return among(dialect, expressions, rows, dialect.comparable);
}

/** The rows whose values are one of these tuples that the database gave us. */
export function amongStored(dialect: Dialect, expressions: readonly Expression[], tuples: readonly Stored[][]): Sql {
  const rows = tuples.map((tuple) =>
    zip(expressions, tuple).map(([{ type }, value]) => dialect.parameter(type, value)),
  );
  return among(dialect, expressions, rows, dialect.exact);
}
