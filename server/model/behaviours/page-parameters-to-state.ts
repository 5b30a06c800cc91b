import type { Behaviour } from '../behaviour.ts';

/** The view's `state.*` options supply the state that the request does not. List it before Filters. */
export const pageParametersToState: Behaviour = {
  onBeforeBuildQuery(model) {
    for (const [key, value] of Object.entries(model.container.internals.pageParameters)) {
      if (model.getState(key) === undefined) model.setState(key, value);
    }
  },
};
