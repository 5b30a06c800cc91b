import { timingSafeEqual } from 'node:crypto';
import { parse as parseCookies } from 'cookie';
import type { CookieOptions, Request, Response } from 'express';
import type { UserAccount } from '../../shared/accounts.ts';
import { writeLog } from '../access/access-log.ts';
import type { Actor } from '../access/actor.ts';
import { rightBeyond } from '../access/administration.ts';
import { checkCredentials, UnauthorizedError } from '../access/sign-in.ts';
import { holderOfToken } from '../access/tokens.ts';
import { transparentCredentials } from '../access/transparent.ts';
import type { Component } from '../component/component.ts';
import type { Site } from '../site/site.ts';
import { ForbiddenError } from '../common/errors.ts';
import type { SessionRow } from '../system/tables.ts';
import { accountOfHostUser, sessionOfHostUser } from './host-accounts.ts';

export const SESSION_COOKIE = 'backdesk_session';

export interface Identity {
  actor: Actor;
  /** Present when a cookie or the app around us, rather than a token or a password, says who this is. */
  session?: SessionRow;
  /** The administrator behind a preview. */
  previewer?: Actor;
}

export const addressOf = (request: Request): string => request.ip ?? '';
export const cookieOf = (request: Request, name: string): string | undefined =>
  parseCookies(request.headers.cookie ?? '')[name];
export const parametersOf = (request: Request): URLSearchParams =>
  new URLSearchParams(request.originalUrl.split(/\?(.*)/s)[1]);

export function cookieOptions(request: Request, basePath: string): CookieOptions {
  return { httpOnly: true, sameSite: 'lax', secure: request.secure, path: basePath || '/' };
}

/** Always a new session, so that a token planted before the sign-in is worth nothing after it. */
export async function startSession(
  site: Site,
  request: Request,
  response: Response,
  basePath: string,
  user: UserAccount,
  how: string,
) {
  const { token, session } = await site.sessions.start(user.id);
  response.cookie(SESSION_COOKIE, token, cookieOptions(request, basePath));
  await writeLog(site.system, 'sign-in', { user, address: addressOf(request) }, how);
  return session;
}

/** Whether an administrator may look through this user's eyes: only at what they could see anyway. */
export function mayPreview(previewer: Actor, subject: Actor): boolean {
  return previewer.permissions.isSuperUser && rightBeyond(subject.permissions, previewer.permissions) === undefined;
}

async function activeActor({ directory }: Site, userId: number | null | undefined): Promise<Actor | undefined> {
  const user = typeof userId === 'number' ? await directory.find(userId) : undefined;
  return user && !user.blocked ? directory.actorFor(user) : undefined;
}

async function byCookie(site: Site, request: Request): Promise<Identity | undefined> {
  const token = cookieOf(request, SESSION_COOKIE);
  const found = token ? await site.sessions.resume(token) : undefined;
  if (!found || found.user.blocked) return undefined;
  return inSession(site, await site.directory.actorFor(found.user), found.session);
}

async function byHost(site: Site, request: Request): Promise<Identity | undefined> {
  const given = await site.settings.authenticate?.(request);
  if (!given) return undefined;
  const user = await accountOfHostUser(site, given);
  if (user.blocked) throw new ForbiddenError('This account is blocked.');
  return inSession(site, await site.directory.actorFor(user), await sessionOfHostUser(site, user.id));
}

async function byToken(site: Site, request: Request): Promise<Identity | undefined> {
  const bearer = /^Bearer (.*)$/i.exec(request.headers.authorization ?? '')?.[1];
  if (bearer === undefined) return undefined;
  const actor = await activeActor(site, await holderOfToken(site.system, bearer.trim()));
  if (actor) return { actor };
  throw new UnauthorizedError('The token is wrong, expired or revoked.');
}

async function inSession(site: Site, actor: Actor, session: SessionRow): Promise<Identity> {
  const subject = await activeActor(site, session.preview_user_id);
  if (!subject || !mayPreview(actor, subject)) return { actor, session };
  return { actor: { ...subject, readOnly: 'A preview is read-only.' }, session, previewer: actor };
}

async function byOtherMeans(
  site: Site,
  request: Request,
  component: Component | undefined,
): Promise<Identity | undefined> {
  if (!component?.authentication.methods.length) return undefined;
  const presented = { authorization: request.headers.authorization, parameters: parametersOf(request) };
  const credentials = await transparentCredentials(site.system, component.authentication, presented);
  const user = credentials && (await checkCredentials(site.directory, site.throttle, credentials, addressOf(request)));
  return user && { actor: await site.directory.actorFor(user) };
}

/**
 * Who is asking: by API token, else by cookie, else by one of the component's transparent methods, else a guest.
 * An app with its own sign-in is asked first, and then only tokens count.
 */
export async function identify(site: Site, request: Request, component: Component | undefined): Promise<Identity> {
  const found = site.settings.authenticate
    ? ((await byHost(site, request)) ?? (await byToken(site, request)))
    : ((await byToken(site, request)) ??
      (await byCookie(site, request)) ??
      (await byOtherMeans(site, request, component)));
  const identity = found ?? { actor: await site.directory.guest() };
  return { ...identity, actor: { ...identity.actor, address: addressOf(request) } };
}

/** A browser sends cookies and Basic credentials by itself, so a write must prove that our own page made it. */
export function assertOwnPage(
  request: Request,
  session: SessionRow | undefined,
  token = request.get('X-CSRF-Token'),
): void {
  const { origin, authorization = '', 'sec-fetch-site': site } = request.headers;
  const isOtherOrigin =
    site === undefined
      ? origin !== undefined && !request.is('json') && origin.replace(/^\w+:\/\//, '') !== request.host
      : site !== 'same-origin' && site !== 'none';
  // With a cookie the token decides, and a proxy may have rewritten the host.
  const isForeign = (session ? site === 'cross-site' : isOtherOrigin) && !/^Bearer /i.test(authorization);
  const [sent, kept] = [Buffer.from(token ?? ''), Buffer.from(session?.csrf_token ?? '')];
  if (isForeign || (session && !(sent.length === kept.length && timingSafeEqual(sent, kept)))) {
    throw new ForbiddenError('The request has no valid X-CSRF-Token. Reload the page and try again.', 'csrf');
  }
}
