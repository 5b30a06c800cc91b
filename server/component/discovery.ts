import { type DesignLayer, designedForms, designedSettings, isDesigned } from '../config/design-layer.ts';
import { Diagnostics } from '../config/diagnostics.ts';
import {
  readFofSettings,
  type FofSettings,
  type ModelSettings,
  type Side,
  type ViewSettings,
} from '../config/fof-settings.ts';
import type { XmlElement } from '../config/xml.ts';
import type { Table } from '../database/schema.ts';
import type { Limits } from '../common/limits.ts';
import { DataModel } from '../model/data-model.ts';
import type { Model } from '../model/model.ts';
import { isNearly, NameIndex, pascalCase, pluralOf, sameNoun, suggest } from '../common/naming.ts';
import { Registry } from '../common/registry.ts';
import { extendsClass, type ClassFiles } from './class-files.ts';
import { bareName, type TableIndex } from './entities.ts';
import { BasicFactory, builtInFactories } from './factories.ts';
import { IMPLICIT_COMPONENT, type ComponentFolders } from './folders.ts';
import { findManifest, type Manifest } from './manifest.ts';
import { settingsWithClass } from './model-settings.ts';
import { Templates } from './templates.ts';

export interface DiscoveredModel {
  name: string;
  table: Table | undefined;
  ownClass: typeof Model | undefined;
  settings: ModelSettings;
  diagnostics: Diagnostics;
}

export interface DiscoveredView {
  name: string;
  model: DiscoveredModel;
  settings: ViewSettings;
  forms: Map<string, XmlElement>;
  merging: Map<string, XmlElement[]>;
  folders: string[];
  diagnostics: Diagnostics;
}

/** What a component's files and the schema say exists, before any of it is tied together. */
export interface Discovery {
  folders: ComponentFolders;
  fof: FofSettings;
  /** The same without the design layer. */
  inFiles: FofSettings;
  /** The design layer's `<model>` elements whose table has gone. */
  strays: XmlElement[];
  files: ClassFiles;
  manifest: Manifest | undefined;
  diagnostics: Diagnostics;
  factory: BasicFactory;
  models: NameIndex<DiscoveredModel>;
  views: DiscoveredView[];
}

function chooseFactory(
  { name }: ComponentFolders,
  fof: FofSettings,
  files: ClassFiles,
  side: Side,
  diagnostics: Diagnostics,
): BasicFactory {
  const option = fof.container.get('factoryClass');
  const written = option?.text.split('\\').at(-1);
  const sides: Side[] = ['backend', 'frontend'];
  const Own = written ? files.find(sides, 'Factory', written, BasicFactory) : undefined;
  if (Own) return new Own(files, side);
  const Named = written
    ? new Registry<typeof BasicFactory>(builtInFactories).find(written.replace(/Factory$/, ''))
    : undefined;
  if (written && !Named)
    diagnostics.warn(
      option?.at,
      `There is no factory "${written}", in Factory/ or among ours.${suggest(written, Object.keys(builtInFactories))}`,
    );
  const factory = new (Named ?? (name === IMPLICIT_COMPONENT ? builtInFactories.MagicSwitch : BasicFactory))(
    files,
    side,
  );
  // Classes that we cannot load, such as PHP's, would leave nothing to serve.
  const hasClasses =
    files.names(sides, 'Controller').length > 0 || (Named !== undefined && files.names(sides, 'Model').length > 0);
  if (factory.isMagic || hasClasses || side === 'frontend') return factory;
  return new (factory.switches ? builtInFactories.MagicSwitch : builtInFactories.Magic)(files, side);
}

