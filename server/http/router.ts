import compression from 'compression';
import express, { Router, type Request, type RequestHandler } from 'express';
import { MANAGE_USERS } from '../access/amendments.ts';
import { maySetRules } from '../access/rules.ts';
import { UnauthorizedError } from '../access/sign-in.ts';
import type { Area } from '../component/component.ts';
import { Scope } from '../component/container.ts';
import type { Site } from '../component/site.ts';
import { BackdeskError, ForbiddenError, NotFoundError } from '../errors.ts';
import { Input } from '../input.ts';
import { clientFiles, securityHeaders } from './client-files.ts';
import { errorReplies } from './error-replies.ts';
import { fofProtocol } from './fof-protocol.ts';
import { assertOwnPage, identify, parametersOf, type Identity } from './identity.ts';
import type { Call, Route } from './route.ts';
import { routes } from './routes/all.ts';

const FRONTEND_PATH = '/site';

function assertRule(
  site: Site,
  area: Area,
  { rule, method, changesNothing, personal }: Route,
  { actor, session, previewer }: Identity,
): void {
  if (rule === 'public') return;
  const isOpenToGuests = area.side === 'frontend' && (rule === 'user' || rule === 'view');
  if (!actor.user && !isOpenToGuests) throw new UnauthorizedError();
  const isAdministration = rule === 'users' || rule === 'permissions' || rule === 'superUser';
  const { permissions } = actor;
  const passes = {
    user: () => true,
    view: () => true,
    account: () => session !== undefined && previewer === undefined,
    users: () => permissions.allows(MANAGE_USERS, {}),
    permissions: () => [...area.components.keys()].some((component) => maySetRules(actor, { component })),
    superUser: () => permissions.isSuperUser,
  };
  if (!passes[rule]() || (isAdministration && area.side !== 'backend'))
    throw new ForbiddenError('You may not do this.');
  const readOnly =
    actor.readOnly ??
    (site.settings.readOnly && rule !== 'account' && !personal ? 'This site is read-only.' : undefined);
  if (readOnly && method !== 'get' && !changesNothing) throw new ForbiddenError(readOnly, 'read_only');
}

function bodyOf(request: Request): Input {
  const hasBody = Number(request.headers['content-length']) > 0 || request.headers['transfer-encoding'] !== undefined;
  // Another site's form can post any other type without the browser asking us first.
  if (hasBody && !request.is('json')) throw new BackdeskError(415, 'bad_request', 'Send the body as application/json.');
  return new Input(request.body);
}

function handlerOf(site: Site, area: Area, route: Route): RequestHandler {
  const parseBody = express.json({ limit: site.settings.limits.bodyBytes });
  return async (request, response) => {
    const part = (name: string) => String(request.params[name] ?? '');
    const component = route.rule === 'view' ? area.components.get(part('component')) : undefined;
    const identity = await identify(site, request, component);
    response.set('Cache-Control', 'no-store');
    assertRule(site, area, route, identity);
    const isSignIn = route.method === 'post' && route.path === '/api/session';
    if (route.method !== 'get') assertOwnPage(request, isSignIn ? undefined : identity.session);
    // Only now, so that nobody can make us parse megabytes for a route that they may not use.
    if (!route.takesFile)
      await new Promise((resolve, reject) =>
        parseBody(request, response, (error: unknown) => (error ? reject(error) : resolve(undefined))),
      );

    if (component?.options) await site.options.refresh();
    const parameters = parametersOf(request);
    const parameter = (name: string) => new Input(parameters.get(name) ?? undefined, name);
    const scope = new Scope(site, area, { actor: identity.actor, view: component?.views.find(part('view')) });
    const call: Call = {
      site,
      area,
      request,
      response,
      identity,
      scope,
      basePath: area.side === 'frontend' ? request.baseUrl.slice(0, -FRONTEND_PATH.length) : request.baseUrl,
      body: route.takesFile ? new Input(undefined) : bodyOf(request),
      part,
      parameter,
      jsonParameter: (name) =>
        parameter(name).blank ? new Input(undefined) : Input.parse(parameter(name).text(), name),
    };
    const reply = await route.handle(call);
    if (!identity.previewer) await scope.remembered.save();
    // After lines of progress, the reply is the last line.
    if (response.headersSent && reply !== undefined) response.end(`${JSON.stringify(reply)}\n`);
    if (response.headersSent) return;
    if (reply === undefined) response.status(204).end();
    else response.type('json').end(JSON.stringify(reply));
  };
}

function areaRouter(site: Site, area: Area): Router {
  const router = Router();
  for (const route of routes) router[route.method](route.path, handlerOf(site, area, route));
  router.use('/api', (request) => {
    throw new NotFoundError(`There is no route ${request.method} /api${request.path}.`);
  });
  return router.use(clientFiles());
}

/** The whole panel: the back end at the root, and the front end under /site where it is switched on. */
export function createRouter(site: Site): Router {
  const router = Router();
  router.use(securityHeaders(), compression(), fofProtocol(site, FRONTEND_PATH));
  router.use(
    FRONTEND_PATH,
    site.frontend
      ? areaRouter(site, site.frontend)
      : () => {
          throw new NotFoundError('The front end is switched off.');
        },
  );
  return router.use(areaRouter(site, site.backend), errorReplies(site));
}
