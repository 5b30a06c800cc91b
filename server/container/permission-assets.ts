import { childrenOf } from '../config/xml.ts';
import type { ActionMeta, Asset, AssetsReply } from '../../shared/accounts.ts';
import type { Rulebook } from '../access/rulebook.ts';
import { coreActions, levelOf, maySetRules } from '../access/rules.ts';
import { uniqueBy } from '../common/lists.ts';
import { sameNoun } from '../common/naming.ts';
import type { ViewDefinition } from '../controller/controller.ts';
import type { Scope } from './container.ts';
import { componentTitle, viewTitle } from './navigation.ts';

/** The places whose rules this user may set. */
export function assetsOf(scope: Scope, rulebook: Rulebook): AssetsReply {
  const mayManage = (component: string | undefined) => maySetRules(scope.visit.actor, { component });
  const components = [...scope.area.components.values()].filter(({ name }) => mayManage(name));
  const records = rulebook.rules.flatMap(({ asset: { component, view, record } }) =>
    component !== undefined && view !== undefined && record !== undefined && mayManage(component)
      ? [{ component, view, record }]
      : [],
  );
  const tasksOf = (view: ViewDefinition) => [
    ...new Set(['browse', 'read', 'add', 'edit', 'remove', ...view.tasks.names(), ...view.settings.taskMap.keys()]),
  ];
  return {
    components: components.map((component) => ({
      name: component.name,
      title: componentTitle(scope, component.name),
      views: component.views
        .values()
        .filter(({ served }) => served)
        .map((view) => ({ name: view.name, title: viewTitle(scope, view), tasks: tasksOf(view) })),
    })),
    records: uniqueBy(records, (asset) => JSON.stringify(asset)),
  };
}

/** The actions that a component's rule texts name, so that none is needed which the matrix does not offer. */
function actionsInUse(views: ViewDefinition[]): string[] {
  const texts = views.flatMap(({ settings, model, tasks }) => [
    ...[...settings.acl.values()].map(({ text }) => text),
    ...[...model.columnRules.values()].flatMap(({ read, write }) => [read, write]),
    ...model.declared.map(({ unless }) => unless),
    ...tasks.names().map((name) => tasks.find(name)?.rule),
  ]);
  return texts.filter((text) => text !== undefined).filter((text) => /^[\w-]+(\.[\w-]+)+$/.test(text));
}

/** What can be set on an asset: the core actions, those of access.xml, and any other that the XML asks for. */
export function actionsAt(scope: Scope, asset: Asset): ActionMeta[] {
  const level = levelOf(asset);
  const components = [...scope.area.components.values()].filter(
    ({ name }) => asset.component === undefined || name === asset.component,
  );
  const declared = components.flatMap(({ name: component, access, views }) => {
    const { wording } = scope.container(component);
    const applies = (section = '') =>
      section === 'component' || asset.view === undefined || sameNoun(section, asset.view);
    const actions = childrenOf(access, 'section')
      .filter(({ attributes }) => applies(attributes.name))
      .flatMap((section) => childrenOf(section, 'action'));
    const inUse = actionsInUse(
      views.values().filter(({ model }) => asset.view === undefined || model.name === asset.view),
    );
    return [
      ...actions.flatMap(({ attributes: { name, title, description } }) =>
        name ? [{ name, title: wording.optional(title) ?? name, description: wording.optional(description) }] : [],
      ),
      ...inUse.map((name) => ({ name, title: name })),
    ];
  });
  const core = coreActions
    .filter(({ levels }) => levels.includes(level))
    .map(({ name, title, description }) => ({ name, title, description }));
  return uniqueBy(
    [...core, ...declared.filter(({ name }) => !coreActions.some((action) => action.name === name))],
    ({ name }) => name,
  );
}
