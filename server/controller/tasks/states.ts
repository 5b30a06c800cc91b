import type { DataModel } from '../../model/data-model.ts';
import type { ModelDefinition } from '../../model/definition.ts';
import { findColumn, trashColumnOf } from '../../orm/entity.ts';
import type { Task } from '../controller.ts';
import { TRASH_ROLE } from '../guard.ts';
import { forEachRecord } from './in-sets.ts';

const stateKindOf = ({ entity }: ModelDefinition) => entity && findColumn(entity, 'enabled')?.type.kind;

function stateTask(set: (record: DataModel) => Promise<unknown>, needsNumbers: boolean): Task {
  return {
    rule: 'core.edit.state',
    writes: ['enabled'],
    $isPerRecord: true,
    fits: (model) => stateKindOf(model) === 'integer' || (!needsNumbers && stateKindOf(model) === 'boolean'),
    run: (call) => forEachRecord(call, set),
  };
}

function trashTask(set: (record: DataModel) => Promise<unknown>): Task {
  return {
    ...stateTask(set, true),
    writes: [TRASH_ROLE],
    fits: (model) =>
      stateKindOf(model) === 'integer' || (model.entity !== undefined && trashColumnOf(model.entity) !== undefined),
  };
}

export const stateTasks: Record<string, Task> = {
  publish: stateTask((record) => record.publish(), false),
  unpublish: stateTask((record) => record.unpublish(), false),
  archive: stateTask((record) => record.archive(), true),
  unarchive: stateTask((record) => record.publish(), true),
  trash: trashTask((record) => record.trash()),
  restore: trashTask((record) => record.restore()),
};
