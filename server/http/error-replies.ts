import type { ErrorRequestHandler, Request, Response } from 'express';
import { isRecord } from '../../shared/values.ts';
import { ThrottledError } from '../access/throttle.ts';
import type { Site } from '../site/site.ts';
import { refusalOf, translateError } from '../database/refusals.ts';
import { BackdeskError, BadRequestError, messageOf } from '../common/errors.ts';
import { LINES } from './progress.ts';
import { logFailure } from './request-log.ts';

function knownError(site: Site, error: unknown): BackdeskError | undefined {
  // The system database may be of another kind than the data's.
  const { dialect: ofSystem } = site.system.database;
  const translated = translateError(
    refusalOf(ofSystem, error)?.reason === 'away' ? ofSystem : site.database.dialect,
    error,
  );
  if (translated instanceof BackdeskError) return translated.code === 'setup' ? undefined : translated;
  if (error instanceof URIError) return new BadRequestError('The address is not validly percent-encoded.');
  const { type, status } = isRecord(error) ? error : {};
  if (type === 'entity.too.large') {
    return new BackdeskError(
      413,
      'limit',
      `A request body has at most ${site.settings.limits.bodyBytes} bytes (bodyBytes).`,
    );
  }
  // The parser's own message would quote the body, which may hold a password.
  if (type === 'entity.parse.failed')
    return new BadRequestError(`The body is not JSON${/ at position \d+/.exec(messageOf(error))?.[0] ?? ''}.`);
  return typeof type === 'string' && typeof status === 'number' && status < 500
    ? new BadRequestError(`The body cannot be read: ${messageOf(error)}.`)
    : undefined;
}

/**
 * Sets the status for an error and gives what to tell the client: never SQL or a stack. Nothing if it is
 * too late to tell.
 */
export function replyFor(site: Site, error: unknown, request: Request, response: Response): BackdeskError | undefined {
  const known = knownError(site, error);
  const isClientsDoing =
    response.destroyed &&
    isRecord(error) &&
    (error.message === 'aborted' || error.code === 'ERR_STREAM_PREMATURE_CLOSE');
  if ((!known || known.status >= 500) && !isClientsDoing)
    logFailure(site, request, response, known?.cause ?? error, 'A request failed.');
  const reply =
    known ??
    new BackdeskError(500, 'internal', "Something went wrong on the server. The server's log has the details.");
  if (response.headersSent) {
    const line = `${JSON.stringify({ status: reply.status, ...reply.toJSON() })}\n`;
    if (response.get('Content-Type')?.startsWith(LINES)) response.end(line);
    // Half a download must not pass for a whole one.
    else response.destroy();
    return undefined;
  }
  if (reply instanceof ThrottledError) response.set('Retry-After', String(reply.retryAfterSeconds));
  response.removeHeader('Content-Disposition');
  response.status(reply.status).type('json');
  return reply;
}

export function errorReplies(site: Site): ErrorRequestHandler {
  return (error: unknown, request, response, _next) => {
    const reply = replyFor(site, error, request, response);
    if (reply) response.json(reply);
  };
}
