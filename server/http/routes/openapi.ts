import type { Route } from '../route.ts';

export const openApiRoutes: Route[] = [
  {
    method: 'get',
    path: '/api/openapi.json',
    rule: 'user',
    handle: async (call) => (await import('../openapi/document.ts')).openApiOf(call),
  },
];
