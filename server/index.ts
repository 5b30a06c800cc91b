import type { Router } from 'express';
import type { Description } from '../shared/description.ts';
import type { Item } from '../shared/replies.ts';
import type { Container } from './container/container.ts';
import { modelAt, trustedContainer } from './container/trusted.ts';
import type { Checked, Found, ViewAddress } from './devtools/typed-data.ts';
import { createRouter } from './http/router.ts';
import type { RecordId } from './model/query-model.ts';
import { welcomeAdministrator } from './site/first-administrator.ts';
import type { BackdeskOptions } from './site/settings.ts';
import { openSite } from './site/site.ts';

export * from './site/public-api.ts';
export type * from '../shared/description.ts';
export type { Item, ListReply } from '../shared/replies.ts';
export type { Container } from './container/container.ts';
export type { InstallEvent } from './component/install-script.ts';
export type { FieldType, HeaderType, OptionSource } from './forms/form-context.ts';
export type { BackdeskOptions, HostUser } from './site/settings.ts';
export type { Task, TaskCall } from './controller/controller.ts';
export type { TaskOptions, TaskResult } from './controller/task-options.ts';
export type { Views, ViewNames } from './devtools/typed-data.ts';
export type { Json } from '../shared/values.ts';
export type { Export } from './controller/export-data.ts';
export type { Behaviour } from './model/behaviour.ts';
export type { RecordOf, RelationOptions } from './model/data-model.ts';
export type { ModelOptions } from './model/definition.ts';

type GetData = <Name extends ViewAddress, const Given extends Description = {}, Id extends [RecordId?] = []>(
  name: Name,
  description?: Given & Checked<Name, Given>,
  ...id: Id
) => Promise<Found<Name, Given, Id>>;

export interface Backdesk {
  /** The panel and its API. Mount it at any path of an Express app. */
  router: Router;
  /**
   * Runs a description with no user's rules. `name` is `com_travel/cities`, or just `cities`. With an id, it gives one
   * item. Once `backdesk types` has written the site's types, names and paths are checked and the result is typed.
   */
  getData: GetData;
  /** A component's models and controllers, with no user's rules until `forUser` names one. */
  container(name: string): Container;
  close(): Promise<void>;
}

/** Opens a site. It rejects, with a plain message, if the database or a file is not fit to serve. */
export async function createBackdesk(options: BackdeskOptions = {}): Promise<Backdesk> {
  const site = await openSite(options);
  try {
    const welcome = await welcomeAdministrator(site);
    if (welcome && !site.settings.adminPassword) console.log(welcome);
  } catch (error) {
    await site.close();
    throw error;
  }

  function getData<Name extends ViewAddress, Given extends Description, Id extends [RecordId?]>(
    name: Name,
    description?: Given,
    ...id: Id
  ): Promise<Found<Name, Given, Id>>;
  async function getData(name: string, description: Description = {}, id?: RecordId): Promise<Item[] | Item | null> {
    await site.sampler.settled();
    const model = modelAt(site, name).orm(description);
    if (description.id !== undefined) model.setState('id', id);
    return id === undefined && description.id === undefined ? model.getItems() : model.getItem(id);
  }

  return {
    router: createRouter(site),
    getData,
    container: (name) => trustedContainer(site, name),
    close: () => site.close(),
  };
}
