import type { ErrorReply } from '../../shared/replies.ts';
import { isRecord } from '../../shared/values.ts';
import { basePath } from '../app/paths.ts';
import { received, t } from '../app/translate.ts';

export class ApiError extends Error {
  /** 0 when no reply came. */
  readonly status: number;
  readonly code: string;
  readonly fields: Record<string, string>;

  constructor(status: number, { code, message, fields = {} }: ErrorReply['error']) {
    super(received(message));
    this.status = status;
    this.code = code;
    this.fields = Object.fromEntries(Object.entries(fields).map(([name, text]) => [name, received(text)]));
  }
}

export function hasStatus(error: unknown, status: number): error is ApiError {
  return error instanceof ApiError && error.status === status;
}

interface RequestOptions {
  params?: Record<string, string>;
  /** Sent as JSON, unless it is a file. */
  body?: unknown;
  headers?: Record<string, string>;
  signal?: AbortSignal;
  /** Lets the request outlive the page. */
  keepalive?: boolean;
}

type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

let csrfToken = '';

export function setCsrfToken(token: string): void {
  csrfToken = token;
}

export function apiUrl(path: string, params?: Record<string, string>): string {
  return `${basePath}/api${path}${params ? `?${new URLSearchParams(params)}` : ''}`;
}

/** Gives a successful response, or throws an ApiError whose message can be shown as it is. */
export async function send(method: Method, path: string, options: RequestOptions = {}): Promise<Response> {
  const { params, body, signal, keepalive } = options;
  const headers = new Headers({ Accept: 'application/json', ...options.headers });
  if (method !== 'GET') headers.set('X-CSRF-Token', csrfToken);
  const isFile = body instanceof Blob;
  if (body !== undefined) headers.set('Content-Type', isFile ? 'application/octet-stream' : 'application/json');
  const url = apiUrl(path, params);
  const response = await fetch(url, {
    method,
    headers,
    body: isFile ? body : JSON.stringify(body),
    signal,
    keepalive,
  }).catch((cause: unknown) => {
    if (signal?.aborted) throw cause;
    throw new ApiError(0, { code: 'unreachable', message: t('The server cannot be reached. Check your connection.') });
  });
  if (!response.ok) throw await readError(response);
  return response;
}

export async function request<Reply>(method: Method, path: string, options?: RequestOptions): Promise<Reply> {
  return (await send(method, path, options)).json();
}

async function readError(response: Response): Promise<ApiError> {
  // A proxy in between may answer with a page of its own.
  const reply: unknown = await response.json().catch(() => null);
  const fallback = {
    code: 'unexpected',
    message: t('The server answered with status {status}.', { status: response.status }),
  };
  return new ApiError(response.status, isErrorReply(reply) ? reply.error : fallback);
}

function isErrorReply(reply: unknown): reply is ErrorReply {
  return isRecord(reply) && isRecord(reply.error) && typeof reply.error.message === 'string';
}
