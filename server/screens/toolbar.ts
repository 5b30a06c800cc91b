import type { ButtonAction, ScreenTask, ToolbarButton } from '../../shared/metadata.ts';
import { commaList } from '../common/lists.ts';
import { humanise, suggest } from '../common/naming.ts';
import { childrenOf, element, isOn, type XmlElement } from '../config/xml.ts';
import type { ControllerContainer, ViewDefinition } from '../controller/controller.ts';
import { canonicalTask, isKnownTask } from '../controller/guard.ts';
import { paramsFormOf } from '../controller/task-options.ts';
import { builtInTasks } from '../controller/tasks/built-in.ts';
import { isSafeLink, parametersIn, routeOf } from '../forms/links.ts';

/** Each type of `<button>`: its task and its label. */
const buttonTypes: Record<string, [task: string, label: string]> = {
  new: ['add', 'JTOOLBAR_NEW'],
  addNew: ['add', 'JTOOLBAR_NEW'],
  edit: ['edit', 'JTOOLBAR_EDIT'],
  editList: ['edit', 'JTOOLBAR_EDIT'],
  copy: ['copy', 'Copy'],
  publish: ['publish', 'JTOOLBAR_PUBLISH'],
  publishList: ['publish', 'JTOOLBAR_PUBLISH'],
  unpublish: ['unpublish', 'JTOOLBAR_UNPUBLISH'],
  unpublishList: ['unpublish', 'JTOOLBAR_UNPUBLISH'],
  archive: ['archive', 'JTOOLBAR_ARCHIVE'],
  archiveList: ['archive', 'JTOOLBAR_ARCHIVE'],
  unarchiveList: ['unarchive', 'JTOOLBAR_UNARCHIVE'],
  trash: ['trash', 'JTOOLBAR_TRASH'],
  restore: ['restore', 'Restore'],
  delete: ['remove', 'JTOOLBAR_DELETE'],
  deleteList: ['remove', 'JTOOLBAR_DELETE'],
  checkin: ['checkin', 'JTOOLBAR_CHECKIN'],
  apply: ['apply', 'JTOOLBAR_APPLY'],
  save: ['save', 'JTOOLBAR_SAVE'],
  saveclose: ['save', 'JTOOLBAR_SAVE'],
  savenew: ['savenew', 'JTOOLBAR_SAVE_AND_NEW'],
  save2new: ['savenew', 'JTOOLBAR_SAVE_AND_NEW'],
  save2copy: ['save2copy', 'JTOOLBAR_SAVE_AS_COPY'],
  cancel: ['cancel', 'JTOOLBAR_CANCEL'],
  back: ['cancel', 'JTOOLBAR_BACK'],
  assign: ['assign', 'Assign'],
  editHtml: ['edit_source', 'Edit HTML'],
  editCss: ['edit_css', 'Edit CSS'],
  custom: ['', ''],
  preview: ['', 'Preview'],
  help: ['', 'JTOOLBAR_HELP'],
  preferences: ['', 'JTOOLBAR_OPTIONS'],
  media_manager: ['', 'Media'],
  divider: ['', ''],
  title: ['', ''],
};

const defaultButtons: Record<ScreenTask, string[]> = {
  browse: ['new', 'edit', 'copy', 'publish', 'unpublish', 'trash', 'delete', 'checkin'],
  read: ['edit', 'delete', 'back'],
  add: ['apply', 'save', 'savenew', 'cancel'],
  edit: ['apply', 'save', 'savenew', 'cancel'],
};

const screenActions: ButtonAction[] = ['add', 'edit', 'apply', 'save', 'savenew', 'save2copy', 'cancel'];

/** FOF's short names in a button's `acl`. */
const shortRules = new Map(
  Object.entries({
    create: 'core.create',
    edit: 'core.edit',
    editown: 'core.edit.own',
    editstate: 'core.edit.state',
    delete: 'core.delete',
  }),
);

/** Makes a view's buttons. A component's `Toolbar/Toolbar.ts` may extend it. */
export class Toolbar {
  readonly container: ControllerContainer;
  readonly view: ViewDefinition;

  constructor(container: ControllerContainer, view: ViewDefinition) {
    this.container = container;
    this.view = view;
  }

  /** The buttons of a screen that this user may use. */
  buttons(screen: ScreenTask): ToolbarButton[] {
    const written = this.#written(screen);
    const elements = written.length > 0 ? mergeButtons(written) : this.#defaults(screen);
    const hidden = commaList(this.view.settings.options.get('hiddenButtons')?.text);
    const buttons = elements
      .flatMap((each) => this.#button(screen, each) ?? [])
      .filter(({ task }) => !hidden.includes(task));
    const isButton = (button: ToolbarButton | undefined) => button !== undefined && button.action !== 'divider';
    return buttons.filter(
      (button, index) => isButton(button) || (isButton(buttons[index - 1]) && buttons.slice(index).some(isButton)),
    );
  }

  /** The buttons over the rows in the trash. */
  trashButtons(): ToolbarButton[] {
    const removal = { type: 'delete', task: this.view.model.options.softDelete ? 'forceRemove' : undefined };
    return [{ type: 'restore' }, removal].flatMap((each) => this.#button('browse', element('button', each)) ?? []);
  }

  /** The title that the XML gives a screen. */
  title(screen: ScreenTask): string | undefined {
    const titles = this.#written(screen).flatMap((toolbar) => [
      toolbar.attributes.title,
      ...childrenOf(toolbar, 'button')
        .filter(({ attributes }) => attributes.type === 'title')
        .map(({ text }) => text),
    ]);
    return this.container.wording.optional(titles.findLast(Boolean));
  }

