import type { Behaviour } from '../behaviour.ts';

/** Only the published rows, by id too. */
export const enabled: Behaviour = {
  restrict: (model) => (model.hasField('enabled') ? { filter: { enabled: { value: 1 } } } : undefined),
};
