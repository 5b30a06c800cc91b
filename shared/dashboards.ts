import type { ViewAddress } from './metadata.ts';

export const tileTypes = ['figure', 'chart', 'list'] as const;
export const tileWidths = ['quarter', 'half', 'full'] as const;

export interface Tile extends ViewAddress {
  type: (typeof tileTypes)[number];
  title: string;
  /** A grid's query string, as a saved view has it. */
  state: string;
  width: (typeof tileWidths)[number];
}

export interface Dashboard {
  name: string;
  /** It takes the place of this user's Home. */
  isHome: boolean;
  tiles: Tile[];
}

export interface DashboardDesign {
  name: string;
  /** Who may open it, by the names of groups; everybody where there are none. */
  groups: string[];
  /** Whose Home it is. */
  home: string[];
  tiles: Tile[];
}
