import type { AggregateFunction, Description, Direction } from './description.ts';
import type { Diagnostic } from './diagnostics.ts';
import type { ShowOnTerm } from './show-on.ts';
import type { Choice, Json, ValueKind } from './values.ts';

export interface SiteMeta {
  title: string;
  readOnly: boolean;
  components: ComponentMeta[];
  /** Which of the built-in screens this user may open. */
  admin: { users: boolean; permissions: boolean; log: boolean; components: boolean };
  /** The languages that records may be translated into. */
  languages: string[];
  /** This user has the Design switch. */
  mayDesign?: boolean;
  dashboards?: { name: string; isHome: boolean }[];
}

export interface ComponentMeta {
  name: string;
  title: string;
  defaultView: string;
  views: { name: string; title: string }[];
  /** By view, for those that are not simply in its list. */
  places?: Record<string, ViewPlace>;
  /** The folders that come first, in this order. */
  folders?: string[];
  /** The views in which this user may add a record. */
  addable: string[];
  /** It has an Options screen that this user may open. */
  hasOptions: boolean;
}

export interface ViewPlace {
  folder?: string;
  /** A pivot, or a framework's own table. */
  isTucked?: boolean;
  /** From 1, for the views that Home leads with. */
  rank?: number;
  icon?: string;
}

export interface ViewAddress {
  component: string;
  view: string;
}

export type ScreenTask = 'browse' | 'read' | 'add' | 'edit';

/** All that a screen needs to draw itself, as far as the signed-in user may see. */
export interface ViewMeta {
  /** The view's own spelling; a request may have used another case or number. */
  name: string;
  title: string;
  /** What one record and several are called: "City", "Cities". */
  nouns: { one: string; many: string };
  toolbar: ToolbarButton[];
  acl: Record<string, boolean>;
  /** Why no record here can be changed, if that is so for everybody. */
  readOnlyReason?: string;
  /** Fetches what the columns or fields show, in the default order, grouping and page size. */
  query: ScreenQuery;
  /** Browse: the grid's columns. Read: the record's values. */
  columns: ColumnMeta[];
  filters: FilterMeta[];
  /** The paths behind the search box; empty when there is nothing to search. */
  searchOn: Record<string, 'like' | 'exact'>;
  /** What the grid may be grouped by. */
  groupings: ColumnMeta[];
  /** Browse: what a user may make of the grid. */
  grid?: GridMeta;
  /** Read: the lists of related records. */
  related?: RelatedList[];
  emptyMessage?: string;
  /** What the form switches off in the grid. */
  hides?: ('headings' | 'pageSize')[];
  /** Present where the rows form a tree. `preferred`: the grid opens as one. */
  tree?: { preferred: boolean };
  /** Opening the edit form should run the task `edit`, which locks the record, and leaving it the task `cancel`. */
  lockable: boolean;
  /** The edit form's fields that may be translated. */
  translatable: string[];
  /** What `V/export?format=` offers. */
  formats: string[];
  /** The largest file that may be imported; absent where this user may not import. */
  importBytes?: number;
  schema: RecordSchema;
  uiSchema: UiSchema;
  diagnostics: Diagnostic[];
}

export const densities = ['compact', 'normal', 'roomy'] as const;
export type Density = (typeof densities)[number];

export interface GridMeta {
  /** The view's own fields, beyond those that its form names. `V/fields?under=` lists those of a relation. */
  fields: FieldMeta[];
  density: Density;
  /** The view has an edit form. */
  hasForm: boolean;
  /** The edit form's fields that may be changed from the grid. */
  editable: string[];
  /** The path by which rows are put in an order of their own, where this user may move them. */
  orderedBy?: string;
  /** Rows with this value are shown apart from the others, under their own buttons. With `live`, all that have none of those are. */
  trash?: { path: string; value: number; live?: Json[]; toolbar: ToolbarButton[] };
  /** This user may save a view for everybody. */
  mayShare: boolean;
  /** The filters that it opens with, as a query string. */
  opensWith?: string;
}

/** A column or relation that can be shown, filtered or grouped by. */
export interface FieldMeta {
  /** Its name among its table's fields. Its column's label also says whose it is. */
  title: string;
  column: ColumnMeta;
  filter?: FilterMeta;
  groupable: boolean;
  /** For a to-one relation: the path under which its own fields are listed. */
  leadsTo?: string;
  /** For a to-many relation: the path under which its rollups are listed. */
  rollsUp?: string;
}