function modelNames(
  component: string,
  fof: FofSettings,
  files: ClassFiles,
  factory: BasicFactory,
  viewNames: string[],
  tables: TableIndex,
  served: Table[],
) {
  const names = new NameIndex<{ name: string; table?: Table; isUnmentioned: boolean }>();
  const add = (name: string, table?: Table, isUnmentioned = false) => names.add(name, { name, table, isUnmentioned });
  if (component === IMPLICIT_COMPONENT) for (const table of served) add(table.id, table);
  const classes = files.names(factory.sides, 'Model').filter((name) => !/^Default(Data|Tree)Model$/.test(name));
  for (const name of [...fof.named('model').map((each) => each.name), ...classes]) if (!names.find(name)) add(name);
  // Of the folders Book and Books, the plural names the model.
  for (const name of viewNames)
    if (!names.find(name))
      add(viewNames.find((each) => each.toLowerCase() === pluralOf(name).toLowerCase()) ?? pluralOf(name));
  const start = `${tables.prefix}${bareName(component)}_`;
  for (const table of factory.isMagic && component !== IMPLICIT_COMPONENT ? served : []) {
    const name = table.id.startsWith(start) ? pascalCase(table.id.slice(start.length)) : '';
    if (name && !names.find(name)) add(name, table, true);
  }
  return names;
}

/** Overriding a view does not move it in the navigation: only those that overrides add follow the component's own. */
function inOwnOrder<Entry>(names: NameIndex<Entry>, own: string[]): Entry[] {
  return [...new Set([...own.flatMap((name) => names.find(name) ?? []), ...names.values()])];
}

/** Rules for a name that is nearly a real view's were surely meant for it, and it would stand open. */
function checkRulesHaveView(
  { name, model, settings, folders, diagnostics }: DiscoveredView,
  views: DiscoveredView[],
  controllers: string[],
): void {
  const rule = [...settings.acl.values()].find(({ at }) => !settings.general.has(at));
  if (!rule || model.table || model.ownClass || folders.length > 0 || controllers.some((each) => sameNoun(each, name)))
    return;
  const real = views.filter((view) => view.model.table).map((view) => view.name);
  const isTypo = real.some((each) => isNearly(each, name));
  diagnostics[isTypo ? 'stop' : 'warn'](
    rule.at,
    `These rules are for "${name}", which is no view.${suggest(name, real)}`,
  );
}

