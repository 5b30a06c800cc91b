// FOF's own protocol, index.php?option=...&view=...&task=..., for scripts and bookmarks that were written against it.
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import express, { Router, type ErrorRequestHandler, type Request, type Response } from 'express';
import qs from 'qs';
import { isRecord } from '../../../shared/values.ts';
import { trustedActor } from '../../access/actor.ts';
import { UnauthorizedError } from '../../access/sign-in.ts';
import type { Area } from '../../component/component.ts';
import { Scope } from '../../container/container.ts';
import type { Site } from '../../site/site.ts';
import { answerFofRequest, controlParameters, inferTask, isReading } from './requests.ts';
import { BackdeskError, NotFoundError } from '../../common/errors.ts';
import { routeOf } from '../../forms/links.ts';
import { Input } from '../../common/input.ts';
import { quoted } from '../../common/naming.ts';
import { replyFor } from '../error-replies.ts';
import { assertOwnPage, identify, parametersOf } from '../identity.ts';
import { noteUser } from '../request-log.ts';
import { serving } from '../serving.ts';

const MOST_PARAMETERS = 10_000;

/** An old bookmark lands on the same screen of the panel. */
function redirect(site: Site, area: Area, request: Request, response: Response, areaPath: string): void {
  const parameters = parametersOf(request);
  const component = area.components.get(parameters.get('option') ?? '');
  if (component && !parameters.has('view')) parameters.set('view', component.defaultView ?? '');
  const facts = component && new Scope(site, area, { actor: trustedActor }).container(component.name).siteFacts;
  const target = facts && routeOf(parameters, facts, component.name);
  response.redirect(request.baseUrl + areaPath + (target ? target.route + encodeURIComponent(target.id ?? '') : '/'));
}

async function serve(site: Site, area: Area, request: Request, response: Response, areaPath: string): Promise<void> {
  const query = qs.parse(request.originalUrl.split(/\?(.*)/s)[1] ?? '', {
    parameterLimit: MOST_PARAMETERS,
    arrayLimit: MOST_PARAMETERS,
    depth: 3,
  });
  const given = new Input({ ...query, ...(isRecord(request.body) ? request.body : {}) });
  const format = given.at('format').optionalText() ?? 'html';
  const isGet = request.method === 'GET' || request.method === 'HEAD';
  if (format === 'html' && isGet) return redirect(site, area, request, response, areaPath);

  const component = area.components.get(given.at('option').optionalText() ?? '');
  const { actor, session } = await identify(site, request, component);
  noteUser(response, actor.user?.username);
  if (!actor.user && area.side === 'backend') throw new UnauthorizedError();
  const viewName = given.at('view').optionalText() ?? component?.defaultView ?? '';
  const view = component?.views.find(viewName);
  if (!component || !view?.served)
    throw new NotFoundError(`There is no view ${quoted(viewName)} in ${quoted(given.at('option').value)}.`);
  const task = inferTask(view, viewName, request.method, given);
  const writes = !isReading(view, task, isGet);
  if (writes && isGet) throw new BackdeskError(405, 'bad_request', `"${task}" changes data, so it needs POST.`);
  // FOF's token is a parameter whose name is the token.
  if (writes)
    assertOwnPage(request, session, session && given.at(session.csrf_token).given ? session.csrf_token : undefined);

  const input = Object.fromEntries(
    Object.entries(given.record()).filter(([name]) => !controlParameters.includes(name)),
  );
  await site.sampler.settled(view.model.entity?.table);
  if (component.options) await site.options.refresh();
  await serving(
    site,
    { request, response, userId: actor.user?.id, kind: writes ? 'write' : 'read' },
    async (current) => {
      // The tables may have been read again since the view was found.
      const areaNow = current[area.side] ?? area;
      const viewNow = areaNow.components.get(component.name)?.views.find(view.name) ?? view;
      const container = new Scope(current, areaNow, { actor, view: viewNow, input: writes ? {} : input }).container(
        component.name,
      );
      const work = () =>
        answerFofRequest(container.controller(viewNow), task, given, format === 'html' ? 'json' : format, !writes);
      const answer = await new component.dispatcher(container).dispatch(
        { view: view.name, method: request.method, writes },
        work,
      );
      response.set('Cache-Control', 'no-store');
      if (format === 'html') return redirect(site, area, request, response, areaPath);
      if (answer.fileName) response.attachment(answer.fileName);
      await pipeline(Readable.from(answer.body), response.set('Content-Type', answer.contentType));
    },
  );
}

/** `/administrator/index.php` for the back end, and `/index.php` for the front end where that is on. */
export function fofProtocol(site: Site, frontendPath: string): Router {
  const limit = site.settings.limits.bodyBytes;
  const parseBody = [
    express.urlencoded({ extended: true, limit, parameterLimit: MOST_PARAMETERS }),
    express.json({ limit }),
  ];
  const inEnvelope: ErrorRequestHandler = (error: unknown, request, response, _next) => {
    const reply = replyFor(site, error, request, response);
    if (reply) response.json({ success: false, message: reply.message, messages: null, data: reply.fields ?? null });
  };
  const front: express.RequestHandler = (request, response) => {
    if (!site.frontend) throw new NotFoundError('The front end is switched off.');
    return serve(site, site.frontend, request, response, frontendPath);
  };
  const back: express.RequestHandler = (request, response) => serve(site, site.backend, request, response, '');
  return Router()
    .all(['/administrator', '/administrator/index.php'], parseBody, back, inEnvelope)
    .all('/index.php', parseBody, front, inEnvelope);
}
