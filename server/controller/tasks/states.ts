import type { DataModel } from '../../model/data-model.ts';
import type { ModelDefinition } from '../../model/definition.ts';
import { findColumn } from '../../orm/entity.ts';
import type { Task } from '../controller.ts';

const stateKindOf = ({ entity }: ModelDefinition) => entity && findColumn(entity, 'enabled')?.type.kind;

function stateTask(set: (record: DataModel) => Promise<unknown>, needsNumbers: boolean): Task {
  return {
    rule: 'core.edit.state',
    writes: ['enabled'],
    fits: (model) => stateKindOf(model) === 'integer' || (!needsNumbers && stateKindOf(model) === 'boolean'),
    async run({ records }) {
      await records.each(set);
    },
  };
}

export const stateTasks: Record<string, Task> = {
  publish: stateTask((record) => record.publish(), false),
  unpublish: stateTask((record) => record.unpublish(), false),
  archive: stateTask((record) => record.archive(), true),
  unarchive: stateTask((record) => record.publish(), true),
  trash: stateTask((record) => record.trash(), true),
  restore: stateTask((record) => record.restore(), true),
};
