import { addComputed } from './computed.ts';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { isRecord } from '../../shared/values.ts';
import { readTransparentSettings } from '../access/transparent.ts';
import { groupBy } from '../common/lists.ts';
import { NameIndex } from '../common/naming.ts';
import { Registry } from '../common/registry.ts';
import type { DesignLayer } from '../config/design-layer.ts';
import { Diagnostics } from '../config/diagnostics.ts';
import type { Side } from '../config/fof-settings.ts';
import { childOf, isOn, readXmlFile, type XmlElement } from '../config/xml.ts';
import type { ViewDefinition } from '../controller/controller.ts';
import { isTimeZone } from '../database/moments.ts';
import type { Table } from '../database/schema.ts';
import { builtInFieldTypes } from '../forms/fields/built-in.ts';
import { builtInOptionSources } from '../forms/fields/site.ts';
import type { FormTypes, OptionSource } from '../forms/form-context.ts';
import { builtInHeaderTypes } from '../forms/headers.ts';
import type { TableCatalog } from '../history/table-catalog.ts';
import { relateByInference } from '../inference/guessed-relations.ts';
import { navigationPlaces, titlesOf, type Place } from '../inference/navigation.ts';
import { aliasRelations, relateByKeys } from '../inference/relations.ts';
import type { Understanding } from '../inference/understanding.ts';
import type { Behaviour } from '../model/behaviour.ts';
import { builtInBehaviours } from '../model/behaviours/built-in.ts';
import { DataModel } from '../model/data-model.ts';
import { type ModelDefinition, NO_GROUP_RULES } from '../model/definition.ts';
import { Model } from '../model/model.ts';
import { TreeModel } from '../model/tree-model.ts';
import type { AppClasses } from '../objection/app-classes.ts';
import { relateByClass } from '../objection/relations.ts';
import type { Entity } from '../orm/entity.ts';
import { extendsClass, type ClassFiles } from './class-files.ts';
import { rejectsRelation } from './column-settings.ts';
import type { Area, Component } from './component.ts';
import { declareRelation, relateByField } from './declared-relations.ts';
import { discoverComponent, type DiscoveredModel, type Discovery } from './discovery.ts';
import { applyLabels, bareName, buildEntity, TableIndex, treeOf } from './entities.ts';
import type { LoadSettings } from './extensions.ts';
import { IMPLICIT_COMPONENT, type ComponentFolders } from './folders.ts';
import { groupRulesOf, columnRulesOf } from './guards.ts';
import { Languages } from './languages.ts';
import type { InstallRecord } from './manifest.ts';
import { defineModel } from './model-definitions.ts';
import { behavioursOf, checkOptions, declaredQueriesOf, modelOptionsOf } from './model-settings.ts';
import { navigationOf } from './navigation-order.ts';
import { neighbourhoodOf, type Models } from './neighbourhood.ts';
import { optionsFormOf } from './options.ts';
import { defineView, inMenuOrder } from './view-definitions.ts';

export interface LoadedPackage {
  folders: ComponentFolders;
  files: ClassFiles;
  installed: InstallRecord | undefined;
  diagnostics: Diagnostics;
}

/** What is known of the database, apart from the components' own files. */
export interface Knowledge {
  catalog: TableCatalog;
  classes: AppClasses;
  understanding: Understanding;
  design: DesignLayer;
}

const containerOptions = [
  'factoryClass',
  'scaffolding',
  'title',
  'saveScaffolding',
  'storedTimezone',
  'languageFilter',
];
const phpOptions =
  'componentNamespace frontEndPath backEndPath rendererClass platformClass mediaVersion encrypt_key_file encrypt_key_const'.split(
    ' ',
  );

const fieldsIn = (element: XmlElement): XmlElement[] =>
  element.children.flatMap((child) => (child.name === 'field' ? [child] : fieldsIn(child)));

const fieldsOf = ({ views }: Discovery, model: DiscoveredModel) =>
  views
    .filter((view) => view.model === model)
    .flatMap(({ forms, merging }) => [...forms.values(), ...[...merging.values()].flat()].flatMap(fieldsIn));

/** Whether a table is one of Joomla's kind: named `#__...`, by the XML or by FOF's convention. */
function isJoomlaTable({ folders }: Discovery, { settings, table }: DiscoveredModel, prefix: string): boolean {
  const written = settings.options.get('tbl')?.text;
  return written
    ? written.startsWith('#__')
    : folders.name !== IMPLICIT_COMPONENT && (table?.id.startsWith(`${prefix}${bareName(folders.name)}_`) ?? false);
}

