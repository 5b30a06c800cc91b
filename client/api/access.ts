import { keepPreviousData, queryOptions } from '@tanstack/react-query';
import type {
  Asset,
  AssetsReply,
  GroupsReply,
  LevelsReply,
  LogReply,
  MatrixReply,
  NewTokenReply,
  RecoveryCodesReply,
  RuleChange,
  SecondFactorOffer,
  TokensReply,
  UserAccount,
  UsersReply,
  WhyReply,
} from '../../shared/accounts.ts';
import type { ComponentsReply, OptionsReply } from '../../shared/components.ts';
import type { SessionReply } from '../../shared/replies.ts';
import type { JsonObject } from '../../shared/values.ts';
import { adopt } from './calls.ts';
import { request, send } from './http.ts';
import { pageParams } from './paging.ts';
import { queryClient, sessionQuery } from './queries.ts';

type Collection = 'users' | 'groups' | 'levels';

/** Whose tokens: the signed-in user's, or those of the user with this id. */
export type TokenOwner = 'me' | number;

function accessQuery<Reply>(path: string, given: Record<string, string | undefined> = {}) {
  const params = definedParams(given);
  return queryOptions({
    queryKey: ['access', path, params],
    queryFn: ({ signal }) => request<Reply>('GET', path, { params, signal }),
    staleTime: 0,
  });
}

function definedParams(given: Record<string, string | undefined>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(given).flatMap(([name, text]) => (text === undefined ? [] : [[name, text]])),
  );
}

/** Any such write may alter what this very user may see and do. */
async function refreshing<Reply>(write: Promise<Reply>): Promise<Reply> {
  const reply = await write;
  queryClient.removeQueries({ queryKey: ['meta'], type: 'inactive' });
  queryClient.removeQueries({ queryKey: ['data'] });
  await queryClient.invalidateQueries();
  return reply;
}

export const usersQuery = (search: string, page = 1) => ({
  ...accessQuery<UsersReply>('/admin/users', { search, ...pageParams(page) }),
  placeholderData: keepPreviousData,
});
export const userQuery = (id: string) => accessQuery<UserAccount>(`/admin/users/${encodeURIComponent(id)}`);
export const groupsQuery = accessQuery<GroupsReply>('/admin/groups');
export const levelsQuery = accessQuery<LevelsReply>('/admin/levels');
export const componentsQuery = accessQuery<ComponentsReply>('/admin/components');
export const assetsQuery = accessQuery<AssetsReply>('/admin/assets');
export const matrixQuery = (asset: Asset) => accessQuery<MatrixReply>('/admin/rules', { ...asset });
export const whyQuery = (question: Asset & { user?: string; task: string }) =>
  accessQuery<WhyReply>('/admin/why', { ...question });
export const logQuery = (event: string | undefined, page: number) => ({
  ...accessQuery<LogReply>('/admin/log', { event, ...pageParams(page) }),
  placeholderData: keepPreviousData,
});

/** Adds a user, group or view level, or with an id changes one. */
export function saveEntry(collection: Collection, id: number | undefined, body: JsonObject) {
  return refreshing(
    id === undefined
      ? send('POST', `/admin/${collection}`, { body })
      : send('PATCH', `/admin/${collection}/${id}`, { body }),
  );
}

export const removeEntry = (collection: Collection, id: number) =>
  refreshing(send('DELETE', `/admin/${collection}/${id}`));

export const resetSecondFactor = (userId: number) => refreshing(send('DELETE', `/admin/users/${userId}/second-factor`));

export const setRule = (asset: Asset, change: RuleChange) =>
  refreshing(send('PATCH', '/admin/rules', { params: definedParams({ ...asset }), body: { changes: [change] } }));

const tokensPath = (owner: TokenOwner) => (owner === 'me' ? '/account/tokens' : `/admin/users/${owner}/tokens`);

export const tokensQuery = (owner: TokenOwner) => accessQuery<TokensReply>(tokensPath(owner));

export const createToken = (body: JsonObject) => refreshing(request<NewTokenReply>('POST', tokensPath('me'), { body }));

export const revokeToken = (owner: TokenOwner, id: string) =>
  refreshing(send('DELETE', `${tokensPath(owner)}/${encodeURIComponent(id)}`));

export const accountQuery = accessQuery<UserAccount>('/account');

export const saveAccount = (body: JsonObject) => refreshing(send('PATCH', '/account', { body }));

/** Ends every sign-in of the account, and starts a new one here. */
export async function changePassword(body: JsonObject): Promise<void> {
  const session = await request<SessionReply>('POST', '/account/password', { body });
  queryClient.setQueryData(sessionQuery.queryKey, adopt(session));
  await queryClient.invalidateQueries(accountQuery);
}

export const fetchSecondFactorOffer = () => request<SecondFactorOffer>('GET', '/account/second-factor/offer');

export const enableSecondFactor = (body: JsonObject) =>
  refreshing(request<RecoveryCodesReply>('POST', '/account/second-factor', { body }));

export const disableSecondFactor = (body: JsonObject) => refreshing(send('DELETE', '/account/second-factor', { body }));

const optionsPath = (component: string) => `/${encodeURIComponent(component)}/options`;

export const optionsQuery = (component: string) => accessQuery<OptionsReply>(optionsPath(component));

export const saveOptions = (component: string, body: JsonObject) =>
  refreshing(send('PATCH', optionsPath(component), { body }));
