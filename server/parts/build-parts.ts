import { fork } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Diagnostic } from '../../shared/diagnostics.ts';
import { sharedModules, slotNames, type BuiltPart } from '../../shared/page.ts';
import { messageOf } from '../common/errors.ts';
import { filesIn } from '../common/files.ts';
import { uniqueBy } from '../common/lists.ts';
import { packageRoot } from '../common/version.ts';
import type { Area } from '../component/component.ts';
import { formatDiagnostic } from '../config/diagnostics.ts';
import type { Site } from '../site/site.ts';
import type { Compiled, CompileJob } from './compiler.ts';
import { findParts, type PartFile } from './find-parts.ts';

export interface PartsBuild {
  parts: BuiltPart[];
  problems: Diagnostic[];
  /** The site's files are being watched. */
  watching: boolean;
}

const builds = new WeakMap<Area, Promise<PartsBuild>>();
// A site stays watched when it reloads itself, which gives it new areas.
const watched = new WeakSet<Site['settings']>();

export const partsFolder = ({ settings }: Site, { side }: Area): string => path.join(settings.cache, side);

interface ManifestEntry {
  name?: string;
  file: string;
  isEntry?: boolean;
  css?: string[];
  imports?: string[];
}

/** Where our own build has each shared module, and the styles that it needs beyond those of the first page. */
function sharedFiles(): CompileJob['shared'] {
  const manifest: Record<string, ManifestEntry> = JSON.parse(
    readFileSync(path.join(packageRoot, 'dist', 'client', '.vite', 'manifest.json'), 'utf8'),
  );
  function stylesOf(start: ManifestEntry | undefined): string[] {
    const reached = new Set([start]);
    for (const chunk of reached) for (const key of chunk?.imports ?? []) reached.add(manifest[key]);
    return [...reached].flatMap((chunk) => chunk?.css ?? []);
  }
  const loaded = stylesOf(manifest['index.html']);
  const entries = Object.entries(sharedModules).map(([module, entry]) => {
    const chunk = Object.values(manifest).find(({ name, isEntry }) => isEntry && name === entry);
    return [
      module,
      {
        script: `../${chunk?.file}`,
        styles: stylesOf(chunk)
          .filter((file) => !loaded.includes(file))
          .map((file) => `../${file}`),
      },
    ];
  });
  return Object.fromEntries(entries);
}

function runCompiler(job: CompileJob): Promise<Compiled> {
  const child = fork(path.join(packageRoot, 'dist', 'server', 'parts', 'compiler.js'), {
    execArgv: [],
    env: { ...process.env, NODE_ENV: 'production' },
  });
  child.send(job);
  return new Promise((resolve, reject) => {
    child.once('message', (compiled: Compiled) => resolve(compiled));
    child.once('error', reject);
    child.once('close', (status) => reject(new Error(`The compiler ended with status ${status}.`)));
  });
}

function fingerprintOf(job: CompileJob, inputs: string[]): string {
  const hash = createHash('sha256').update(JSON.stringify(job));
  for (const file of inputs) hash.update(existsSync(file) ? readFileSync(file) : 'gone').update('\0');
  return hash.digest('hex');
}

function readKept(file: string): (Compiled & { fingerprint: string }) | undefined {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    return undefined;
  }
}

/** Compiles, unless the last build read the very same files. A failed one is never kept. */
async function compileOnce(job: CompileJob): Promise<Compiled> {
  const record = `${job.out}.json`;
  const kept = readKept(record);
  if (
    kept?.fingerprint === fingerprintOf(job, kept?.inputs ?? []) &&
    kept.written.every((file) => existsSync(path.join(job.out, file)))
  )
    return kept;
  mkdirSync(job.out, { recursive: true });
  const compiled = await runCompiler(job);
  if (Object.values(compiled.outputs).some((output) => 'problem' in output)) return compiled;
  // An open page may still ask for the files of the build before.
  const inUse = new Set([...compiled.written, ...(kept?.written ?? [])]);
  for (const file of filesIn(job.out)) if (!inUse.has(file)) rmSync(path.join(job.out, file), { force: true });
  writeFileSync(
    `${record}.${process.pid}`,
    JSON.stringify({ ...compiled, fingerprint: fingerprintOf(job, compiled.inputs) }),
  );
  renameSync(`${record}.${process.pid}`, record);
  return compiled;
}

function unknownSlots(parts: PartFile[]): Diagnostic[] {
  const message = `There is no such slot. Name the file after one of ${slotNames.join(', ')}.`;
  return parts
    .filter(({ kind, title }) => kind === 'slot' && !slotNames.some((name) => name === title))
    .map(({ file }) => ({ severity: 'error', message, file }));
}

export async function buildParts(site: Site, area: Area, watching = false): Promise<PartsBuild> {
  const found = findParts(site.settings.site, area);
  if (found.length === 0) return { parts: [], problems: [], watching };
  const problems = unknownSlots(found);
  const compile = async () =>
    compileOnce({
      root: site.settings.site,
      files: [...new Set(found.map(({ file }) => realpathSync(file)))],
      out: partsFolder(site, area),
      shared: sharedFiles(),
      readable: watching,
    });
  const outputs = await compile().then(
    (compiled) => new Map(found.map(({ file }) => [file, compiled.outputs[realpathSync(file)]])),
    (error: unknown) =>
      void problems.push({ severity: 'error', message: `The .tsx files cannot be compiled: ${messageOf(error)}` }),
  );
  const parts = found.map(({ file, ...part }): BuiltPart => {
    const output = outputs?.get(file);
    if (output && 'script' in output)
      return { ...part, script: `parts/${output.script}`, styles: output.styles.map((style) => `parts/${style}`) };
    if (output) problems.push(output.problem);
    // Anybody can read this, so where the site lies stays in the log.
    return { ...part, error: `${path.basename(file)} could not be compiled.` };
  });
  return { parts, problems: uniqueBy(problems, formatDiagnostic), watching };
}

/** An area's compiled `.tsx` files. They are built when first asked for; a site with none needs no build. */
export function partsOf(site: Site, area: Area): Promise<PartsBuild> {
  const build =
    builds.get(area) ??
    buildParts(site, area, watched.has(site.settings)).then((built) => {
      for (const problem of built.problems) site.log.error(formatDiagnostic(problem));
      return built;
    });
  builds.set(area, build);
  return build;
}

/** Builds them anew after a change, for `backdesk dev`. */
export function rebuildParts(site: Site, area: Area): Promise<PartsBuild> {
  watched.add(site.settings);
  const build = buildParts(site, area, true);
  builds.set(area, build);
  return build;
}
