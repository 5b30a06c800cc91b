import type { Temporal } from 'temporal-polyfill';
import type { Limits } from '../common/limits.ts';
import type { Registry } from '../common/registry.ts';
import type { Database } from '../database/database.ts';
import type { Column } from '../database/schema.ts';
import type { Stored } from '../database/sql.ts';
import type { Entity } from './entity.ts';
import type { FilterType } from './filters/filter-type.ts';
import type { Mask } from './masks.ts';
import type { Tuning } from './paging/tuning.ts';
import type { Query } from './query.ts';

/** A row's own columns, exactly as stored. */
export type Snapshot = ReadonlyMap<string, Stored>;

/** Whom the `access` directive is about. */
export interface Viewer {
  id: number | undefined;
  viewLevels: readonly number[];
  holds(action: string, entity: Entity): boolean;
}

/** What somebody may see. The gate asks; the layers above know the rules. */
export interface Clearance {
  mayBrowse(entity: Entity): boolean;
  mayRead(entity: Entity, column: Column): boolean;
  /** Conditions on the entity's rows that hold however the entity is reached. */
  restrictions(entity: Entity): readonly Query[];
  /** The columns that are secret to this reader in some rows. */
  masks(entity: Entity): readonly Mask[];
  /** An item's `$can`. */
  abilities(entity: Entity, id: string | null, row: Snapshot): Record<string, boolean>;
}

/** For conditions that the server wrote itself, which may rest on what the user cannot see. */
export const fullClearance: Clearance = {
  mayBrowse: () => true,
  mayRead: () => true,
  restrictions: () => [],
  masks: () => [],
  abilities: () => ({}),
};

/** All that reading needs to know besides the description. */
export interface Reader {
  database: Database;
  limits: Limits;
  tuning: Tuning;
  clearance: Clearance;
  viewer: Viewer;
  filterTypes: Registry<FilterType>;
  now: () => Temporal.Instant;
  timezone: string;
  /** The models of the tables that have this name, in any letter case. */
  entitiesOfTable(name: string): readonly Entity[];
  /** Lays a nested description over what its model declares. */
  complete(entity: Entity, query: Query): Query;
}
