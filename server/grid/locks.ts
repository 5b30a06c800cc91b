import type { LocksReply } from '../../shared/replies.ts';
import type { Input } from '../common/input.ts';
import type { Controller } from '../controller/controller.ts';
import { assertMayBrowse, queryIn, visibleRows } from '../controller/reading.ts';
import { holderOf } from '../model/locks.ts';

/** Who holds the locks of those of these records that the user can see. */
export async function locksOf(controller: Controller, request: Input): Promise<LocksReply> {
  assertMayBrowse(controller);
  const ids = request.allowing(['ids']).at('ids');
  if (ids.blank) return { locks: [] };
  const query = queryIn(controller, ids.holding({ filter: { $id: { type: 'multi', value: ids.value } } }));
  const record = controller.newRecord();
  const held = (await visibleRows(controller, query)).flatMap(({ item, snapshot }) => {
    const holder = holderOf(record, snapshot);
    return holder && item.$id !== null ? [{ id: item.$id, ...holder }] : [];
  });
  const users = await controller.container.internals.directory.findAll(held.map(({ userId }) => userId));
  const nameOf = (userId: number) => users.find(({ id }) => id === userId)?.name ?? '';
  return { locks: held.map(({ id, userId, since }) => ({ id, name: nameOf(userId), since })) };
}
