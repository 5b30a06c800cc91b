import { existsSync } from 'node:fs';
import path from 'node:path';
import { iconNames } from '../../shared/design.ts';
import { sameNoun, suggest } from '../common/naming.ts';
import { Registry } from '../common/registry.ts';
import type { ViewSettings } from '../config/fof-settings.ts';
import { childOf, isOn, readXmlFile, type XmlElement } from '../config/xml.ts';
import { Controller, type Task, type ViewDefinition } from '../controller/controller.ts';
import { canonicalTask, isKnownTask } from '../controller/guard.ts';
import type { TaskResult } from '../controller/task-options.ts';
import { builtInTasks } from '../controller/tasks/built-in.ts';
import { View } from '../controller/view.ts';
import type { FormKind } from '../forms/scaffold.ts';
import type { Place } from '../inference/navigation.ts';
import type { ModelDefinition } from '../model/definition.ts';
import type { DiscoveredView, Discovery } from './discovery.ts';
import type { LoadSettings } from './extensions.ts';
import { IMPLICIT_COMPONENT } from './folders.ts';
import { checkOptions } from './model-settings.ts';
import { placesOf, scriptsIn } from './part-files.ts';
import { defaultLayouts, kindOfForm, Templates } from './templates.ts';
import { viewFormsOf } from './view-forms.ts';

const knownOptions =
  'title icon hiddenButtons listed folder default_task modelName viewName layout template_path preventStateBleedover cacheableTasks'.split(
    ' ',
  );
const optionsWithNoEffect =
  'autoRouting csrfProtection viewEngineMap renderFrontendButtons renderFrontendSubmenu useConfigurationFile'.split(
    ' ',
  );

/** A controller's declared tasks, each run by its method of the same name. */
function tasksOfClass(ControllerClass: typeof Controller, { diagnostics }: DiscoveredView): Record<string, Task> {
  const tasks = Object.entries(ControllerClass.tasks).flatMap(([name, options]): [string, Task][] => {
    const method: unknown = Reflect.get(ControllerClass.prototype, name);
    if (typeof method === 'function')
      return [
        [
          name,
          { ...options, run: (call): Promise<TaskResult | void> => Reflect.apply(method, call.controller, [call]) },
        ],
      ];
    diagnostics.error(undefined, `${ControllerClass.name} declares the task "${name}" but has no such method.`);
    return [];
  });
  return Object.fromEntries(tasks);
}

/** A rule that cannot be followed refuses. This says so before a user finds out. */
function checkRules(view: ViewDefinition): void {
  const { acl, taskMap } = view.settings;
  const known = [
    ...view.tasks.names(),
    ...Object.keys(builtInTasks),
    'browse',
    'read',
    'add',
    'save',
    'apply',
    'savenew',
  ];
  const exists = (task: string) => isKnownTask(view, task) || known.some((each) => each.toLowerCase() === task);
  for (const [alias, { text, at }] of taskMap) {
    if (!exists(canonicalTask(view, alias)))
      view.diagnostics.error(at, `"${alias}" is mapped to "${text}", which is no task.${suggest(text, known)}`);
  }
  for (const [task, { text, at }] of acl) {
    const trail = [task];
    for (let rule: string | undefined = text; rule?.startsWith('@');) {
      const next: string = rule.slice(1).trim().toLowerCase();
      const isCircle = trail.includes(next);
      if (isCircle)
        view.diagnostics.error(
          at,
          `The rules ${[...trail, next].join(' → ')} go round in a circle, so "${task}" is refused.`,
        );
      else if (!acl.has(next) && !exists(canonicalTask(view, next)))
        view.diagnostics.error(at, `There is no task "${next}", so "${task}" is refused.${suggest(next, known)}`);
      trail.push(next);
      rule = isCircle ? undefined : acl.get(next)?.text;
    }
    if (text.startsWith('&') && typeof Reflect.get(view.controller.prototype, text.slice(1)) !== 'function') {
      view.diagnostics.error(at, `The controller has no method ${text.slice(1)}(), so "${task}" is refused.`);
    }
    if (
      !task.startsWith('*') &&
      !['import', 'share'].includes(task) &&
      !exists(canonicalTask(view, task)) &&
      ![...acl.values()].some((rule) => rule.text.toLowerCase() === `@${task}`)
    ) {
      view.diagnostics.warn(at, `There is a rule for "${task}", but no such task.${suggest(task, known)}`);
    }
  }
}

const lookUps = new WeakMap<Discovery, { templates: Templates; parts: ViewDefinition['parts'] }>();

/** A component's folders are listed once, however many views it has. */
function lookUpOf(discovery: Discovery, site: LoadSettings) {
  const { folders, factory } = discovery;
  const filesOf = (inside: string) =>
    new Map([...scriptsIn(...placesOf(folders, factory.sides, inside))].map(([key, { file }]) => [key, file]));
  const found = lookUps.get(discovery) ?? {
    templates: new Templates(folders, factory.sides, site.limits),
    parts: { cell: filesOf('Form/Cell'), field: filesOf('Form/Field'), filter: filesOf('Form/Header') },
  };
  lookUps.set(discovery, found);
  return found;
}

