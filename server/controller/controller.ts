import { ForbiddenError, NotFoundError } from '../common/errors.ts';
import { remembered } from '../common/lists.ts';
import { capitalise, pascalCase, quoted, suggest } from '../common/naming.ts';
import { isOn } from '../config/xml.ts';
import type { EditForm } from '../forms/edit-form.ts';
import type { DataModel, RecordOf } from '../model/data-model.ts';
import { announce, hearing, type Listener } from '../model/events.ts';
import type { Model } from '../model/model.ts';
import type { ControllerContainer, TaskOptions, ViewDefinition } from './definition.ts';
import type { View } from './view.ts';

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

  getView(format: string): View {
    const { formats, name } = this.view;
    const Format = formats.find(format);
    if (Format) return new Format(this.container);
    throw new NotFoundError(`${name} has no format ${quoted(format)}.${suggest(format, formats.names())}`);
  }

  /** Surrounds a task with its events. For a write, call it inside the change, so that a refusal rolls it back. */
  async execute<T>(task: string, details: unknown, work: () => Promise<T>, format = 'json'): Promise<T> {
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

  /** Raises `onBefore<Step>(details)` and `onAfter<Step>(result)`. */
  async around<T>(step: string, details: unknown, work: () => Promise<T>): Promise<T> {
    await this.#raise(this, 'Controller', `Before${capitalise(step)}`, [details]);
    const result = await work();
    await this.#raise(this, 'Controller', `After${capitalise(step)}`, [result]);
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
