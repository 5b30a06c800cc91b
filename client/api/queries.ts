import { infiniteQueryOptions, MutationCache, QueryCache, QueryClient, queryOptions } from '@tanstack/react-query';
import type { Description } from '../../shared/description.ts';
import type { ChoiceSource, ScreenTask, ViewAddress } from '../../shared/metadata.ts';
import {
  fetchChoices,
  fetchItem,
  fetchList,
  fetchSession,
  fetchSignInOptions,
  fetchSite,
  fetchViewMeta,
  type ChoiceRequest,
} from './calls.ts';
import { hasStatus } from './http.ts';
import type { ChoicesReply } from '../../shared/replies.ts';

export const META_STALE_MS = 60_000;
const DATA_STALE_MS = 5_000;
const NO_CHOICES: ChoicesReply = { choices: [], more: false };

export const sessionQuery = queryOptions({ queryKey: ['session'], queryFn: fetchSession });

export const signInOptionsQuery = queryOptions({
  queryKey: ['sign-in options'],
  queryFn: fetchSignInOptions,
  staleTime: Infinity,
});

export const siteQuery = queryOptions({ queryKey: ['meta'], queryFn: fetchSite, staleTime: META_STALE_MS });

export function viewMetaQuery(address: ViewAddress, task: ScreenTask) {
  return queryOptions({
    queryKey: ['meta', address, task],
    queryFn: () => fetchViewMeta(address, task),
    staleTime: META_STALE_MS,
  });
}

export function listQuery(address: ViewAddress, description: Description) {
  return queryOptions({
    queryKey: ['data', address, 'list', description],
    queryFn: ({ signal }) => fetchList(address, description, signal),
  });
}

export function itemQuery(address: ViewAddress, id: string, description: Description) {
  return queryOptions({
    queryKey: ['data', address, 'item', id, description],
    queryFn: () => fetchItem(address, id, description),
  });
}

/** The record under a form: read afresh on opening, then only on request, so that nothing shifts under typed work. */
export function formItemQuery(address: ViewAddress, id: string, description: Description) {
  return queryOptions({
    queryKey: ['form', address, id],
    queryFn: () => fetchItem(address, id, description),
    staleTime: Infinity,
    gcTime: 0,
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
  });
}

export function choicesQuery(source: ChoiceSource | undefined, wanted: ChoiceRequest) {
  return queryOptions({
    queryKey: ['data', source, 'choices', wanted],
    queryFn: ({ signal }) => (source ? fetchChoices(source, wanted, signal) : NO_CHOICES),
  });
}

export function choicePagesQuery(source: ChoiceSource | undefined, wanted: ChoiceRequest) {
  return infiniteQueryOptions({
    queryKey: ['data', source, 'choice pages', wanted],
    queryFn: ({ signal, pageParam: start }) =>
      source ? fetchChoices(source, { ...wanted, start }, signal) : NO_CHOICES,
    initialPageParam: 0,
    getNextPageParam: ({ more, choices }, _pages, start) => (more ? start + choices.length : undefined),
  });
}

function noticeSignOut(error: Error): void {
  if (hasStatus(error, 401)) queryClient.setQueryData(sessionQuery.queryKey, null);
}

export const queryClient = new QueryClient({
  queryCache: new QueryCache({ onError: noticeSignOut }),
  mutationCache: new MutationCache({ onError: noticeSignOut }),
  defaultOptions: {
    // The server is often on this machine, and so within reach when the browser says that it is offline.
    queries: {
      networkMode: 'always',
      staleTime: DATA_STALE_MS,
      retry: (failures, error) => failures < 1 && hasStatus(error, 0),
    },
    mutations: { networkMode: 'always' },
  },
});

/** After a write. Relations and cascades carry a change into other views, so none is spared. */
export function refreshData(): Promise<void> {
  queryClient.removeQueries({ queryKey: ['data'], type: 'inactive' });
  return queryClient.invalidateQueries({ queryKey: ['data'] });
}

/** After a write that did not come from a form. An open form reloads itself, unless it holds typed work. */
export async function refreshDataAndForms(): Promise<void> {
  await queryClient.invalidateQueries({ queryKey: ['form'], refetchType: 'none' });
  await refreshData();
}
