import { keepPreviousData, queryOptions } from '@tanstack/react-query';
import type { UploadRules, ViewAddress } from '../../shared/metadata.ts';
import type { FilesReply, UploadedFile } from '../../shared/replies.ts';
import { formatBytes } from '../format/numbers.ts';
import { viewPath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import { request, send } from './http.ts';
import { pageParams } from './paging.ts';
import { queryClient } from './queries.ts';

/** Where files are listed and added: a field's own folder, or any folder of the media manager. */
export type FilePlace = { address: ViewAddress; field: string } | { folder: string };

function routeOf(place: FilePlace): [string, Record<string, string>] {
  return 'folder' in place ? ['/admin/media', place] : [`${viewPath(place.address)}/uploads`, { field: place.field }];
}

export function filesQuery(place: FilePlace, search: string, page: number) {
  const [path, params] = routeOf(place);
  return queryOptions({
    queryKey: ['files', place, search, page],
    queryFn: () => request<FilesReply>('GET', path, { params: { ...params, search, ...pageParams(page) } }),
    placeholderData: keepPreviousData,
  });
}

/** Refuses at once what the server would refuse after the wait. */
export function assertAllowed({ name, size }: File, { accept, maxBytes }: UploadRules): void {
  if (accept.length > 0 && !accept.some((ending) => name.toLowerCase().endsWith(`.${ending}`)))
    throw new Error(t('Choose a file of one of these kinds: {0}.', { 0: accept.join(', ') }));
  if (size > maxBytes)
    throw new Error(
      t('This file has {size}, and the limit is {limit}.', { size: formatBytes(size), limit: formatBytes(maxBytes) }),
    );
}

export const acceptOf = ({ accept }: UploadRules): string => accept.map((ending) => `.${ending}`).join();

export async function upload(place: FilePlace, file: File, rules: UploadRules): Promise<UploadedFile> {
  assertAllowed(file, rules);
  const [path, params] = routeOf(place);
  const reply = await request<{ file: UploadedFile }>('POST', path, {
    params: { ...params, name: file.name },
    body: file,
  });
  await queryClient.invalidateQueries({ queryKey: ['files'] });
  return reply.file;
}

export async function deleteUpload(path: string): Promise<void> {
  await send('DELETE', '/admin/media', { params: { path } });
  await queryClient.invalidateQueries({ queryKey: ['files'] });
}
