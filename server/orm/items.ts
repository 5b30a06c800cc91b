import { hash } from 'node:crypto';
import type { Item } from '../../shared/replies.ts';
import type { Json } from '../../shared/values.ts';
import type { Dialect } from '../database/dialect.ts';
import { columnOf, type Column, type Expression } from '../database/schema.ts';
import type { Sql, Stored } from '../database/sql.ts';
import { findColumn, findStamp, type Entity } from './entity.ts';
import { expressionsOf, valueOf, type Field, type RowValues } from './field.ts';
import type { Gate } from './gate.ts';
import { formatId } from './keys.ts';
import type { Snapshot } from './reader.ts';

/** A row as the wire shows it and as the database holds it. */
export interface Found {
  item: Item;
  /** In a list, a digest stands in for each binary value. */
  snapshot: Snapshot;
  related: Map<string, Found[]>;
}

/** How rows become items. */
export interface Presentation {
  gate: Gate;
  /** All that must be selected for it. */
  expressions: Expression[];
  columns: Map<string, Expression>;
  fields: Map<string, Field>;
  values: Map<string, (row: RowValues) => Json>;
  watched: Column[];
  /** Has every key of an item. Copying it is quick, and safe for a key such as `__proto__`. */
  blank: Item;
}

export const keyOf = (entity: Entity, row: Snapshot): Stored[] => entity.key.map(({ name }) => row.get(name) ?? null);

export function idOf(dialect: Dialect, entity: Entity, row: Snapshot): string | null {
  const types = entity.key.map(({ type }) => type);
  return formatId(dialect, types, keyOf(entity, row));
}

/** What an etag covers: all that the reader can see, but for the lock, which opening a record takes. */
export function watchedColumns(gate: Gate): Column[] {
  const lock = ['locked_on', 'locked_by'].map((name) => findColumn(gate.root.entity, name));
  return gate.readableColumns().filter((column) => !lock.includes(column));
}

export function etagOf(columns: readonly Column[], row: Snapshot): string {
  const values = columns.map(({ name }) => {
    const stored = row.get(name) ?? null;
    return Buffer.isBuffer(stored) ? hash('md5', stored) : stored === null ? 0 : String(stored);
  });
  return hash('sha256', JSON.stringify(values), 'base64url').slice(0, 22);
}

/** `whole` asks for binary values themselves; lists give only their size, unless they are part of a key. */
export function presentationOf(gate: Gate, fields: Map<string, Field>, whole: boolean): Presentation {
  const { dialect, root } = gate;
  const isKey = (piece: Sql) =>
    [root.entity.key, ...[...root.entity.relations.values()].map(({ from }) => from)]
      .flat()
      .some((column) => columnOf(root.alias, column).sql.fingerprint() === piece.fingerprint());
  const isBulky = ({ type, sql }: Expression) => !whole && type.kind === 'binary' && !isKey(sql);

  // Who owns a row decides `$can`, whether or not the reader may see it.
  const owner = findStamp(root.entity, 'created_by');
  const ownColumns = [...gate.readableColumns(), ...root.entity.key, ...(owner ? [owner] : [])];
  const columns = new Map(
    ownColumns.map((column) => {
      const expression = columnOf(root.alias, column);
      return [
        column.name,
        isBulky(expression) ? { sql: dialect.md5(expression.sql), type: dialect.types.text } : expression,
      ];
    }),
  );
  const expressions = [...columns.values()];
  const values: Presentation['values'] = new Map();
  for (const [key, field] of fields) {
    if (field.shape === 'column' && isBulky(field.expression)) {
      const size = { sql: dialect.byteLength(field.expression.sql), type: dialect.types.integer };
      expressions.push(size);
      values.set(key, (row) => (row(size) === null ? null : { $size: Number(row(size)) }));
    } else {
      expressions.push(...expressionsOf(field));
      values.set(key, (row) => valueOf(dialect, field, row));
    }
  }
  const blank = { ...Object.fromEntries([...values.keys()].map((key) => [key, null])), $id: null, $etag: '', $can: {} };
  return { gate, fields, expressions, columns, values, watched: watchedColumns(gate), blank };
}

export function presentRow({ gate, columns, values, watched, blank }: Presentation, row: RowValues): Found {
  const { entity } = gate.root;
  const snapshot = new Map<string, Stored>();
  columns.forEach((expression, name) => snapshot.set(name, row(expression)));
  const item = { ...blank };
  values.forEach((read, key) => (item[key] = read(row)));
  item.$id = idOf(gate.dialect, entity, snapshot);
  item.$etag = etagOf(watched, snapshot);
  item.$can = gate.reader.clearance.abilities(entity, item.$id, snapshot);
  return { item, snapshot, related: new Map() };
}