function entityOfModel(
  discovery: Discovery,
  model: DiscoveredModel,
  table: Table,
  prefix: string,
  { classes, understanding }: Knowledge,
): Entity {
  const option = discovery.fof.container.get('storedTimezone');
  if (option?.text && !isTimeZone(option.text))
    model.diagnostics.stop(option.at, `"${option.text}" is not a time zone. Use a name such as Europe/Paris.`);
  const storedZone = option ? option.text || undefined : isJoomlaTable(discovery, model, prefix) ? 'UTC' : undefined;
  const fields = discovery.views.some(({ forms, merging }) => forms.size + merging.size > 0)
    ? fieldsOf(discovery, model)
    : [];
  const entity = buildEntity(
    {
      component: discovery.folders.name,
      name: model.name,
      table,
      settings: model.settings,
      fields,
      storedZone,
      application: classes.of(table),
      understanding,
      followsFof: isJoomlaTable(discovery, model, prefix),
      hasOwnClass: model.ownClass !== undefined,
    },
    model.diagnostics,
  );
  if (extendsClass(model.ownClass, DataModel)) entity.modifiers = model.ownClass.modifiers;
  return entity;
}

function relate(
  discovery: Discovery,
  model: DiscoveredModel,
  entity: Entity,
  tables: TableIndex,
  around: Models,
): void {
  const { settings, diagnostics } = model;
  for (const [name, element] of settings.relations) {
    declareRelation(
      entity,
      name,
      element,
      tables,
      around,
      (message) => !settings.general.has(element.at) && diagnostics.error(element.at, message),
    );
  }
  if (discovery.views.some(({ forms, merging }) => forms.size + merging.size > 0))
    for (const field of fieldsOf(discovery, model)) relateByField(entity, field, around, diagnostics);
  aliasRelations(entity);
}

function formTypesOf({ files, factory }: Discovery, site: LoadSettings): FormTypes {
  const isFunction = (value: unknown): value is OptionSource => typeof value === 'function';
  return {
    fields: new Registry({
      ...builtInFieldTypes,
      ...site.fieldTypes,
      ...files.exported(factory.sides, 'Form/Field', isRecord),
    }),
    headers: new Registry({
      ...builtInHeaderTypes,
      ...site.headerTypes,
      ...files.exported(factory.sides, 'Form/Header', isRecord),
    }),
    optionSources: new Registry({
      ...builtInOptionSources,
      ...site.optionSources,
      ...files.exported(factory.sides, 'OptionSource', isFunction),
    }),
  };
}

function defineModels(
  discovery: Discovery,
  side: Side,
  entities: Map<DiscoveredModel, Entity>,
  site: LoadSettings,
): Map<DiscoveredModel, ModelDefinition> {
  const { factory, files, folders } = discovery;
  const isBehaviour = (value: unknown): value is Behaviour => isRecord(value);
  const behaviours = new Registry<Behaviour>({
    ...builtInBehaviours,
    ...site.behaviours,
    ...files.exported(factory.sides, 'Model/Behaviour', isBehaviour),
  });
  const defined = discovery.models.values().map((model): [DiscoveredModel, ModelDefinition] => {
    const { name, settings, diagnostics, ownClass } = model;
    const entity = entities.get(model);
    if (entity) addComputed(entity, settings, diagnostics);
    const isTree = entity?.tree?.isMeant === true;
    if (isTree && entity.tree?.kind === 'nested' && ownClass && !extendsClass(ownClass, TreeModel)) {
      diagnostics.stop(
        settings.element?.at,
        `The class of ${name} must extend TreeModel, or its writes would break lft and rgt.`,
      );
    }
    const Default = folders.name === IMPLICIT_COMPONENT ? factory.model('', isTree) : factory.model(name, isTree);
    const ModelClass = entity
      ? (ownClass ?? Default ?? (isTree ? TreeModel : DataModel))
      : ownClass && !extendsClass(ownClass, DataModel)
        ? ownClass
        : Model;
    const inputs = [...(entity?.application?.inputs.keys() ?? [])];
    const definition = defineModel(ModelClass, {
      component: folders.name,
      name,
      entity,
      isAvailable: ownClass !== undefined || Default !== undefined,
      options: modelOptionsOf(
        settings,
        ModelClass,
        isJoomlaTable(discovery, model, site.prefix) && discovery.manifest !== undefined,
      ),
      behaviours: [
        ...behavioursOf(settings, ModelClass, behaviours, side === 'backend' && entity ? ['Filters'] : [], diagnostics),
        ...(inputs.length > 0 ? [{ extraFields: inputs }] : []),
      ],
      declared: declaredQueriesOf(settings, site.limits, diagnostics),
      columnRules: entity ? columnRulesOf(entity, settings, diagnostics) : new Map(),
      groupRules: entity ? groupRulesOf(entity, settings, discovery.strays, diagnostics) : NO_GROUP_RULES,
    });
    return [model, definition];
  });
  return new Map(defined);
}

