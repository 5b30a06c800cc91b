import { BackdeskError } from '../errors.ts';
import type { Call } from './route.ts';

/** A request's body as a file. One that is too large is refused as soon as that is known. */
export async function fileBody({ request, response }: Call, maxBytes: number, tooLarge: Error): Promise<Buffer> {
  if (request.is('multipart'))
    throw new BackdeskError(415, 'bad_request', 'Send the file itself as the body, not a form that holds it.');
  const pieces: Buffer[] = [];
  let size = 0;
  const assertWithin = (bytes: number) => {
    if (bytes <= maxBytes) return;
    response.set('Connection', 'close');
    throw tooLarge;
  };
  assertWithin(Number(request.get('Content-Length') ?? 0));
  for await (const piece of request.iterator({ destroyOnReturn: false })) {
    pieces.push(piece);
    assertWithin((size += piece.length));
  }
  return Buffer.concat(pieces);
}
