import type { SavedView, SavedViewsReply } from '../../shared/replies.ts';
import { UnauthorizedError } from '../access/sign-in.ts';
import { ForbiddenError, NotFoundError, ValidationError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { childOf, childrenOf, isOn, type XmlElement } from '../config/xml.ts';
import type { Controller, ControllerContainer, ViewDefinition } from '../controller/controller.ts';
import { formatPath } from '../orm/paths.ts';
import { openGate } from '../orm/plan.ts';
import { mention } from '../orm/query.ts';
import { digestOf, randomToken } from '../system/system-database.ts';
import type { SavedViewRow } from '../system/tables.ts';

const NAME_LETTERS = 100;
const STATE_LETTERS = 100_000;
const MOST_PER_USER = 200;

export function mayShare({ guard }: ControllerContainer, view: ViewDefinition): boolean {
  return guard.meets(view, view.settings.acl.get('share')?.text ?? 'core.edit');
}

const systemOf = ({ internals }: ControllerContainer) => internals.directory.system;

/** A grid's query string. In XML, a line for each part reads better than &amp; between them. */
export const stateIn = (element: XmlElement | undefined): string => (element?.text ?? '').split(/\s*\n\s*/).join('&');

/** The `<views>` of a grid's form, which everybody has. */
function presetsOf({ wording }: ControllerContainer, view: ViewDefinition): SavedView[] {
  const form = view.layouts.length > 0 ? view.form('browse') : undefined;
  return childrenOf(childOf(form, 'views'), 'view').map((preset) => ({
    component: view.component,
    view: view.name,
    id: digestOf(view.component, view.name, preset.attributes.title ?? ''),
    name: wording.text(preset.attributes.title ?? ''),
    state: stateIn(preset),
    shared: true,
    pinned: isOn(preset.attributes.pinned),
    editable: false,
  }));
}

/** Somebody else's filter would give away the name of a column, and one of its values. In doubt, the view is withheld. */
export function namesWhatIsHidden(
  { internals }: ControllerContainer,
  { model }: ViewDefinition,
  state: string,
): boolean {
  if (!model.entity || internals.actor.permissions.isSuperUser) return false;
  const inWords = (text: string) => ` ${text.replace(/[^\p{L}\p{N}_]+/gu, ' ').trim()} `;
  const words = inWords([...new URLSearchParams(state)].flat().join(' '));
  const isNamed = ({ name }: { name: string }) => words.includes(inWords(name));
  const gate = openGate(internals.reader, model.entity);
  const reached = new Set([model.entity]);
  for (const entity of reached) {
    if (
      [...entity.columns.values()].some((column) => isNamed(column) && !gate.reader.clearance.mayRead(entity, column))
    )
      return true;
    const computed = [...entity.computed.keys()].filter((name) => isNamed({ name }));
    if (!gate.permits(() => computed.map((name) => gate.open(entity).field(mention(formatPath(name)))))) return true;
    for (const relation of [...entity.relations.values()].filter(isNamed)) {
      if (!gate.mayFollow(entity, relation)) return true;
      reached.add(relation.target);
    }
  }
  return false;
}

/** What this user has in these views: the XML's, then their own and the shared ones by name. */
export async function savedViewsIn(controllers: Controller[]): Promise<SavedView[]> {
  const [first] = controllers;
  if (!first) return [];
  const { user, internals } = first.container;
  const system = systemOf(first.container);
  const wanted = system.table('saved_views').where((some) => some.where({ user_id: user?.id }).orWhere({ shared: 1 }));
  const rows = user
    ? await (controllers.length === 1 ? wanted.where({ view: first.view.name }) : wanted).orderBy('name')
    : [];
  const pins = user ? await system.table('pins').where({ user_id: user.id }) : [];
  // A shared view is on everybody's Home while its owner has it pinned, until they decide for themselves.
  const others = rows.filter(({ user_id }) => user_id !== user?.id);
  const theirPins =
    others.length > 0
      ? await system
          .table('pins')
          .where({ pinned: 1 })
          .whereIn('saved_view_id', system.table('saved_views').select('id').where({ shared: 1 }))
      : [];
  const isPinnedByOwner = (id: string, owner: number) =>
    theirPins.some((pin) => pin.saved_view_id === id && pin.user_id === owner);
  const pinned = new Map(pins.map((pin) => [pin.saved_view_id, pin.pinned === 1]));
  const present = ({ id, component, view, name, state, shared, user_id }: SavedViewRow): SavedView => {
    const editable = user_id === user?.id || internals.actor.permissions.isSuperUser;
    return { id, component, view, name, state, shared: shared === 1, pinned: isPinnedByOwner(id, user_id), editable };
  };
  return controllers
    .flatMap(({ container, view }) => [
      ...presetsOf(container, view),
      ...rows
        .filter((row) => row.component === view.component && row.view === view.name)
        .filter((row) => row.user_id === user?.id || !namesWhatIsHidden(container, view, row.state))
        .map(present),
    ])
    .map((saved) => ({ ...saved, pinned: pinned.get(saved.id) ?? saved.pinned }));
}

export async function savedViewsOf(controller: Controller): Promise<SavedViewsReply> {
  controller.container.guard.assert(controller.view, 'browse');
  return { views: await savedViewsIn([controller]) };
}

function userIdOf({ container }: Controller): number {
  if (container.user) return container.user.id;
  throw new UnauthorizedError();
}

async function find(controller: Controller, id: string): Promise<SavedView> {
  const saved = (await savedViewsOf(controller)).views.find((each) => each.id === id);
  if (saved) return saved;
  throw new NotFoundError('There is no such saved view.');
}

function assertEditable({ editable }: SavedView): void {
  if (!editable) throw new ForbiddenError('Only whoever saved this view may change it.');
}

function checked({ container, view }: Controller, body: Input, before?: SavedView) {
  const given = (key: string) => (body.at(key).given ? body.at(key) : undefined);
  const name = (given('name')?.text() ?? before?.name ?? '').trim();
  const state = given('state')?.text() ?? before?.state ?? '';
  const shared = given('shared')?.boolean() ?? before?.shared ?? false;
  if (name === '' || name.length > NAME_LETTERS || name.includes('\0'))
    throw new ValidationError({ name: `Enter a name of at most ${NAME_LETTERS} characters.` });
  if (state.length > STATE_LETTERS || state.includes('\0'))
    throw new ValidationError('This view is too large to be saved.');
  if (shared && !before?.shared && !mayShare(container, view))
    throw new ForbiddenError('You may not share a view here.');
  return { name, state, shared: Number(shared) };
}

/** Adds a view, or changes the one with this id. `pinned` is each user's own, so anybody may set it. */
export async function saveView(controller: Controller, id: string | undefined, body: Input): Promise<SavedView> {
  const { container, view } = controller;
  container.guard.assert(view, 'browse');
  const [system, user_id, ownId] = [systemOf(container), userIdOf(controller), id ?? randomToken()];
  const changesView = body
    .allowing(['name', 'state', 'shared', 'pinned'])
    .entries()
    .some(([key]) => key !== 'pinned');
  const pinned = body.at('pinned').given ? Number(body.at('pinned').boolean()) : undefined;
  const before = id === undefined ? undefined : await find(controller, id);
  if (!before) {
    const values = checked(controller, body);
    const own = await system.table('saved_views').where({ user_id }).select('id');
    if (own.length >= MOST_PER_USER)
      throw new ValidationError(`You have ${MOST_PER_USER} saved views. Delete one first.`);
    await system
      .table('saved_views')
      .insert({ id: ownId, user_id, component: view.component, view: view.name, ...values });
  } else if (changesView) {
    assertEditable(before);
    await system
      .table('saved_views')
      .where({ id })
      .update(checked(controller, body, before));
  }
  if (pinned !== undefined)
    await system
      .table('pins')
      .insert({ user_id, saved_view_id: ownId, pinned })
      .onConflict(['user_id', 'saved_view_id'])
      .merge();
  // A super user who stops sharing somebody else's view no longer has it.
  const after = (await savedViewsIn([controller])).find((each) => each.id === ownId);
  return after ?? { ...(before ?? (await find(controller, ownId))), shared: false };
}

export async function deleteSavedView(controller: Controller, id: string): Promise<void> {
  assertEditable(await find(controller, id));
  const system = systemOf(controller.container);
  await system.table('saved_views').where({ id }).delete();
  await system.table('pins').where({ saved_view_id: id }).delete();
}
