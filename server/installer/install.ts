import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { messageOf, SetupError } from '../common/errors.ts';
import { version as ownVersion } from '../common/version.ts';
import { bareName } from '../component/entities.ts';
import { componentsOf } from '../component/folders.ts';
import type { InstallEvent } from '../component/install-script.ts';
import { findManifest, INSTALL_RECORD, readInstallRecord, type InstallRecord } from '../component/manifest.ts';
import { formatDiagnostic } from '../config/diagnostics.ts';
import { connect, type Database } from '../database/database.ts';
import { Modules } from '../site/modules.ts';
import { resolveSettings } from '../site/read-settings.ts';
import { sourceOf, type BackdeskOptions, type SiteSettings } from '../site/settings.ts';
import { inspectSite } from '../site/site.ts';
import { unpack } from './archive.ts';
import { openPackage, within, type Package } from './package.ts';
import { placeFiles, type Warn } from './placing.ts';
import { SchemaRunner } from './schema.ts';
import { compareVersions } from './versions.ts';

const JOOMLA_VERSION = '3.9';

/** Schema changes on a large table take as long as they take. */
const SCHEMA_SECONDS = 24 * 3600;

/** Hears what is being done now. */
export type OnStep = (step: string) => void;

export interface Workbench {
  settings: SiteSettings;
  database: Database;
  modules: Modules;
  /** A folder on the site's own disk, so that a component can be moved in and out in one step. */
  scratch: string;
  warn: Warn;
  onStep: OnStep;
}

/** Runs an install or an uninstall, and gives the lines that tell what it did. */
export async function atWorkbench(
  options: BackdeskOptions,
  work: (bench: Workbench) => Promise<string[]>,
  onStep: OnStep = () => undefined,
): Promise<string[]> {
  const modules = new Modules();
  const settings = await resolveSettings(options, modules);
  const database = await connect(sourceOf(settings), { own: false, poolSize: 1, querySeconds: SCHEMA_SECONDS });
  mkdirSync(path.join(settings.site, '.backdesk'), { recursive: true });
  const scratch = mkdtempSync(path.join(settings.site, '.backdesk', 'install-'));
  const warnings: string[] = [];
  const warn: Warn = (message, at) => warnings.push(formatDiagnostic({ ...at, severity: 'warning', message }));
  try {
    const lines = await work({ settings, database, modules, scratch, warn, onStep });
    return [...warnings, ...lines];
  } finally {
    rmSync(scratch, { recursive: true, force: true });
    await database.close();
  }
}

export function installedVersion(root: string, { limits }: SiteSettings): string | undefined {
  return readInstallRecord(root)?.version ?? findManifest(root, limits)?.version;
}

function assertVersionsFit({ name, script, manifest }: Package, previous: string | undefined, warn: Warn): void {
  const bounds: [product: string, present: string, least: string, most?: string][] = [
    [
      'Joomla',
      JOOMLA_VERSION,
      script.minimumJoomlaVersion.split('.').slice(0, 2).join('.'),
      script.maximumJoomlaVersion,
    ],
    ['Backdesk', ownVersion, script.minimumBackdeskVersion, script.maximumBackdeskVersion],
    ['Node.js', process.versions.node, script.minimumNodeVersion],
  ];
  for (const [product, present, least, most] of bounds) {
    if (least && compareVersions(present, least) < 0)
      throw new SetupError(`${name} needs ${product} ${least} or later, and this counts as ${present}.`);
    if (most && compareVersions(present, most) > 0)
      throw new SetupError(`${name} needs ${product} ${most} or earlier, and this counts as ${present}.`);
  }
  if (script.minimumPHPVersion) warn('minimumPHPVersion has no effect: no PHP is run.');
  if (previous && manifest.version && compareVersions(manifest.version, previous) < 0) {
    throw new SetupError(`${name} ${previous} is installed, and ${manifest.version} would be a downgrade.`);
  }
}

/** What the script declares, which must be there; and the installed components that fof.xml has relations into. */
function needsOf({ name, script, backend }: Package, settings: SiteSettings): Record<string, string> {
  const installed = new Map(componentsOf(settings.site).map((each) => [each.name, each.root]));
  for (const [other, least] of Object.entries(script.dependencies)) {
    const root = installed.get(other);
    const present = root && installedVersion(root, settings);
    if (!root || (least && present && compareVersions(present, least) < 0)) {
      throw new SetupError(
        `${name} needs ${[other, least && `${least} or later`].filter(Boolean).join(' ')}. Install that first.`,
      );
    }
  }
  const fof = path.join(backend, 'fof.xml');
  const related = existsSync(fof)
    ? [
        ...readFileSync(fof, 'latin1')
          .replaceAll('\0', '')
          .matchAll(/@(com_[\w-]+)/g),
      ].map(([, other = '']) => other)
    : [];
  return {
    ...Object.fromEntries(
      related.filter((other) => other !== name && installed.has(other)).map((other) => [other, '']),
    ),
    ...script.dependencies,
  };
}

