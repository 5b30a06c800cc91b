import type { Asset } from '../../shared/accounts.ts';
import type { ViewAddress } from '../../shared/metadata.ts';

/** The path under which the server is mounted, without a final slash. */
export const basePath = new URL(document.baseURI).pathname.replace(/\/$/, '');

export function viewPath({ component, view }: ViewAddress): string {
  return `/${encodeURIComponent(component)}/${encodeURIComponent(view)}`;
}

export function newRecordPath(address: ViewAddress): string {
  return `${viewPath(address)}/new`;
}

/** An id is any text, `..` included, so it travels in the query. */
export function recordPath(address: ViewAddress, screen: 'edit' | 'read', id: string): string {
  return `${viewPath(address)}/${screen}?${new URLSearchParams({ id })}`;
}

export function permissionsPath(asset: Asset): string {
  const parts = Object.entries(asset).filter(([, part]) => part !== undefined);
  return `/admin/permissions?${new URLSearchParams(parts)}`;
}

export function dashboardPath(name: string): string {
  return `/dashboards/${encodeURIComponent(name)}`;
}

export function optionsPath(component: string): string {
  return `/options/${encodeURIComponent(component)}`;
}

/** A file of the site's media folder. Nothing for an address elsewhere, which the content security policy forbids. */
export function mediaUrl(path: string): string | undefined {
  const steps = path.split('/').filter(Boolean);
  if (steps.length === 0 || steps.includes('..') || /^([a-z][\w+.-]*:|\/\/)/i.test(path)) return undefined;
  return `${basePath}/media/${steps.map(encodeURIComponent).join('/')}`;
}

export function signInPath(wanted: URL): string {
  const next = wanted.pathname.slice(basePath.length) + wanted.search;
  return next === '' || next === '/' ? '/sign-in' : `/sign-in?${new URLSearchParams({ next })}`;
}

/** Where to go after signing in. Anybody can write the link, so only a path in this site is followed. */
export function pathAfterSignIn(params: URLSearchParams): string {
  const next = params.get('next') ?? '';
  return /^\/[^/\\\s][^\\\s]*$/.test(next) ? next : '/';
}
