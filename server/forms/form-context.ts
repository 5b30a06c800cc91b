import type { ChoiceSource, ColumnMeta, FieldSchema, FieldUi, FilterMeta, ViewAddress } from '../../shared/metadata.ts';
import type { Choice, Json } from '../../shared/values.ts';
import type { Registry } from '../common/registry.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import type { XmlElement } from '../config/xml.ts';
import type { Column } from '../database/schema.ts';
import type { DataModel } from '../model/data-model.ts';
import type { Entity, Relation } from '../orm/entity.ts';
import type { Gate } from '../orm/gate.ts';
import type { Wording } from './wording.ts';

/** What a `name` in a form stands for. */
export interface Subject {
  /** The path to select it by. */
  path: string;
  /** Absent for joined text and for relations. A rollup or a computed field has one that is in no table. */
  column?: Column;
  /** The relation that it is, or that its column stands for. */
  relation?: Relation;
  /** The path of that relation's record, which comes with its id and label. */
  referencePath?: string;
  /** It belongs to the view's own table, so a form can write it. */
  isOwn: boolean;
}

export interface FieldUse extends Subject {
  element: XmlElement;
  attributes: XmlElement['attributes'];
  form: FormContext;
}

export interface Control {
  schema: FieldSchema;
  ui: FieldUi;
  /** Turns a submitted value into the one to store. */
  prepare?: (value: Json) => Json | Promise<Json>;
}

/** A `type` of `<field>`. It refines what the column alone would give. */
export interface FieldType {
  /** It shows no value of the record: a row selector, a caption. */
  decorative?: boolean;
  /** For a decorative one: its text above the next field of an edit form. */
  caption?(element: XmlElement, form: FormContext): string | undefined;
  /** For a decorative one: its column in a list. */
  column?(element: XmlElement, form: FormContext): ColumnMeta | undefined;
  /** Makes it a picker that searches on the server. */
  source?(use: FieldUse): ChoiceSource | undefined;
  /** Makes it a list to choose from. */
  options?(use: FieldUse): Choice[] | Promise<Choice[]>;
  control?: (use: FieldUse, base: Control) => Control | Promise<Control>;
  cell?: (use: FieldUse, base: ColumnMeta) => ColumnMeta | Promise<ColumnMeta>;
}

/** A `type` of `<header>`: what it adds to the grid's search box and filters. */
export interface HeaderType {
  decorative?: boolean;
  searches?: boolean;
  /** In place of `filter`, for a header that names no field. */
  ownFilter?(element: XmlElement, form: FormContext): FilterMeta | undefined;
  filter?(
    use: FieldUse,
  ): Omit<FilterMeta, 'name' | 'label'> | undefined | Promise<Omit<FilterMeta, 'name' | 'label'> | undefined>;
}

/** Supplies a list's options by name, where FOF calls a static PHP method. */
export type OptionSource = (use: FieldUse) => Choice[] | Promise<Choice[]>;

export interface FormTypes {
  fields: Registry<FieldType>;
  headers: Registry<HeaderType>;
  optionSources: Registry<OptionSource>;
}

export type FormPart = 'cell' | 'field' | 'filter';

/** All that turning a form's XML into metadata needs. It is made for one user. */
export interface FormContext {
  model: DataModel;
  gate: Gate;
  /** Sees everything, to tell a hidden name from a wrong one. */
  fullGate: Gate;
  types: FormTypes;
  wording: Wording;
  diagnostics: Diagnostics;
  mayWrite(column: Column): boolean;
  /** Whether links of this many-to-many relation may be changed from here. */
  mayLink(relation: Relation): boolean;
  /** Whether the user may add a record there through a form. */
  mayCreate(entity: Entity): boolean;
  addressOf(entity: Entity): ViewAddress | undefined;
  /** `Name` or `com_other.Name`. */
  findEntity(model: string): Entity | undefined;
  /** Whether the user may run this task on some record of the view. */
  mayRun(task: string): boolean;
  /** The name that the browser knows a `type` by, if the component has a `.tsx` file for it. */
  partOf(kind: FormPart, type: string): string | undefined;
  site: SiteFacts;
}

/** What forms need to know of the site around their component. */
export interface SiteFacts {
  prefix: string;
  components: string[];
  /** The tags of the language files, and of the languages that records are translated into. */
  languages: string[];
  /** The files in a folder that the route /media/ serves. */
  mediaIn(folder: string): string[];
  findView(component: string, view: string): (ViewAddress & { key: string[] }) | undefined;
}
