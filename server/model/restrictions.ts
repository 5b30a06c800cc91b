import type { Query } from '../orm/query.ts';
import type { DataModel } from './data-model.ts';
import { enforcedPart } from './declared-queries.ts';
import { DEFAULT_LAYOUT, queryOf } from './query-model.ts';

/** Which of a model's rows exist for its container's user: by its behaviours, its `<orm>`, and its default layout. */
export function restrictionsOf(model: DataModel): Query[] {
  const { reader, actor } = model.container.internals;
  const ofBehaviours = model.$definition.behaviours.flatMap((behaviour) => {
    const description = behaviour.restrict?.(model);
    return [description && queryOf(model, description), behaviour.narrow?.(model)].filter(
      (query) => query !== undefined,
    );
  });
  const contexts = actor.trusted ? [undefined] : [undefined, DEFAULT_LAYOUT];
  return [...ofBehaviours, ...contexts.flatMap((context) => enforcedPart(reader, model.$declared(context)))];
}
