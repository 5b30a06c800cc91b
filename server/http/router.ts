import compression from 'compression';
import express, { Router, type Request, type RequestHandler, type Response } from 'express';
import type { Area } from '../component/component.ts';
import { Scope } from '../container/container.ts';
import type { Site } from '../site/site.ts';
import type { Side } from '../config/fof-settings.ts';
import { BackdeskError, NotFoundError } from '../common/errors.ts';
import { Input } from '../common/input.ts';
import { clientFiles, securityHeaders } from './client-files.ts';
import { errorReplies } from './error-replies.ts';
import { fofProtocol } from './fof/protocol.ts';
import { assertOwnPage, identify, parametersOf } from './identity.ts';
import { acceptsLines, watchFor } from './progress.ts';
import { beginRequest, noteUser } from './request-log.ts';
import { refusalFor } from './route-rules.ts';
import type { Call, Route } from './route.ts';
import { routes } from './routes/all.ts';
import { serving, type Serving } from './serving.ts';

const FRONTEND_PATH = '/site';
const apiPath = /^(\/site)?\/(api|healthz)(\/|$)/i;

type PathKind = 'page' | 'api' | 'component';

/** Whether a route could answer requests of that kind. */
const answers = (kind: PathKind, path: string) =>
  kind === 'component' ? path.startsWith('/api/:component') : apiPath.test(path) === (kind === 'api');

/** An API reply is never a page, so it needs no nonce and may load nothing. */
const apiHeaders = new Map([
  ['Content-Security-Policy', "default-src 'none';frame-ancestors 'none'"],
  ['Cross-Origin-Resource-Policy', 'same-origin'],
  ['Referrer-Policy', 'no-referrer'],
  ['Strict-Transport-Security', 'max-age=31536000'],
  ['X-Content-Type-Options', 'nosniff'],
  ['X-Frame-Options', 'DENY'],
]);

function areaOf(site: Site, side: Side): Area {
  const area = site[side];
  if (area) return area;
  throw new NotFoundError('The front end is switched off.');
}

/** Reads the JSON body, unless an app that we are mounted in has done so. */
async function bodyOf(request: Request, response: Response, parse: RequestHandler): Promise<Input> {
  const hasBody = Number(request.headers['content-length']) > 0 || request.headers['transfer-encoding'] !== undefined;
  if (!hasBody) return new Input(undefined);
  // Another site's form can post any other type without the browser asking us first.
  if (!request.is('json')) throw new BackdeskError(415, 'bad_request', 'Send the body as application/json.');
  await new Promise((resolve, reject) => {
    void parse(request, response, (error: unknown) => (error ? reject(error) : resolve(undefined)));
  });
  const body: unknown = request.body;
  return typeof body === 'string' || Buffer.isBuffer(body) ? Input.parse(body.toString(), 'body') : new Input(body);
}

function kindOf({ method, changesNothing, rule, path }: Route): Serving['kind'] {
  if (method !== 'get' && !changesNothing) return 'write';
  // History is worked out backward from a row, which must be as new as the history is.
  return rule === 'public' || path.endsWith('/history') ? 'fresh read' : 'read';
}

function handlerOf(shared: Site, side: Side, route: Route, parse: RequestHandler): RequestHandler {
  const [kind, isSignIn] = [kindOf(route), route.method === 'post' && route.path === '/api/session'];
  return async (request, response) => {
    const part = (name: string) => String(request.params[name] ?? '');
    const componentIn = (site: Site) =>
      route.rule === 'view' ? areaOf(site, side).components.get(part('component')) : undefined;
    response.setHeader('Cache-Control', 'no-store');
    const identity = await identify(shared, request, componentIn(shared));
    const { actor } = identity;
    noteUser(response, (identity.previewer ?? actor).user?.username);
    const refusal = refusalFor(shared, areaOf(shared, side), route, identity);
    if (refusal) throw refusal;
    if (route.method !== 'get') assertOwnPage(request, isSignIn ? undefined : identity.session);
    // Only now, so that nobody can make us parse megabytes for a route that they may not use.
    const body = route.takesFile ? new Input(undefined) : await bodyOf(request, response, parse);

    if (route.rule !== 'public' && route.rule !== 'account' && !route.path.startsWith('/api/session'))
      await shared.sampler.settled(componentIn(shared)?.views.find(part('view'))?.model.entity?.table);
    if (componentIn(shared)?.options) await shared.options.refresh();
    const parameters = parametersOf(request);
    const parameter = (name: string) => new Input(parameters.get(name) ?? undefined, name);
    const reply = await serving(shared, { request, response, kind, userId: actor.user?.id }, async (site) => {
      const area = areaOf(site, side);
      const watch = acceptsLines(request) && !route.takesFile ? watchFor(site.system, actor, response) : undefined;
      const scope = new Scope(site, area, { actor, view: componentIn(site)?.views.find(part('view')), watch });
      const call: Call = {
        site,
        area,
        request,
        response,
        identity,
        scope,
        basePath: side === 'frontend' ? request.baseUrl.slice(0, -FRONTEND_PATH.length) : request.baseUrl,
        body,
        routes,
        part,
        parameter,
        jsonParameter: (name) =>
          parameter(name).blank ? new Input(undefined) : Input.parse(parameter(name).text(), name),
      };
      const result = await route.handle(call);
      if (!identity.previewer) await site.system.inPassing(scope.remembered.save());
      return result;
    });
    // After lines of progress, the reply is the last line.
    if (response.headersSent && reply !== undefined) response.end(`${JSON.stringify(reply)}\n`);
    if (response.headersSent) return;
    if (reply === undefined) response.status(204).end();
    else response.setHeader('Content-Type', 'application/json; charset=utf-8').end(JSON.stringify(reply));
  };
}

const noSuchRoute: RequestHandler = (request) => {
  throw new NotFoundError(`There is no route ${request.method} /api${request.path}.`);
};

function routerOf(site: Site, side: Side, kind: PathKind): Router {
  const [router, parse] = [Router(), express.json({ limit: site.settings.limits.bodyBytes })];
  for (const route of routes.filter(({ path }) => answers(kind, path)))
    router[route.method](route.path, handlerOf(site, side, route, parse));
  return kind === 'page' ? router.use(clientFiles()) : router.use('/api', noSuchRoute);
}

/** Serves both areas: the back end at the root, and the front end under /site where it is switched on. */
function inAreas(site: Site, router: Router, kind: PathKind): Router {
  const front: RequestHandler = site.frontend ? routerOf(site, 'frontend', kind) : () => void areaOf(site, 'frontend');
  return router.use(FRONTEND_PATH, front).use(routerOf(site, 'backend', kind));
}

/** The whole panel. API requests are most of the traffic, so they pass through nothing that only others need. */
export function createRouter(site: Site): Router {
  const routers: Record<PathKind, Router> = {
    component: inAreas(site, Router(), 'component'),
    api: inAreas(site, Router(), 'api'),
    page: inAreas(site, Router().use(securityHeaders(), fofProtocol(site, FRONTEND_PATH)), 'page'),
  };
  const compress = compression();
  const enter: RequestHandler = (request, response, next) => {
    beginRequest(site, request, response);
    const { path } = request;
    const kind = path.startsWith('/api/com_') ? 'component' : apiPath.test(path) ? 'api' : 'page';
    if (kind !== 'page') for (const [name, value] of apiHeaders) response.setHeader(name, value);
    const proceed = () => void routers[kind](request, response, next);
    if (request.headers['accept-encoding']) void compress(request, response, proceed);
    else proceed();
  };
  return Router().use(enter, errorReplies(site));
}
