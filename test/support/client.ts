import { Agent, request } from 'node:http';

/** It lets a connection go before the server would. */
const agent = new Agent({ keepAlive: true, timeout: 2000 });

/** Node's plain client, since `fetch` takes as long over a small request as the server does. It fails in the same words. */
function send(url, method, headers, body) {
  return new Promise((resolve, reject) => {
    const fail = (cause) => reject(new TypeError('fetch failed', { cause }));
    const length = body === undefined ? {} : { 'Content-Length': Buffer.byteLength(body) };
    request(url, { method, headers: { ...length, ...headers }, agent }, (response) => {
      const pieces = [];
      response.on('data', (piece) => pieces.push(piece)).on('error', fail);
      response.on('end', () => resolve({ response, bytes: Buffer.concat(pieces) }));
    })
      .on('error', fail)
      .end(body);
  });
}

/** Calls the API as a script would. Each call gives `{status, body, headers}`. */
export function apiClient(url, headers = {}) {
  async function call(method, path, body, more = {}) {
    const { response, bytes } = await send(
      new URL(path.replace(/^\//, ''), url),
      method,
      { ...(body !== undefined && { 'Content-Type': 'application/json' }), ...headers, ...more },
      typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body),
    );
    const text = bytes.toString();
    const isJson = response.headers['content-type']?.includes('/json') && text !== '';
    return {
      status: response.statusCode,
      get headers() {
        return new Headers(
          Object.entries(response.headersDistinct).flatMap(([name, values]) => values.map((value) => [name, value])),
        );
      },
      bytes,
      text,
      body: isJson ? JSON.parse(text) : undefined,
    };
  }

  /** The routes of one view, such as `com_db/part`. */
  function view(address) {
    const [component, ...name] = address.split('/');
    const base = `/api/${component}/${encodeURIComponent(name.join('/'))}`;
    const item = (id) => `${base}/items/${encodeURIComponent(id)}`;
    const described = (description) => (description ? `?q=${encodeURIComponent(JSON.stringify(description))}` : '');
    const query = (description = {}) => call('POST', `${base}/query`, description);
    return {
      base,
      query,
      meta: async (task = 'browse') => succeeded(await call('GET', `${base}/meta?task=${task}`)),
      list: async (description) => succeeded(await query(description)),
      /** One path of every match, in order. */
      values: async (path, description = {}) =>
        succeeded(await query({ select: [path], pagination: { limit: 1000 }, ...description })).items.map(
          (each) => each[path],
        ),
      get: (id, description) => call('GET', item(id) + described(description)),
      item: async (id, description) => succeeded(await call('GET', item(id) + described(description))).item,
      create: (fields) => call('POST', `${base}/items`, fields),
      update: (id, fields, etag) => call('PATCH', item(id), fields, etag ? { 'If-Match': etag } : {}),
      remove: (id, etag) => call('DELETE', item(id), undefined, etag ? { 'If-Match': etag } : {}),
      task: (task, request) => call('POST', `${base}/tasks/${task}`, request),
      impact: async (id) => succeeded(await call('POST', `${base}/impact`, { task: 'remove', ids: [id] })),
      batch: (rows, more) => call('POST', `${base}/batch`, { rows, ...more }),
      history: async (id) => succeeded(await call('GET', `${item(id)}/history`)).versions,
      export: (format, description = {}) => call('GET', `${base}/export${described(description)}&format=${format}`),
      import: (file, options = {}) => call('POST', `${base}/import?${new URLSearchParams(options).toString()}`, file),
      choices: (parameters = {}) => call('GET', `${base}/choices?${new URLSearchParams(parameters).toString()}`),
    };
  }

  return {
    call,
    view,
    get: (path, more) => call('GET', path, undefined, more),
    post: (path, body, more) => call('POST', path, body, more),
    put: (path, body) => call('PUT', path, body),
    patch: (path, body) => call('PATCH', path, body),
    delete: (path, body) => call('DELETE', path, body),
    undo: (changeId) => call('POST', `/api/changes/${changeId}/undo`),
  };
}

export function succeeded({ status, body, text }) {
  if (status >= 300) throw new Error(`Expected success, got ${status}: ${text}`);
  return body;
}

/** Signs in as a browser does, with a cookie and a CSRF token. */
export async function signIn(url, username, password, code) {
  const reply = await apiClient(url).post('/api/session', { username, password, code });
  const cookie = reply.headers.get('set-cookie')?.split(';')[0];
  return { ...apiClient(url, { Cookie: cookie, 'X-CSRF-Token': succeeded(reply).csrfToken }), cookie, reply };
}
