import type { AggregateFunction, Description } from './description.ts';
import type { FieldMeta, UploadRules, ViewAddress } from './metadata.ts';
import type { Choice, Json, JsonObject } from './values.ts';

/** A record: each selected path under its own text, each relation under its name. */
export type Item = JsonObject & {
  /** The record's address; `null` where the table has no key. */
  $id: string | null;
  $etag: string;
  /** What this user may do with this record, by task. */
  $can: Record<string, boolean>;
};

export type Aggregates = Record<string, Partial<Record<AggregateFunction, Json>>>;

export interface Group {
  /** By path, as the group's first row on this page has them. */
  values: JsonObject;
  count: number;
  aggregates: Aggregates;
}

export interface ListReply {
  items: Item[];
  /** `null` when the description said `total: false`. */
  total: number | null;
  /** `null` when a cursor or `last` chose the page and the position was not counted. */
  start: number | null;
  limit: number | null;
  groups?: Group[];
  aggregates?: Aggregates;
  /** How many of the matches `fold` keeps off the pages. */
  folded?: number;
  next?: string;
  previous?: string;
}

export interface ItemReply {
  item: Item;
}

export interface SaveReply {
  /** `null` when the save moved the record out of this user's sight. */
  item: Item | null;
  changeId: string | null;
}

export interface TaskRequest {
  ids?: (string | number)[];
  /** All matches of this description, instead of `ids`. */
  query?: Description;
  params?: JsonObject;
}

/** A line that comes before the reply of a long task or undo. `of` is 0 until the records have been counted. */
export interface ChangeProgress {
  changeId: string;
  done: number;
  of: number;
}

export interface TaskReply {
  affected: number;
  /** `null` when nothing had to change. */
  changeId: string | null;
  /** The new records of a task that makes some, such as `copy`. */
  created?: string[];
  /** What a custom task has to say. */
  message?: string;
}

/** What a task would do, for its confirmation. */
export interface BatchReply {
  added: number;
  changed: number;
  removed: number;
  /** `null` for a dry run, and when no row changed. */
  changeId: string | null;
}

export interface ImpactReply {
  count: number;
  /** Related records that this user can see, and what a delete does to them. */
  dependants: { title: string; count: number; effect: 'deleted' | 'unlinked' | 'blocks' | 'orphaned' }[];
  /** Why an undo might not bring everything back. */
  undoCaveat?: string;
  /** Why the task would be refused. */
  refusal?: string;
}

export interface ChangeSummary {
  id: string;
  at: string;
  /** `null` for the library and the command line. */
  username: string | null;
  component: string;
  view: string;
  task: string;
  undone: boolean;
  /** The server stopped while making it, and it can no longer be told whether it took effect. */
  uncertain: boolean;
  undoCaveat?: string;
}

export interface ChangesReply {
  changes: (ChangeSummary & { records: number })[];
  total: number;
}

export interface RecordVersion {
  number: number;
  /** Absent for the state from before history began. */
  change?: ChangeSummary;
  kind: 'original' | 'created' | 'changed' | 'deleted';
  differences: { field: string; label: string; before: Json; after: Json }[];
  links: { label: string; added: string[]; removed: string[] }[];
}

/** Newest first. */
export interface HistoryReply {
  versions: RecordVersion[];
}

export interface DraftsReply {
  drafts: { userId: number; name: string; at: string; mine: boolean; values: JsonObject }[];
}

/** By language, then by field. */
export interface TranslationsReply {
  translations: Record<string, Record<string, string>>;
}

/** A many-to-many field may be saved as a difference, which leaves other people's links alone. */
export type LinkChanges = { add?: Json[]; remove?: Json[] };

export interface ChoicesReply {
  choices: Choice[];
  /** More match than were sent; a narrower search finds them. */
  more: boolean;
}

export interface ErrorReply {
  error: { code: string; message: string; fields?: Record<string, string> };
}

export interface SessionUser {
  id: number;
  username: string;
  name: string;
  superUser: boolean;
  timezone: string | null;
}

export interface SessionReply {
  user: SessionUser;
  csrfToken: string;
  /** The administrator who is looking at the panel as `user`, read-only. */
  previewedBy?: SessionUser;
}

/** The ids of the records before and after one, among the matches of a description. */
export interface NeighboursReply {
  previous: string | null;
  next: string | null;
}

export const timeUnits = ['day', 'week', 'month', 'quarter', 'year', 'decade', 'century'] as const;
export type TimeUnit = (typeof timeUnits)[number];

/** Counts the matches of `query` by the values of one path, or for a date by stretches of time. */
export interface SummaryRequest {
  query?: Description;
  by: string;
  /** Makes it a time series. `auto` picks the finest unit that gives few enough points. */
  unit?: TimeUnit | 'auto';
  timezone?: string;
  /** What to measure besides the count, as in `{population: "sum"}`. */
  measure?: Record<string, AggregateFunction>;
  /** Only these values. */
  only?: Json[];
}

export interface SummaryPoint {
  /** The path's value; in a time series, the first day of the stretch. */
  value: Json;
  count: number;
  measure?: Json;
}

/** Values come largest first, and stretches of time in their order, empty ones included. */
export interface SummaryReply {
  points: SummaryPoint[];
  /** There are more values than were sent. */
  more: boolean;
  unit?: TimeUnit;
}

export interface FieldsReply {
  fields: FieldMeta[];
}

/** Who is editing which of some records. */
export interface LocksReply {
  locks: { id: string; name: string; since: string }[];
}

export interface SavedView extends ViewAddress {
  id: string;
  name: string;
  /** The query string of the grid's address. */
  state: string;
  shared: boolean;
  /** It is on this user's home page. */
  pinned: boolean;
  /** This user may change and delete it. */
  editable: boolean;
}

export interface SavedViewsReply {
  views: SavedView[];
}

export interface UploadedFile {
  /** What a field stores, and the route /media/ serves. */
  path: string;
  name: string;
  bytes: number;
  at: string;
}

/** Files come newest first. */
export interface FilesReply {
  folders: string[];
  files: UploadedFile[];
  total: number;
  /** What the media manager accepts. */
  rules?: UploadRules;
}

export interface SearchReply {
  results: { component: string; view: string; title: string; choices: Choice[] }[];
  /** The titles of the views that did not answer in time. */
  unreached: string[];
}

export interface FavouritesReply {
  views: { component: string; view: string }[];
}

/** By relation. One that took too long to count is left out. */
export interface RelatedCountsReply {
  counts: Record<string, number>;
}
