import type { WhyReply } from '../../shared/accounts.ts';
import { byId } from '../model/query-model.ts';
import { restrictionsOf } from '../model/restrictions.ts';
import type { Query } from '../orm/query.ts';
import type { Controller } from './controller.ts';
import { canonicalTask } from './guard.ts';
import { notFound, visibleRows } from './reading.ts';
import { openGate } from '../orm/plan.ts';
import { fullClearance } from '../orm/reader.ts';
import { fetchRows, fromClause } from '../orm/statement.ts';

function describe({ access, filters, searches }: Query): string {
  const parts = [
    ...[...access].map(
      ([table, columns]) =>
        `the access rule on ${table === 'a' ? 'its own' : `its ${table}'s`} ${Object.values(columns.record()).map(String).join(', ')}`,
    ),
    ...[...filters.keys(), ...searches.keys()].map((name) => `the filter "${name}"`),
  ];
  return parts.join(' or ') || 'a behaviour of the model';
}

/** The first of the user's row rules that this record fails. */
async function hidingRule(theirs: Controller, id: string): Promise<string | undefined> {
  const model = theirs.newRecord();
  const reader = { ...theirs.container.internals.reader, clearance: fullClearance };
  for (const restriction of restrictionsOf(model)) {
    const gate = openGate(reader, model.$entity, [restriction]);
    const rows = await fetchRows(gate, {
      select: [],
      from: fromClause(gate),
      where: gate.conditionsOf(byId(id)),
      limit: 1,
    });
    if (rows.length === 0) return describe(restriction);
  }
  return undefined;
}

/** Why a user may or may not run a task. `all` is the same view with no user's rules, which finds the record. */
export async function explainTask(
  theirs: Controller,
  all: Controller,
  task: string,
  id: string | undefined,
): Promise<WhyReply> {
  const { container, view } = theirs;
  if (container.user?.blocked) return { allowed: false, steps: ['The account is blocked.'] };
  if (id === undefined) {
    const isForView =
      ['browse', 'add'].includes(canonicalTask(view, task)) || view.tasks.find(task)?.selection === false;
    return container.guard.explain(view, task, isForView ? undefined : 'some');
  }
  const [found] = await visibleRows(all, byId(id));
  if (!found) throw notFound(all, id);
  const { allowed, steps } = container.guard.explain(view, task, { id: found.item.$id, row: found.snapshot });
  const hidden = allowed ? await hidingRule(theirs, id) : undefined;
  return hidden
    ? { allowed: false, steps: [...steps, `But the record is hidden from this user by ${hidden}.`] }
    : { allowed, steps };
}
