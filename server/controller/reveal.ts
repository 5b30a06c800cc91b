import type { Json } from '../../shared/values.ts';
import { writeLog } from '../access/access-log.ts';
import { ForbiddenError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { columnOf } from '../database/schema.ts';
import { meaningOf } from '../orm/entity.ts';
import { keyOf } from '../orm/items.ts';
import { amongStored } from '../orm/keys.ts';
import { openGate } from '../orm/plan.ts';
import { fullClearance } from '../orm/reader.ts';
import { fetchRows, fromClause } from '../orm/statement.ts';
import type { Controller } from './controller.ts';
import { recordFor } from './reading.ts';

/** One value of a secret that the XML lets a super user see. It is logged before it is read. */
export async function reveal(controller: Controller, id: string, field: Input): Promise<{ value: Json }> {
  const { container, view } = controller;
  const { actor, reader, directory } = container.internals;
  const { $entity: entity } = controller.newRecord();
  if (!actor.permissions.isSuperUser || actor.readOnly) throw new ForbiddenError('Only a super user may see a secret.');
  const column = entity.columns.get(field.text());
  if (!column || !meaningOf(entity, column).mayReveal || !container.guard.mayRead(view, column))
    throw new ForbiddenError('Only a column with secret="reveal" can be shown.');
  const { snapshot, item } = await recordFor(controller, 'read', id);
  await writeLog(directory.system, 'reveal', actor, `${column.name} of ${view.component}/${view.name} ${item.$id}`);
  const gate = openGate({ ...reader, clearance: fullClearance }, entity);
  const [value, key] = [columnOf(gate.root.alias, column), entity.key.map((each) => columnOf(gate.root.alias, each))];
  const [row] = await fetchRows(gate, {
    select: [value],
    from: fromClause(gate),
    where: [amongStored(gate.dialect, key, [keyOf(entity, snapshot)])],
  });
  return { value: gate.dialect.decode(column.type, row?.(value) ?? null) };
}
