// AdminJS, from an install of its own beside the data, so that it is no dependency of ours.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { PASSWORD, startServer, type Server } from './backdesk.ts';
import { getJson, send, type Headers } from './http.ts';

const packages = `adminjs@7.8.17 @adminjs/express@6.1.1 @adminjs/sql@2.2.6 express@4 express-formidable express-session tslib`;

export interface Rival {
  headers: Headers;
  address(route: string): string;
  get<Reply>(route: string): Promise<Reply>;
}

export function installAdminJs(dataFolder: string): string {
  const cwd = path.join(dataFolder, 'adminjs');
  if (!existsSync(path.join(cwd, 'package-lock.json'))) {
    console.error('Installing AdminJS...');
    mkdirSync(cwd, { recursive: true });
    writeFileSync(path.join(cwd, 'package.json'), '{"private": true}');
    execFileSync('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund', ...packages.split(' ')], { cwd });
  }
  copyFileSync(path.join(import.meta.dirname, 'servers/adminjs.mjs'), path.join(cwd, 'server.mjs'));
  return cwd;
}

export const startAdminJs = (folder: string, database: string): Promise<Server> =>
  startServer(() => ['server.mjs', database, PASSWORD], '/admin/login', folder);

/** With no folder, the work runs without it. */
export async function withAdminJs<T>(
  folder: string | undefined,
  database: string,
  work: (rival: Rival | undefined) => Promise<T>,
): Promise<T> {
  if (!folder) return work(undefined);
  const server = await startAdminJs(folder, database);
  try {
    const form = new URLSearchParams({ email: 'admin', password: PASSWORD }).toString();
    const { cookie } = await send(
      `${server.url}/admin/login`,
      { 'Content-Type': 'application/x-www-form-urlencoded' },
      form,
    );
    const headers = { Cookie: cookie };
    const address = (route: string) => `${server.url}/admin/api/resources/${route}`;
    return await work({ headers, address, get: (route) => getJson(address(route), headers) });
  } finally {
    await server.stop();
  }
}
