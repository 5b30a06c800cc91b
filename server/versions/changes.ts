import type { ChangesReply, ChangeSummary } from '../../shared/replies.ts';
import { at } from '../common/lists.ts';
import type { Journal } from '../history/journal.ts';
import type { ChangeRow } from '../system/tables.ts';

export function summaryOf({
  id,
  at,
  username,
  component,
  view,
  task,
  status,
  caveat,
  undone_by,
}: ChangeRow): ChangeSummary {
  return {
    id,
    at,
    username,
    component,
    view,
    task,
    undone: undone_by !== null,
    uncertain: status === 'uncertain',
    undoCaveat: caveat ?? undefined,
  };
}

/** The latest changes: everybody's for a super user, and one's own for the rest. */
export async function recentChanges(
  journal: Journal,
  userId: number | undefined,
  start: number,
  limit: number,
): Promise<ChangesReply> {
  await journal.settle();
  const matching = () =>
    journal.system
      .table('changes')
      .whereNot({ status: 'pending' })
      .where(userId === undefined ? {} : { user_id: userId });
  const rows = await matching().orderBy('at', 'desc').orderBy('id').offset(start).limit(limit);
  return {
    changes: rows.map((row) => ({ ...summaryOf(row), records: row.records })),
    total: Number(at(await matching().count({ total: '*' }), 0).total),
  };
}
