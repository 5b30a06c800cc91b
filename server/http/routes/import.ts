import type { ImportProgress } from '../../../shared/imports.ts';
import type { Controller } from '../../controller/controller.ts';
import { assertMayImport, importFile, placeOf, readImportOptions } from '../../import/import.ts';
import { ValidationError } from '../../common/errors.ts';
import { Input } from '../../common/input.ts';
import { fileTooLarge } from '../../sheets/read.ts';
import { ByteFile } from '../../common/spool.ts';
import { receiveFile } from '../file-body.ts';
import { parametersOf } from '../identity.ts';
import { acceptsLines, sendProgress } from '../progress.ts';
import type { Call, ViewRoute } from '../route.ts';

async function handle(controller: Controller, call: Call) {
  assertMayImport(controller);
  const parameters = [...parametersOf(call.request).keys()].map((name) => {
    const isJson = name === 'mapping' || (name === 'match' && String(call.parameter(name).value).startsWith('['));
    return [name, (isJson ? call.jsonParameter(name) : call.parameter(name)).value];
  });
  const options = readImportOptions(new Input(Object.fromEntries(parameters)));
  const left = new AbortController();
  call.response.on('close', () => left.abort());
  const onProgress = acceptsLines(call.request)
    ? (progress: ImportProgress) => sendProgress(call.response, progress)
    : undefined;
  const file = ByteFile.scratch();
  const { limits } = call.site.settings;
  const reply = await receiveFile(call, limits.importBytes, fileTooLarge(limits), (piece) => file.append(piece))
    .then(() => importFile(controller, file, options, { onProgress, signal: left.signal }))
    .finally(() => file.close());
  if (reply.problems.length === 0 || options.dryRun || onProgress) return reply;
  throw new ValidationError(Object.fromEntries(reply.problems.map((problem) => [placeOf(problem), problem.message])));
}

export const importRoute: ViewRoute = { method: 'post', path: '/import', takesFile: true, handle };
