import { tileTypes, tileWidths, type Dashboard, type DashboardDesign, type Tile } from '../../shared/dashboards.ts';
import { commaList } from '../common/lists.ts';
import type { Area } from '../component/component.ts';
import { childrenOf, type XmlElement } from '../config/xml.ts';
import { namesWhatIsHidden, stateIn } from '../grid/saved-views.ts';
import type { Scope } from './container.ts';

/** `view` is `Name`, or `com_other/Name`. */
export function tileIn(component: string, tile: XmlElement): Tile {
  const { type, title = '', view = '', width } = tile.attributes;
  const [, other = component, name = view] = /^(com_[\w-]+)\/(.+)$/s.exec(view) ?? [];
  return {
    type: tileTypes.find((each) => each === type) ?? 'list',
    title,
    component: other,
    view: name,
    state: stateIn(tile),
    width: tileWidths.find((each) => each === width) ?? (type === 'figure' ? 'quarter' : 'half'),
  };
}

export function dashboardsOf({ components }: Area): (DashboardDesign & { component: string })[] {
  return [...components.values()].flatMap(({ name: component, xml }) =>
    [...xml.all.dashboards].map(([name, dashboard]) => ({
      component,
      name,
      groups: commaList(dashboard.attributes.groups),
      home: commaList(dashboard.attributes.home),
      tiles: childrenOf(dashboard, 'tile').map((tile) => tileIn(component, tile)),
    })),
  );
}

/** Those that this user may open, each with the tiles that they may see. The first that is for one of their groups is their Home. */
export function dashboardsFor(scope: Scope): Dashboard[] {
  const { area, guard, visit } = scope;
  const { permissions } = visit.actor;
  const isShown = ({ component, view: name, state }: Tile) => {
    const view = area.components.get(component)?.views.find(name);
    return (
      view?.served === true &&
      guard.allows(view, 'browse') &&
      !namesWhatIsHidden(scope.container(component), view, state)
    );
  };
  const open = dashboardsOf(area)
    .filter(
      ({ groups, home }) => permissions.isSuperUser || groups.length === 0 || permissions.isIn([...groups, ...home]),
    )
    .map((dashboard) => ({ ...dashboard, tiles: dashboard.tiles.filter(isShown) }))
    .filter(({ tiles }) => tiles.length > 0 || permissions.isSuperUser);
  const home = open.find((dashboard) => permissions.isIn(dashboard.home));
  return open.map((dashboard) => ({ name: dashboard.name, tiles: dashboard.tiles, isHome: dashboard === home }));
}
