import { hash } from 'node:crypto';
import type { Stored } from '../../database/sql.ts';
import { packStored, unpackStored } from '../../database/wire.ts';
import type { Input } from '../../common/input.ts';
import type { SortTerm } from './order.ts';

/** A place in an ordering: the sort values of a row, or an offset where equal rows cannot be told apart. */
export type Position = Stored[] | number;

/** Leaves out table aliases, which depend on what else the description joins. */
function signatureOf(terms: readonly SortTerm[]): string {
  const texts = terms.map(({ expression, descending }) => `${expression.sql.fingerprint()} ${descending}`);
  const text = texts.join().replace(/(?<=\0)t\d+\./g, '');
  return hash('sha1', text, 'base64url').slice(0, 6);
}

export function formatCursor(terms: readonly SortTerm[], position: Position): string {
  const packed = typeof position === 'number' ? position : position.map(packStored);
  return Buffer.from(JSON.stringify([signatureOf(terms), packed])).toString('base64url');
}

function unpack(cursor: string): [signature: unknown, Position] | undefined {
  try {
    const [signature, packed]: unknown[] = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    if (typeof packed === 'number')
      return Number.isSafeInteger(packed) && packed >= 0 ? [signature, packed] : undefined;
    return Array.isArray(packed) ? [signature, packed.map(unpackStored)] : undefined;
  } catch {
    return undefined;
  }
}

export function parseCursor(terms: readonly SortTerm[], input: Input): Position {
  const [signature, position] = unpack(input.text()) ?? [];
  if (position === undefined) throw input.problem('This is not a cursor. Use "next" or "previous" from a reply.');
  if (signature === signatureOf(terms) && (typeof position === 'number' || position.length === terms.length))
    return position;
  throw input.problem('This cursor was made for another order.');
}
