import { once } from 'node:events';
import { createServer, IncomingMessage, ServerResponse } from 'node:http';
import express from 'express';
import { isRecord } from '../../shared/values.ts';
import type { Site } from '../site/site.ts';
import { messageOf, SetupError } from '../common/errors.ts';
import { createRouter } from './router.ts';

export interface Listening {
  url: string;
  /** Takes no more requests, and waits for those under way. */
  close(): Promise<void>;
}

/** A description travels in the address, so this is well above Node's 16 kB. */
const MAX_HEADER_BYTES = 256 * 1024;

/** Longer than the minute for which proxies keep a connection, so that none sends a request on one that we are closing. */
const KEEP_ALIVE_MILLISECONDS = 65_000;

function createApp(site: Site, pending: () => Promise<unknown> | undefined): express.Express {
  const { basePath, trustProxy } = site.settings;
  const app = express().disable('x-powered-by');
  try {
    if (trustProxy) app.set('trust proxy', /^\d+$/.test(trustProxy) ? Number(trustProxy) : trustProxy);
  } catch {
    throw new SetupError(`trustProxy must be addresses, "loopback" or a number of hops, not "${trustProxy}".`);
  }
  app.use((_request, _response, next) => {
    const work = pending();
    if (work) void work.then(() => next(), next);
    else next();
  });
  app.use(basePath || '/', createRouter(site));
  if (basePath) app.get('/', (_request, response) => response.redirect(`${basePath}/`));
  return app;
}

/** Express changes the prototype of each request and response, which slows all that touches them. These are born with it. */
function messageClassesOf(app: express.Express) {
  class Request extends IncomingMessage {}
  class Response<Asked extends IncomingMessage> extends ServerResponse<Asked> {}
  app.request = Object.setPrototypeOf(Request.prototype, app.request);
  app.response = Object.setPrototypeOf(Response.prototype, app.response);
  return { IncomingMessage: Request, ServerResponse: Response };
}

/** While `pending` gives a promise, requests wait for it. */
export const listen = async (
  site: Site,
  pending: () => Promise<unknown> | undefined = () => undefined,
): Promise<Listening> => listenWith(createApp(site, pending), site.settings);

export async function listenWith(
  app: express.Express,
  { host, port, basePath, drainSeconds }: Pick<Site['settings'], 'host' | 'port' | 'basePath' | 'drainSeconds'>,
): Promise<Listening> {
  const server = createServer(
    { maxHeaderSize: MAX_HEADER_BYTES, keepAliveTimeout: KEEP_ALIVE_MILLISECONDS, ...messageClassesOf(app) },
    app,
  );
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const isBusy = isRecord(error) && error.code === 'EADDRINUSE';
    throw new SetupError(
      isBusy
        ? `Port ${port} on ${host} is already in use. Choose another with --port.`
        : `Cannot listen on ${host}:${port}: ${messageOf(error)}.`,
    );
  }
  const address = server.address();
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${typeof address === 'object' ? address?.port : port}${basePath}/`,
    async close() {
      const idle = setInterval(() => server.closeIdleConnections(), 50);
      const deadline = setTimeout(() => server.closeAllConnections(), drainSeconds * 1000);
      await once(server.close(), 'close');
      clearInterval(idle);
      clearTimeout(deadline);
    },
  };
}
