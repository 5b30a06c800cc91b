import type { Database } from '../database/database.ts';
import { zip } from '../common/lists.ts';
import type { Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { recordAddress } from './entries.ts';
import { Rows } from './rows.ts';
import type { TableCatalog } from './table-catalog.ts';

interface Affected {
  entity: Entity;
  row: Snapshot;
}

export interface Cascade {
  /** Each row comes before any that it refers to, so the reverse order puts them back. */
  deleted: Affected[];
  /** Rows that stay, with their foreign key cleared. */
  detached: Affected[];
  caveat?: string;
}

export const sizeCaveat = (limit: number): string =>
  `More than ${limit} dependent rows go too; that is too many to keep.`;

/** What the database will do to other rows when this one is deleted. Inside a transaction, they are locked. */
export async function findCascade(
  database: Database,
  catalog: TableCatalog,
  entity: Entity,
  row: Snapshot,
  limit: number,
): Promise<Cascade> {
  const cascade: Cascade = { deleted: [], detached: [] };
  const seen = new Set([recordAddress(catalog.entityOf(entity.table), row)]);
  const detached = new Map<string, Affected>();
  let room = limit;

  async function visit(parent: Affected): Promise<void> {
    for (const { table, foreignKey } of catalog.dependantsOf(parent.entity.table)) {
      const values = foreignKey.references.map((name) => parent.row.get(name) ?? null);
      if (foreignKey.onDelete === 'restrict' || values.includes(null) || room < 0) continue;
      const child = catalog.entityOf(table);
      const rows = new Rows(database, child);
      const where = [rows.holding(new Map(zip(foreignKey.columns, values)))];
      const found = await rows.read(where, { lock: database.inTransaction, limit: room + 1 });
      room -= found.length;
      for (const each of found) {
        const [affected, address] = [{ entity: child, row: each }, recordAddress(child, each)];
        if (foreignKey.onDelete !== 'cascade') {
          if (address) detached.set(address, affected);
          else cascade.caveat ??= `Rows of ${table.name} lose their link, and have no key to find them by again.`;
        } else if (!address || !seen.has(address)) {
          seen.add(address);
          await visit(affected);
          cascade.deleted.push(affected);
        }
      }
    }
  }

  await visit({ entity, row });
  if (room < 0) return { deleted: [], detached: [], caveat: sizeCaveat(limit) };
  cascade.detached = [...detached].filter(([address]) => !seen.has(address)).map(([, affected]) => affected);
  return cascade;
}
