import { remembered } from '../common/lists.ts';
import type { Area } from '../component/component.ts';
import type { TableCatalog } from '../history/table-catalog.ts';

/** By table: the columns that any of its models hides or masks. Of a table that none serves, nothing is known to be harmless. */
export function secretColumns(
  catalog: TableCatalog,
  areas: () => Area[],
): (table: string) => (column: string) => boolean {
  const known = new Map<string, (column: string) => boolean>();
  return (id) =>
    remembered(known, id, () => {
      const table = catalog.table(id);
      const entities = areas()
        .flatMap(({ entities: byName }) => byName.get(table?.name.toLowerCase() ?? '') ?? [])
        .filter((entity) => entity.table.id === id);
      const names = new Set(
        entities.flatMap(({ secrets, masks }) => [...secrets, ...masks.map(({ column }) => column.name)]),
      );
      return (column) => entities.length === 0 || names.has(column);
    });
}
