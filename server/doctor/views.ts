import type { Description, Filter } from '../../shared/description.ts';
import type { FilterMeta } from '../../shared/metadata.ts';
import type { Controller } from '../controller/controller.ts';
import { modelFor, queryIn } from '../controller/reading.ts';
import { viewMeta } from '../screens/view-meta.ts';
import { Input } from '../common/input.ts';
import { isSearching } from '../orm/directives/search.ts';
import { openGate } from '../orm/plan.ts';
import { emptyQuery } from '../orm/query.ts';
import { needsOf, type Need } from './needs.ts';

/** What one grid needs as it stands: filters and searches that are switched off need nothing. */
export async function needsOfGrid(controller: Controller, description: Input): Promise<Need[]> {
  controller.container.guard.assert(controller.view, 'browse');
  const { gate, query } = await modelFor(controller, queryIn(controller, description)).$plan('list');
  const filters = [...query.filters].filter(
    (entry) => gate.conditionsOf(emptyQuery({ filters: new Map([entry]) })).length > 0,
  );
  return needsOf(gate, {
    ...query,
    filters: new Map(filters),
    searches: isSearching(query) ? query.searches : new Map(),
  });
}

const filterOf = ({ type, path }: FilterMeta): Filter =>
  type === 'pivot' ? { type: 'pivot', relation: path } : { namespace: path };

/** What all the sorts, filters and searches that a view's grid offers need. */
export async function needsOfView(controller: Controller): Promise<Need[]> {
  const { container, view } = controller;
  const { entity } = view.model;
  if (!entity) return [];
  const { query, columns, filters, searchOn } = await viewMeta(controller, new Input('browse'), undefined);
  const descriptions: Description[] = [
    { order: query.order, groupOrder: query.groupOrder, relation: query.relation, search: { box: { on: searchOn } } },
    ...filters.map((filter) => ({ filter: { [filter.name]: filterOf(filter) } })),
    ...columns.filter(({ sortable }) => sortable).map(({ name }): Description => ({ order: { [name]: 'ASC' } })),
  ];
  return descriptions.flatMap((description) => {
    const gate = openGate(container.internals.reader, entity);
    let needs: Need[] = [];
    gate.permits(() => (needs = needsOf(gate, queryIn(controller, new Input(description)))));
    return needs;
  });
}
