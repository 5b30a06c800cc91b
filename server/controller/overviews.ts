import type { FieldsReply, LocksReply, NeighboursReply, SummaryReply } from '../../shared/replies.ts';
import { isOn } from '../config/xml.ts';
import { fieldsUnder } from '../forms/field-catalogue.ts';
import { Input } from '../common/input.ts';
import { holderOf } from '../model/locks.ts';
import { idCondition } from '../orm/directives/id.ts';
import { zoneOf } from '../orm/filters/comparisons.ts';
import { readNeighbours } from '../orm/neighbours.ts';
import type { Query } from '../orm/query.ts';
import { summariseTime } from '../orm/summary-by-time.ts';
import { summariseValues } from '../orm/summary.ts';
import type { Controller } from './controller.ts';
import { formContextOf, formOf } from './form-contexts.ts';
import { modelFor, notFound, queryIn, visibleRows } from './reading.ts';
import type { Plan } from '../orm/plan.ts';

/** Reads something about the matches of a list, under the same rules, defaults and events as the list itself. */
function overMatches<T>(controller: Controller, query: Query, read: (plan: Plan) => Promise<T>): Promise<T> {
  const model = modelFor(controller, { ...query, relations: new Map(), pagination: {} });
  return controller.execute('browse', model, async () => read(await model.$plan('list')));
}

const assertMayBrowse = ({ container, view }: Controller) => container.guard.assert(view, 'browse');

export function summaryOf(controller: Controller, request: Input): Promise<SummaryReply> {
  assertMayBrowse(controller);
  request.allowing(['query', 'by', 'unit', 'timezone', 'measure', 'only']);
  const [by, unit, measure] = [request.at('by'), request.at('unit'), request.at('measure')];
  const { aggregates } = queryIn(controller, request.holding({ aggregate: measure.value }));
  if (aggregates.length > 1) throw measure.problem('Give one measure.');
  return overMatches(controller, { ...queryIn(controller, request.at('query')), aggregates }, (whole) => {
    const isAsked = (each: Plan['aggregates'][number]) =>
      aggregates.some(({ path, name }) => path === each.path && name === each.name);
    const plan = { ...whole, aggregates: whole.aggregates.filter(isAsked) };
    return unit.blank
      ? summariseValues(plan, by, request.at('only'))
      : summariseTime(plan, by, unit, zoneOf(plan.gate, request));
  });
}

export async function neighboursOf(controller: Controller, id: string, description: Input): Promise<NeighboursReply> {
  assertMayBrowse(controller);
  const reply = await overMatches(controller, queryIn(controller, description), (plan) =>
    readNeighbours(plan, idCondition(plan.gate, new Input(id, 'id'))),
  );
  if (reply) return reply;
  throw notFound(controller, id);
}

export async function fieldsOf(controller: Controller, under: string, layout?: string): Promise<FieldsReply> {
  assertMayBrowse(controller);
  const isOffered = isOn(formOf(controller, 'browse', layout).attributes.any_field, true);
  return { fields: isOffered ? await fieldsUnder(formContextOf(controller, 'some'), under) : [] };
}

/** Who holds the locks of those of these records that the user can see. */
export async function locksOf(controller: Controller, request: Input): Promise<LocksReply> {
  assertMayBrowse(controller);
  const ids = request.allowing(['ids']).at('ids');
  if (ids.blank) return { locks: [] };
  const query = queryIn(controller, ids.holding({ filter: { $id: { type: 'multi', value: ids.value } } }));
  const record = controller.newRecord();
  const held = (await visibleRows(controller, query)).flatMap(({ item, snapshot }) => {
    const holder = holderOf(record, snapshot);
    return holder && item.$id !== null ? [{ id: item.$id, ...holder }] : [];
  });
  const users = await controller.container.internals.directory.findAll(held.map(({ userId }) => userId));
  const nameOf = (userId: number) => users.find(({ id }) => id === userId)?.name ?? '';
  return { locks: held.map(({ id, userId, since }) => ({ id, name: nameOf(userId), since })) };
}
