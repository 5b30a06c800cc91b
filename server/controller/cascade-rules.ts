// A user's rules hold for every row that a write reaches, also where it is the database that goes on to it.
import { ForbiddenError } from '../common/errors.ts';
import { chunks, groupBy } from '../common/lists.ts';
import { columnOf, type Table } from '../database/schema.ts';
import type { Cascade } from '../history/cascade.ts';
import { changedColumns, type Touch } from '../history/touch.ts';
import type { Entity } from '../orm/entity.ts';
import { idOf, keyOf } from '../orm/items.ts';
import { amongStored, KEYS_PER_QUERY } from '../orm/keys.ts';
import { openGate } from '../orm/plan.ts';
import { fetchRows, fromClause } from '../orm/statement.ts';
import type { ControllerContainer } from './controller.ts';

/** It names nothing, since what stands in the way may be hidden from this user. */
export const CASCADE_REFUSAL = 'This would also delete or change other records, which you may not do.';

function servedAs(container: ControllerContainer, table: Table) {
  const entity = container.entityOfTable(table);
  const view = entity && container.viewOf(entity);
  return entity && view && { entity, view };
}

async function areVisible(container: ControllerContainer, entity: Entity, touches: Touch[]): Promise<boolean> {
  const { reader } = container.internals;
  if (reader.clearance.restrictions(entity).length === 0) return true;
  if (entity.key.length === 0) return false;
  for (const batch of chunks(touches, KEYS_PER_QUERY)) {
    const gate = openGate(reader, entity);
    const key = entity.key.map((column) => columnOf(gate.root.alias, column));
    const tuples = batch.map(({ before }) => keyOf(entity, before));
    const where = [amongStored(gate.dialect, key, tuples)];
    if ((await fetchRows(gate, { select: [], from: fromClause(gate), where })).length < batch.length) return false;
  }
  return true;
}

/** A table that no model serves has no rules: its rows are parts of what they refer to. */
async function mayTouch(container: ControllerContainer, table: Table, touches: Touch[]): Promise<boolean> {
  const { entity, view } = servedAs(container, table) ?? {};
  if (!entity || !view) return true;
  const { guard, internals } = container;
  const isAllowed = (touch: Touch) => {
    const target = { id: idOf(internals.reader.database.dialect, entity, touch.before), row: touch.before };
    if (!touch.after) return guard.allowsIndirectly(view, 'remove', target);
    // A column that nobody may type in is still the database's to keep right.
    const columns = internals.actor.permissions.isSuperUser ? [] : changedColumns(touch);
    return (
      guard.allowsIndirectly(view, 'edit', target) &&
      columns.flatMap((name) => entity.columns.get(name) ?? []).every((column) => guard.mayWrite(view, column, target))
    );
  };
  return guard.allows(view, 'browse') && touches.every(isAllowed) && areVisible(container, entity, touches);
}

/** Rows that were too many to list need the right to all of their table. */
function mayTouchAll(container: ControllerContainer, table: Table): boolean {
  const { entity, view } = servedAs(container, table) ?? {};
  if (!entity || !view) return true;
  const { guard, internals } = container;
  const { actor, reader } = internals;
  const links = table.foreignKeys.flatMap(({ columns }) => columns.flatMap((name) => entity.columns.get(name) ?? []));
  const hasLimits = guard.tellsRecordsApart(view) || !links.every((column) => guard.mayWrite(view, column));
  return (
    guard.allows(view, 'browse') &&
    guard.allowsIndirectly(view, 'remove') &&
    guard.allowsIndirectly(view, 'edit') &&
    (actor.permissions.isSuperUser || !hasLimits) &&
    reader.clearance.restrictions(entity).length === 0
  );
}

export async function mayCascade(container: ControllerContainer, { touched, unlisted }: Cascade): Promise<boolean> {
  if (container.internals.actor.trusted) return true;
  for (const [table, touches] of groupBy(touched, ({ entity }) => entity.table))
    if (!(await mayTouch(container, table, touches))) return false;
  return unlisted.every((table) => mayTouchAll(container, table));
}

export async function assertMayCascade(container: ControllerContainer, cascade: Cascade): Promise<void> {
  if (!(await mayCascade(container, cascade))) throw new ForbiddenError(CASCADE_REFUSAL);
}
