// The Design screens' side of the wire. An edit says what is wanted; the server alone turns that into XML.
import type { DashboardDesign } from './dashboards.ts';
import type { AggregateFunction, Direction, Filter } from './description.ts';
import type { ViewAddress } from './metadata.ts';
import type { ColorName, Json, ValueKind } from './values.ts';

export const iconNames = [
  'table',
  'user',
  'users',
  'building',
  'store',
  'cart',
  'package',
  'truck',
  'receipt',
  'coin',
  'card',
  'tag',
  'category',
  'map',
  'world',
  'calendar',
  'clock',
  'mail',
  'message',
  'file',
  'book',
  'photo',
  'music',
  'ticket',
  'star',
  'chart',
  'tool',
  'key',
] as const;
export type IconName = (typeof iconNames)[number];

export const tableRights = ['read', 'add', 'edit', 'delete'] as const;
export type TableRight = (typeof tableRights)[number];

export const tableActions: Record<TableRight, string> = {
  read: 'core.manage',
  add: 'core.create',
  edit: 'core.edit',
  delete: 'core.delete',
};

/** The widgets that have choices. */
export const listTypes = ['List', 'Radio', 'Checkboxes'];

/** Empty text, or `false`, where nothing is set. */
export interface FieldSettings {
  label: string;
  description: string;
  /** One of the field's `types`. */
  type: string;
  /** A strftime pattern. */
  format: string;
  decimals: string;
  currency: string;
  options: { value: string; label: string; color?: ColorName }[];
  default: string;
  min: string;
  max: string;
  maxlength: string;
  showon: string;
  required: boolean;
  readonly: boolean;
  hidden: boolean;
  secret: boolean;
}

export interface FieldLink {
  /** The title of the table that it leads to. */
  title: string;
  target: ViewAddress;
  targetColumn: string;
  /** By a foreign key, by the XML or in Design, or by inference. */
  source: 'key' | 'declared' | 'suggested';
  reason?: string;
}

export interface FieldDesign {
  /** Its column. */
  name: string;
  /** The names that grids and forms know it by. */
  paths: string[];
  title: string;
  kind: ValueKind;
  isKey: boolean;
  /** The widgets that suit it. */
  types: string[];
  settings: FieldSettings;
  link?: FieldLink;
  /** A link that inference would suggest has been rejected. */
  isRejected: boolean;
}

export interface SectionDesign {
  name: string;
  label: string;
  tab: string;
  half: boolean;
  folded: boolean;
  fields: { name: string; width?: 'full' | 'half' }[];
}

export interface LayoutDesign {
  sections: SectionDesign[];
  /** By name: every field that it has or could have. */
  titles: { name: string; title: string }[];
}

export interface TableSettings {
  title: string;
  icon: string;
  /** A path, or text with `{paths}` in it. */
  recordTitle: string;
  searched: string[];
  /** By task. */
  hiddenButtons: string[];
}

/** With a `path`, it is a rollup over the rows that pass `filters`; otherwise a formula. */
export interface ComputedDesign {
  name: string;
  label: string;
  formula: string;
  path: string;
  filters: Filter[];
}

export interface ComputedPreview {
  rows: { label: string; value: Json }[];
}

export interface TableDesign {
  revision: number;
  title: string;
  settings: TableSettings;
  searchable: { path: string; title: string }[];
  buttons: { task: string; label: string }[];
  fields: FieldDesign[];
  computed: ComputedDesign[];
  /** The columns that another table could link to, the unique ones first. */
  linkable: { name: string; kind: ValueKind }[];
  layouts: { edit?: LayoutDesign; read?: LayoutDesign };
}

/** How a grid opens. `filters` is the part of its query string that holds them. */
export interface GridDesign {
  columns: string[];
  pinned: string[];
  totals: { path: string; name: AggregateFunction }[];
  sort: { path: string; direction: Direction }[];
  groupBy: string[];
  pageSize: number;
  filters: string;
}

/** A view that is in none of the three lists stays where it is. */
export interface NavigationDesign {
  top: string[];
  folders: { name: string; views: string[] }[];
  tucked: string[];
  hidden: string[];
}