export function discoverComponent(
  folders: ComponentFolders,
  side: Side,
  files: ClassFiles,
  tables: TableIndex,
  /** The tables that get a model without being named. */
  served: Table[],
  { limits, design }: { limits: Limits; design: DesignLayer },
  diagnostics: Diagnostics,
): Discovery {
  const component = folders.name;
  const inFiles = readFofSettings([...new Set([folders.backend, folders.overrides])], side, limits, diagnostics);
  const factory = chooseFactory(folders, inFiles, files, side, diagnostics);
  const templates = new Templates(folders, factory.sides, limits);
  const controllers = files.names(factory.sides, 'Controller').filter((name) => name !== 'DefaultDataController');
  const viewNames = [...inFiles.named('view').map(({ name }) => name), ...templates.viewNames(), ...controllers];
  const otherModelOf = (view: string) =>
    factory.isMagic ? inFiles.view((name) => name === view).options.get('modelName')?.text : undefined;
  const borrowing = new NameIndex<string>();
  for (const view of viewNames) if (otherModelOf(view)) borrowing.add(view, view);
  const ownViews = viewNames.map((view) => otherModelOf(borrowing.find(view) ?? view) ?? view);
  const names = modelNames(component, inFiles, files, factory, ownViews, tables, served);
  function namesWithoutOverrides(): string[] {
    const shipped = readFofSettings([folders.backend], side, limits, new Diagnostics());
    const shippedViews = [
      ...shipped.named('view').map(({ name }) => name),
      ...templates.viewNames({ withOverrides: false }),
      ...controllers,
    ];
    return [...modelNames(component, shipped, files, factory, shippedViews, tables, served).names()];
  }
  const order = component === IMPLICIT_COMPONENT ? [] : namesWithoutOverrides();
  const designed = designedSettings(design, component);
  const known = new Set([...names.names(), ...borrowing.names()]);
  const lost = designed.children.filter(
    ({ name, attributes }) => (name === 'model' || name === 'view') && !known.has(attributes.name ?? ''),
  );
  for (const { at, attributes } of side === 'backend' ? lost : [])
    diagnostics.warn(at, `There is no table "${attributes.name}" any more. Re-point or remove its settings in Design.`);
  const fof = inFiles.under({ ...designed, children: designed.children.filter((each) => !lost.includes(each)) });

  const models = new NameIndex<DiscoveredModel>();
  const taken = new Set<Table>();
  for (const entry of names.values()) {
    const { name, isUnmentioned } = entry;
    const own = new Diagnostics(diagnostics);
    const className = files.names(factory.sides, 'Model').find((each) => names.find(each) === entry);
    const ownClass = className === undefined ? undefined : factory.ownModel(className);
    const settings = settingsWithClass(
      fof.model((each) => names.find(each) === entry),
      factory.isMagic,
      ownClass,
      own,
    );
    const written = settings.options.get('tbl');
    const isTableless = ownClass !== undefined && !extendsClass(ownClass, DataModel);
    const table = isTableless
      ? undefined
      : written
        ? tables.find(written.text)
        : (entry.table ?? tables.conventional(component, name));
    if (table && isUnmentioned && taken.has(table)) continue;
    if (table) taken.add(table);
    // Rules written for a misspelt model would leave the real one open.
    const guards =
      settings.element?.children.some((child) => ['column', 'orm', 'rows', 'rights'].includes(child.name)) &&
      !isDesigned(settings.element.at);
    if (!table && !isTableless && (written ?? settings.element ?? ownClass)) {
      const missing = written
        ? `There is no table "${written.text}"`
        : `No table was found for the model ${name}; name one with the option tbl`;
      const nearest = suggest(
        written?.text ?? name,
        tables.tables.map(({ id }) => id),
      );
      own[guards ? 'stop' : 'error']((written ?? settings.element)?.at, `${missing}.${nearest}`);
    }
    models.add(name, { name, table, ownClass, settings, diagnostics: own });
  }

  const modelOfView = new NameIndex<{ name: string; model: DiscoveredModel }>();
  for (const model of inOwnOrder(models, order))
    if (!borrowing.find(model.name)) modelOfView.add(model.name, { name: model.name, model });
  for (const view of borrowing.names()) {
    const model = models.find(otherModelOf(view) ?? '');
    if (model) modelOfView.add(view, { name: view, model });
  }
  const views = modelOfView.values().map((entry): DiscoveredView => {
    const isMeant = (name: string) => modelOfView.find(name) === entry;
    const settings = fof.view(isMeant);
    const own = entry.name === entry.model.name ? entry.model.diagnostics : new Diagnostics(diagnostics);
    const option = (name: string) => (factory.isMagic ? settings.options.get(name)?.text : undefined);
    const borrowed = option('viewName');
    const hasForms =
      borrowed === undefined ? isMeant : (name: string) => modelOfView.find(name) === modelOfView.find(borrowed);
    const { forms, merging } = templates.formsOf(borrowed ?? entry.name, hasForms, option('template_path'), own);
    for (const [layout, form] of side === 'backend' ? designedForms(design, component, entry.name) : [])
      merging.set(layout, [...(merging.get(layout) ?? []), form]);
    return {
      ...entry,
      settings,
      forms,
      merging,
      folders: templates.foldersOf(entry.name, isMeant).map(({ folder }) => folder),
      diagnostics: own,
    };
  });
  for (const view of views) checkRulesHaveView(view, views, controllers);
  const manifest =
    component === IMPLICIT_COMPONENT ? undefined : diagnostics.attempt(() => findManifest(folders.root, limits));
  const strays = lost.filter(({ name }) => name === 'model');
  return { folders, fof, inFiles, strays, files, manifest, diagnostics, factory, models, views };
}
