// A user's rules hold for every row that a write reaches, also where it is the database that goes on to it.
import { isRecord } from '../../shared/values.ts';
import { ForbiddenError, ValidationError } from '../common/errors.ts';
import { chunks, groupBy, at, remembered } from '../common/lists.ts';
import type { Table } from '../database/schema.ts';
import { columnAt } from '../forms/column-fields.ts';
import type { Cascade } from '../history/cascade.ts';
import type { Bounds } from '../history/change.ts';
import { changedColumns, type Touch } from '../history/touch.ts';
import { rowLimitsOf } from '../model/row-limits.ts';
import type { Entity } from '../orm/entity.ts';
import { Gate } from '../orm/gate.ts';
import { idOf, keyOf } from '../orm/items.ts';
import { amongStored, KEYS_PER_QUERY } from '../orm/keys.ts';
import { keyIn } from '../orm/paging/cursors.ts';
import { parsePath } from '../orm/paths.ts';
import { openGate } from '../orm/plan.ts';
import { type Snapshot, fullClearance } from '../orm/reader.ts';
import { fetchRows, fromClause } from '../orm/statement.ts';
import type { ControllerContainer } from './controller.ts';

/** It names nothing, since what stands in the way may be hidden from this user. */
export const CASCADE_REFUSAL = 'This would also delete or change other records, which you may not do.';

function servedAs(container: ControllerContainer, table: Table) {
  const entity = container.entityOfTable(table);
  const view = entity && container.viewOf(entity);
  return entity && view && { entity, view };
}

async function areAllFound(open: () => Gate, rows: readonly Snapshot[]): Promise<boolean> {
  for (const batch of chunks(rows, KEYS_PER_QUERY)) {
    const gate = open();
    const { entity } = gate.root;
    const where = [
      amongStored(
        gate.dialect,
        keyIn(gate),
        batch.map((row) => keyOf(entity, row)),
      ),
    ];
    if (
      entity.key.length === 0 ||
      (await fetchRows(gate, { select: [], from: fromClause(gate), where })).length < batch.length
    )
      return false;
  }
  return true;
}

async function areVisible(
  { internals: { reader } }: ControllerContainer,
  entity: Entity,
  touches: Touch[],
): Promise<boolean> {
  const rows = touches.map(({ before }) => before);
  return reader.clearance.restrictions(entity).length === 0 || areAllFound(() => openGate(reader, entity), rows);
}

const OUTSIDE_LIMIT = 'With this, the record would not be among the rows that you may work with.';

/** Nobody can save a row out of their own `<rows>`. The database is asked, once it holds the row as it would stay. */
export function rowLimitsFor(container: ControllerContainer): Bounds {
  const { actor, reader } = container.internals;
  const checks = new Map<Entity, { check: ReturnType<Bounds> }>();
  function checkOf(written: Entity): ReturnType<Bounds> {
    const view = container.viewOf(written) ?? servedAs(container, written.table)?.view;
    const [entity, limits] = [view?.model.entity, view ? rowLimitsOf(view.model, actor) : []];
    if (!view || !entity || limits.length === 0) return undefined;
    const named = view.model.groupRules.limits
      .filter(({ groups }) => actor.permissions.isHeldBy(groups))
      .flatMap(({ filters }) => Object.values(filters))
      .flatMap((filter) =>
        isRecord(filter) && typeof filter.namespace === 'string'
          ? (columnAt(entity, parsePath(filter.namespace)[0]?.name ?? '')?.column.name ?? [])
          : [],
      );
    return async (rows) => {
      if (await areAllFound(() => openGate({ ...reader, clearance: fullClearance }, entity, limits), rows)) return;
      throw new ValidationError(new Set(named).size === 1 ? { [at(named, 0)]: OUTSIDE_LIMIT } : OUTSIDE_LIMIT);
    };
  }
  return (entity) => remembered(checks, entity, () => ({ check: checkOf(entity) })).check;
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
