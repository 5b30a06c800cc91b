import { queryOptions } from '@tanstack/react-query';
import type {
  AccessDesign,
  ComputedDesign,
  ComputedPreview,
  DesignEdit,
  DesignReply,
  DesignRevision,
  LinkMatch,
  SiteDesign,
  TableDesign,
} from '../../shared/design.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { request } from './http.ts';
import { pageParams } from './paging.ts';
import { queryClient, refreshDataAndForms } from './queries.ts';

const ROOT = '/admin/design';

function designQuery<Reply>(path: string, params: Record<string, string> = {}) {
  return queryOptions({
    queryKey: ['design', path, params],
    queryFn: ({ signal }) => request<Reply>('GET', ROOT + path, { params, signal }),
  });
}

export const siteDesignQuery = designQuery<SiteDesign>('');
export const tableDesignQuery = ({ component, view }: ViewAddress) =>
  designQuery<TableDesign>('/table', { component, view });
export const accessDesignQuery = (group: string) => designQuery<AccessDesign>('/access', { group });
export const designHistoryQuery = (page: number) =>
  designQuery<{ revisions: DesignRevision[]; total: number }>('/history', pageParams(page));

export function matchQuery(body: ViewAddress & { column: string; target: ViewAddress; targetColumn: string }) {
  return queryOptions({
    queryKey: ['match', body],
    queryFn: ({ signal }) => request<LinkMatch>('POST', `${ROOT}/match`, { body, signal }),
  });
}

export function previewQuery(address: ViewAddress, computed: Omit<ComputedDesign, 'name' | 'label'>) {
  return queryOptions({
    queryKey: ['preview', address, computed],
    queryFn: ({ signal }) =>
      request<ComputedPreview>('POST', `${ROOT}/preview`, { body: { ...address, computed }, signal }),
  });
}

export const refreshDesign = () => queryClient.invalidateQueries({ queryKey: ['design'] });

export const tryDesign = (revision: number, edit: DesignEdit) =>
  request<DesignReply>('POST', ROOT, { body: { revision, edit, dryRun: true } });

/** Resolves once the screens show it. `revision` is the one that the designer saw. */
export async function saveDesign(revision: number, edit: DesignEdit): Promise<DesignReply> {
  const reply = await request<DesignReply>('POST', ROOT, { body: { revision, edit } });
  queryClient.removeQueries({ queryKey: ['meta'], type: 'inactive' });
  // The metadata first, since it says what data to ask for.
  await Promise.all([queryClient.invalidateQueries({ queryKey: ['meta'] }), refreshDesign()]);
  await refreshDataAndForms();
  return reply;
}