function scriptsOf(
  templates: Templates,
  { name, folders }: DiscoveredView,
  { options }: ViewSettings,
): ViewDefinition['scripts'] {
  const borrowed = options.get('viewName')?.text;
  const isMeant = (folder: string) =>
    borrowed === undefined ? folders.some((own) => path.basename(own) === folder) : sameNoun(folder, borrowed);
  const files = templates.scriptsOf(borrowed ?? name, isMeant, options.get('template_path')?.text);
  const kinds: FormKind[] = ['browse', 'edit', 'read'];
  return new Map(
    kinds.flatMap((kind) => {
      const file =
        (kind === 'browse' && files.get(options.get('layout')?.text ?? '')) || files.get(defaultLayouts[kind]);
      return file ? [[kind, file]] : [];
    }),
  );
}

export function defineView(
  discovery: Discovery,
  discovered: DiscoveredView,
  model: ModelDefinition,
  site: LoadSettings,
  place: Place,
): ViewDefinition {
  const { factory, fof, folders } = discovery;
  const { name, diagnostics } = discovered;
  checkOptions(discovered.settings.options, knownOptions, optionsWithNoEffect, diagnostics);
  // Rules hold under every factory: passing over one would allow what it forbids.
  const settings = factory.isMagic
    ? discovered.settings
    : { ...discovered.settings, options: new Map(), taskMap: new Map(), toolbars: [] };
  const ControllerClass = factory.controller(name);
  const formats = factory.formats(name, site.formats);
  const fitting = Object.entries({ ...builtInTasks, ...site.tasks }).filter(
    ([, task]) => model.entity !== undefined && (task.fits?.(model) ?? true),
  );
  const scaffolding = fof.container.get('scaffolding')?.text;
  const isOnShow =
    [...discovered.forms.values()].some((form) => kindOfForm(form) === 'browse') || isOn(scaffolding, true);
  const served =
    ControllerClass !== undefined &&
    formats.json !== undefined &&
    (factory.isMagic || discovered.model.ownClass !== undefined);
  if (!served && discovered.forms.size > 0) {
    diagnostics.warn(
      [...discovered.forms.values()][0]?.at,
      `${name} is not served: its factory needs Controller/${name}.ts, Model/${name}.ts and View/${name}/Json.ts. Or set factoryClass to Magic.`,
    );
  }
  const isSkipped = discovered.folders.some((folder) => existsSync(path.join(folder, 'skip.xml')));
  const { templates, parts } = lookUpOf(discovery, site);
  const folder = settings.options.get('folder')?.text;
  const view: ViewDefinition = {
    component: folders.name,
    name,
    model,
    settings,
    served,
    listed:
      served &&
      model.entity !== undefined &&
      isOn(settings.options.get('listed')?.text, isOnShow && !isSkipped && !place.isLeftOut),
    place: folder === undefined ? place : { rank: place.rank, folder: folder || undefined },
    tasks: new Registry({ ...Object.fromEntries(fitting), ...tasksOfClass(ControllerClass ?? Controller, discovered) }),
    controller: ControllerClass ?? Controller,
    toolbar: factory.toolbar(),
    formats: new Registry({ json: View, ...formats }),
    ...viewFormsOf(discovered, settings, model, isOn(scaffolding, true)),
    scripts: scriptsOf(templates, discovered, settings),
    parts,
    diagnostics,
  };
  checkRules(view);
  const icon = settings.options.get('icon');
  if (icon?.text && !iconNames.some((each) => each === icon.text))
    diagnostics.warn(icon.at, `There is no icon "${icon.text}".${suggest(icon.text, iconNames)}`);
  return Object.freeze(view);
}

/** Nor is a new title or icon in a layer above the component's own. */
const onlyRestyles = (view: XmlElement) =>
  !view.at?.file.endsWith(`${path.sep}fof.xml`) &&
  view.children.every(
    ({ name, children }) =>
      name === 'config' &&
      children.every(({ attributes }) => /^(title|icon|hiddenButtons)$/.test(attributes.name ?? '')),
  );

/** The order of the navigation: by metadata.xml where a view has one, then as fof.xml names them, then as found. */
export function inMenuOrder({ fof, views, folders }: Discovery, site: LoadSettings): DiscoveredView[] {
  // A rule for one table is no reason to move it to the top of a database's list.
  const named =
    folders.name === IMPLICIT_COMPONENT ? [] : fof.named('view').filter(({ element }) => !onlyRestyles(element));
  const placed = views.map((view) => {
    const file = view.folders.map((folder) => path.join(folder, 'metadata.xml')).find(existsSync);
    const metadata = file === undefined ? undefined : view.diagnostics.attempt(() => readXmlFile(file, site.limits));
    const ordering = Number(childOf(childOf(metadata, 'foflib'), 'ordering')?.text ?? Number.MAX_SAFE_INTEGER);
    const index = named.findIndex(({ name }) => sameNoun(name, view.name));
    return { view, ordering, position: index < 0 ? named.length : index };
  });
  return placed
    .toSorted((one, other) => one.ordering - other.ordering || one.position - other.position)
    .map(({ view }) => view);
}
