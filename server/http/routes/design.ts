import { accessDesignOf, groupIn } from '../../design/access.ts';
import { previewComputed } from '../../design/computed.ts';
import { designHistory } from '../../design/history.ts';
import { matchOf } from '../../design/links.ts';
import { siteDesignOf } from '../../design/overview.ts';
import { saveDesign } from '../../design/saving.ts';
import { tableDesignOf } from '../../design/tables.ts';
import { addressIn, subjectAt } from '../../design/workshop.ts';
import { pageOf, type Route } from '../route.ts';

const routes: Omit<Route, 'rule'>[] = [
  { method: 'get', path: '', handle: ({ site, scope }) => siteDesignOf(scope, site.design, site.workshop.writesFiles) },
  { method: 'post', path: '', handle: ({ site, identity, body }) => saveDesign(site.workshop, identity.actor, body) },
  {
    method: 'get',
    path: '/table',
    handle(call) {
      const address = { component: call.parameter('component').text(), view: call.parameter('view').text() };
      return tableDesignOf(subjectAt(call.scope, address), call.site.design.revision);
    },
  },
  {
    method: 'get',
    path: '/access',
    handle: (call) =>
      accessDesignOf(
        call.scope,
        groupIn(call.identity.actor.permissions.rulebook, call.parameter('group')),
        call.site.design.revision,
      ),
  },
  { method: 'post', path: '/match', changesNothing: true, handle: ({ scope, body }) => matchOf(scope, body) },
  {
    method: 'post',
    path: '/preview',
    changesNothing: true,
    handle: ({ scope, body }) => previewComputed(subjectAt(scope, addressIn(body)), body.at('computed')),
  },
  { method: 'get', path: '/history', handle: (call) => designHistory(call.site, call.site.workshop, ...pageOf(call)) },
];

export const designRoutes = routes.map((route): Route => ({
  ...route,
  path: `/api/admin/design${route.path}`,
  rule: 'superUser',
}));
