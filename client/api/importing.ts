import type { ImportOptions, ImportProgress, ImportReply } from '../../shared/imports.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { viewPath } from '../app/paths.ts';
import { send } from './http.ts';
import { t } from '../app/translate.ts';
import { LINES, replyAfterProgress } from './lines.ts';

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
    headers: LINES,
    signal,
  });
  const brokenOff = t('The import broke off. It was kept whole or not at all; the Changes page shows which.');
  return replyAfterProgress<ImportReply, ImportProgress>(response, brokenOff, { signal, onProgress });
}