/** A to-many relation as a list in its owner's screen. */
export interface RelatedList {
  /** The relation's path. */
  name: string;
  label: string;
  target: ViewAddress;
  /** The target's field that leads back to the owner. */
  back?: string;
  /** The target's columns that hold the owner's key. */
  linkFields: string[];
}

export interface ScreenQuery {
  select: (string | Record<string, string>)[];
  relation: Record<string, Description>;
  order: Record<string, Direction>[];
  groupOrder: Record<string, Direction>[];
  pagination?: { limit: number };
}

/** What pressing a button does. `task` posts the button's task with the selected records. */
export type ButtonAction =
  'add' | 'edit' | 'apply' | 'save' | 'savenew' | 'save2copy' | 'cancel' | 'link' | 'divider' | 'task';

export interface ToolbarButton {
  /** As in the XML: `new`, `publish`, `custom`... */
  type: string;
  task: string;
  label: string;
  action: ButtonAction;
  needsSelection?: boolean;
  /** Ask before running; the text may be empty, leaving the wording to the client. */
  confirm?: string;
  /** The task destroys data. */
  danger?: boolean;
  /** Ask for these first, and send them as the task's `params`. */
  params?: { schema: RecordSchema; uiSchema: UiSchema };
  href?: string;
}

/**
 * A value kind, or: `reference` (a RecordReference), `references` (a list of items with `$label`),
 * `choice` (one of `options`), `state` (a choice that is a publishing state), `html`, `email`, `url`, `tel`, `color`,
 * `image` (a path under the route /media/), `buttons`.
 */
export type CellType = ValueKind | 'reference' | 'references' | 'choice' | 'state' | (string & {});

export interface ColumnMeta {
  /** The path to select, sort and group by, and the item's key for the value. */
  name: string;
  label: string;
  type: CellType;
  sortable: boolean;
  /** The cell opens its own row's record. */
  opensRecord?: boolean;
  /** Where the records of a `reference` or `references` live. */
  target?: ViewAddress;
  options?: Choice[];
  /** A number that names something, such as a key or a year, so digits are not grouped. */
  plain?: boolean;
  /** For `references`: how many are shown; the item holds one more if there are more. */
  shown?: number;
  /** `formattedText` applies these two. */
  format?: CellFormat;
  emptyText?: string;
  /** The cell is a link; `linkFor` gives its address. */
  link?: Template;
  /** The path of the plain value, which is shown where a reference finds no record. */
  plainPath?: string;
  /** References, of which the one that finds a record is shown in this value's place. */
  alternatives?: ColumnMeta[];
  /** In a record: it is bookkeeping, and folded away. */
  folded?: boolean;
  /** A quieter second line, such as a slug. */
  note?: ColumnMeta;
  /** The site's own cell, which draws it if it is registered. */
  part?: string;
  /** The edit form's field that holds this value. */
  field?: string;
  /** How a grid opens: without this column, with it held at the side, or with this figure under it. */
  hidden?: boolean;
  pinned?: boolean;
  total?: AggregateFunction;
  /** A CSS width, as a hint. */
  width?: string;
  /** The value is a comma-separated list, each of whose members has a label in `options` or `lookup`. */
  multiple?: boolean;
  /** Where to ask, with `only`, for the labels of the values on the page. */
  lookup?: ChoiceSource;
  /** For a `state`: a click runs one of these tasks on the row. */
  toggle?: { publish: string; unpublish: string };
  /** The path of the id of whoever has locked the row; the cell shows a lock while that is set. */
  lockedBy?: string;
  /** For `buttons`: each follows a link or runs a task on the row. */
  buttons?: { label: string; link?: Template; task?: string }[];
}

/** Literal text, and keys of the item whose values stand between it. */
export type Template = (string | { path: string })[];

export interface CellFormat {
  /** Its literal pieces are sprintf patterns for the value. */
  text?: Template;
  /** A strftime pattern. */
  date?: string;
  number?: { decimals?: number; decimalSeparator?: string; thousandSeparator?: string };
}

/** Where a picker finds its choices: `GET V/choices?value=&label=&search=&only=`. */
export interface ChoiceSource extends ViewAddress {
  value: string;
  label: string;
}

export interface FilterMeta {
  name: string;
  type: 'string' | 'range' | 'period' | 'multi' | 'pivot' | (string & {});
  label: string;
  /** The path to send as the filter's `namespace`; for a pivot, as its `relation`. */
  path: string;
  kind: ValueKind | 'reference';
  /** "No value" is worth offering. */
  nullable: boolean;
  /** A `multi` or `pivot` has fixed options or a source to search. */
  options?: Choice[];
  source?: ChoiceSource;
}

