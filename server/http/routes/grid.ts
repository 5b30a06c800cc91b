import { chartOf } from '../../grid/charts.ts';
import { setFavourite } from '../../grid/favourites.ts';
import { fieldsOf } from '../../grid/fields.ts';
import { locksOf } from '../../grid/locks.ts';
import { neighboursOf } from '../../grid/neighbours.ts';
import { deleteSavedView, savedViewsOf, saveView } from '../../grid/saved-views.ts';
import type { ViewRoute } from '../route.ts';

/** What a grid asks for besides its rows. */
export const gridRoutes: ViewRoute[] = [
  {
    method: 'get',
    path: '/fields',
    handle: (controller, call) =>
      fieldsOf(controller, call.parameter('under').optionalText() ?? '', call.parameter('layout').optionalText()),
  },
  {
    method: 'post',
    path: '/summary',
    changesNothing: true,
    handle: (controller, call) => chartOf(controller, call.body),
  },
  {
    method: 'post',
    path: '/locks',
    changesNothing: true,
    handle: (controller, call) => locksOf(controller, call.body),
  },
  {
    method: 'post',
    path: '/items/:id/neighbours',
    changesNothing: true,
    handle: (controller, call) => neighboursOf(controller, call.part('id'), call.body),
  },
  { method: 'put', path: '/favourite', personal: true, handle: (controller) => setFavourite(controller, true) },
  { method: 'delete', path: '/favourite', personal: true, handle: (controller) => setFavourite(controller, false) },
  { method: 'get', path: '/saved', handle: savedViewsOf },
  {
    method: 'post',
    path: '/saved',
    personal: true,
    async handle(controller, call) {
      const view = await saveView(controller, undefined, call.body);
      call.response.status(201);
      return { view };
    },
  },
  {
    method: 'patch',
    path: '/saved/:id',
    personal: true,
    handle: async (controller, call) => ({ view: await saveView(controller, call.part('id'), call.body) }),
  },
  {
    method: 'delete',
    path: '/saved/:id',
    personal: true,
    handle: (controller, call) => deleteSavedView(controller, call.part('id')),
  },
];
