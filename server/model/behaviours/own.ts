import { NEVER } from '../../database/sql.ts';
import { emptyQuery } from '../../orm/query.ts';
import type { BuiltInBehaviour } from '../behaviour.ts';
import { whereCondition } from '../where.ts';

/** Only the rows that the user created. A guest has none; code with no user sees all. */
export const own: BuiltInBehaviour = {
  narrow(model) {
    const { user, internals } = model.container;
    if (!model.hasField('created_by') || internals.actor.trusted) return undefined;
    return emptyQuery({ conditions: [user ? whereCondition('created_by', '=', user.id) : () => NEVER] });
  },
};
