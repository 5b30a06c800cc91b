import { trustedActor } from '../access/actor.ts';
import { NotFoundError } from '../common/errors.ts';
import { quoted, suggest } from '../common/naming.ts';
import type { DataModel } from '../model/data-model.ts';
import { Scope, type Container } from './container.ts';
import type { Services } from './services.ts';

/** A container for trusted code: no user, and so no user's rules. */
export function trustedContainer(site: Services, component: string): Container {
  return new Scope(site, site.backend, { actor: trustedActor }).container(component);
}

/** The view that `com_x/view` names. The component may be left out where only one has such a view. */
export function findView({ backend }: Services, address: string) {
  const [, named, name = address] = /^(com_[\w-]+)[/.](.+)$/s.exec(address) ?? [];
  const components = [...backend.components.values()].filter(
    (component) => named === undefined || component.name === named,
  );
  if (components.length === 0)
    throw new NotFoundError(
      `There is no component ${quoted(named)}.${suggest(named ?? '', backend.components.keys())}`,
    );
  const [view, other] = components.flatMap(({ views }) => views.find(name) ?? []);
  if (view && other)
    throw new NotFoundError(
      `Several components have ${quoted(name)}. Write ${view.component}/${name} or ${other.component}/${name}.`,
    );
  if (view) return view;
  throw new NotFoundError(
    `There is no view ${quoted(name)}.${suggest(
      name,
      components.flatMap(({ views }) => views.names()),
    )}`,
  );
}

export function modelAt(site: Services, address: string): DataModel {
  const view = findView(site, address);
  return trustedContainer(site, view.component).controller(view).newRecord();
}
