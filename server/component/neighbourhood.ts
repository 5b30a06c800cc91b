import { groupBy } from '../common/lists.ts';
import { sameNoun } from '../common/naming.ts';
import type { TableCatalog } from '../history/table-catalog.ts';
import type { Naming, Neighbourhood } from '../inference/relations.ts';
import type { Entity } from '../orm/entity.ts';
import type { DiscoveredModel, Discovery } from './discovery.ts';
import { bareName } from './entities.ts';
import { IMPLICIT_COMPONENT } from './folders.ts';

/** The models of all components, among which the XML's relations are looked up by name. */
export interface Models extends Neighbourhood {
  entityNamed(name: string, component: string): Entity | undefined;
}

type EntityNamed = Models['entityNamed'];

/** FOF starts a component's tables and keys with its name: `#__library_books.library_author_id`. */
function namingOf(component: string, prefix: string, entityNamed: EntityNamed): Naming {
  const isConventional = component !== IMPLICIT_COMPONENT;
  const own = `${bareName(component)}_`;
  const without = (start: string, name: string) =>
    isConventional && name.startsWith(start) && name !== start ? name.slice(start.length) : name;
  return {
    isConventional,
    nounOfTable: ({ name }) => without(prefix + own, name),
    nounOfColumn: (noun) => without(own, noun),
    modelOfColumn(noun, column) {
      const thing = noun.replace(own, '');
      const target = entityNamed(thing, component) ?? entityNamed(thing.replaceAll('_', ''), component);
      // A bare `user_id` is a Joomla user, not a row of the component's own Users.
      const isJoomlaUser =
        isConventional && noun === 'user' && ![column.name, 'id'].includes(target?.key[0]?.name ?? '');
      return isJoomlaUser || (target?.table.isView && !sameNoun(thing, target.name)) ? undefined : target;
    },
  };
}

export function neighbourhoodOf(
  discoveries: Discovery[],
  entities: Map<DiscoveredModel, Entity>,
  catalog: TableCatalog,
  prefix: string,
): Models {
  const byTable = groupBy(entities.values(), ({ table }) => table.id);
  const entityOf = (table: string, component: string) =>
    byTable.get(table)?.find((entity) => entity.component === component) ?? byTable.get(table)?.[0];
  const entityNamed: EntityNamed = (name, component) => {
    const model = discoveries.find(({ folders }) => folders.name === component)?.models.find(name);
    return model && entities.get(model);
  };
  return {
    tables: catalog.tables,
    namingOf: (component) => namingOf(component, prefix, entityNamed),
    entityOf,
    pivotOf: (table, component) => entityOf(table.id, component) ?? catalog.entityOf(table),
    entityNamed,
  };
}
