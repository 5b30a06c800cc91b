import { remembered } from '../common/lists.ts';
import type { Database } from '../database/database.ts';
import type { Sql } from '../database/sql.ts';
import type { Entity, RowModifier } from './entity.ts';
import { foundBy } from './modified-rows.ts';
import { modifiedQuery } from './objection-model.ts';
import { fullClearance, type Reader } from './reader.ts';

/** True of the entity's rows under `alias` that the modifier keeps. */
export function keptBy(
  database: Database,
  entity: Entity,
  alias: string,
  modifier: RowModifier,
  args: unknown[] = [],
): Sql {
  return foundBy(modifiedQuery(database.pool, entity, modifier, args), database.dialect, entity, alias);
}

/**
 * Whether the rows that a modifier keeps could tell this reader something that is hidden from them. Its SQL is the
 * site's own and may be raw, so every word in it is taken for a name.
 */
export function restsOnHidden(reader: Reader, entity: Entity, modifier: RowModifier): boolean {
  const { clearance, database } = reader;
  if (clearance === fullClearance) return false;
  const query = modifiedQuery(database.pool, entity, modifier).clearWithGraph().clearSelect();
  const text = query.toKnexQuery().toSQL().sql.toLowerCase();
  const quotedNames = [...text.matchAll(/(["`])(.+?)\1/g)].map(([, , inner = '']) => inner);
  const words = new Set([...quotedNames, ...(text.match(/[\p{L}\p{N}_$]+/gu) ?? [])]);
  const tablesRead = [...text.matchAll(/\b(?:from|join)\s+(\S+)/g)].map(([, table = '']) => table);
  const readsItselfAgain = tablesRead.filter((table) => table.includes(entity.table.name.toLowerCase())).length > 1;

  const namesHiddenColumn = (each: Entity) =>
    [...each.columns.values()].some(
      (column) => words.has(column.name.toLowerCase()) && !clearance.mayRead(each, column),
    );
  const hidesRows = (each: Entity) => !clearance.mayBrowse(each) || clearance.restrictions(each).length > 0;
  const others = [...words]
    .flatMap((word) => reader.entitiesOfTable(word))
    .filter(({ table }) => table !== entity.table);
  return (
    namesHiddenColumn(entity) ||
    (readsItselfAgain && hidesRows(entity)) ||
    others.some((each) => hidesRows(each) || namesHiddenColumn(each))
  );
}

export const namedModifiers = ({ application, modifiers }: Entity): Entity['modifiers'] => ({
  ...application?.Model.modifiers,
  ...modifiers,
});

const narrowing = new WeakMap<Entity, string[]>();

/** The named modifiers that choose rows by themselves. One that takes a value is for the site's code alone. */
export function filteringModifiers({ pool }: Database, entity: Entity): string[] {
  const textOf = (modifier: RowModifier) =>
    modifiedQuery(pool, entity, modifier).clearWithGraph().clearSelect().clearOrder().toKnexQuery().toSQL().sql;
  const narrows = ([modifierName, modifier]: [string, unknown]) => {
    try {
      return (
        !(typeof modifier === 'function' && modifier.length > 1) && textOf(modifierName) !== textOf(() => undefined)
      );
    } catch {
      // It needs what only the application's own requests have, such as a query context.
      return false;
    }
  };
  return remembered(narrowing, entity, () =>
    Object.entries(namedModifiers(entity))
      .filter(narrows)
      .map(([each]) => each),
  );
}

/** Those of them that this reader may filter by. */
export const offeredModifiers = (reader: Reader, entity: Entity): string[] =>
  filteringModifiers(reader.database, entity).filter((each) => !restsOnHidden(reader, entity, each));
