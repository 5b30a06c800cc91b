import type { Behaviour } from '../behaviour.ts';

/** Where the site filters by language: only the rows for all languages (`*`) or for the present one. */
export const language: Behaviour = {
  restrict(model) {
    const { container } = model;
    if (!model.hasField('language') || !container.internals.filtersByLanguage) return undefined;
    return { filter: { language: { type: 'multi', value: ['*', container.language] } } };
  },
};
