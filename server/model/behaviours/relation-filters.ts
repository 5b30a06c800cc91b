import { Input } from '../../common/input.ts';
import { formatPath } from '../../orm/paths.ts';
import { emptyQuery } from '../../orm/query.ts';
import type { Behaviour } from '../behaviour.ts';
import { hasCondition } from '../where.ts';

/** The state `has.<relation>` filters by the number of related rows: a least count, or `{operator, value}`. */
export const relationFilters: Behaviour = {
  onBeforeBuildQuery(model) {
    const conditions = [...model.$entity.relations.keys()].flatMap((name) => {
      const given = new Input(model.getState(`has.${name}`), `has.${name}`);
      if (given.blank) return [];
      const options = typeof given.value === 'object' ? given : given.holding({ value: given.value });
      const operator = options.at('operator').oneOf(['=', '!=', '<', '<=', '>', '>='], '>=');
      return [hasCondition(formatPath(name), operator, options.at('value').wholeNumber())];
    });
    model.$default(emptyQuery({ conditions }));
  },
};
