import { randomUUID } from 'node:crypto';
import type { Request, Response } from 'express';
import { loggable } from '../common/loggable.ts';
import type { Site } from '../site/site.ts';

const ID_HEADER = 'X-Request-Id';

/** The path goes without its query, which may hold credentials. */
const factsOf = (request: Request, response: Response) => ({
  requestId: response.getHeader(ID_HEADER),
  method: request.method,
  path: request.originalUrl.split('?')[0],
  user: response.locals.backdeskUser,
});

/** Gives a request its id, which is the proxy's where that sends one, and its line in the log if lines are wanted. */
export function beginRequest(site: Site, request: Request, response: Response): void {
  const given = response.getHeader(ID_HEADER) ?? request.headers['x-request-id'];
  response.setHeader(ID_HEADER, typeof given === 'string' && /^[\w.:=@/+-]{1,200}$/.test(given) ? given : randomUUID());
  if (!site.settings.logRequests) return;
  const [start, address] = [performance.now(), request.ip];
  response.on('close', () => {
    const milliseconds = Math.round((performance.now() - start) * 10) / 10;
    const [status, message] = response.writableFinished
      ? [response.statusCode, 'A request was answered.']
      : [undefined, 'A request was left unfinished.'];
    site.log.info({ ...factsOf(request, response), address, status, milliseconds }, message);
  });
}

export function noteUser(response: Response, username: string | undefined): void {
  response.locals.backdeskUser = username;
}

export function logFailure(site: Site, request: Request, response: Response, error: unknown, message: string): void {
  site.log.error({ ...factsOf(request, response), error: loggable(error) }, message);
}
