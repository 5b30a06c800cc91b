import type { Description } from '../../shared/description.ts';
import type { RowModifier } from '../orm/entity.ts';
import { emptyQuery, type Query } from '../orm/query.ts';
import type { DataModel } from './data-model.ts';
import { enforcedPart } from './declared-queries.ts';
import { DEFAULT_LAYOUT, queryOf } from './query-model.ts';
import { rowLimitsOf } from './row-limits.ts';
import { modifierCondition } from './where.ts';

/** Which of a model's rows exist for its container's user: by its behaviours, its `<rows>`, its `<orm>`, and its default layout. */
export function restrictionsOf(model: DataModel): Query[] {
  const { reader, actor } = model.container.internals;
  const asQuery = (rows: Description | RowModifier) =>
    typeof rows === 'object' ? queryOf(model, rows) : emptyQuery({ conditions: [modifierCondition(rows)] });
  const ofBehaviours = model.$definition.behaviours.flatMap((behaviour) => {
    const rows = behaviour.restrict?.(model);
    return [rows ? asQuery(rows) : undefined, behaviour.narrow?.(model)].filter((query) => query !== undefined);
  });
  const contexts = actor.trusted ? [undefined] : [undefined, DEFAULT_LAYOUT];
  return [
    ...ofBehaviours,
    ...rowLimitsOf(model.$definition, actor),
    ...contexts.flatMap((context) => enforcedPart(reader, model.$declared(context))),
  ];
}
