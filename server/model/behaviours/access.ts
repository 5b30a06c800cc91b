import type { Behaviour } from '../behaviour.ts';

/** Only the rows whose `access` is one of the user's view levels. */
export const access: Behaviour = {
  restrict: (model) => (model.hasField('access') ? { access: { a: { access: 'access' } } } : undefined),
};