async function applySchema(
  source: Package,
  runner: SchemaRunner,
  { settings, database, warn }: Workbench,
  isUpdate: boolean,
  previous: string | undefined,
) {
  const { name, script, manifest, backend } = source;
  const schema = runner.findXml(
    script.schemaXmlPathRelative ? within(backend, script.schemaXmlPath) : within(source.root, script.schemaXmlPath),
  );
  const files = runner.findFiles(manifest, backend, 'install');
  if (!runner.hasOurs && runner.offered.size > 0) {
    const message = `${name} has no schema for ${database.dialect.name}, only for ${[...runner.offered].join(', ')}.`;
    const hasTables = (await runner.tables()).some(({ id }) => id.startsWith(`${settings.prefix}${bareName(name)}_`));
    if (!hasTables) throw new SetupError(`${message} Use such a database, or create its tables first.`);
    warn(`${message} The tables that are here are used as they are.`);
  }
  for (const file of isUpdate ? (previous ? runner.findUpdates(manifest, backend, previous) : []) : files)
    await runner.runFile(file);
  if (schema) await runner.runXml(schema);
  await runner.advanceCounters();
}

/** A component whose files would keep the site from starting is not installed. */
async function assertSiteStarts(options: BackdeskOptions, target: string): Promise<number> {
  const site = await inspectSite(options);
  await site.close();
  const isOwn = ({ file }: { file?: string }) => file?.startsWith(target + path.sep);
  const fatal = site.diagnostics.fatal.filter(isOwn);
  if (fatal.length > 0) throw new SetupError(fatal.map(formatDiagnostic).join('\n'));
  return site.diagnostics.all.filter(isOwn).length;
}

function failure(error: unknown, applied: string[]): SetupError {
  const statements =
    applied.length === 0
      ? ['No SQL was applied.']
      : ['These statements stayed applied:', ...applied.map((statement) => `${statement};`)];
  return new SetupError([messageOf(error), 'The files are as they were before.', ...statements].join('\n'));
}

async function installPackage(source: Package, bench: Workbench, options: BackdeskOptions): Promise<string[]> {
  const { settings, database, scratch, warn, onStep } = bench;
  const { name, script, manifest } = source;
  const [target, staged, backup] = [
    path.join(settings.site, 'components', name),
    path.join(scratch, 'new'),
    path.join(scratch, 'old'),
  ];
  const earlier = readInstallRecord(target);
  const previous = existsSync(target) ? installedVersion(target, settings) : undefined;
  assertVersionsFit(source, previous, warn);
  const needs = needsOf(source, settings);
  const event: InstallEvent = {
    type: earlier ? 'update' : 'install',
    previousVersion: previous,
    version: manifest.version,
    knex: database.pool,
    prefix: settings.prefix,
  };
  const runner = new SchemaRunner(database, settings, warn, onStep);
  let isSwapped = false;
  try {
    await script.preflight(event);
    onStep(`Copying the files of ${name}`);
    if (existsSync(target)) cpSync(target, staged, { recursive: true });
    const extras = placeFiles(source, staged, earlier?.extras ?? [], warn);
    const before = new Set((await runner.tables()).map(({ id }) => id));
    await applySchema(source, runner, bench, earlier !== undefined, previous);
    const isOwn = (id: string) => !before.has(id) || id.startsWith(`${settings.prefix}${bareName(name)}_`);
    const tables = [
      ...new Set([...(earlier?.tables ?? []), ...(await runner.tables()).map(({ id }) => id).filter(isOwn)]),
    ].toSorted();
    const record: InstallRecord = {
      format: 1,
      version: manifest.version ?? previous,
      title: script.componentTitle || undefined,
      needs,
      extras,
      tables,
    };
    writeFileSync(path.join(staged, INSTALL_RECORD), `${JSON.stringify(record, undefined, 2)}\n`);
    mkdirSync(path.dirname(target), { recursive: true });
    if (existsSync(target)) renameSync(target, backup);
    isSwapped = true;
    renameSync(staged, target);
    await script.postflight(event);
    onStep('Checking that the site starts');
    const findings = await assertSiteStarts(options, target);
    const title = [script.componentTitle || name, manifest.version].filter(Boolean).join(' ');
    return [
      `${earlier ? 'Updated' : 'Installed'} ${title}, with ${tables.length} tables.`,
      ...(findings > 0 ? [`Its XML has ${findings} things to look at; "backdesk check" lists them.`] : []),
    ];
  } catch (error) {
    if (isSwapped) rmSync(target, { recursive: true, force: true });
    if (existsSync(backup)) renameSync(backup, target);
    throw failure(error, runner.applied);
  }
}

/** Installs or updates a component from a folder or a ZIP. */
export function install(from: string, options: BackdeskOptions, onStep?: OnStep): Promise<string[]> {
  const source = path.resolve(from);
  if (!existsSync(source)) return Promise.reject(new SetupError(`There is no folder or ZIP at ${source}.`));
  const work = async (bench: Workbench) => {
    const folder = statSync(source).isDirectory() ? source : path.join(bench.scratch, 'unpacked');
    if (folder !== source) {
      bench.onStep(`Unpacking ${from}`);
      mkdirSync(folder);
      await unpack(source, folder, bench.settings.limits);
    }
    return installPackage(await openPackage(folder, bench.settings.limits, bench.modules), bench, options);
  };
  return atWorkbench(options, work, onStep);
}
