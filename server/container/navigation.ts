import type { ComponentMeta, SiteMeta } from '../../shared/metadata.ts';
import { MANAGE_USERS } from '../access/administration.ts';
import { maySetRules } from '../access/rules.ts';
import { humanise } from '../common/naming.ts';
import { bareName } from '../component/entities.ts';
import { IMPLICIT_COMPONENT } from '../component/folders.ts';
import type { ViewDefinition } from '../controller/controller.ts';
import { titleOf } from '../screens/titles.ts';
import type { Scope } from './container.ts';

export function componentTitle(scope: Scope, name: string): string {
  const { wording } = scope.container(name);
  return (
    wording.optional(scope.area.components.get(name)?.title) ??
    wording.find(name) ??
    (name === IMPLICIT_COMPONENT ? 'Database' : humanise(bareName(name)))
  );
}

export const viewTitle = (scope: Scope, view: ViewDefinition): string =>
  titleOf(view, scope.container(view.component).wording);

export function siteMeta(scope: Scope): SiteMeta {
  const { site, area, visit, guard } = scope;
  const { actor } = visit;
  const all = [...area.components.values()];
  const components = all.flatMap((component): ComponentMeta[] => {
    const views = component.views.values().filter((view) => view.listed && guard.allows(view, 'browse'));
    const opening = views.find((view) => view === component.views.find(component.defaultView ?? '')) ?? views[0];
    const listed = views.map((view) => ({ name: view.name, title: viewTitle(scope, view) }));
    const placed = views.flatMap(({ name, place: { folder, isTucked, rank } }) =>
      (folder ?? isTucked ?? rank) ? [[name, { folder, isTucked, rank }]] : [],
    );
    return opening
      ? [
          {
            name: component.name,
            title: componentTitle(scope, component.name),
            defaultView: opening.name,
            views: listed,
            ...(placed.length > 0 && { places: Object.fromEntries(placed) }),
            addable: views.filter((view) => guard.allows(view, 'add')).map(({ name }) => name),
            hasOptions: scope.container(component.name).hasOptions,
          },
        ]
      : [];
  });
  const isBackend = area.side === 'backend';
  return {
    title: site.settings.title,
    readOnly: site.settings.readOnly || actor.readOnly !== undefined,
    components,
    admin: {
      users: isBackend && actor.permissions.allows(MANAGE_USERS, {}),
      permissions: isBackend && all.some(({ name }) => maySetRules(actor, { component: name })),
      log: isBackend && actor.permissions.isSuperUser,
      components: isBackend && actor.permissions.isSuperUser,
    },
    languages: site.settings.languages,
  };
}