  /** Weakest first: any view, then this one; within each, any task, then this one. */
  #written(screen: ScreenTask): XmlElement[] {
    const rank = (task: string | undefined) => {
      const name = task === undefined || task === '*' ? '*' : canonicalTask(this.view, task);
      if (name === screen) return 2;
      return screen === 'add' && name === 'edit' && !hasOwn ? 1 : name === '*' ? 0 : -1;
    };
    const hasOwn = this.view.settings.toolbars.some(({ element: toolbar }) => toolbar.attributes.task === screen);
    return this.view.settings.toolbars
      .map(({ element: toolbar, anyView }) => ({ toolbar, fit: rank(toolbar.attributes.task), view: anyView ? 0 : 3 }))
      .filter(({ fit }) => fit >= 0)
      .toSorted((one, other) => one.view + one.fit - other.view - other.fit)
      .map(({ toolbar }) => toolbar);
  }

  #defaults(screen: ScreenTask): XmlElement[] {
    const { tasks } = this.view;
    const own = tasks
      .names()
      .filter(
        (name) =>
          !Object.hasOwn(builtInTasks, name) &&
          (screen === 'browse' || (screen === 'read' && tasks.find(name)?.selection !== false)),
      );
    return [
      ...defaultButtons[screen].map((type) => element('button', { type })),
      ...own.map((task) => element('button', { type: 'custom', task })),
    ];
  }

  #linkOf(type: string, attributes: XmlElement['attributes']): string | undefined {
    const { container, view } = this;
    if (type === 'preferences') return container.hasOptions ? `/options/${view.component}` : undefined;
    const written = attributes.href ?? attributes.url ?? attributes.override ?? attributes.help ?? '';
    const parameters = parametersIn(written);
    const target = parameters && routeOf(parameters, container.siteFacts, view.component);
    return target ? target.route + encodeURIComponent(target.id ?? '') : isSafeLink(written) ? written : undefined;
  }

  #button(screen: ScreenTask, { attributes, at }: XmlElement): ToolbarButton | undefined {
    const { container, view } = this;
    const { guard, wording } = container;
    const type = Object.keys(buttonTypes).find((name) => name.toLowerCase() === attributes.type?.toLowerCase());
    const [ownTask = '', ownLabel = ''] = buttonTypes[type ?? ''] ?? [];
    if (!type)
      view.diagnostics.error(
        at,
        `There is no button type "${attributes.type}".${suggest(attributes.type ?? '', Object.keys(buttonTypes))}`,
      );
    const rule = attributes.acl === undefined ? '' : (shortRules.get(attributes.acl) ?? attributes.acl);
    if (!type || type === 'title' || !guard.meets(view, rule, 'some')) return undefined;
    if (type === 'divider') return { type, task: '', label: '', action: 'divider' };

    const task = attributes.task ?? ownTask;
    const name = canonicalTask(view, task);
    const definition = view.tasks.find(name);
    const label =
      wording.optional(attributes.alt) ??
      wording.optional(definition?.label) ??
      wording.optional(ownLabel) ??
      humanise(task);
    const href = this.#linkOf(type, attributes);
    if (href) return { type, task, label, action: 'link', href };
    if (type === 'preferences') return undefined;
    if (name === 'cancel') return { type, task, label, action: 'cancel' };
    if (!isKnownTask(view, name)) {
      if (at && !Object.hasOwn(builtInTasks, name))
        view.diagnostics.warn(
          at,
          `This button is left out: ${view.name} has no task "${task}", and it has no safe link.`,
        );
      return undefined;
    }
    const action = screenActions.find((each) => each === name) ?? 'task';
    const isForView = screen === 'add' || name === 'add' || definition?.selection === false;
    const needsNew = name === 'savenew' || name === 'save2copy' || name === 'copy';
    if (!guard.allows(view, task, isForView ? undefined : 'some') || (needsNew && !guard.allows(view, 'add')))
      return undefined;
    if (screen === 'edit' && ['apply', 'save', 'savenew'].includes(name) && !guard.allows(view, 'edit', 'some'))
      return undefined;
    if (screen === 'add' && (action === 'save2copy' || (action === 'task' && definition?.selection !== false)))
      return undefined;
    if ((action === 'add' || action === 'edit') && !view.form('edit')) return undefined;

    const destroys = name === 'remove' || name === 'forceremove';
    const confirm =
      wording.optional(attributes.msg) ??
      definition?.confirm ??
      (destroys ? (wording.conventional('CONFIRM_DELETE') ?? '') : undefined);
    const needsSelection =
      (action === 'task' || action === 'edit') && definition?.selection !== false && isOn(attributes.list_select, true);
    const params = definition && paramsFormOf(definition);
    return {
      type,
      task,
      label,
      action,
      ...(needsSelection && { needsSelection }),
      ...(confirm !== undefined && { confirm }),
      ...(destroys && { danger: true }),
      ...(params && { params }),
    };
  }
}

/** A stronger layer replaces a button of the same type and task. Dividers and repeats within one toolbar are all kept. */
function mergeButtons(toolbars: XmlElement[]): XmlElement[] {
  const merged = new Map<string, XmlElement>();
  for (const toolbar of toolbars) {
    const counts = new Map<string, number>();
    for (const button of childrenOf(toolbar, 'button')) {
      const { type = '', task = '' } = button.attributes;
      const kind = `${type.toLowerCase()} ${type === 'custom' ? task : ''}`;
      counts.set(kind, (counts.get(kind) ?? 0) + 1);
      merged.set(`${kind} ${counts.get(kind)}`, button);
    }
  }
  return [...merged.values()];
}
