import { EventEmitter } from 'node:events';
import { existsSync, watch, type FSWatcher } from 'node:fs';
import path from 'node:path';
import type { Router } from 'express';
import type { Diagnostic } from '../../shared/diagnostics.ts';
import type { SiteNews } from '../../shared/page.ts';
import { messageOf } from '../common/errors.ts';
import { foldersIn } from '../common/files.ts';
import type { Area } from '../component/component.ts';
import { FileError } from '../config/diagnostics.ts';
import { createRouter } from '../http/router.ts';
import { partsOf, rebuildParts } from '../parts/build-parts.ts';
import { Modules } from '../site/modules.ts';
import type { BackdeskOptions } from '../site/settings.ts';
import { areasOf, inspectSite, type Site } from '../site/site.ts';

/** An editor saves in several steps. */
const QUIET_MS = 80;
/** Time for the requests under way, before the site that they began on is closed. */
const LINGER_MS = 5000;

const isSource = /\.(xml|ini|json|css|svg|m?[jt]sx?)$/;

function foldersUnder(folder: string): string[] {
  return [
    folder,
    ...foldersIn(folder).flatMap((name) => (name === 'node_modules' ? [] : foldersUnder(path.join(folder, name)))),
  ];
}

/** A site that loads itself again when its files change. While they are not fit to serve, the last good state is served. */
export class WatchedSite extends EventEmitter<{ news: [] }> {
  site: Site;
  router: Router;
  readonly #options: BackdeskOptions;
  readonly #watchers = new Map<string, FSWatcher>();
  readonly #lingering = new Set<Site>();
  #refusal: Diagnostic[] = [];
  #loads = 0;
  #timer: NodeJS.Timeout | undefined;
  #work = Promise.resolve();

  constructor(site: Site, options: BackdeskOptions) {
    super();
    [this.site, this.router, this.#options] = [site, createRouter(site), options];
    site.workshop.writesFiles = true;
  }

  async start(): Promise<void> {
    this.#watch();
    await this.#buildParts(this.site);
  }

  async news(area: Area = this.site.backend): Promise<SiteNews> {
    const { parts, problems } = await partsOf(this.site, area);
    const errors = this.site.diagnostics.all.filter(({ severity }) => severity === 'error');
    return {
      parts,
      loads: this.#loads,
      problems: [...(this.#refusal.length > 0 ? this.#refusal : errors), ...problems],
    };
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer);
    await this.#work;
    for (const watcher of this.#watchers.values()) watcher.close();
    await Promise.all([this.site, ...this.#lingering].map((site) => site.close()));
    this.#lingering.clear();
  }

  // Folder by folder, since a recursive watch would enter node_modules.
  #watch(): void {
    for (const [folder, watcher] of this.#watchers) {
      if (existsSync(folder)) continue;
      watcher.close();
      this.#watchers.delete(folder);
    }
    for (const folder of foldersUnder(this.site.settings.site).filter((each) => !this.#watchers.has(each))) {
      const watcher = watch(folder, (event, name) => {
        if (name === null || isSource.test(name) || (event === 'rename' && !name.includes('.'))) this.#schedule();
      });
      this.#watchers.set(
        folder,
        watcher.on('error', () => this.#schedule()),
      );
    }
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => (this.#work = this.#work.then(() => this.#reload())), QUIET_MS);
  }

  async #buildParts(site: Site): Promise<void> {
    for (const area of areasOf(site)) await rebuildParts(site, area);
  }

  async #reload(): Promise<void> {
    try {
      this.#watch();
      Modules.forget(this.site.settings.site);
      const next = await inspectSite(this.#options);
      this.#refusal = next.diagnostics.fatal;
      if (this.#refusal.length > 0) await next.close();
      else await this.#adopt(next);
    } catch (error) {
      this.#refusal = [
        error instanceof FileError ? error.diagnostic : { severity: 'error', message: messageOf(error) },
      ];
    }
    this.emit('news');
  }

  async #adopt(next: Site): Promise<void> {
    await Promise.all([next.options.refresh(), this.#buildParts(next)]);
    const last = this.site;
    next.workshop.writesFiles = true;
    [this.site, this.router] = [next, createRouter(next)];
    this.#loads += 1;
    this.#lingering.add(last);
    setTimeout(() => this.#lingering.delete(last) && void last.close(), LINGER_MS).unref();
  }
}
