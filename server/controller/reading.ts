import type { ChoicesReply, ItemReply, ListReply } from '../../shared/replies.ts';
import { NotFoundError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { quoted } from '../common/naming.ts';
import { USERS } from '../forms/fields/site.ts';
import type { DataModel } from '../model/data-model.ts';
import { byId, DEFAULT_LAYOUT, type RecordId } from '../model/query-model.ts';
import { readChoices, type ChoiceRequest } from '../orm/choices.ts';
import type { Found } from '../orm/items.ts';
import { openGate, planQuery, type Plan } from '../orm/plan.ts';
import { emptyQuery, mention, mergeQueries, readQuery, type Query } from '../orm/query.ts';
import { readRows } from '../orm/read.ts';
import type { Controller } from './controller.ts';
import { userChoices } from './user-choices.ts';

const DEFAULT_PAGE = 20;

export function queryIn({ container }: Controller, description: Input): Query {
  return readQuery(description, container.internals.reader.limits);
}

/** The view's model with a request's description. Remembered state counts only if that names a context. */
export function modelFor(controller: Controller, query: Query): DataModel {
  controller.newRecord();
  const model = controller.getModel();
  return (query.context === undefined ? model.savestate(false) : model).$narrow(query);
}

export const notFound = ({ view }: Controller, id: unknown): NotFoundError =>
  new NotFoundError(`${view.name} has no record ${quoted(id)}.`);

/** The rows of the view that this user can see, with none of a screen's defaults. */
export async function visibleRows(controller: Controller, query: Query): Promise<Found[]> {
  const { reader } = controller.container.internals;
  const select = [{ ...mention('$id'), alias: '$id' }];
  return readRows(planQuery(reader, controller.newRecord().$entity, { ...query, select, relations: new Map() }));
}

/** A record that this user can see and may run the task on. One that is hidden is simply not found. */
export async function recordFor(controller: Controller, task: string, id: RecordId): Promise<Found> {
  const { container, view } = controller;
  container.guard.assert(view, task, 'some');
  const [found] = await visibleRows(controller, mergeQueries(byId(id), emptyQuery({ pagination: { limit: 1 } })));
  if (!found) throw notFound(controller, id);
  container.guard.assert(view, task, { id: found.item.$id, row: found.snapshot });
  return found;
}

export async function browse(controller: Controller, description: Input): Promise<ListReply> {
  controller.container.guard.assert(controller.view, 'browse');
  const query = queryIn(controller, description);
  const model = modelFor(controller, query);
  return controller.execute('browse', model, () => {
    const usual = Math.min(DEFAULT_PAGE, controller.container.internals.reader.limits.pageRows);
    const limit = model.$complete(model.$query, DEFAULT_LAYOUT).pagination.limit ?? usual;
    return model.$narrow(emptyQuery({ pagination: { limit } })).getList();
  });
}

export async function read(controller: Controller, id: string, description: Input): Promise<ItemReply> {
  controller.container.guard.assert(controller.view, 'read', 'some');
  const model = modelFor(controller, queryIn(controller, description));
  return controller.execute('read', model, async () => {
    const item = await model.getItem(id);
    if (!item) throw notFound(controller, id);
    if (!item.$can.read) await recordFor(controller, 'read', id);
    return { item };
  });
}

export function choices(controller: Controller, request: ChoiceRequest): Promise<ChoicesReply> {
  const { container, view } = controller;
  container.guard.assert(view, 'browse');
  if (request.value.value === USERS) return userChoices(controller, request);
  return readChoices(openGate(container.internals.reader, controller.newRecord().$entity), request);
}

/** Reads something about the matches of a list, under the same rules, defaults and events as the list itself. */
export function overMatches<T>(controller: Controller, query: Query, read: (plan: Plan) => Promise<T>): Promise<T> {
  const model = modelFor(controller, { ...query, relations: new Map(), pagination: {} });
  return controller.execute('browse', model, async () => read(await model.$plan('list')));
}

export const assertMayBrowse = ({ container, view }: Controller): void => container.guard.assert(view, 'browse');
