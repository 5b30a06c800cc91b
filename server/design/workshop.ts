import type { ViewAddress } from '../../shared/metadata.ts';
import { NotFoundError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { quoted } from '../common/naming.ts';
import type { Area, Component } from '../component/component.ts';
import type { DesignLayer } from '../config/design-layer.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import type { Scope } from '../container/container.ts';
import type { Services } from '../container/services.ts';
import type { Controller, ViewDefinition } from '../controller/controller.ts';
import type { Entity } from '../orm/entity.ts';

/** A site as one design layer makes it. */
export interface DesignedSite extends Services {
  design: DesignLayer;
  frontend: Area | undefined;
  diagnostics: Diagnostics;
}

/** What designing needs of a running site. */
export interface Workshop {
  /** Each save is pulled into the files at once. */
  writesFiles: boolean;
  /** The site with the files as they are and this layer over them. Nobody is served by it. */
  tryOut(layer: DesignLayer): Promise<DesignedSite>;
  /** The site that is served, once it has the latest design. */
  latest(): Promise<DesignedSite>;
}

/** A view that has a table, with all that the design of it draws on. */
export interface Subject {
  component: Component;
  view: ViewDefinition;
  entity: Entity;
  controller: Controller;
}

export const addressIn = (input: Input): ViewAddress => ({
  component: input.at('component').text(),
  view: input.at('view').text(),
});

export function subjectAt(scope: Scope, address: ViewAddress): Subject {
  const controller = scope.container(address.component).controller(address.view);
  const [{ view }, component] = [controller, scope.area.components.get(address.component)];
  if (!component || !view.model.entity) throw new NotFoundError(`${quoted(address.view)} has no table to design.`);
  return { component, view, entity: view.model.entity, controller };
}
