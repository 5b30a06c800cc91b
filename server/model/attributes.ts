import type { Json } from '../../shared/values.ts';
import { ValidationError } from '../common/errors.ts';
import { isJson } from '../common/input.ts';
import { pascalCase } from '../common/naming.ts';
import type { Dialect } from '../database/dialect.ts';
import { momentFor } from '../database/moments.ts';
import type { Column } from '../database/schema.ts';
import { tryParseValue } from '../database/values.ts';
import { findColumn, type Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { hearing } from './events.ts';

/** The wire value of a column's default, where that is a plain value. */
export function defaultOf(dialect: Dialect, { type, defaultText }: Column): Json | undefined {
  if (defaultText === undefined || ['binary', 'unknown', 'instant'].includes(type.kind)) return undefined;
  const value = dialect.decode(type, defaultText);
  return value === null || tryParseValue(type, value) === undefined ? undefined : value;
}

const namesByColumn = new WeakMap<Column, Record<'get' | 'set', string>>();

/** Kept, since they are looked for several times for each value that is saved. */
function transformNames(column: Column): Record<'get' | 'set', string> {
  const known = namesByColumn.get(column);
  if (known) return known;
  const names = { get: `get${pascalCase(column.name)}Attribute`, set: `set${pascalCase(column.name)}Attribute` };
  namesByColumn.set(column, names);
  return names;
}

/** A record's values as its code sees them, and which of them differ from the row. */
export class Attributes {
  /** The row that these values came from. A copy has one although it is not stored yet. */
  row: Snapshot | undefined;
  isStored = false;
  readonly #owner: object;
  readonly #entity: Entity;
  readonly #dialect: Dialect;
  readonly #values = new Map<Column, unknown>();

  constructor(owner: object, entity: Entity, dialect: Dialect) {
    this.#owner = owner;
    this.#entity = entity;
    this.#dialect = dialect;
  }

  load(row: Snapshot | undefined, isStored = row !== undefined): void {
    this.row = row;
    this.isStored = isStored;
    this.#values.clear();
  }

  /** Takes some columns from a newer row, and keeps all that is unsaved. */
  refresh(newer: Snapshot, names: readonly string[]): void {
    const columns = names.flatMap((name) => findColumn(this.#entity, name) ?? []);
    this.row = new Map([...(this.row ?? []), ...columns.map(({ name }) => [name, newer.get(name) ?? null] as const)]);
  }

  /** Gives a way back to the present values. */
  checkpoint(): () => void {
    const [row, isStored, values] = [this.row, this.isStored, [...this.#values]];
    return () => {
      this.load(row, isStored);
      for (const [column, value] of values) this.#values.set(column, value);
    };
  }

  get(column: Column): unknown {
    if (this.#values.has(column)) return this.#values.get(column);
    const original = this.#original(column);
    const value = this.#transform(
      'get',
      column,
      original === undefined ? (defaultOf(this.#dialect, column) ?? null) : original,
    );
    // An object is kept, so that changes made inside it are seen.
    if (typeof value === 'object' && value !== null) this.#values.set(column, value);
    return value;
  }

  set(column: Column, value: unknown): void {
    if (value !== undefined) this.#values.set(column, value === null ? null : this.#transform('get', column, value));
  }

  /** Leaves the column as the row has it; in a new record, to its default. */
  unset(column: Column): void {
    this.#values.delete(column);
  }

  /** The wire values to be written. */
  changes(): Map<Column, Json> {
    const changes = new Map<Column, Json>();
    for (const [column, value] of this.#values) {
      const [outgoing, original] = [this.#outgoing(column, value), this.#original(column)];
      // Through both transforms, so that a value that they merely spell differently is not rewritten.
      const untouched =
        original === undefined ? undefined : this.#outgoing(column, this.#transform('get', column, original));
      const isPlain = typeof outgoing !== 'object' || untouched === undefined;
      if (isPlain ? outgoing !== untouched : JSON.stringify(outgoing) !== JSON.stringify(untouched))
        changes.set(column, outgoing);
    }
    return changes;
  }

  toObject(): Record<string, unknown> {
    return Object.fromEntries([...this.#entity.columns].map(([name, column]) => [name, this.get(column)]));
  }

  #original(column: Column): Json | undefined {
    const stored = this.row?.get(column.name);
    return stored === undefined ? undefined : this.#dialect.decode(column.type, stored);
  }

  #transform(direction: 'get' | 'set', column: Column, value: unknown): unknown {
    const method = transformNames(column)[direction];
    const [transform] = method in this.#owner ? hearing(this.#owner, method, [value]) : [];
    return transform ? transform() : value;
  }

  #outgoing(column: Column, held: unknown): Json {
    const value = this.#transform('set', column, held);
    if (value instanceof Date && !Number.isNaN(value.getTime())) return momentFor(column.type, value);
    if (Buffer.isBuffer(value)) return { $base64: value.toString('base64') };
    if (typeof value === 'bigint') return String(value);
    if (isJson(value)) return value;
    throw new ValidationError({ [column.name]: 'This value cannot be stored.' });
  }
}
