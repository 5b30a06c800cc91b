import { writeLog } from '../access/access-log.ts';
import { ForbiddenError, NotFoundError } from '../common/errors.ts';
import { zip } from '../common/lists.ts';
import { quoted } from '../common/naming.ts';
import type { Controller } from '../controller/controller.ts';
import { recordAddress } from '../history/entries.ts';
import { erasePast } from '../history/erasing.ts';
import { Rows } from '../history/rows.ts';
import { parseId } from '../orm/keys.ts';

/** The record need not exist any more: it is mostly a deleted person who is to be forgotten. */
export async function eraseHistory(controller: Controller, id: string): Promise<{ erased: number }> {
  const { container, view } = controller;
  const { actor, journal } = container.internals;
  container.guard.assert(view, 'browse');
  if (!actor.permissions.isSuperUser) throw new ForbiddenError("Only a super user may erase a record's past.");
  journal.assertWritable(actor);
  const { $entity: entity } = controller.newRecord();
  const tuple = parseId(
    entity.key.map(({ type }) => type),
    id,
  );
  if (!tuple || entity.key.length === 0) throw new NotFoundError(`${quoted(id)} is not an id of ${view.name}.`);
  const key = new Map(
    zip(entity.key, tuple).map(([{ name, type }, value]) => [name, journal.database.dialect.encode(type, value)]),
  );
  const row = await new Rows(journal.database, entity).readOne(key);
  const erased = await erasePast(journal, recordAddress(entity, row ?? key));
  await writeLog(
    journal.system,
    'erasure',
    actor,
    `Erased the past of record ${id} of ${view.component}/${view.name}.`,
  );
  return { erased };
}