export type JsonType = 'string' | 'number' | 'integer' | 'boolean' | 'array' | 'object' | 'null';

/** The part of JSON Schema 2020-12 that forms use. */
export interface FieldSchema {
  type?: JsonType | JsonType[];
  title?: string;
  description?: string;
  default?: Json;
  readOnly?: boolean;
  writeOnly?: boolean;
  format?: string;
  pattern?: string;
  minLength?: number;
  maxLength?: number;
  minimum?: number;
  maximum?: number;
  /** A list of choices, each with its label. */
  oneOf?: { const: Json; title: string }[];
  items?: FieldSchema;
  minItems?: number;
  not?: FieldSchema;
  contentMediaType?: string;
}

export interface RecordSchema {
  $schema: string;
  type: 'object';
  properties: Record<string, FieldSchema>;
  /** What a new record must be given. */
  required: string[];
  additionalProperties: false;
}

/**
 * `integer` and `decimal` may hold digits as text, so that none are lost. `relation` holds one value of
 * its source. `relations` is read from the item as a list of items with `$label`, and holds their ids.
 * `values` is a list of plain values, whose kind is in the schema's `items`.
 */
export type Widget =
  | 'text'
  | 'textarea'
  | 'email'
  | 'url'
  | 'tel'
  | 'password'
  | 'integer'
  | 'decimal'
  | 'float'
  | 'boolean'
  | 'date'
  | 'time'
  | 'datetime'
  | 'instant'
  | 'list'
  /** Text, with the usual values on offer. */
  | 'suggestions'
  /** A switch that stores 0 or 1. */
  | 'flag'
  /** A record of whichever table another field names. */
  | 'anyRelation'
  | 'radio'
  /** Several choices, kept as one comma-separated text. */
  | 'commaList'
  | 'color'
  /** A path under the route /media/. */
  | 'image'
  | 'file'
  /** Free words, kept as one comma-separated text. */
  | 'tags'
  | 'html'
  | 'values'
  | 'relation'
  | 'relations'
  | 'json'
  /** JSON that a text column holds. */
  | 'jsonText'
  | 'binary'
  | 'hidden'
  | (string & {});

export interface FieldUi {
  /** Where absent, the field's schema decides. */
  widget?: Widget;
  /** The site's own input, which takes the widget's place if it is registered. */
  part?: string;
  placeholder?: string;
  prefix?: string;
  suffix?: string;
  rows?: number;
  source?: ChoiceSource;
  /** For `relations`: how many links are loaded; the item holds one more if there are more. */
  shown?: number;
  /** Replaces the validator's wording when the value is malformed. */
  message?: string;
  /** `isShown` says whether the field is shown. A hidden one is not required. */
  showOn?: ShowOnTerm[];
  /** It must hold the same as this other field. */
  equals?: string;
  /** A caption above the field; an empty one is a rule. */
  caption?: string;
  /** In a wide section: the whole line or half of it, where not as its widget would have it. */
  width?: 'full' | 'half';
  /** The label is for screen readers only. */
  hideLabel?: boolean;
  /** A picker offers only the records whose `path` holds the value of this form's `field`. */
  dependsOn?: { field: string; path: string };
  /** A picker may create the missing record. `field` is where the typed text goes in its form. */
  creates?: { field?: string };
  upload?: UploadRules;
  /** For `anyRelation`: the field that holds the kind of record, and where each kind is found. */
  kinds?: { field: string; sources: Record<string, ChoiceSource> };
  /** For `commaList` and `suggestions`, where they have no `source`. */
  options?: Choice[];
}

export interface UploadRules {
  /** File name endings, without their dot. None means any. */
  accept: string[];
  maxBytes: number;
  /** Where its files are kept among the uploads. Absent where the column holds the bytes themselves. */
  folder?: string;
}

export interface UiSchema {
  /** Sections with the same `tab` share a tab of that title. The others follow the tabs. */
  sections: {
    name: string;
    label?: string;
    description?: string;
    half?: boolean;
    folded?: boolean;
    tab?: string;
    fields: string[];
  }[];
  /** The tab that is open at first. */
  activeTab?: string;
  fields: Record<string, FieldUi>;
  /** Rows of other views that are edited here, and saved with the record. */
  children?: RelatedList[];
}
