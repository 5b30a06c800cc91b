import { ForbiddenError } from '../../common/errors.ts';
import type { ModelDefinition } from '../../model/definition.ts';
import { lockColumnsOf } from '../../model/locks.ts';
import type { Task } from '../controller.ts';
import { editorOf } from '../unheard.ts';
import { forEachRecord } from './in-sets.ts';

const hasLocks = ({ entity }: ModelDefinition) => entity !== undefined && lockColumnsOf(entity) !== undefined;

/** With no parameters it takes the lock, as opening the form does. With some, it saves them in every record. */
const edit: Task = {
  takesAnyParams: true,
  $isPerRecord: true,
  async run(call) {
    const { records, params, controller, change } = call;
    if (Object.keys(params).length > 0) return forEachRecord(call, editorOf(controller, change, params));
    const userId = controller.container.user?.id;
    for (const record of records) if (userId !== undefined && hasLocks(record.$definition)) await record.lock(userId);
  },
};

/** Gives back the user's own lock, and leaves anybody else's. */
const cancel: Task = {
  rule: '@edit',
  async run({ records }) {
    await records
      .filter((record) => hasLocks(record.$definition) && !record.isLocked())
      .each((record) => record.unlock());
  },
};

const checkin: Task = {
  rule: '@edit',
  fits: hasLocks,
  async run({ records, controller: { container, view } }) {
    for (const record of records) {
      const mayBreak = container.guard.meets(view, 'core.edit.state', { id: record.getId(), row: record.$row() });
      if (record.isLocked() && !mayBreak)
        throw new ForbiddenError("Breaking somebody else's lock needs core.edit.state.");
      await record.unlock();
    }
  },
};

export const lockingTasks: Record<string, Task> = { edit, cancel, checkin };
