import type { ScreenTask, ViewMeta } from '../../shared/metadata.ts';
import type { Input } from '../common/input.ts';
import { humanise, pluralOf, singularOf } from '../common/naming.ts';
import type { Controller, ViewDefinition } from '../controller/controller.ts';
import { editFormOf, formContextOf, formOf } from '../controller/form-contexts.ts';
import { canonicalTask } from '../controller/guard.ts';
import { compileBrowseForm } from '../forms/browse-form.ts';
import { compileReadForm, emptySchema } from '../forms/edit-form.ts';
import { mayImport } from '../import/import.ts';
import { lockColumnsOf } from '../model/locks.ts';
import { whyUnwritable } from '../model/saving.ts';
import { visibleTree } from '../orm/directives/tree.ts';
import { translatableFields } from '../versions/translations.ts';
import { gridMeta } from './grid-meta.ts';
import { titleOf } from './titles.ts';

const screens: ScreenTask[] = ['browse', 'read', 'add', 'edit'];

function screenOf(view: ViewDefinition, task: Input): ScreenTask {
  const requested = task.optionalText() ?? view.settings.options.get('default_task')?.text ?? 'browse';
  const name = canonicalTask(view, requested);
  return screens.find((screen) => screen === name) ?? (task.blank ? 'browse' : task.oneOf(screens));
}

/** Everything that a screen draws itself from, as far as this user may see. */
export async function viewMeta(controller: Controller, task: Input, layout: string | undefined): Promise<ViewMeta> {
  const { container, view } = controller;
  const { guard, wording, internals } = container;
  const screen = screenOf(view, task);
  guard.assert(view, task.optionalText() ?? screen, screen === 'add' || screen === 'browse' ? undefined : 'some');
  const context = formContextOf(controller, 'some');
  const { entity } = context.gate.root;
  const toolbar = new view.toolbar(container, view);

  const isEditing = screen === 'add' || screen === 'edit';
  const edit = isEditing ? await editFormOf(controller, screen === 'add' ? undefined : 'some', layout) : undefined;
  const shown =
    screen === 'browse'
      ? await compileBrowseForm(context, formOf(controller, 'browse', layout))
      : screen === 'read'
        ? await compileReadForm(context, formOf(controller, 'read', layout))
        : undefined;
  const tasks = [
    ...new Set([
      ...screens,
      'remove',
      'save',
      'apply',
      'savenew',
      ...view.tasks.names(),
      ...view.settings.taskMap.keys(),
    ]),
  ];
  const isForView = (name: string) =>
    ['add', 'browse'].includes(canonicalTask(view, name)) || view.tasks.find(name)?.selection === false;
  const own = titleOf(view, wording);
  const many = humanise(/(meta|data|taxa)$/i.test(own) ? own : pluralOf(own));
  const tree = visibleTree(context.gate);
  return {
    name: view.name,
    title: toolbar.title(screen) ?? titleOf(view, wording),
    nouns: { one: /(meta|data)$/i.test(many) ? many : singularOf(many).replace(/(?<=tax)a$/i, 'on'), many },
    toolbar: toolbar.buttons(screen),
    acl: Object.fromEntries(
      tasks.map((name) => [name, guard.allows(view, name, isForView(name) ? undefined : 'some')]),
    ),
    readOnlyReason: whyUnwritable(entity),
    columns: [],
    filters: [],
    searchOn: {},
    groupings: [],
    ...shown,
    ...(screen === 'browse' && { grid: await gridMeta(controller, layout) }),
    query: { select: [], relation: {}, order: [], groupOrder: [], ...(edit ?? shown)?.query },
    tree: tree && { preferred: tree.isMeant },
    lockable: lockColumnsOf(entity) !== undefined,
    translatable: edit ? translatableFields(entity, edit) : [],
    formats: view.formats.names(),
    importBytes: mayImport(controller) ? internals.reader.limits.importBytes : undefined,
    schema: edit?.schema ?? emptySchema(),
    uiSchema: edit?.uiSchema ?? { sections: [], fields: {} },
    // They name files and hidden columns, so they are for those who can mend them.
    diagnostics: internals.actor.permissions.isSuperUser ? view.diagnostics.all : [],
  };
}
