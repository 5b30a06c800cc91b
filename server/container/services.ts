import type { Directory } from '../access/directory.ts';
import type { Limits } from '../common/limits.ts';
import type { Registry } from '../common/registry.ts';
import type { Area } from '../component/component.ts';
import type { SavedOptions } from '../component/options.ts';
import type { Database } from '../database/database.ts';
import type { Journal } from '../history/journal.ts';
import type { Media } from '../media/media.ts';
import type { FilterType } from '../orm/filters/filter-type.ts';
import type { SystemDatabase } from '../system/system-database.ts';

/** The settings of a site that a request is served by. */
export interface RequestSettings {
  site: string;
  prefix: string;
  title: string;
  readOnly: boolean;
  timezone: string;
  language: string;
  languages: string[];
  limits: Limits;
  clock: () => Date;
}

/** What containers draw on: a site's connections, and all that was loaded from its files and its schema. */
export interface Services {
  settings: RequestSettings;
  database: Database;
  system: SystemDatabase;
  directory: Directory;
  journal: Journal;
  filterTypes: Registry<FilterType>;
  plugins: object[];
  options: SavedOptions;
  media: Media;
  backend: Area;
}
