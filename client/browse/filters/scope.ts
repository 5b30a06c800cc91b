import { createContext } from 'react';
import type { Description } from '../../../shared/description.ts';
import type { ViewAddress } from '../../../shared/metadata.ts';

/** The grid that a filter's control belongs to, and what matches there without that filter. */
export const FilterScope = createContext<{ address: ViewAddress; query: Description } | undefined>(undefined);
