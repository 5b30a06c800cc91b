import { existsSync, readFileSync } from 'node:fs';
import { SourceMap, type SourceOrigin } from 'node:module';
import path from 'node:path';
import express, { type Express, type Request, type Response } from 'express';
import { partsFolder } from '../parts/build-parts.ts';
import type { WatchedSite } from './watched-site.ts';

const areaOf = ({ site }: WatchedSite, request: Request) =>
  (request.path.startsWith('/site/') && site.frontend) || site.backend;

function streamNews(watched: WatchedSite, request: Request, response: Response): void {
  const send = () =>
    void watched.news(areaOf(watched, request)).then((news) => response.write(`data: ${JSON.stringify(news)}\n\n`));
  response.set({ 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' });
  response.on('close', () => watched.off('news', send));
  watched.on('news', send);
  send();
}

/** The file and line in the site that a frame of a stack, `Stars0-1a2b.js:3:9`, stands for. */
function sourceOf(watched: WatchedSite, request: Request): string {
  const { frame } = request.query;
  const [, file, line, column] = /^([\w.-]+\.js):(\d+):(\d+)$/.exec(typeof frame === 'string' ? frame : '') ?? [];
  const map = path.join(partsFolder(watched.site, areaOf(watched, request)), `${file}.map`);
  const origin: Partial<SourceOrigin> = existsSync(map)
    ? new SourceMap(JSON.parse(readFileSync(map, 'utf8'))).findOrigin(Number(line), Number(column))
    : {};
  return origin.fileName ? `${path.relative(watched.site.settings.site, origin.fileName)}:${origin.lineNumber}` : '';
}

/** The panel of whichever load of the site is the latest, and the routes that tell its pages of changes. */
export function createDevApp(watched: WatchedSite): Express {
  const routes = express
    .Router()
    .get('{/site}/dev/news', (request, response) => streamNews(watched, request, response))
    .get('{/site}/dev/source', (request, response) => response.type('text').send(sourceOf(watched, request)))
    .use((request, response, next) => watched.router(request, response, next));
  return express()
    .disable('x-powered-by')
    .use(watched.site.settings.basePath || '/', routes);
}
