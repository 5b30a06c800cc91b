import type { SignInOptions, UserAccount } from '../../shared/accounts.ts';
import type { Description } from '../../shared/description.ts';
import type { ChoiceSource, ScreenTask, SiteMeta, ViewAddress, ViewMeta } from '../../shared/metadata.ts';
import type {
  ChoicesReply,
  ImpactReply,
  Item,
  ItemReply,
  ListReply,
  SaveReply,
  SessionReply,
  TaskReply,
  TaskRequest,
} from '../../shared/replies.ts';
import { textOf, type Json, type JsonObject } from '../../shared/values.ts';
import { setUserZone } from '../format/dates.ts';
import { viewPath } from '../app/paths.ts';
import { apiUrl, hasStatus, request, send, setCsrfToken } from './http.ts';
import { postChange } from './longChanges.ts';
import { inUsersLanguage } from './wording.ts';

// Well within what proxies accept in a request line.
const MAX_QUERY_LENGTH = 4000;

export interface Credentials {
  username: string;
  password: string;
  /** From an authenticator app, or a recovery code. */
  code?: string;
}

export interface ChoiceRequest {
  /** For a picker of records: with second lines, and without the trash. */
  picking?: boolean;
  search?: string;
  start?: number;
  /** Asks for the labels of exactly these values. */
  only?: Json[];
  filter?: Description['filter'];
}

/** Takes up what every later request and every date depends on. */
export function adopt(session: SessionReply): SessionReply {
  setCsrfToken(session.csrfToken);
  setUserZone(session.user.timezone);
  return session;
}

export function itemPath(address: ViewAddress, id: string): string {
  return `${viewPath(address)}/items/${encodeURIComponent(id)}`;
}

/** `null` when nobody is signed in. */
export function fetchSession(): Promise<SessionReply | null> {
  return request<SessionReply>('GET', '/session').then(adopt, (error: unknown) => {
    if (hasStatus(error, 401)) return null;
    throw error;
  });
}

export function signIn(credentials: Credentials): Promise<SessionReply> {
  return request<SessionReply>('POST', '/session', { body: credentials }).then(adopt);
}

export async function signOut(): Promise<void> {
  await send('DELETE', '/session').catch((error: unknown) => {
    if (!hasStatus(error, 401)) throw error;
  });
}

export async function fetchChosenLanguage(): Promise<string | null> {
  return (await request<UserAccount>('GET', '/account')).language;
}

export function fetchSignInOptions(): Promise<SignInOptions> {
  return request('GET', '/session/options');
}

export function startPreview(userId: number): Promise<SessionReply> {
  return request('POST', '/session/preview', { body: { userId } });
}

export function endPreview(): Promise<SessionReply> {
  return request('DELETE', '/session/preview');
}

export function fetchSite(): Promise<SiteMeta> {
  return request<SiteMeta>('GET', '/meta').then(inUsersLanguage);
}

export function fetchViewMeta(address: ViewAddress, task: ScreenTask): Promise<ViewMeta> {
  return request<ViewMeta>('GET', `${viewPath(address)}/meta`, { params: { task } }).then(inUsersLanguage);
}

export function fetchList(address: ViewAddress, description: Description, signal?: AbortSignal): Promise<ListReply> {
  const q = JSON.stringify(description);
  return encodeURIComponent(q).length > MAX_QUERY_LENGTH
    ? request('POST', `${viewPath(address)}/query`, { body: description, signal })
    : request('GET', `${viewPath(address)}/items`, { params: { q }, signal });
}

export async function fetchItem(address: ViewAddress, id: string, description: Description): Promise<Item> {
  const reply = await request<ItemReply>('GET', itemPath(address, id), { params: { q: JSON.stringify(description) } });
  return reply.item;
}

export function fetchChoices(source: ChoiceSource, wanted: ChoiceRequest, signal?: AbortSignal): Promise<ChoicesReply> {
  const narrowing = Object.entries(wanted).flatMap(([name, value]) => (value ? [[name, textOf(value)]] : []));
  const params = { value: source.value, label: source.label, ...Object.fromEntries(narrowing) };
  return request('GET', `${viewPath(source)}/choices`, { params, signal });
}

export function createItem(address: ViewAddress, values: JsonObject): Promise<SaveReply> {
  return request('POST', `${viewPath(address)}/items`, { body: values });
}

/** Refused with 409 if the record no longer has that `etag`. */
export function updateItem(address: ViewAddress, id: string, etag: string, changes: JsonObject): Promise<SaveReply> {
  return request('PATCH', itemPath(address, id), { body: changes, headers: { 'If-Match': etag } });
}

export function runTask(address: ViewAddress, task: string, body: TaskRequest): Promise<TaskReply> {
  return postChange(`${viewPath(address)}/tasks/${encodeURIComponent(task)}`, body);
}

/** What a task would reach. It changes nothing. */
export function fetchImpact(address: ViewAddress, task: string, { ids, query }: TaskRequest): Promise<ImpactReply> {
  return request('POST', `${viewPath(address)}/impact`, { body: { task, ids, query } });
}

export function takeLock(address: ViewAddress, id: string): Promise<TaskReply> {
  return runTask(address, 'edit', { ids: [id] });
}

export function releaseLock(address: ViewAddress, id: string): Promise<TaskReply> {
  return request('POST', `${viewPath(address)}/tasks/cancel`, { body: { ids: [id] }, keepalive: true });
}

export function undoChange(changeId: string): Promise<TaskReply> {
  return postChange(`/changes/${encodeURIComponent(changeId)}/undo`);
}

export function exportUrl(address: ViewAddress, format: string, description: Description): string {
  return apiUrl(`${viewPath(address)}/export`, { format, q: JSON.stringify(description) });
}
