import type { LevelsReply, TokensReply, UserAccount, UserFields } from '../../../shared/accounts.ts';
import type { Actor } from '../../access/actor.ts';
import type { Directory } from '../../access/directory.ts';
import { deleteGroup, deleteLevel, listGroups, saveGroup, saveLevel } from '../../access/groups.ts';
import { disableSecondFactor } from '../../access/second-factor.ts';
import { listTokens, revokeToken } from '../../access/tokens.ts';
import { assertOutranks, createUser, deleteUser, updateUser } from '../../access/users.ts';
import { Input } from '../../common/input.ts';
import type { SystemDatabase } from '../../system/system-database.ts';
import { pageOf, type Call, type Route } from '../route.ts';

const idIn = (call: Call) => new Input(call.part('id'), 'id').wholeNumber();
const given = <T>(input: Input, read: (input: Input) => T) => (input.given ? read(input) : undefined);
const textOrEmpty = (input: Input) => (input.value === null ? '' : input.text());
const numbers = (input: Input) => input.list().map((each) => each.wholeNumber());

export function userFieldsIn(body: Input): UserFields {
  body.allowing([
    'username',
    'name',
    'email',
    'password',
    'blocked',
    'timezone',
    'language',
    'groups',
    'keepTokens',
    'attributes',
  ]);
  const text = (key: string) => given(body.at(key), textOrEmpty);
  return {
    username: text('username'),
    name: text('name'),
    email: text('email'),
    password: text('password'),
    timezone: text('timezone'),
    language: text('language'),
    blocked: given(body.at('blocked'), (input) => input.boolean()),
    groups: given(body.at('groups'), numbers),
    attributes: given(body.at('attributes'), (input) =>
      Object.fromEntries(input.entries().map(([name, value]) => [name, textOrEmpty(value)])),
    ),
    keepTokens: given(body.at('keepTokens'), (input) => input.boolean()),
  };
}

/** The user that the path names, if the actor holds all that they do. */
async function subordinate(call: Call): Promise<UserAccount> {
  const { directory } = call.site;
  const user = await directory.get(idIn(call));
  assertOutranks(call.identity.actor, await directory.rulebook(), user.groups, 'change a user who has');
  return user;
}

function groupFieldsIn({ body }: Call) {
  body.allowing(['name', 'parentId']);
  return {
    name: given(body.at('name'), textOrEmpty),
    parentId: given(body.at('parentId'), (input) => (input.blank ? null : input.wholeNumber())),
  };
}

function levelFieldsIn({ body }: Call) {
  body.allowing(['name', 'groups']);
  return { name: given(body.at('name'), textOrEmpty), groups: given(body.at('groups'), numbers) };
}

const created =
  (handle: Route['handle']): Route['handle'] =>
  (call) => {
    call.response.status(201);
    return handle(call);
  };

interface Entries {
  list(directory: Directory): Promise<unknown>;
  save(call: Call, id: number | undefined): Promise<unknown>;
  remove(system: SystemDatabase, actor: Actor, id: number): Promise<unknown>;
}

const entryRoutes = (path: string, entries: Entries): Omit<Route, 'rule'>[] => [
  { method: 'get', path, handle: ({ site }) => entries.list(site.directory) },
  { method: 'post', path, handle: created((call) => entries.save(call, undefined)) },
  { method: 'patch', path: `${path}/:id`, handle: (call) => entries.save(call, idIn(call)) },
  {
    method: 'delete',
    path: `${path}/:id`,
    handle: (call) => entries.remove(call.site.system, call.identity.actor, idIn(call)),
  },
];

const routes: Omit<Route, 'rule'>[] = [
  {
    method: 'get',
    path: '/users',
    handle: (call) => call.site.directory.search(call.parameter('search').optionalText() ?? '', ...pageOf(call)),
  },
  {
    method: 'post',
    path: '/users',
    handle: created(({ site, identity, body }) => createUser(site.directory, identity.actor, userFieldsIn(body))),
  },
  { method: 'get', path: '/users/:id', handle: (call) => call.site.directory.get(idIn(call)) },
  {
    method: 'patch',
    path: '/users/:id',
    handle: (call) => updateUser(call.site.directory, call.identity.actor, idIn(call), userFieldsIn(call.body)),
  },
  {
    method: 'delete',
    path: '/users/:id',
    handle: (call) => deleteUser(call.site.directory, call.identity.actor, idIn(call)),
  },
  {
    method: 'delete',
    path: '/users/:id/second-factor',
    handle: async (call) => disableSecondFactor(call.site.system, call.identity.actor, await subordinate(call)),
  },
  {
    method: 'get',
    path: '/users/:id/tokens',
    handle: async (call): Promise<TokensReply> => ({
      tokens: await listTokens(call.site.system, await subordinate(call)),
    }),
  },
  {
    method: 'delete',
    path: '/users/:id/tokens/:token',
    handle: async (call) =>
      revokeToken(call.site.system, call.identity.actor, await subordinate(call), call.part('token')),
  },

  ...entryRoutes('/groups', {
    list: listGroups,
    save: (call, id) => saveGroup(call.site.system, call.identity.actor, id, groupFieldsIn(call)),
    remove: deleteGroup,
  }),
  ...entryRoutes('/levels', {
    list: async (directory): Promise<LevelsReply> => ({ levels: (await directory.rulebook()).levels }),
    save: (call, id) => saveLevel(call.site.system, call.identity.actor, id, levelFieldsIn(call)),
    remove: deleteLevel,
  }),
];

export const userRoutes = routes.map((route): Route => ({ ...route, path: `/api/admin${route.path}`, rule: 'users' }));
