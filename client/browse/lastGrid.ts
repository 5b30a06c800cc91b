import type { ViewAddress } from '../../shared/metadata.ts';
import { basePath, viewPath } from '../paths.ts';

const storageKey = (address: ViewAddress) => `backdesk:grid:${basePath}${viewPath(address)}`;

export function rememberGrid(address: ViewAddress, search: string): void {
  try {
    sessionStorage.setItem(storageKey(address), search);
  } catch {
    // Without storage, a form returns to the plain grid.
  }
}

/** The grid as this tab last showed it: where a form returns to. */
export function lastGridPath(address: ViewAddress): string {
  try {
    return viewPath(address) + (sessionStorage.getItem(storageKey(address)) ?? '');
  } catch {
    return viewPath(address);
  }
}
