import { keepPreviousData, queryOptions } from '@tanstack/react-query';
import type { ViewAddress } from '../../shared/metadata.ts';
import type { ChangesReply, DraftsReply, HistoryReply, TaskReply, TranslationsReply } from '../../shared/replies.ts';
import type { JsonObject } from '../../shared/values.ts';
import { itemPath, runTask } from './calls.ts';
import { request } from './http.ts';
import { pageParams } from './paging.ts';

export function changesQuery(page: number) {
  return queryOptions({
    queryKey: ['data', 'changes', page],
    queryFn: () => request<ChangesReply>('GET', '/changes', { params: pageParams(page) }),
    placeholderData: keepPreviousData,
  });
}

export function historyQuery(address: ViewAddress, id: string) {
  return queryOptions({
    queryKey: ['data', address, 'history', id],
    queryFn: () => request<HistoryReply>('GET', `${itemPath(address, id)}/history`),
  });
}

export function restoreVersion(address: ViewAddress, id: string, version: number): Promise<TaskReply> {
  return runTask(address, 'loadhistory', { ids: [id], params: { version } });
}

export function eraseHistory(address: ViewAddress, id: string): Promise<{ erased: number }> {
  return request('DELETE', `${itemPath(address, id)}/history`);
}

export function draftsQuery(address: ViewAddress, id: string) {
  return queryOptions({
    queryKey: ['drafts', address, id],
    queryFn: () => request<DraftsReply>('GET', `${itemPath(address, id)}/drafts`),
    gcTime: 0,
  });
}

/** No values discard the draft. */
export function saveDraft(address: ViewAddress, id: string, values: JsonObject): Promise<DraftsReply> {
  return request('PUT', `${itemPath(address, id)}/drafts/mine`, { body: values });
}

export function translationsQuery(address: ViewAddress, id: string) {
  return queryOptions({
    queryKey: ['translations', address, id],
    queryFn: () => request<TranslationsReply>('GET', `${itemPath(address, id)}/translations`),
    gcTime: 0,
  });
}

export function saveTranslation(
  address: ViewAddress,
  id: string,
  language: string,
  texts: JsonObject,
): Promise<TranslationsReply> {
  return request('PUT', `${itemPath(address, id)}/translations/${encodeURIComponent(language)}`, { body: texts });
}