export const columnAccesses = ['edit', 'read', 'hidden'] as const;
export type ColumnAccess = (typeof columnAccesses)[number];

export interface TableAccess extends ViewAddress {
  rights: TableRight[];
  /** Those that are not simply `edit`. */
  columns: { name: string; access: ColumnAccess }[];
  /** All must hold. A value may be `{user.region}`. */
  rows: Filter[];
}

export interface AccessDesign {
  revision: number;
  tables: (TableAccess & {
    title: string;
    /** Why a right cannot be given here. */
    withheld: Partial<Record<TableRight, string>>;
    fields: { name: string; title: string; isKey: boolean; inherited?: ColumnAccess }[];
    /** Rules for a group above this one, or shared with others, limit its rows too. */
    hasOtherRows: boolean;
  })[];
  members: { id: number; name: string }[];
  isSuper: boolean;
  /** What `{user.x}` may name. */
  attributes: string[];
}

/** What a change of access does to some people. */
export interface AccessEffect {
  /** The first few of them; none for whoever joins the group later. */
  names: string[];
  count: number;
  gains: AccessItem[];
  losses: AccessItem[];
  /** The attributes that some of them lack, so that they would see no row. */
  lacking: { attribute: string; names: string[] }[];
}

export interface AccessItem {
  table: string;
  what: TableRight | 'some rows' | 'all rows' | 'other rows' | 'see column' | 'edit column';
  column?: string;
}

/** Settings for a column, or with none for a table, that has been renamed or dropped. */
export interface LostSettings {
  component: string;
  model: string;
  column?: string;
  /** Until it is re-pointed or removed, those whom it held back are kept out. */
  isGuard: boolean;
  candidates: string[];
}

export interface SiteDesign {
  revision: number;
  /** Each save goes straight to the files, as under `backdesk dev`. */
  writesFiles: boolean;
  groups: { id: number; name: string }[];
  components: { name: string; title: string; views: { name: string; title: string }[]; navigation: NavigationDesign }[];
  dashboards: DashboardDesign[];
  lost: LostSettings[];
}

export type DesignEdit =
  | ({ kind: 'field'; column: string; settings: Partial<FieldSettings> } & ViewAddress)
  /** `name` is the one that it has had; with no `computed`, it is removed. */
  | ({ kind: 'computed'; name?: string; computed?: ComputedDesign } & ViewAddress)
  | ({ kind: 'table'; settings: Partial<TableSettings> } & ViewAddress)
  | ({ kind: 'grid'; grid: GridDesign } & ViewAddress)
  | ({ kind: 'layout'; screen: 'edit' | 'read'; sections: SectionDesign[] } & ViewAddress)
  | ({ kind: 'link'; column: string; target: ViewAddress; targetColumn: string } & ViewAddress)
  /** Removes a link, or rejects a suggestion. With `suggest`, inference may suggest one again. */
  | ({ kind: 'unlink'; column: string; suggest?: boolean } & ViewAddress)
  | { kind: 'navigation'; component: string; navigation: NavigationDesign }
  | { kind: 'access'; group: number; tables: TableAccess[] }
  /** `name` is the one that it has had; with no `dashboard`, it is removed. */
  | { kind: 'dashboard'; name?: string; dashboard?: DashboardDesign }
  /** With no `to`, the settings are removed. */
  | { kind: 'repoint'; component: string; model: string; column?: string; to?: string }
  | { kind: 'undo'; of: number };

export interface DesignReply {
  revision: number;
  /** It differs from what there was. */
  isChange: boolean;
  /** For a dry run. */
  effects?: AccessEffect[];
}

export interface LinkMatch {
  /** Of the rows that were looked at: how many have a value, and how many of those find a record. */
  values: number;
  matches: number;
  isPartial: boolean;
  strays: string[];
  /** No constraint keeps the other column unique. Where a value repeats, its first record is meant. */
  mayRepeat: boolean;
}

export interface DesignRevision {
  revision: number;
  at: string;
  username: string | null;
  summary: string;
  differences: { file: string; lines: string[] }[];
  mayUndo: boolean;
}
