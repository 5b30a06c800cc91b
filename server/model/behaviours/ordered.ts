import type { Behaviour } from '../behaviour.ts';
import { queryOf } from '../query-model.ts';

/** Lists come in the order of `ordering`, unless they ask for another. */
export const ordered: Behaviour = {
  onBeforeBuildQuery(model) {
    if (model.hasField('ordering')) model.$default(queryOf(model, { order: { ordering: 'ASC' } }));
  },
};