function assemble(
  discovery: Discovery,
  side: Side,
  entities: Map<DiscoveredModel, Entity>,
  places: Map<Entity, Place>,
  site: LoadSettings,
  installed: InstallRecord | undefined,
): Component {
  const { fof, folders, factory, manifest, diagnostics } = discovery;
  checkOptions(fof.container, containerOptions, phpOptions, diagnostics);
  const definitions = defineModels(discovery, side, entities, site);
  const models = new NameIndex<ModelDefinition>();
  const views = new NameIndex<ViewDefinition>();
  for (const definition of definitions.values()) models.add(definition.name, definition);
  for (const view of inMenuOrder(discovery, site)) {
    const model = definitions.get(view.model);
    if (model)
      views.add(view.name, defineView(discovery, view, model, site, (model.entity && places.get(model.entity)) ?? {}));
  }
  const readOwn = (name: string) => {
    const file = path.join(folders.backend, name);
    return existsSync(file) ? diagnostics.attempt(() => readXmlFile(file, site.limits)) : undefined;
  };
  const config = readOwn('config.xml');
  const menu = childOf(childOf(manifest?.root, 'administration'), 'menu');
  return Object.freeze({
    name: folders.name,
    folders,
    manifest,
    installed,
    options: config && optionsFormOf(folders.name, config),
    savesScaffolding: isOn(fof.container.get('saveScaffolding')?.text),
    diagnostics,
    title: fof.container.get('title')?.text ?? installed?.title ?? menu?.text,
    defaultView: fof.dispatcher.get('defaultView')?.text ?? menu?.attributes.view,
    models,
    views,
    navigation: navigationOf(views, fof.navigation, side === 'backend' ? diagnostics : new Diagnostics()),
    xml: { all: fof, inFiles: discovery.inFiles, isMagic: factory.isMagic },
    dispatcher: factory.dispatcher(),
    languages: new Languages(folders, side, site.limits.xmlBytes, diagnostics),
    formTypes: formTypesOf(discovery, site),
    authentication: readTransparentSettings(fof.authentication, diagnostics),
    access: readOwn('access.xml'),
    filtersByLanguage: isOn(fof.container.get('languageFilter')?.text, side === 'frontend'),
  });
}

/** Schema, XML and classes in; one side of the site out. Relations are made across all components at once. */
export function loadArea(side: Side, packages: LoadedPackage[], knowledge: Knowledge, site: LoadSettings): Area {
  const { catalog, classes, understanding } = knowledge;
  const served = catalog.tables.filter((table) => understanding.standingOf(table)?.kind !== 'withheld');
  const tables = new TableIndex(catalog.tables, site.prefix);
  const discoveries = packages.map(({ folders, files, diagnostics }) =>
    discoverComponent(
      folders,
      side,
      files,
      tables,
      served,
      { limits: site.limits, design: knowledge.design },
      diagnostics,
    ),
  );
  const withTables = discoveries.flatMap((discovery) =>
    discovery.models
      .values()
      .flatMap((model) =>
        model.table
          ? [{ discovery, model, entity: entityOfModel(discovery, model, model.table, site.prefix, knowledge) }]
          : [],
      ),
  );
  const entities = new Map(withTables.map(({ model, entity }) => [model, entity]));
  const around = neighbourhoodOf(discoveries, entities, catalog, site.prefix);
  const links = relateByKeys([...entities.values()], around);
  for (const { model, entity } of withTables) relateByClass(entity, classes, around, model.diagnostics);
  for (const { discovery, model, entity } of withTables) relate(discovery, model, entity, tables, around);
  const inferred = new Map(
    withTables
      .filter(({ discovery, model }) => !isJoomlaTable(discovery, model, site.prefix))
      .map(({ entity, model }) => [entity, model.settings]),
  );
  relateByInference([...inferred.keys()], links, understanding, around, (entity, column) => {
    const settings = inferred.get(entity);
    return settings !== undefined && rejectsRelation(entity, settings, column);
  });
  const implicit = [...entities.values()].filter(({ component }) => component === IMPLICIT_COMPONENT);
  const titles = titlesOf(
    implicit.map(({ table }) => table),
    understanding,
  );
  for (const entity of implicit) if (entity.name === entity.table.id) entity.title = titles.get(entity.table);
  for (const { model, entity } of withTables) {
    aliasRelations(entity);
    applyLabels(entity, model.settings, understanding);
    entity.tree = treeOf(entity, model.settings, extendsClass(model.ownClass, TreeModel), model.diagnostics);
  }
  const places = navigationPlaces(implicit, understanding);

  const components = discoveries.map((discovery, index) =>
    assemble(discovery, side, entities, places, site, packages[index]?.installed),
  );
  // Where several views share a model, the one of the model's own name comes last, and so wins.
  const views = components
    .flatMap((component) => component.views.values())
    .toSorted((one, other) => Number(one.name === one.model.name) - Number(other.name === other.model.name));
  return {
    side,
    components: new Map(components.map((component) => [component.name, component])),
    views: new Map(views.flatMap((view) => (view.model.entity ? [[view.model.entity, view]] : []))),
    entities: groupBy(entities.values(), ({ table }) => table.name.toLowerCase()),
    entityOfTable: (table, component) => around.entityOf(table.id, component),
  };
}
