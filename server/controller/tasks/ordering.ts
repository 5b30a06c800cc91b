import { ValidationError } from '../../common/errors.ts';
import { Input } from '../../common/input.ts';
import { zip } from '../../common/lists.ts';
import { recordAddress } from '../../history/entries.ts';
import type { DataModel } from '../../model/data-model.ts';
import type { ModelDefinition } from '../../model/definition.ts';
import { placeRecord } from '../../model/ordering.ts';
import { TreeModel } from '../../model/tree-model.ts';
import { findColumn } from '../../orm/entity.ts';
import type { Task } from '../controller.ts';
import { notFound } from '../reading.ts';

const isTree = ({ entity }: ModelDefinition) => entity?.tree?.isMeant === true;
const hasOrdering = ({ entity }: ModelDefinition) =>
  entity !== undefined && findColumn(entity, 'ordering')?.type.kind === 'integer';

const reordering = {
  rule: 'core.edit.state',
  writes: ['ordering'],
  fits: (model: ModelDefinition) => isTree(model) || hasOrdering(model),
};

function step(places: -1 | 1): Task {
  const move = (record: DataModel) =>
    record instanceof TreeModel ? (places < 0 ? record.moveLeft() : record.moveRight()) : record.move(places);
  return {
    ...reordering,
    async run({ records }) {
      await records.each(move);
    },
  };
}

/** `params.order` holds the new numbers, paired with `ids` by position. */
const saveOrder: Task = {
  ...reordering,
  fits: (model) => hasOrdering(model) && !isTree(model),
  takesAnyParams: true,
  async run({ records, params, controller }) {
    const numbers = new Input(params.order, 'params.order').list().map((each) => each.wholeNumber());
    if (numbers.length !== records.length) throw new ValidationError({ order: 'Give one number for each id.' });
    for (const [record, ordering] of zip(records, numbers)) await record.save({ ordering });
    await controller.newRecord().reorder();
  },
};

/** Puts records `before` or `after` another; in a tree also as its `firstChild` or `lastChild`, or, with no `target`, at the root. */
const move: Task = {
  ...reordering,
  writes: ['ordering', 'lft', 'parent_id'],
  takesAnyParams: true,
  async run({ records, params, controller, change }) {
    const options = new Input(params, 'params').allowing(['position', 'target']);
    const position = options
      .at('position')
      .oneOf(
        isTree(controller.view.model) ? ['firstChild', 'lastChild', 'before', 'after'] : ['before', 'after'],
        'after',
      );
    const id = options.at('target').optionalText();
    const anchor = id === undefined ? undefined : await controller.newRecord().find(id);
    if (anchor === null) throw notFound(controller, id);
    for (const record of position === 'after' || position === 'firstChild' ? records.toReversed() : records) {
      if (record instanceof TreeModel) {
        await record.moveTo(position, anchor instanceof TreeModel ? anchor : undefined);
        continue;
      }
      const address = anchor && recordAddress(anchor.$entity, anchor.$row());
      await placeRecord(record, change, (others, from) => {
        const beside = others.findIndex((row) => recordAddress(record.$entity, row) === address);
        return !anchor ? others.length : beside < 0 ? from : beside + Number(position === 'after');
      });
    }
  },
};

export const orderingTasks: Record<string, Task> = {
  orderup: step(-1),
  orderdown: step(1),
  saveorder: saveOrder,
  move,
};
