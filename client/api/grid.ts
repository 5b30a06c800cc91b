import type { Dashboard } from '../../shared/dashboards.ts';
import { queryOptions } from '@tanstack/react-query';
import type { Description } from '../../shared/description.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import type {
  FieldsReply,
  LocksReply,
  NeighboursReply,
  SavedView,
  SavedViewsReply,
  SummaryReply,
  SummaryRequest,
} from '../../shared/replies.ts';
import { viewPath } from '../app/paths.ts';
import { itemPath } from './calls.ts';
import { request, send } from './http.ts';
import { META_STALE_MS, queryClient } from './queries.ts';
import { inUsersLanguage } from './wording.ts';

export function fieldsQuery(address: ViewAddress, under: string) {
  return queryOptions({
    queryKey: ['meta', address, 'fields', under],
    queryFn: () =>
      request<FieldsReply>('GET', `${viewPath(address)}/fields`, { params: { under } }).then(inUsersLanguage),
    staleTime: META_STALE_MS,
  });
}

export function summaryQuery(address: ViewAddress, body: SummaryRequest) {
  return queryOptions({
    queryKey: ['data', address, 'summary', body],
    queryFn: ({ signal }) => request<SummaryReply>('POST', `${viewPath(address)}/summary`, { body, signal }),
  });
}

export function locksQuery(address: ViewAddress, ids: string[]) {
  return queryOptions({
    queryKey: ['data', address, 'locks', ids],
    queryFn: ({ signal }) => request<LocksReply>('POST', `${viewPath(address)}/locks`, { body: { ids }, signal }),
    staleTime: 0,
  });
}

export function neighboursQuery(address: ViewAddress, id: string, body: Description) {
  return queryOptions({
    queryKey: ['data', address, 'neighbours', id, body],
    queryFn: ({ signal }) => request<NeighboursReply>('POST', `${itemPath(address, id)}/neighbours`, { body, signal }),
  });
}

export interface Advice {
  reason: string;
  statement: string;
}

export function adviceQuery(address: ViewAddress, body: Description) {
  return queryOptions({
    queryKey: ['advice', address, body],
    queryFn: () => request<{ advice: Advice[] }>('POST', `${viewPath(address)}/advice`, { body }),
  });
}

export function savedViewsQuery(address: ViewAddress) {
  return queryOptions({
    queryKey: ['saved', address],
    queryFn: () => request<SavedViewsReply>('GET', `${viewPath(address)}/saved`),
  });
}

export const pinnedQuery = queryOptions({
  queryKey: ['saved', 'pinned'],
  queryFn: () => request<SavedViewsReply>('GET', '/pinned'),
});

export type SavedViewChanges = Partial<Pick<SavedView, 'name' | 'state' | 'shared' | 'pinned'>>;

async function changeSaved(method: 'POST' | 'PATCH' | 'DELETE', path: string, body?: SavedViewChanges): Promise<void> {
  await send(method, path, { body });
  await queryClient.invalidateQueries({ queryKey: ['saved'] });
}

const savedPath = (saved: SavedView) => `${viewPath(saved)}/saved/${saved.id}`;

export const addSavedView = (address: ViewAddress, values: SavedViewChanges) =>
  changeSaved('POST', `${viewPath(address)}/saved`, values);
export const changeSavedView = (saved: SavedView, changes: SavedViewChanges) =>
  changeSaved('PATCH', savedPath(saved), changes);
export const deleteSavedView = (saved: SavedView) => changeSaved('DELETE', savedPath(saved));

export const dashboardsQuery = queryOptions({
  queryKey: ['meta', 'dashboards'],
  queryFn: () => request<{ dashboards: Dashboard[] }>('GET', '/dashboards'),
});
