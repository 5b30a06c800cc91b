import { ForbiddenError } from '../../common/errors.ts';
import type { DataModel } from '../../model/data-model.ts';
import { TreeModel } from '../../model/tree-model.ts';
import { lockTree } from '../../model/tree-storage.ts';
import type { Task, TaskCall } from '../controller.ts';
import { forEachRecord } from './in-sets.ts';

/** Deleting a node deletes its subtree, so the user must be able to see and delete all of it. */
async function assertOwnsSubtree({ controller, change }: TaskCall, node: DataModel): Promise<void> {
  if (!(node instanceof TreeModel) || node.$entity.tree?.keepsChildren) return;
  const all = await (await lockTree(change, node.$entity)).descendants(node.$row());
  const visible = all.length === 0 ? [] : await node.getDescendants();
  if (visible.length < all.length) throw new ForbiddenError('This record has others under it that you may not delete.');
  for (const each of visible)
    controller.container.guard.assert(controller.view, 'remove', { id: each.getId(), row: each.$row() });
}

function removingTask(rule: string, isForced: boolean): Task {
  return {
    rule,
    $isPerRecord: true,
    run: (call) =>
      forEachRecord(call, async (record) => {
        // An earlier record of the same selection may have taken this one with it.
        if (call.change.hasDeleted(record.$entity, record.$row())) return;
        const isSoft = !isForced && record.$definition.options.softDelete;
        if (!isSoft) await assertOwnsSubtree(call, record);
        await (isForced ? record.forceDelete() : record.delete());
      }),
  };
}

export const removingTasks: Record<string, Task> = {
  remove: removingTask('core.delete', false),
  forceRemove: removingTask('@remove', true),
};
