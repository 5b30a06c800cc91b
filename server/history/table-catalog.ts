import { groupBy, remembered } from '../common/lists.ts';
import type { ForeignKey, Table } from '../database/schema.ts';
import { entityOfTable, type Entity } from '../orm/entity.ts';

export interface Dependant {
  table: Table;
  foreignKey: ForeignKey;
}

/** Every table, whether or not a model serves it: the database's cascades reach them all. */
export class TableCatalog {
  readonly #tables: Map<string, Table>;
  readonly #dependants: Map<string, Dependant[]>;
  readonly #entities = new Map<string, Entity>();

  constructor(tables: readonly Table[]) {
    this.#tables = new Map(tables.map((table) => [table.id, table]));
    const all = tables.flatMap((table) => table.foreignKeys.map((foreignKey) => ({ table, foreignKey })));
    this.#dependants = groupBy(all, ({ foreignKey }) => foreignKey.table);
  }

  get tables(): Table[] {
    return [...this.#tables.values()];
  }

  table(id: string): Table | undefined {
    return this.#tables.get(id);
  }

  dependantsOf(table: Table): Dependant[] {
    return this.#dependants.get(table.id) ?? [];
  }

  /** The table as it is, with nothing from XML. */
  entityOf(table: Table): Entity {
    return remembered(this.#entities, table.id, () => entityOfTable('', table.id, table));
  }

  /** The tables whose rows a delete in this one can change, itself included. */
  reachOfDelete(table: Table): Table[] {
    const deleted = new Set([table]);
    const changed = new Set<Table>();
    for (const each of deleted) {
      for (const { table: child, foreignKey } of this.dependantsOf(each)) {
        if (foreignKey.onDelete !== 'restrict') (foreignKey.onDelete === 'cascade' ? deleted : changed).add(child);
      }
    }
    return [...new Set([...deleted, ...changed])];
  }
}
