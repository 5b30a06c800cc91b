import type { FieldSchema, FieldUi } from '../../shared/metadata.ts';
import type { JsonObject } from '../../shared/values.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import type { ViewSettings } from '../config/fof-settings.ts';
import type { XmlElement } from '../config/xml.ts';
import type { Table } from '../database/schema.ts';
import type { FormPart, FormTypes, SiteFacts } from '../forms/form-context.ts';
import type { FormKind } from '../forms/scaffold.ts';
import type { Wording } from '../forms/wording.ts';
import type { Change } from '../history/change.ts';
import type { Collection } from '../model/collection.ts';
import type { DataModel, RecordOf } from '../model/data-model.ts';
import type { ModelContainer, ModelDefinition } from '../model/definition.ts';
import type { Entity } from '../orm/entity.ts';
import type { Registry } from '../common/registry.ts';
import type { Controller } from './controller.ts';
import type { Guard } from './guard.ts';
import type { Toolbar } from './toolbar.ts';
import type { View } from './view.ts';

export interface TaskCall {
  /** The chosen records, loaded and locked. The user's rule has been met for each. */
  records: Collection<RecordOf<DataModel>>;
  params: JsonObject;
  controller: Controller;
  change: Change;
}

export interface TaskResult {
  /** The number of records, by default. */
  affected?: number;
  created?: string[];
  message?: string;
}

export interface TaskOptions {
  /** The text of its button. */
  label?: string;
  /** A rule text, as in `<acl>`, for where the XML gives none. `core.edit` by default. */
  rule?: string;
  /** Whether it works on chosen records. It does by default. */
  selection?: boolean;
  /** A question to ask first. */
  confirm?: string;
  /** What to ask for in a dialog, as JSON Schema properties. */
  params?: Record<string, FieldSchema & { required?: boolean; ui?: FieldUi }>;
}

export interface Task extends TaskOptions {
  /** Whether this model can have the task at all. */
  fits?(model: ModelDefinition): boolean;
  /** The columns that it sets, by name or role. The user must be allowed to write them. */
  writes?: string[];
  /** It checks its own parameters. */
  takesAnyParams?: boolean;
  run(call: TaskCall): void | TaskResult | Promise<void | TaskResult>;
}

export interface ViewDefinition {
  component: string;
  name: string;
  model: ModelDefinition;
  /** The parts of its `<view>` that its factory lets apply. */
  settings: ViewSettings;
  /** Its factory has a controller for it. One that has none still holds its model's rules. */
  served: boolean;
  /** It has a place in the navigation. */
  listed: boolean;
  /** The built-in tasks, the site's, and its controller's. */
  tasks: Registry<Task>;
  controller: typeof Controller;
  toolbar: typeof Toolbar;
  formats: Registry<typeof View>;
  /** Its form of a kind: from a file, else scaffolded. Nothing where it has no such screen or layout. */
  form(kind: FormKind, layout?: string): XmlElement | undefined;
  /** The `.tsx` file that draws each of its screens, where it has one. */
  scripts: Map<FormKind, string>;
  /** Its component's `.tsx` cells, fields and filters, by their type's name in lower case. */
  parts: Record<FormPart, ReadonlyMap<string, string>>;
  /** The forms that it has in files. */
  layouts: { layout: string; kind: FormKind }[];
  diagnostics: Diagnostics;
}

/** What controllers see of their component's container. */
export interface ControllerContainer extends ModelContainer {
  readonly guard: Guard;
  readonly wording: Wording;
  readonly formTypes: FormTypes;
  readonly siteFacts: SiteFacts;
  /** The component has options, and this user may set them. */
  readonly hasOptions: boolean;
  /** A new controller for a view of this component, or for any view that the site has. */
  controller(view: string | ViewDefinition): Controller;
  /** The view through which an entity is browsed and written. */
  viewOf(entity: Entity): ViewDefinition | undefined;
  /** `Name` or `com_other.Name`. */
  findEntity(model: string): Entity | undefined;
  entityOfTable(table: Table): Entity | undefined;
}
