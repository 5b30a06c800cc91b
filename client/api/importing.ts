import type { ImportOptions, ImportProgress, ImportReply } from '../../shared/imports.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { viewPath } from '../app/paths.ts';
import { ApiError, send } from './http.ts';
import { t } from '../app/translate.ts';

async function* linesOf(response: Response): AsyncIterable<string> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let piece = await reader?.read(); piece && !piece.done; piece = await reader?.read()) {
    const lines = (rest + piece.value).split('\n');
    rest = lines.pop() ?? '';
    yield* lines;
  }
  if (rest) yield rest;
}

export async function sendImport(
  address: ViewAddress,
  file: File,
  options: ImportOptions,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?: (progress: ImportProgress) => void },
): Promise<ImportReply> {
  const params = Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]);
  const response = await send('POST', `${viewPath(address)}/import`, {
    params: Object.fromEntries(params),
    body: file,
    headers: { Accept: 'application/x-ndjson' },
    signal,
  });
  const brokenOff = new ApiError(0, {
    code: 'unreachable',
    message: t('The import broke off. It was kept whole or not at all; the Changes page shows which.'),
  });
  try {
    for await (const line of linesOf(response)) {
      const message: ImportReply | { progress: ImportProgress } = JSON.parse(line);
      if (!('progress' in message)) return message;
      onProgress?.(message.progress);
    }
  } catch (cause) {
    throw signal?.aborted ? cause : brokenOff;
  }
  throw brokenOff;
}
