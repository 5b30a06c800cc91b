import type { ScreenTask, ToolbarButton } from '../../shared/metadata.ts';
import type { JsonObject } from '../../shared/values.ts';
import { ForbiddenError, NotFoundError } from '../common/errors.ts';
import { remembered } from '../common/lists.ts';
import { capitalise, pascalCase, quoted, suggest } from '../common/naming.ts';
import type { Registry } from '../common/registry.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import { isOn, type XmlElement } from '../config/xml.ts';
import type { Table } from '../database/schema.ts';
import type { EditForm } from '../forms/edit-form.ts';
import type { FormPart, FormTypes, SiteFacts } from '../forms/form-context.ts';
import type { FormKind } from '../forms/scaffold.ts';
import type { Wording } from '../forms/wording.ts';
import type { Change } from '../history/change.ts';
import type { Place } from '../inference/navigation.ts';
import type { Collection } from '../model/collection.ts';
import type { DataModel, RecordOf } from '../model/data-model.ts';
import type { ModelContainer, ModelDefinition } from '../model/definition.ts';
import { announce, hearing, type Listener, handlersOf } from '../model/events.ts';
import type { Model } from '../model/model.ts';
import type { Entity } from '../orm/entity.ts';
import type { Export } from './export-data.ts';
import type { Guard, RuledView } from './guard.ts';
import type { TaskOptions, TaskResult, TaskRules } from './task-options.ts';

/**
 * Runs the tasks of one view. Declare your own in `tasks`, each with a method of the same name.
 * It hears `onBeforeExecute`, `onBefore<Task>`, `onAfter<Task>` and `onAfterExecute`; returning `false` refuses.
 */
export class Controller {
  static tasks: Record<string, TaskOptions> = {};

  readonly container: ControllerContainer;
  readonly view: ViewDefinition;
  /** Compiled forms, and links that were found to be visible: an import asks for both with every row. */
  readonly $known = { forms: new Map<string, Promise<EditForm>>(), links: new Set<string>() };
  readonly #models = new Map<string, Model>();
  #hasListeners: boolean | undefined;

  constructor(container: ControllerContainer, view: ViewDefinition) {
    this.container = container;
    this.view = view;
  }

  /** The view's own model, or another by name. Each name gives the same instance every time. */
  getModel<Kind extends Model = RecordOf<DataModel>>(name?: string): Kind;
  getModel(name?: string): Model {
    return remembered(this.#models, name ?? '', () =>
      name === undefined ? this.#newModel() : this.container.model(name),
    );
  }

  /** A fresh instance of the view's model, which must have a table. */
  newRecord(): RecordOf<DataModel> {
    const { entity } = this.view.model;
    if (!entity) throw new NotFoundError(`${this.view.name} has no table. Name one with the model option tbl.`);
    return this.container.internals.modelOf(entity).savestate(false).setIgnoreRequest(true);
  }

  getView(format: string): InstanceType<Format> {
    const { formats, name } = this.view;
    const Format = formats.find(format);
    if (Format) return new Format(this.container);
    throw new NotFoundError(`${name} has no format ${quoted(format)}.${suggest(format, formats.names())}`);
  }

  /** Surrounds a task with its events. For a write, call it inside the change, so that a refusal rolls it back. */
  execute<T>(task: string, details: unknown, work: () => Promise<T>, format = 'json'): Promise<T> {
    return format === 'json' && !this.$hasListeners() ? work() : this.#executeAloud(task, details, work, format);
  }

  /** Raises `onBefore<Step>(details)` and `onAfter<Step>(result)`. */
  around<T>(step: string, details: unknown, work: () => Promise<T>): Promise<T> {
    if (!this.$hasListeners()) return work();
    return this.#raise(this, 'Controller', `Before${capitalise(step)}`, [details]).then(async () => {
      const result = await work();
      await this.#raise(this, 'Controller', `After${capitalise(step)}`, [result]);
      return result;
    });
  }

  /** Whether its events could reach any code. A subclass is taken to listen. */
  $hasListeners(): boolean {
    this.#hasListeners ??=
      this.container.internals.plugins.length > 0 ||
      Object.getPrototypeOf(this) !== Controller.prototype ||
      handlersOf(this.getView('json')).length > 0;
    return this.#hasListeners;
  }

  async #executeAloud<T>(task: string, details: unknown, work: () => Promise<T>, format: string): Promise<T> {
    const view = this.getView(format);
    await this.#raise(this, 'Controller', 'BeforeExecute', [task]);
    const result = await this.around(task, details, async () => {
      await this.#raise(view, 'View', `Before${capitalise(task)}`, [details]);
      const reply = await work();
      await this.#raise(view, 'View', `After${capitalise(task)}`, [reply]);
      return reply;
    });
    await this.#raise(this, 'Controller', 'AfterExecute', [task]);
    return result;
  }

  #newModel(): Model {
    const { model, name, settings } = this.view;
    const keepsApart = isOn(settings.options.get('preventStateBleedover')?.text);
    return model.create(this.container, keepsApart ? { hashView: name } : {});
  }

  async #raise(owner: Listener, kind: string, event: string, args: unknown[]): Promise<void> {
    const plugins = this.container.internals.plugins.flatMap((plugin) =>
      hearing(plugin, `on${pascalCase(this.view.component)}${kind}${pascalCase(this.view.name)}${event}`, [
        owner,
        ...args,
      ]),
    );
    const hearings = [...hearing(owner, `on${event}`, args), ...plugins];
    if (hearings.length > 0 && !(await announce(hearings))) throw new ForbiddenError('This is not allowed.');
  }
}

// A controller, its view, its container and its tasks each name the others, so their types stand here together.

export interface TaskCall {
  /** The chosen records, loaded and locked. The user's rule has been met for each. */
  records: Collection<RecordOf<DataModel>>;
  params: JsonObject;
  controller: Controller;
  change: Change;
}

export interface Task extends TaskRules {
  /** Whether this model can have the task at all. */
  fits?(model: ModelDefinition): boolean;
  /** It checks its own parameters. */
  takesAnyParams?: boolean;
  /** It treats each record by itself, so it can be run on a long selection page by page. */
  $isPerRecord?: boolean;
  run(call: TaskCall): void | TaskResult | Promise<void | TaskResult>;
}

/** What a `View` class is to its controller. */
interface Format {
  contentType: string;
  extension: string;
  new (container: ControllerContainer): {
    readonly container: ControllerContainer;
    render(data: Export): AsyncIterable<string | Uint8Array>;
  };
}

/** What a `Toolbar` is to a screen. */
interface ButtonSource {
  title(screen: ScreenTask): string | undefined;
  buttons(screen: ScreenTask): ToolbarButton[];
  trashButtons(): ToolbarButton[];
}

/** A whole form, and those that merge with it, weakest first. */
export interface FormLayers {
  base: XmlElement;
  over: XmlElement[];
}

export interface ViewDefinition extends RuledView {
  /** Its factory has a controller for it. One that has none still holds its model's rules. */
  served: boolean;
  /** It has a place in the navigation. */
  listed: boolean;
  /** Where the navigation has it. */
  place: Place;
  /** The built-in tasks, the site's, and its controller's. */
  tasks: Registry<Task>;
  controller: typeof Controller;
  toolbar: new (container: ControllerContainer, view: ViewDefinition) => ButtonSource;
  formats: Registry<Format>;
  /** Its form of a kind: from a file, else scaffolded. Nothing where it has no such screen or layout. */
  form(kind: FormKind, layout?: string): XmlElement | undefined;
  $formLayers(kind: FormKind): FormLayers | undefined;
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
