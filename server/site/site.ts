import { declarationsOf } from '../component/named-groups.ts';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { pino, type Logger } from 'pino';
import { declare } from '../access/declarations.ts';
import { Directory } from '../access/directory.ts';
import { OidcSignIn } from '../access/oidc.ts';
import { Sessions } from '../access/sessions.ts';
import { Throttle } from '../access/throttle.ts';
import { SetupError, BackdeskError } from '../common/errors.ts';
import { loggable } from '../common/loggable.ts';
import { suggest } from '../common/naming.ts';
import { Registry } from '../common/registry.ts';
import { ClassFiles } from '../component/class-files.ts';
import type { Area } from '../component/component.ts';
import { TableIndex } from '../component/entities.ts';
import { componentsOf, IMPLICIT_COMPONENT } from '../component/folders.ts';
import { loadArea, type LoadedPackage } from '../component/load-area.ts';
import { readInstallRecord } from '../component/manifest.ts';
import { checkGroups } from '../component/named-groups.ts';
import { SavedOptions } from '../component/options.ts';
import { loadPlugins, pluginFolders } from '../component/plugins.ts';
import { strandedGuards } from '../component/stranded-guards.ts';
import type { DesignLayer } from '../config/design-layer.ts';
import { Diagnostics, formatDiagnostic } from '../config/diagnostics.ts';
import type { Side } from '../config/fof-settings.ts';
import type { Services } from '../container/services.ts';
import { trustedContainer } from '../container/trusted.ts';
import { connect, type Database } from '../database/database.ts';
import type { Schema } from '../database/schema.ts';
import { readDesign } from '../design/store.ts';
import type { Workshop } from '../design/workshop.ts';
import { checkArea } from '../devtools/check.ts';
import { saveScaffolding } from '../devtools/scaffold.ts';
import { Journal } from '../history/journal.ts';
import { Seal } from '../history/sealing.ts';
import { TableCatalog } from '../history/table-catalog.ts';
import type { Understanding } from '../inference/understanding.ts';
import { Media } from '../media/media.ts';
import { AppClasses, readModelsSetting } from '../objection/app-classes.ts';
import { builtInFilterTypes } from '../orm/filters/built-in.ts';
import { Replica } from '../system/replica.ts';
import { openSystemDatabase, type SystemDatabase } from '../system/system-database.ts';
import { Modules } from './modules.ts';
import { readPrismaSchema } from './prisma-files.ts';
import { resolveSettings } from './read-settings.ts';
import { Sampler } from './sampler.ts';
import { SchemaWatch } from './schema-watch.ts';
import { secretColumns } from './secret-columns.ts';
import { sourceOf, type BackdeskOptions, type SiteSettings } from './settings.ts';

/** Everything that requests share. It holds connections and what was loaded from files and the schema, and no state of its own. */
export interface Site extends Services {
  settings: SiteSettings;
  replica: Replica | undefined;
  schemaWatch: SchemaWatch;
  sampler: Sampler;
  seal: Seal;
  understanding: Understanding;
  design: DesignLayer;
  workshop: Workshop;
  sessions: Sessions;
  throttle: Throttle;
  oidc: OidcSignIn | undefined;
  frontend: Area | undefined;
  diagnostics: Diagnostics;
  log: Logger;
  close(): Promise<void>;
}

export const areasOf = ({ backend, frontend }: Site): Area[] => (frontend ? [backend, frontend] : [backend]);

type Loaded = 'journal' | 'plugins' | 'media' | 'backend' | 'frontend' | 'diagnostics';

/** Completes a site with all that rests on the schema. Plugins that it has already are kept. */
async function load(base: Omit<Site, Loaded> & Partial<Site>, modules: Modules, schema: Schema): Promise<Site> {
  const { settings, database, system, replica, log, understanding, design } = base;
  const diagnostics = new Diagnostics();
  for (const warning of [...schema.warnings, ...understanding.warnings]) diagnostics.warn(undefined, warning);
  const catalog = new TableCatalog(schema.tables);
  const packages: LoadedPackage[] = [];
  for (const folders of componentsOf(settings.site)) {
    const own = new Diagnostics(diagnostics);
    packages.push({
      folders,
      files: await ClassFiles.load(folders, modules, own),
      installed: own.attempt(() => readInstallRecord(folders.root)),
      diagnostics: own,
    });
  }
  const isReplaced = packages.every(({ folders }) => folders.name !== IMPLICIT_COMPONENT);
  const stranded = isReplaced
    ? diagnostics.attempt(() => strandedGuards(settings.site, design, settings.limits))
    : undefined;
  if (stranded) diagnostics.stop(undefined, stranded);
  const pluginsIn = [path.join(settings.site, 'plugins'), ...packages.flatMap(pluginFolders)];
  const tables = new TableIndex(schema.tables, settings.prefix);
  const classes = new AppClasses(
    readModelsSetting(settings.models ?? []),
    settings.knex,
    database.dialect,
    (name) => tables.find(name),
    diagnostics,
  );
  const areaOf = (side: Side) => loadArea(side, packages, { catalog, classes, understanding, design }, settings);
  const site: Site = {
    ...base,
    journal: new Journal(database, system, catalog, {
      retentionDays: settings.history.retentionDays,
      cascadeRows: settings.limits.replyRows,
      readOnly: settings.readOnly,
      seal: base.seal,
      secretsOf: secretColumns(catalog, () => areasOf(site)),
      onCommit: replica && (({ user }) => replica.noteWrite(user?.id)),
      onError: (error) =>
        log.error({ error: loggable(error) }, 'A change was committed, but its history could not be confirmed.'),
    }),
    plugins: base.plugins ?? [...settings.plugins, ...(await loadPlugins(pluginsIn, modules, diagnostics))],
    media: new Media(
      settings.site,
      packages.map(({ folders }) => folders),
    ),
    backend: areaOf('backend'),
    frontend: settings.frontend ? areaOf('frontend') : undefined,
    diagnostics,
  };
  checkGroups(areasOf(site), await base.directory.rulebook(), diagnostics);
  if (diagnostics.fatal.length === 0) for (const area of areasOf(site)) await checkArea(site, area);
  return site;
}

