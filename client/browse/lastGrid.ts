import type { Description } from '../../shared/description.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import type { JsonObject } from '../../shared/values.ts';
import { queryClient, sessionQuery } from '../api/queries.ts';
import { basePath, viewPath } from '../app/paths.ts';
import { inStorage } from '../app/storage.ts';
import { filterParameter, layoutParameters, placeParameters } from './browseState.ts';

/** One kind of note per user and view. */
function notes(kind: string, storage: () => Storage) {
  const keyOf = (address: ViewAddress) =>
    `backdesk:${kind}:${queryClient.getQueryData(sessionQuery.queryKey)?.user.id}:${basePath}${viewPath(address)}`;
  return {
    read: (address: ViewAddress) => inStorage(() => storage().getItem(keyOf(address))) ?? undefined,
    write: (address: ViewAddress, text: string) => inStorage(() => storage().setItem(keyOf(address), text)),
  };
}

const [shown, listed] = [notes('shown', () => sessionStorage), notes('listed', () => sessionStorage)];
const kept = notes('kept', () => localStorage);

export function noteShownGrid(address: ViewAddress, search: string, list: string): void {
  shown.write(address, search);
  listed.write(address, list);
}

/** The grid as this tab last showed it: where a form returns to. */
export function lastGridPath(address: ViewAddress): string {
  const search = shown.read(address);
  return viewPath(address) + (search ?? '');
}

/** Its matches and their order. */
export const lastList = (address: ViewAddress): Description => JSON.parse(listed.read(address) ?? '{}');

/** A query string without the page that it was on. */
export function withoutPlace(search: string): string {
  return new URLSearchParams(
    [...new URLSearchParams(search)].filter(([name]) => !placeParameters.includes(name)),
  ).toString();
}

/** Only what the user chose is kept, so following a link changes nothing of it. */
export const keepState = (address: ViewAddress, search: string): void => kept.write(address, withoutPlace(search));

export const keptState = (address: ViewAddress): string => kept.read(address) ?? '';

/** A grid in the user's own layout, narrowed by one filter or by a search. */
export function narrowedGridPath(
  address: ViewAddress,
  by: { filter: string; setting: JsonObject } | { search: string },
): string {
  const layout = [...new URLSearchParams(keptState(address))].filter(([name]) => layoutParameters.includes(name));
  const narrowing = 'search' in by ? ['q', by.search] : filterParameter(by.filter, by.setting);
  return `${viewPath(address)}?${new URLSearchParams([narrowing, ...layout])}`;
}
