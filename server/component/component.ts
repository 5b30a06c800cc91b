import type { Navigation } from './navigation-order.ts';
import type { TransparentSettings } from '../access/transparent.ts';
import type { NameIndex } from '../common/naming.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import { type Side, FofSettings } from '../config/fof-settings.ts';
import type { XmlElement } from '../config/xml.ts';
import type { ViewDefinition } from '../controller/controller.ts';
import type { Table } from '../database/schema.ts';
import type { FormTypes } from '../forms/form-context.ts';
import type { ModelDefinition } from '../model/definition.ts';
import type { Entity } from '../orm/entity.ts';
import type { Dispatcher } from './dispatcher.ts';
import type { ComponentFolders } from './folders.ts';
import type { Languages } from './languages.ts';
import type { InstallRecord, Manifest } from './manifest.ts';
import type { OptionsForm } from './options.ts';

/** A component as one side serves it. It is made once, and no request changes it. */
export interface Component {
  readonly name: string;
  readonly folders: ComponentFolders;
  readonly manifest: Manifest | undefined;
  readonly installed: InstallRecord | undefined;
  readonly options: OptionsForm | undefined;
  readonly savesScaffolding: boolean;
  readonly diagnostics: Diagnostics;
  /** A language key, or plain text. */
  readonly title: string | undefined;
  readonly defaultView: string | undefined;
  readonly models: NameIndex<ModelDefinition>;
  /** In their usual order. */
  readonly views: NameIndex<ViewDefinition>;
  readonly navigation: Navigation;
  /** Its XML, with and without the design layer. Under a factory that is not magic, options and relations are not read. */
  readonly xml: { all: FofSettings; inFiles: FofSettings; isMagic: boolean };
  readonly dispatcher: typeof Dispatcher;
  readonly languages: Languages;
  readonly formTypes: FormTypes;
  readonly authentication: TransparentSettings;
  /** The root of access.xml. */
  readonly access: XmlElement | undefined;
  readonly filtersByLanguage: boolean;
}

/** The back end or the front end: every component, with the relations between them. */
export interface Area {
  readonly side: Side;
  readonly components: ReadonlyMap<string, Component>;
  /** The view that holds an entity's rules. */
  readonly views: ReadonlyMap<Entity, ViewDefinition>;
  /** By their table's name in lower case. */
  readonly entities: ReadonlyMap<string, Entity[]>;
  entityOfTable(table: Table, component: string): Entity | undefined;
}
