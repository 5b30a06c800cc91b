import { setImmediate } from 'node:timers/promises';
import { version } from '../../common/version.ts';
import { SESSION_COOKIE } from '../identity.ts';
import { refusalFor } from '../route-rules.ts';
import type { Call, Route } from '../route.ts';
import {
  anyObject,
  count,
  inPath,
  inQuery,
  json,
  objectOf,
  ref,
  sharedSchemas,
  text,
  type Operation,
} from './parts.ts';
import { itemSchemaOf, operationsOf } from './views.ts';

const credentials = json(objectOf({ username: text, password: text, code: text }, ['username', 'password']));
const session = json(objectOf({ user: anyObject, csrfToken: text }, ['user', 'csrfToken']));

/** The site's own routes for scripts. Those that only serve the panel's screens are left out. */
const siteOperations: Record<string, Omit<Operation, 'method' | 'path'>> = {
  'get /healthz': { summary: 'Tell whether the database answers' },
  'post /api/session': { summary: 'Sign in', body: credentials, reply: session },
  'get /api/session': { summary: 'Tell who is signed in', reply: session },
  'delete /api/session': { summary: 'Sign out', status: 204 },
  'get /api/meta': { summary: 'List the components and views' },
  'get /api/openapi.json': { summary: 'This document' },
  'get /api/changes': {
    summary: 'List the latest changes',
    parameters: [inQuery('start', count), inQuery('limit', count)],
  },
  'get /api/dashboards': { summary: 'The dashboards that you may open' },
  'post /api/changes/:change/cancel': { summary: 'Cancel a change of yours that is still running' },
  'post /api/changes/:change/undo': { summary: 'Undo a change', reply: json(ref('TaskReply')) },
};

function siteOperationOf({ method, path, rule }: Route): Operation | undefined {
  const isAdministration = ['account', 'users', 'permissions', 'superUser'].includes(rule);
  const takesBody = method !== 'get' && method !== 'delete';
  const untyped = { summary: `${method.toUpperCase()} ${path}`, ...(takesBody && { body: json(anyObject) }) };
  const known = siteOperations[`${method} ${path}`] ?? (isAdministration ? untyped : undefined);
  return known && { ...known, method, path: path.replace(/[:*](\w+)/g, '{$1}') };
}

/** A name in the document may hold few characters, so the others are spelt as numbers. */
const safeName = (name: string) => name.replace(/[^\w]/gu, (char) => `-${char.codePointAt(0)}-`);

function written({ method, path, summary, parameters = [], body, reply, status }: Operation, tag: string): object {
  const inThePath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name = '']) => inPath(name));
  return {
    operationId: [
      method,
      ...path
        .replace(/^\/api|[{}]/g, '')
        .split('/')
        .filter(Boolean)
        .map(safeName),
    ].join('.'),
    summary,
    tags: [tag],
    parameters: [...inThePath, ...parameters],
    requestBody: body && { required: true, content: body },
    responses: {
      [status ?? (reply ? 200 : '2XX')]: { description: 'Done.', content: reply },
      default: { description: 'Refused, or failed.', content: json(ref('Error')) },
    },
  };
}

/** An OpenAPI 3.1 document of what this user may reach. */
export async function openApiOf({ site, area, scope, identity, request, routes }: Call) {
  const paths: Record<string, Record<string, object>> = {};
  const schemas: Record<string, object> = { ...sharedSchemas };
  const add = (operation: Operation, tag: string, more?: object) => {
    (paths[operation.path] ??= {})[operation.method] = { ...written(operation, tag), ...more };
  };
  for (const route of routes) {
    const operation =
      route.rule === 'view' || refusalFor(site, area, route, identity) ? undefined : siteOperationOf(route);
    const isOff = site.settings.authenticate && operation?.body === credentials;
    if (operation && !isOff) add(operation, 'site', route.rule === 'public' ? { security: [] } : undefined);
  }
  for (const view of [...area.components.values()].flatMap(({ views }) => views.values())) {
    if (!view.served || !view.model.entity) continue;
    const controller = scope.container(view.component).controller(view);
    const name = `${safeName(view.component)}.${safeName(view.name)}`;
    const operations = await operationsOf(controller, ref(name), identity.actor.readOnly === undefined);
    const base = `/api/${view.component}/${encodeURIComponent(view.name)}`;
    for (const operation of operations)
      add({ ...operation, path: base + operation.path }, `${view.component}/${view.name}`);
    if (operations.length > 0) schemas[name] = itemSchemaOf(controller);
    // There may be a thousand views, and other requests are waiting.
    await setImmediate();
  }
  const cookie = {
    type: 'apiKey',
    in: 'cookie',
    name: SESSION_COOKIE,
    description: 'With X-CSRF-Token, except for a GET.',
  };
  return {
    openapi: '3.1.0',
    info: { title: site.settings.title, version },
    servers: [{ url: request.baseUrl || '/' }],
    security: [{ token: [] }, { cookie: [] }, ...(area.side === 'frontend' ? [{}] : [])],
    paths,
    components: { schemas, securitySchemes: { token: { type: 'http', scheme: 'bearer' }, cookie } },
  };
}