function assertFitToServe({ diagnostics }: Site): void {
  if (diagnostics.fatal.length > 0) throw new SetupError(diagnostics.fatal.map(formatDiagnostic).join('\n'));
}

async function assemble(
  connections: Pick<Site, 'settings' | 'database' | 'replica' | 'system' | 'close'>,
  modules: Modules,
): Promise<Site> {
  const { settings, database, system } = connections;
  const log = pino({ base: undefined }, settings.log);
  const directory = new Directory(system);
  const first = await database.introspect();
  const unknown = settings.schemas.find((name) => !first.tables.some(({ schema }) => schema === name));
  if (unknown)
    throw new SetupError(
      `The database has no schema "${unknown}" with tables. Only PostgreSQL has schemas.${suggest(
        unknown,
        first.tables.flatMap(({ schema }) => schema ?? []),
      )}`,
    );
  let { warnings } = first;
  const loadWith = (design: DesignLayer, understanding = site.understanding) =>
    load({ ...site, understanding, design }, modules, { tables: [...understanding.given.tables], warnings });
  const declareGroups = () => declare(system, declarationsOf(areasOf(site), site.design.revision));
  /** Serving on with an older design could show what the newer one hides. */
  directory.catchUp = (revision) =>
    sampler
      .reloadIf(() => site.design.revision < revision)
      .catch((cause: unknown) => {
        throw Object.assign(
          new BackdeskError(503, 'design', "The design has changed, and this server's files do not load with it."),
          { cause },
        );
      });
  const workshop: Workshop = {
    writesFiles: false,
    tryOut: (design) => loadWith(design),
    async latest() {
      await sampler.settled();
      await directory.catchUp?.((await directory.rulebook()).designRevision);
      return { ...site };
    },
  };
  const sampler = new Sampler(database, system, {
    prefix: settings.prefix,
    schemas: settings.schemas,
    prisma: settings.prisma ? await readPrismaSchema(settings.prisma, settings.limits.xmlBytes) : undefined,
    seconds: settings.schemaSeconds,
    async onChange(understanding) {
      const next = await loadWith(await readDesign(system), understanding);
      assertFitToServe(next);
      Object.assign(site, next);
      declareGroups();
    },
    onError: (error) => log.error({ error: loggable(error) }, 'What the sampled rows show could not be applied.'),
  });
  const schemaWatch = new SchemaWatch(database, first, {
    seconds: settings.schemaSeconds,
    async onChange(changed) {
      ({ warnings } = changed);
      await sampler.replaceTables(changed.tables);
      log.info('The tables have changed, and were read again.');
    },
    onError: (error) => log.error({ error: loggable(error) }, 'The tables could not be read again.'),
  });
  const base = {
    ...connections,
    schemaWatch,
    sampler,
    seal: new Seal({
      key: settings.historyKey,
      file: path.join(settings.site, '.backdesk', 'history.key'),
      onError: (error) => log.error({ error: loggable(error) }, 'No key for history could be kept. Set historyKey.'),
    }),
    understanding: await sampler.open(first.tables),
    design: await readDesign(system),
    workshop,
    directory,
    sessions: new Sessions(directory, settings.session),
    throttle: new Throttle(system, settings.throttle),
    oidc: settings.oidc.issuer ? new OidcSignIn(directory, settings.oidc) : undefined,
    filterTypes: new Registry({ ...builtInFilterTypes, ...settings.filterTypes }),
    options: new SavedOptions(system),
    log,
    close: () => Promise.all([sampler.close(), schemaWatch.idle()]).then(() => connections.close()),
  };
  const site: Site = await load(base, modules, first);
  declareGroups();
  if (site.diagnostics.fatal.length === 0) sampler.begin();
  return site;
}

/** Opens a site whatever is wrong with its files; `diagnostics` says what that is. */
export async function inspectSite(options: BackdeskOptions): Promise<Site> {
  const modules = new Modules();
  const settings = await resolveSettings(options, modules);
  if (!existsSync(settings.site)) throw new SetupError(`There is no site folder at ${settings.site}.`);
  const pooling = { own: false, poolSize: settings.poolSize, querySeconds: settings.limits.querySeconds };
  const database = await connect(sourceOf(settings), pooling);
  let system: SystemDatabase | undefined;
  let copy: Database | undefined;
  const close = async () => {
    await Promise.all([database.close(), system?.database.close(), copy?.close()]);
  };
  try {
    system = await openSystemDatabase(settings.systemDb, settings.clock);
    copy = settings.readDb ? await connect(settings.readDb, pooling) : undefined;
    const replica = copy && (await Replica.of(database, copy, system));
    return await assemble({ settings, database, replica, system, close }, modules);
  } catch (error) {
    await close();
    throw error;
  }
}

/** Opens a site that is fit to serve. */
export async function openSite(options: BackdeskOptions): Promise<Site> {
  const site = await inspectSite(options);
  try {
    assertFitToServe(site);
    await site.options.refresh();
    for (const component of site.backend.components.values()) {
      if (component.savesScaffolding) saveScaffolding(component, trustedContainer(site, component.name), false);
    }
    await site.journal.settle();
    await site.journal.prune();
    return site;
  } catch (error) {
    await site.close();
    throw error;
  }
}
