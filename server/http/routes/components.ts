import { inventoryOf } from '../../container/installed-components.ts';
import { readOptions, saveOptions } from '../../container/options-screen.ts';
import type { Route } from '../route.ts';

export const componentRoutes: Route[] = [
  { method: 'get', path: '/api/admin/components', rule: 'superUser', handle: ({ scope }) => inventoryOf(scope) },
  {
    method: 'get',
    path: '/api/:component/options',
    rule: 'user',
    handle: (call) => readOptions(call.scope, call.part('component')),
  },
  {
    method: 'patch',
    path: '/api/:component/options',
    rule: 'user',
    handle: (call) => saveOptions(call.scope, call.part('component'), call.body),
  },
];
