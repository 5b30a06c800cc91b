// Many small reads for one request, within a time that a person will wait. What does not answer is named, not waited for.
import type { RelatedCountsReply, SearchReply } from '../../shared/replies.ts';
import type { Choice } from '../../shared/values.ts';
import { Input } from '../common/input.ts';
import { eachAtOnce } from '../common/lists.ts';
import type { Controller, ViewDefinition } from '../controller/controller.ts';
import { formContextOf, formOf } from '../controller/form-contexts.ts';
import { choices, recordFor } from '../controller/reading.ts';
import { readWithin, type Database } from '../database/database.ts';
import { relatedListsOf } from '../forms/related-lists.ts';
import { outsideTrash } from '../orm/choices.ts';
import { openGate } from '../orm/plan.ts';
import { mention } from '../orm/query.ts';
import { countRelated } from '../orm/related-count.ts';
import { ForbiddenError } from '../common/errors.ts';
import { Scope } from './container.ts';
import { viewTitle } from './navigation.ts';

const MILLISECONDS = { inAll: 2000, forOne: 800 };
const AT_ONCE = 4;

async function readAll<Item, Found>(
  database: Database,
  items: Item[],
  read: (item: Item, limited: Database) => Promise<Found>,
): Promise<Map<Item, Found>> {
  const [found, end] = [new Map<Item, Found>(), performance.now() + MILLISECONDS.inAll];
  await eachAtOnce(items, AT_ONCE, async (item) => {
    const left = Math.min(end - performance.now(), MILLISECONDS.forOne);
    const result = left > 0 ? await readWithin(database, left, (limited) => read(item, limited)) : undefined;
    if (result !== undefined) found.set(item, result);
  });
  return found;
}

/** Through the view's dispatcher and rules, as its own picker would. */
async function searchView(
  { site, area, visit }: Scope,
  database: Database,
  view: ViewDefinition,
  search: Input,
): Promise<Choice[]> {
  const container = new Scope({ ...site, database }, area, { ...visit, view }).container(view.component);
  const [none, Dispatcher] = [new Input(undefined), area.components.get(view.component)?.dispatcher];
  const find = () =>
    choices(container.controller(view), { value: none, label: none, only: none, search, start: 0, isPicking: true });
  try {
    return Dispatcher
      ? (await new Dispatcher(container).dispatch({ view: view.name, method: 'GET', writes: false }, find)).choices
      : [];
  } catch (error) {
    if (error instanceof ForbiddenError) return [];
    throw error;
  }
}

/** Searches every view in this user's navigation: `first` before the others, and then the central ones. */
export async function searchSite(
  scope: Scope,
  search: Input,
  first: string | undefined,
  mostPerView: number,
): Promise<SearchReply> {
  const all = search.blank ? [] : [...scope.area.components.values()].flatMap((component) => component.views.values());
  const turnOf = ({ component, name, place }: ViewDefinition) =>
    `${component}/${name}` === first ? 0 : (place.rank ?? (place.isTucked ? 2000 : 1000));
  const views = all
    .filter((view) => view.listed && view.model.entity?.key.length && scope.guard.allows(view, 'browse'))
    .toSorted((one, other) => turnOf(one) - turnOf(other));
  const found = await readAll(scope.site.database, views, (view, limited) => searchView(scope, limited, view, search));
  const text = search.optionalText()?.trim().toLowerCase() ?? '';
  const fit = ({ label }: Choice) => (label.toLowerCase() === text ? 0 : label.toLowerCase().startsWith(text) ? 1 : 2);
  return {
    results: views.flatMap((view) => {
      const best =
        found
          .get(view)
          ?.toSorted((one, other) => fit(one) - fit(other))
          .slice(0, mostPerView) ?? [];
      return best.length > 0
        ? [{ component: view.component, view: view.name, title: viewTitle(scope, view), choices: best }]
        : [];
    }),
    unreached: views.filter((view) => !found.has(view)).map((view) => viewTitle(scope, view)),
  };
}

/** How many records each of a record's related lists has. */
export async function relatedCounts(controller: Controller, id: string): Promise<RelatedCountsReply> {
  const { snapshot } = await recordFor(controller, 'read', id);
  const form = formContextOf(controller, 'some');
  const { reader, root } = form.gate;
  const names = relatedListsOf(form, formOf(controller, 'read')).map(({ name }) => name);
  const counts = await readAll(reader.database, names, (name, database) => {
    const gate = openGate({ ...reader, database }, root.entity);
    return countRelated(gate, gate.relation(mention(name)).relation, [snapshot], outsideTrash);
  });
  return { counts: Object.fromEntries(counts) };
}
