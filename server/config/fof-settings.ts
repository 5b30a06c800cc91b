import { existsSync } from 'node:fs';
import path from 'node:path';
import { commaList, uniqueBy } from '../common/lists.ts';
import { suggest } from '../common/naming.ts';
import type { Diagnostics } from './diagnostics.ts';
import { childrenOf, isOn, readXmlFile, type XmlElement, type XmlLimits, childOf } from './xml.ts';

export type Side = 'backend' | 'frontend';

/** Elements by their `name` attribute; the value is their text. */
export type Settings = Map<string, XmlElement>;

export interface ModelSettings {
  /** The last `<model>` that names it. */
  element?: XmlElement;
  /** The places of what `<model name="*">` says, which need not fit every table. */
  general: Set<XmlElement['at']>;
  options: Settings;
  aliases: Settings;
  relations: Settings;
  columns: Settings;
  computed: Settings;
  /** By column: the `<field>` in its `<column>`, which every form of it takes over. */
  fields: Settings;
  rows: XmlElement[];
  rights: XmlElement[];
  behaviours: { name: string; element: XmlElement }[];
  orm: XmlElement[];
}

export interface ViewSettings {
  /** The places of the rules that `<view name="*">` gives. */
  general: Set<XmlElement['at']>;
  options: Settings;
  /** Task names are lower-cased. */
  taskMap: Settings;
  acl: Settings;
  /** Weakest first. */
  toolbars: { element: XmlElement; anyView: boolean }[];
}

/** Says whether a name in the XML means the model or view in question. */
export type NameTest = (name: string) => boolean;

const knownChildren: Record<string, string[]> = {
  fof: ['common', 'backend', 'frontend', 'cli'],
  ...Object.fromEntries(
    ['common', 'backend', 'frontend', 'cli'].map((section) => [
      section,
      ['container', 'dispatcher', 'authentication', 'model', 'view', 'navigation', 'dashboard'],
    ]),
  ),
  model: ['config', 'field', 'relation', 'behaviors', 'column', 'computed', 'orm', 'rows', 'rights', 'tablealias'],
  computed: ['filter'],
  navigation: ['view', 'folder'],
  folder: ['view'],
  dashboard: ['tile'],
  view: ['config', 'taskmap', 'acl', 'toolbar'],
  acl: ['task'],
  taskmap: ['task'],
  toolbar: ['button'],
};
const needingName = new Set([
  'model',
  'view',
  'task',
  'column',
  'computed',
  'field',
  'relation',
  'folder',
  'dashboard',
]);

function checkShape(parent: XmlElement, diagnostics: Diagnostics): void {
  const known = knownChildren[parent.name];
  for (const child of known ? parent.children : []) {
    if (!known?.includes(child.name)) {
      diagnostics.warn(
        child.at,
        `<${child.name}> has no meaning in <${parent.name}>.${suggest(child.name, known ?? [])}`,
      );
    } else if (needingName.has(child.name) && !child.attributes.name) {
      diagnostics.error(child.at, `<${child.name}> needs a name attribute.`);
    } else checkShape(child, diagnostics);
  }
}

const inside = (parents: XmlElement[], name: string) => parents.flatMap((parent) => childrenOf(parent, name));

/** Later elements win, attribute by attribute, so that a layer may change one detail. */
function byName(elements: XmlElement[], spell = (name: string) => name): Settings {
  const settings: Settings = new Map();
  for (const each of elements) {
    const name = spell(each.attributes.name?.trim() ?? '');
    if (name) settings.set(name, { ...each, attributes: { ...settings.get(name)?.attributes, ...each.attributes } });
  }
  return settings;
}

/** The same, but for those that a later one says to `remove`. */
function keptByName(elements: XmlElement[]): Settings {
  const removal = (name: string | undefined) =>
    elements.findLastIndex(({ attributes }) => attributes.name === name && isOn(attributes.remove));
  return byName(elements.filter(({ attributes }, index) => index > removal(attributes.name)));
}

/** A later one takes the place of an earlier one as a whole. */
function lastByName(elements: XmlElement[]): Settings {
  const last = new Map(elements.map((each) => [each.attributes.name?.trim() ?? '', each]));
  return new Map([...last].filter(([name, { attributes }]) => name !== '' && !isOn(attributes.remove)));
}

/** A later `<field>` changes the attributes that it has, and the options if it has any. */
function fieldsOfColumns(columns: XmlElement[]): Settings {
  const fields: Settings = new Map();
  for (const column of columns) {
    const [name = '', field] = [column.attributes.name?.trim(), childOf(column, 'field')];
    const earlier = fields.get(name);
    const children = field?.children.length ? field.children : (earlier?.children ?? []);
    if (field) fields.set(name, { ...field, attributes: { ...earlier?.attributes, ...field.attributes }, children });
  }
  return fields;
}

