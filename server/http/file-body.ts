import type { Request } from 'express';
import { BackdeskError } from '../common/errors.ts';
import type { Call } from './route.ts';

/** The body. Where an app that we are mounted in has parsed it already, what that left of it. */
function piecesOf(request: Request): Iterable<Buffer> | AsyncIterable<Buffer> {
  if (request.is('multipart') || (request.readableEnded && request.is('urlencoded')))
    throw new BackdeskError(415, 'bad_request', 'Send the file itself as the body, not a form that holds it.');
  if (!request.readableEnded) return request.iterator({ destroyOnReturn: false });
  const body: unknown = request.body ?? '';
  return [Buffer.isBuffer(body) ? body : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body))];
}

/** Hands over a request's body, a file, piece by piece. One that is too large is refused as soon as that is known. */
export async function receiveFile(
  { request, response }: Call,
  maxBytes: number,
  tooLarge: Error,
  take: (piece: Buffer) => unknown,
): Promise<void> {
  const assertWithin = (bytes: number) => {
    if (bytes <= maxBytes) return;
    response.set('Connection', 'close');
    throw tooLarge;
  };
  assertWithin(Number(request.get('Content-Length') ?? 0));
  let size = 0;
  for await (const piece of piecesOf(request)) {
    assertWithin((size += piece.length));
    take(piece);
  }
}
