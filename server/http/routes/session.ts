import type { SignInOptions } from '../../../shared/accounts.ts';
import type { SessionReply, SessionUser } from '../../../shared/replies.ts';
import { writeLog } from '../../access/access-log.ts';
import type { Actor } from '../../access/actor.ts';
import type { OidcSignIn } from '../../access/oidc.ts';
import { checkCredentials, UnauthorizedError } from '../../access/sign-in.ts';
import { BackdeskError, ForbiddenError, NotFoundError } from '../../common/errors.ts';
import {
  addressOf,
  cookieOf,
  cookieOptions,
  mayPreview,
  parametersOf,
  SESSION_COOKIE,
  startSession,
  type Identity,
} from '../identity.ts';
import type { Call, Route } from '../route.ts';

const OIDC_COOKIE = 'backdesk_oidc';

function sessionUser({ user, permissions }: Actor): SessionUser {
  if (!user) throw new UnauthorizedError();
  return {
    id: user.id,
    username: user.username,
    name: user.name,
    superUser: permissions.isSuperUser,
    timezone: user.timezone,
  };
}

export function sessionReply({ actor, session, previewer }: Identity): SessionReply {
  return {
    user: sessionUser(actor),
    csrfToken: session?.csrf_token ?? '',
    ...(previewer && { previewedBy: sessionUser(previewer) }),
  };
}

/** A path inside the panel. Anything that a browser could read as another site becomes the home page. */
const insideSite = (path: string | undefined) =>
  path && /^\/(?![/\\])[^\\\s]*$/.test(path) && !/(^|\/)(\.|%2e){2}([/?#]|$)/i.test(path) ? path : '/';

function providerOf({ site }: Call): OidcSignIn {
  if (site.oidc) return site.oidc;
  throw new NotFoundError('No OpenID Connect provider is configured.');
}

/** Sends the browser back to the sign-in page with the reason, since it came here by a link and not by a script. */
async function orBackToSignIn({ request, response, site }: Call, work: () => Promise<string>): Promise<void> {
  try {
    response.redirect(await work());
  } catch (error) {
    if (!(error instanceof BackdeskError) || error.code !== 'oidc') throw error;
    await writeLog(site.system, 'sign-in failed', { address: addressOf(request) }, `OpenID Connect: ${error.message}`);
    response.redirect(
      `${request.baseUrl}/sign-in?${new URLSearchParams({ oidc: error.status === 401 ? 'refused' : 'away' }).toString()}`,
    );
  }
}

export const sessionRoutes: Route[] = [
  {
    method: 'post',
    path: '/api/session',
    rule: 'public',
    async handle({ site, request, response, basePath, body, identity }) {
      if (site.settings.authenticate) throw new ForbiddenError('Sign in to the application, and then come back.');
      const credentials = {
        username: body.at('username').text(),
        password: body.at('password').text(),
        code: body.at('code').optionalText(),
      };
      const user = await checkCredentials(site.directory, site.throttle, credentials, addressOf(request));
      if (identity.session) await site.sessions.end(identity.session);
      const session = await startSession(
        site,
        request,
        response,
        basePath,
        user,
        user.hasSecondFactor ? 'By password and second factor.' : 'By password.',
      );
      return sessionReply({ actor: await site.directory.actorFor(user), session });
    },
  },
  { method: 'get', path: '/api/session', rule: 'user', handle: ({ identity }) => sessionReply(identity) },
  {
    method: 'delete',
    path: '/api/session',
    rule: 'user',
    changesNothing: true,
    async handle({ site, request, response, basePath, identity: { session, actor, previewer } }) {
      if (session) await site.sessions.end(session);
      if (session) await writeLog(site.system, 'sign-out', { ...(previewer ?? actor), address: actor.address }, '');
      response.clearCookie(SESSION_COOKIE, cookieOptions(request, basePath));
    },
  },
  {
    method: 'get',
    path: '/api/session/options',
    rule: 'public',
    handle: ({ site, area }): SignInOptions => ({
      title: site.settings.title,
      ...(site.settings.authenticate && { byHost: true }),
      guests: area.side === 'frontend',
      oidc: site.oidc && (site.oidc.settings.label ?? 'Sign in with single sign-on'),
    }),
  },
  {
    method: 'post',
    path: '/api/session/preview',
    rule: 'superUser',
    changesNothing: true,
    async handle({ site, body, identity: { session, actor, previewer } }) {
      const user = await site.directory.get(body.at('userId').wholeNumber());
      const subject = await site.directory.actorFor(user);
      if (!session || previewer || user.blocked || !mayPreview(actor, subject))
        throw new ForbiddenError('This user cannot be previewed from here.');
      await site.sessions.setPreview(session, user.id);
      await writeLog(site.system, 'preview', actor, `Began to look at the panel as ${user.username}.`);
      return sessionReply({ actor: subject, session, previewer: actor });
    },
  },
  {
    method: 'delete',
    path: '/api/session/preview',
    rule: 'user',
    changesNothing: true,
    async handle({ site, identity: { session, actor, previewer } }) {
      if (session) await site.sessions.setPreview(session, null);
      return sessionReply({ actor: previewer ?? actor, session });
    },
  },
  {
    method: 'get',
    path: '/api/session/oidc',
    rule: 'public',
    handle: (call) =>
      orBackToSignIn(call, async () => {
        const { request, response, basePath } = call;
        const callback = `${request.protocol}://${request.host}${request.baseUrl}/api/session/oidc/callback`;
        const { url, state } = await providerOf(call).begin(
          callback,
          insideSite(call.parameter('return').optionalText()),
        );
        response.cookie(OIDC_COOKIE, state, { ...cookieOptions(request, basePath), maxAge: 600_000 });
        return url;
      }),
  },
  {
    method: 'get',
    path: '/api/session/oidc/callback',
    rule: 'public',
    handle: (call) =>
      orBackToSignIn(call, async () => {
        const { site, request, response, basePath } = call;
        response.clearCookie(OIDC_COOKIE, cookieOptions(request, basePath));
        const { user, returnTo } = await providerOf(call).finish(cookieOf(request, OIDC_COOKIE), parametersOf(request));
        await startSession(site, request, response, basePath, user, 'By OpenID Connect.');
        return request.baseUrl + returnTo;
      }),
  },
];
