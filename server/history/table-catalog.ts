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

  /** Whether deleting one of its rows can concern others of the same table, so that the order of deletes matters. */
  leadsBack(table: Table): boolean {
    return [...this.dependantsOf(table).map((each) => each.table), ...this.reachOf(table, true)].includes(table);
  }

  /** The tables whose rows can change when a row of this one is deleted, or gets another key. */
  reachOf(table: Table, isDeleted: boolean): Table[] {
    const reached = new Set<Table>();
    const deleted = new Set(isDeleted ? [table] : []);
    const changed = new Set<Pick<Dependant, 'table'> & Partial<Dependant>>(isDeleted ? [] : [{ table }]);
    for (const each of deleted) {
      for (const dependant of this.dependantsOf(each)) {
        if (dependant.foreignKey.onDelete === 'restrict') continue;
        reached.add(dependant.table);
        if (dependant.foreignKey.onDelete === 'cascade') deleted.add(dependant.table);
        else changed.add(dependant);
      }
    }
    for (const { table: each, foreignKey: link } of changed) {
      for (const dependant of this.dependantsOf(each)) {
        const { onUpdate, references } = dependant.foreignKey;
        if (onUpdate === 'restrict' || (link && !references.some((name) => link.columns.includes(name)))) continue;
        reached.add(dependant.table);
        changed.add(dependant);
      }
    }
    return [...reached];
  }
}
