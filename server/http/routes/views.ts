import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { isRecord } from '../../../shared/values.ts';
import { NotFoundError } from '../../common/errors.ts';
import { Input } from '../../common/input.ts';
import { commaList } from '../../common/lists.ts';
import { quoted } from '../../common/naming.ts';
import { relatedCounts } from '../../container/quick-reads.ts';
import { runBatch } from '../../controller/batch.ts';
import type { Controller } from '../../controller/controller.ts';
import { browse, choices, read } from '../../controller/reading.ts';
import { reveal } from '../../controller/reveal.ts';
import { removeOne, runTask } from '../../controller/run-task.ts';
import { create, update, type Submission } from '../../controller/writing.ts';
import { exportOf } from '../../export/export.ts';
import { viewMeta } from '../../screens/view-meta.ts';
import { impactOf } from '../../undo/impact.ts';
import { draftsOf, saveDraft } from '../../versions/drafts.ts';
import { eraseHistory } from '../../versions/erase.ts';
import { historyOf } from '../../versions/record-history.ts';
import { saveTranslation, translationsOf } from '../../versions/translations.ts';
import { pageOf, type Call, type Route, type ViewRoute } from '../route.ts';
import { adviceRoutes } from './advice.ts';
import { gridRoutes } from './grid.ts';
import { importRoute } from './import.ts';
import { uploadRoutes } from './media.ts';

const CACHE_SECONDS = 60;

const layoutIn = (call: Call) => call.parameter('layout').optionalText();

function submissionIn(call: Call): Submission {
  return {
    body: call.body,
    etag: call.request.get('If-Match'),
    layout: layoutIn(call),
    description: call.jsonParameter('q'),
  };
}

/** `cacheableTasks` lets browsers keep what a guest is shown. What a user is shown depends on rules that may change. */
function allowCaching({ view }: Controller, { identity, response }: Call, task: string): void {
  const isCacheable = commaList(view.settings.options.get('cacheableTasks')?.text).includes(task);
  if (isCacheable && !identity.actor.user)
    response.set('Cache-Control', `private, max-age=${CACHE_SECONDS}`).vary('Cookie').vary('Authorization');
}

async function download(controller: Controller, call: Call): Promise<void> {
  const format = call.parameter('format').optionalText() ?? 'csv';
  const data = await exportOf(controller, call.jsonParameter('q'), format);
  const Format = controller.view.formats.find(format);
  call.response
    .attachment(`${controller.view.name.replace(/[/\\]/g, '_')}.${Format?.extension}`)
    .set('Content-Type', Format?.contentType);
  await pipeline(Readable.from(controller.getView(format).render(data)), call.response).catch((error: unknown) => {
    if (!isRecord(error) || error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}

const routes: ViewRoute[] = [
  {
    method: 'get',
    path: '/meta',
    handle: (controller, call) => viewMeta(controller, call.parameter('task'), layoutIn(call)),
  },
  {
    method: 'get',
    path: '/items',
    async handle(controller, call) {
      const reply = await browse(controller, call.jsonParameter('q'));
      allowCaching(controller, call, 'browse');
      return reply;
    },
  },
  { method: 'post', path: '/query', changesNothing: true, handle: (controller, call) => browse(controller, call.body) },
  {
    method: 'get',
    path: '/choices',
    handle(controller, call) {
      const only = new Input(call.jsonParameter('only').value, 'only');
      return choices(controller, {
        value: call.parameter('value'),
        label: call.parameter('label'),
        search: call.parameter('search'),
        only,
        start: pageOf(call)[0],
        filter: call.jsonParameter('filter'),
        isPicking: !call.parameter('picking').blank,
      });
    },
  },
  { method: 'get', path: '/export', handle: download },
  importRoute,
  ...gridRoutes,
  ...uploadRoutes,
  ...adviceRoutes,
  {
    method: 'get',
    path: '/items/:id',
    async handle(controller, call) {
      const reply = await read(controller, call.part('id'), call.jsonParameter('q'));
      allowCaching(controller, call, 'read');
      return reply;
    },
  },
  {
    method: 'post',
    path: '/items',
    async handle(controller, call) {
      const reply = await create(controller, submissionIn(call));
      call.response.status(201);
      return reply;
    },
  },
  {
    method: 'patch',
    path: '/items/:id',
    handle: (controller, call) => update(controller, call.part('id'), submissionIn(call)),
  },
  {
    method: 'delete',
    path: '/items/:id',
    handle: (controller, call) => removeOne(controller, call.part('id'), call.request.get('If-Match')),
  },
  {
    method: 'post',
    path: '/tasks/:task',
    handle: (controller, call) => runTask(controller, call.part('task'), call.body),
  },
  {
    method: 'post',
    path: '/batch',
    handle: (controller, call) => runBatch(controller, call.body),
  },
  {
    method: 'post',
    path: '/impact',
    changesNothing: true,
    handle: (controller, call) => impactOf(controller, call.body),
  },
  {
    method: 'get',
    path: '/items/:id/related',
    handle: (controller, call) => relatedCounts(controller, call.part('id')),
  },
  {
    method: 'post',
    path: '/items/:id/reveal',
    personal: true,
    handle: (controller, call) => reveal(controller, call.part('id'), call.body.at('field')),
  },
  { method: 'get', path: '/items/:id/history', handle: (controller, call) => historyOf(controller, call.part('id')) },
  {
    method: 'delete',
    path: '/items/:id/history',
    handle: (controller, call) => eraseHistory(controller, call.part('id')),
  },
  { method: 'get', path: '/items/:id/drafts', handle: (controller, call) => draftsOf(controller, call.part('id')) },
  {
    method: 'put',
    path: '/items/:id/drafts/mine',
    handle: (controller, call) => saveDraft(controller, call.part('id'), call.body),
  },
  {
    method: 'get',
    path: '/items/:id/translations',
    handle: (controller, call) => translationsOf(controller, call.part('id')),
  },
  {
    method: 'put',
    path: '/items/:id/translations/:language',
    handle: (controller, call) => saveTranslation(controller, call.part('id'), call.part('language'), call.body),
  },
];

function dispatch(route: ViewRoute, call: Call): Promise<unknown> {
  const { view } = call.scope.visit;
  const container = call.scope.container(call.part('component'));
  const component = call.area.components.get(container.name);
  if (!view?.served || !component)
    throw new NotFoundError(`${container.name} has no view ${quoted(call.part('view'))}.`);
  const work = () => route.handle(container.controller(view), call);
  const writes = route.method !== 'get' && !route.changesNothing && !route.personal;
  return new component.dispatcher(container).dispatch({ view: view.name, method: call.request.method, writes }, work);
}

export const viewRoutes = routes.map((route): Route => ({
  ...route,
  path: `/api/:component/:view${route.path}`,
  rule: 'view',
  handle: (call) => dispatch(route, call),
}));
