// The built server in a process of its own, reached as a browser reaches it: over HTTP, with a sign-in cookie.
import { strictEqual } from 'node:assert';
import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import type { Description } from '../shared/description.ts';
import type { SessionReply, TaskReply } from '../shared/replies.ts';
import { getJson, send, type Headers } from './http.ts';
import { adopt, freePort, onceReady } from './processes.ts';

export const PASSWORD = 'only for the benchmark';
const program = path.join(import.meta.dirname, '../dist/server/cli/main.js');

export interface Server {
  url: string;
  child: ChildProcess;
  /** From the start of the process until it serves its first page. */
  startMilliseconds: number;
  stop(): Promise<void>;
}

export interface Panel extends Server {
  headers: Headers;
  address(route: string, description?: Description): string;
  get<Reply>(route: string, description?: Description): Promise<Reply>;
  /** Posts a task or an undo that must be about so many records, and gives the id of its change. */
  change(path: string, body: object, records: number): Promise<string | null>;
}

/** Runs a Node program that serves on the port in `PORT`. */
export async function startServer(args: (port: number) => string[], page: string, cwd?: string): Promise<Server> {
  const port = await freePort();
  const env = { ...process.env, NODE_ENV: 'production', PORT: String(port), BACKDESK_ADMIN_PASSWORD: PASSWORD };
  const [url, began] = [`http://127.0.0.1:${port}`, performance.now()];
  const child = spawn(process.execPath, args(port), { cwd, env, stdio: 'ignore' });
  const stop = adopt(child);
  await onceReady(child, () => send(url + page));
  return { url, child, startMilliseconds: performance.now() - began, stop };
}

/** An empty site folder for the length of the work. */
export async function inNewSite<T>(work: (site: string) => Promise<T>): Promise<T> {
  const site = mkdtempSync(path.join(tmpdir(), 'backdesk-bench-site-'));
  try {
    return await work(site);
  } finally {
    rmSync(site, { recursive: true });
  }
}

export const startBackdesk = (site: string, database: string): Promise<Server> =>
  startServer((port) => [program, 'serve', '--site', site, '--db', database, '--port', String(port)], '/');

export async function signIn(server: Server): Promise<Panel> {
  const body = JSON.stringify({ username: 'admin', password: PASSWORD });
  // The first administrator is made just after the port opens.
  const { text, cookie } = await onceReady(server.child, () =>
    send(`${server.url}/api/session`, { 'Content-Type': 'application/json' }, body),
  );
  const session: SessionReply = JSON.parse(text);
  const headers = { Cookie: cookie, 'X-CSRF-Token': session.csrfToken };
  const address = (route: string, description?: Description) =>
    `${server.url}/api/com_db/${route}${description ? `?q=${encodeURIComponent(JSON.stringify(description))}` : ''}`;
  async function change(route: string, request: object, records: number) {
    const sent = await send(
      `${server.url}/api/${route}`,
      { ...headers, 'Content-Type': 'application/json' },
      JSON.stringify(request),
    );
    const reply: TaskReply = JSON.parse(sent.text);
    strictEqual(reply.affected, records);
    return reply.changeId;
  }
  return {
    ...server,
    headers,
    address,
    change,
    get: (route, description) => getJson(address(route, description), headers),
  };
}

export function withPanel<T>(database: string, work: (panel: Panel) => Promise<T>): Promise<T> {
  return inNewSite(async (site) => {
    const server = await startBackdesk(site, database);
    try {
      return await work(await signIn(server));
    } finally {
      await server.stop();
    }
  });
}

export function runCommand(database: string, ...args: string[]): Promise<string> {
  const run = promisify(execFile);
  return inNewSite(
    async (site) => (await run(process.execPath, [program, ...args, '--site', site, '--db', database])).stdout,
  );
}
