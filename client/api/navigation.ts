import { queryOptions } from '@tanstack/react-query';
import type { ViewAddress } from '../../shared/metadata.ts';
import type { FavouritesReply, RelatedCountsReply, SearchReply } from '../../shared/replies.ts';
import type { Json } from '../../shared/values.ts';
import { viewPath } from '../app/paths.ts';
import { itemPath } from './calls.ts';
import { request, send } from './http.ts';
import { META_STALE_MS, queryClient } from './queries.ts';

export const favouritesQuery = queryOptions({
  queryKey: ['favourites'],
  queryFn: () => request<FavouritesReply>('GET', '/favourites'),
  staleTime: META_STALE_MS,
});

export async function setFavourite(address: ViewAddress, isFavourite: boolean): Promise<void> {
  await send(isFavourite ? 'PUT' : 'DELETE', `${viewPath(address)}/favourite`, {});
  await queryClient.invalidateQueries(favouritesQuery);
}

/** `first` is the view to search before the others. */
export function searchQuery(q: string, first: string) {
  return queryOptions({
    queryKey: ['data', 'search', q, first],
    queryFn: ({ signal }) => request<SearchReply>('GET', '/search', { params: { q, first }, signal }),
    enabled: q !== '',
  });
}

export function relatedCountsQuery(address: ViewAddress, id: string) {
  return queryOptions({
    queryKey: ['data', address, 'related', id],
    queryFn: ({ signal }) => request<RelatedCountsReply>('GET', `${itemPath(address, id)}/related`, { signal }),
  });
}

export const revealSecret = (address: ViewAddress, id: string, field: string) =>
  request<{ value: Json }>('POST', `${itemPath(address, id)}/reveal`, { body: { field } });