/** Tells rules for the same groups, however those are spelt. */
export const groupsKey = ({ attributes }: XmlElement): string =>
  commaList(attributes.groups?.toLowerCase()).toSorted().join();

/** All the rules of a file hold. One in a later file takes the place of those for the same groups. */
function byGroups(rules: XmlElement[]): XmlElement[] {
  const isReplaced = (rule: XmlElement, index: number) =>
    rules.slice(index + 1).some((later) => later.at?.file !== rule.at?.file && groupsKey(later) === groupsKey(rule));
  return rules.filter((rule, index) => !isReplaced(rule, index) && !isOn(rule.attributes.remove));
}

/** fof.xml and fof.user.xml for one side, with their layers merged by name. */
export class FofSettings {
  /** Weakest first. */
  readonly #layers: XmlElement[];
  readonly container: Settings;
  readonly dispatcher: Settings;
  readonly authentication: Settings;
  readonly navigation: XmlElement | undefined;
  readonly dashboards: Settings;

  constructor(layers: XmlElement[]) {
    this.#layers = layers;
    const optionsOf = (name: string) => {
      const parents = inside(layers, name);
      return byName(inside([...parents, ...inside(parents, 'config')], 'option'));
    };
    this.container = optionsOf('container');
    this.dispatcher = optionsOf('dispatcher');
    this.authentication = optionsOf('authentication');
    this.navigation = inside(layers, 'navigation').at(-1);
    this.dashboards = keptByName(inside(layers, 'dashboard'));
  }

  under(layer: XmlElement): FofSettings {
    return new FofSettings([...this.#layers, layer]);
  }

  /** Each `<model>` or `<view>` that has a name of its own, in the order written. */
  named(kind: 'model' | 'view'): { name: string; element: XmlElement }[] {
    const all = inside(this.#layers, kind).map((element) => ({ name: element.attributes.name ?? '*', element }));
    return uniqueBy(all, ({ name }) => name).filter(({ name }) => name !== '*' && name !== '');
  }

  model(isMeant: NameTest): ModelSettings {
    const { general, own } = this.#entries('model', isMeant);
    const entries = [...general, ...own];
    let behaviours: ModelSettings['behaviours'] = [];
    for (const element of inside(entries, 'behaviors')) {
      const listed = commaList(element.text).map((name) => ({ name, element }));
      behaviours = isOn(element.attributes.merge) ? [...behaviours, ...listed] : listed;
    }
    return {
      element: own.at(-1),
      general: new Set(general.flatMap(({ children }) => children.map(({ at }) => at))),
      options: byName(inside(inside(entries, 'config'), 'option')),
      aliases: byName(inside(entries, 'field')),
      relations: keptByName(inside(entries, 'relation')),
      columns: byName(inside(entries, 'column')),
      computed: lastByName(inside(entries, 'computed')),
      fields: fieldsOfColumns(inside(entries, 'column')),
      rows: byGroups(inside(entries, 'rows')),
      rights: [general, own].flatMap((some) => byGroups(inside(some, 'rights'))),
      behaviours: uniqueBy(behaviours, ({ name }) => name.toLowerCase()),
      orm: inside(entries, 'orm'),
    };
  }

  view(isMeant: NameTest): ViewSettings {
    const { general, own } = this.#entries('view', isMeant);
    const entries = [...general, ...own];
    const tasksOf = (name: string) => byName(inside(inside(entries, name), 'task'), (task) => task.toLowerCase());
    return {
      options: byName(inside(inside(entries, 'config'), 'option')),
      general: new Set(inside(inside(general, 'acl'), 'task').map(({ at }) => at)),
      taskMap: tasksOf('taskmap'),
      acl: tasksOf('acl'),
      toolbars: entries.flatMap((entry) =>
        childrenOf(entry, 'toolbar').map((element) => ({ element, anyView: general.includes(entry) })),
      ),
    };
  }

  #entries(kind: 'model' | 'view', isMeant: NameTest) {
    const all = inside(this.#layers, kind);
    return {
      general: all.filter(({ attributes }) => attributes.name === '*'),
      own: all.filter(({ attributes: { name } }) => name && name !== '*' && isMeant(name)),
    };
  }
}

/** Reads fof.xml and then fof.user.xml from each folder in turn; later files win. */
export function readFofSettings(folders: string[], side: Side, limits: XmlLimits, diagnostics: Diagnostics) {
  const files = folders.flatMap((folder) => ['fof.xml', 'fof.user.xml'].map((name) => path.join(folder, name)));
  const layers = files.filter(existsSync).flatMap((file) => {
    const root = diagnostics.attempt(() => readXmlFile(file, limits));
    if (!root) return [];
    if (root.name !== 'fof') diagnostics.stop(root.at, `The root element must be <fof>, not <${root.name}>.`);
    checkShape(root, diagnostics);
    return [...childrenOf(root, 'common'), ...childrenOf(root, side)];
  });
  return new FofSettings(layers);
}
