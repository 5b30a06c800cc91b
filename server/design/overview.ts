import type { SiteDesign } from '../../shared/design.ts';
import type { Scope } from '../container/container.ts';
import { dashboardsOf } from '../container/dashboards.ts';
import { componentTitle, viewTitle } from '../container/navigation.ts';
import type { DesignLayer } from '../config/design-layer.ts';
import { lostSettingsOf } from './lost.ts';
import { navigationDesignOf } from './navigation.ts';

/** All that is designed of the site as a whole. */
export function siteDesignOf(scope: Scope, { revision, pieces }: DesignLayer, writesFiles: boolean): SiteDesign {
  const { area, visit } = scope;
  return {
    revision,
    writesFiles,
    groups: [...visit.actor.permissions.rulebook.groups.values()].map(({ id, name }) => ({ id, name })),
    components: [...area.components.values()].map((component) => ({
      name: component.name,
      title: componentTitle(scope, component.name),
      views: component.views
        .values()
        .flatMap((view) =>
          view.served && view.model.entity ? [{ name: view.name, title: viewTitle(scope, view) }] : [],
        ),
      navigation: navigationDesignOf(component),
    })),
    dashboards: dashboardsOf(area).map(({ name, groups, home, tiles }) => ({ name, groups, home, tiles })),
    lost: lostSettingsOf(area, pieces),
  };
}
