import { iconNames } from '../../shared/design.ts';
import type { ComponentMeta, SiteMeta } from '../../shared/metadata.ts';
import { MANAGE_USERS } from '../access/administration.ts';
import { maySetRules } from '../access/rules.ts';
import { humanise } from '../common/naming.ts';
import { bareName } from '../component/entities.ts';
import { IMPLICIT_COMPONENT } from '../component/folders.ts';
import type { ViewDefinition } from '../controller/controller.ts';
import { titleOf } from '../screens/titles.ts';
import type { Scope } from './container.ts';
import { dashboardsFor } from './dashboards.ts';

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
    const { folders } = component.navigation;
    const shown = component.navigation.views.filter(({ view, isListed }) => isListed && guard.allows(view, 'browse'));
    const views = shown.map(({ view }) => view);
    const opening = views.find((view) => view === component.views.find(component.defaultView ?? '')) ?? views[0];
    const listed = views.map((view) => ({ name: view.name, title: viewTitle(scope, view) }));
    const placed = shown.flatMap(({ view: { name, place, settings }, folder, isTucked }) => {
      const icon = iconNames.find((each) => each === settings.options.get('icon')?.text);
      return (folder ?? icon ?? (isTucked || place.rank))
        ? [[name, { folder, isTucked: isTucked || undefined, rank: place.rank, icon }]]
        : [];
    });
    const ordered = folders.filter((name) => shown.some(({ folder }) => folder === name));
    return opening
      ? [
          {
            name: component.name,
            title: componentTitle(scope, component.name),
            defaultView: opening.name,
            views: listed,
            ...(placed.length > 0 && { places: Object.fromEntries(placed) }),
            ...(ordered.length > 0 && { folders: ordered }),
            addable: views.filter((view) => guard.allows(view, 'add')).map(({ name }) => name),
            hasOptions: scope.container(component.name).hasOptions,
          },
        ]
      : [];
  });
  const readOnly = site.settings.readOnly || actor.readOnly !== undefined;
  const dashboards = dashboardsFor(scope).map(({ name, isHome }) => ({ name, isHome }));
  const isBackend = area.side === 'backend';
  return {
    title: site.settings.title,
    readOnly,
    components,
    admin: {
      users: isBackend && actor.permissions.allows(MANAGE_USERS, {}),
      permissions: isBackend && all.some(({ name }) => maySetRules(actor, { component: name })),
      log: isBackend && actor.permissions.isSuperUser,
      components: isBackend && actor.permissions.isSuperUser,
    },
    languages: site.settings.languages,
    ...(isBackend && actor.permissions.isSuperUser && !readOnly && { mayDesign: true }),
    ...(dashboards.length > 0 && { dashboards }),
  };
}
