import { statSync } from 'node:fs';
import { inventoryOf } from '../../component/inventory.ts';
import { readOptions, saveOptions } from '../../component/options-screen.ts';
import { NotFoundError } from '../../errors.ts';
import type { Call, Route } from '../route.ts';

function sendMedia({ site, request, response }: Call): Promise<void> {
  const file = site.media.locate([request.params.path].flat().join('/'));
  if (!file || !/\.(png|jpe?g|gif|webp|avif|svg|ico|bmp)$/i.test(file) || !statSync(file).isFile())
    throw new NotFoundError('There is no such image.');
  // An SVG can hold a script, so it is shown in a sandbox even when it is opened by itself.
  response.set({
    'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'; sandbox",
    'Cache-Control': 'private, no-cache',
  });
  return new Promise((resolve, reject) =>
    response.sendFile(file, { dotfiles: 'allow' }, (error) =>
      error && !response.headersSent ? reject(error) : resolve(),
    ),
  );
}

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
  { method: 'get', path: '/media/*path', rule: 'user', handle: sendMedia },
];
