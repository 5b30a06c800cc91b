import type { Request } from 'express';
import type { ImportProgress } from '../../../shared/imports.ts';
import type { Controller } from '../../controller/controller.ts';
import { assertMayImport, importFile, placeOf, readImportOptions } from '../../controller/importing/import.ts';
import { BackdeskError, ValidationError } from '../../errors.ts';
import { Input } from '../../input.ts';
import { fileTooLarge } from '../../sheets/read.ts';
import { ByteFile } from '../../spool.ts';
import { parametersOf } from '../identity.ts';
import type { Call, ViewRoute } from '../route.ts';

const LINES = 'application/x-ndjson';

/** The body. Where an app that we are mounted in has parsed it already, what that left of it. */
function piecesOf(request: Request): Iterable<Buffer> | AsyncIterable<Buffer> {
  if (request.is('multipart') || (request.readableEnded && request.is('urlencoded')))
    throw new BackdeskError(415, 'bad_request', 'Send the file itself as the body, not a form that holds it.');
  if (!request.readableEnded) return request.iterator({ destroyOnReturn: false });
  const body: unknown = request.body ?? '';
  return [Buffer.isBuffer(body) ? body : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body))];
}

async function receive({ request, response, site }: Call, file: ByteFile): Promise<void> {
  const { limits } = site.settings;
  const assertWithin = (bytes: number) => {
    if (bytes <= limits.importBytes) return;
    response.set('Connection', 'close');
    throw fileTooLarge(limits);
  };
  assertWithin(Number(request.get('Content-Length') ?? 0));
  for await (const piece of piecesOf(request)) {
    assertWithin(file.size + piece.length);
    file.append(piece);
  }
}

/** A client that accepts lines of JSON gets one for each step of progress, before the reply. */
function progressLines({ request, response }: Call): ((progress: ImportProgress) => void) | undefined {
  if (request.get('Accept') !== LINES) return undefined;
  return (progress) => {
    if (!response.headersSent) response.type(LINES).set('Cache-Control', 'no-store, no-transform');
    response.write(`${JSON.stringify({ progress })}\n`);
  };
}

async function handle(controller: Controller, call: Call) {
  assertMayImport(controller);
  const parameters = [...parametersOf(call.request).keys()].map((name) => {
    const isJson = name === 'mapping' || (name === 'match' && String(call.parameter(name).value).startsWith('['));
    return [name, (isJson ? call.jsonParameter(name) : call.parameter(name)).value];
  });
  const options = readImportOptions(new Input(Object.fromEntries(parameters)));
  const left = new AbortController();
  call.response.on('close', () => left.abort());
  const onProgress = progressLines(call);
  const file = ByteFile.scratch();
  const reply = await receive(call, file)
    .then(() => importFile(controller, file, options, { onProgress, signal: left.signal }))
    .finally(() => file.close());
  if (reply.problems.length === 0 || options.dryRun || onProgress) return reply;
  throw new ValidationError(Object.fromEntries(reply.problems.map((problem) => [placeOf(problem), problem.message])));
}

export const importRoute: ViewRoute = { method: 'post', path: '/import', takesFile: true, handle };
