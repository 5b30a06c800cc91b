import type { BuiltInBehaviour } from '../behaviour.ts';
import { access } from './access.ts';
import { assets } from './assets.ts';
import { contentHistory } from './content-history.ts';
import { enabled } from './enabled.ts';
import { filters } from './filters.ts';
import { language } from './language.ts';
import { ordered } from './ordered.ts';
import { own } from './own.ts';
import { pageParametersToState } from './page-parameters-to-state.ts';
import { relationFilters } from './relation-filters.ts';
import { tags } from './tags.ts';

export const builtInBehaviours: Record<string, BuiltInBehaviour> = {
  Access: access,
  Assets: assets,
  ContentHistory: contentHistory,
  Enabled: enabled,
  Filters: filters,
  Language: language,
  Ordered: ordered,
  Own: own,
  PageParametersToState: pageParametersToState,
  RelationFilters: relationFilters,
  Tags: tags,
  // What these three do, every model does.
  Created: {},
  Modified: {},
  EmptyNonZero: {},
};
