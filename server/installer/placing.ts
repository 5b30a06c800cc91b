import { cpSync, existsSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { SourcePosition } from '../../shared/diagnostics.ts';
import { SetupError } from '../common/errors.ts';
import { filesIn, isInside } from '../common/files.ts';
import { languageOfFile } from '../component/languages.ts';
import type { Extra } from '../component/manifest.ts';
import { within, type Package } from './package.ts';

export type Warn = (message: string, at?: SourcePosition) => void;

const USER_FILE = 'fof.user.xml';
const extraFolders = { widget: 'widgets', plugin: 'plugins' };

function copy(from: string | undefined, to: string): void {
  const isWanted = (file: string) => file === from || !/^(\..*|node_modules|fof\.user\.xml)$/.test(path.basename(file));
  if (from && existsSync(from)) cpSync(from, to, { recursive: true, filter: isWanted });
}

function assertPlainName(name: string): string {
  if (/^\w[\w.-]*\/\w[\w.-]*$/.test(name)) return name;
  throw new SetupError(`"${name}" is not a plain name for a widget or a plugin.`);
}

/** Where a path from a removal list lies inside the component; nothing if it is somebody else's. */
function ownPath(name: string, listed: string): string | undefined {
  const clean = path.posix.normalize(listed.replaceAll('\\', '/'));
  if (/^(\/|[A-Za-z]:|\.\.(\/|$))/.test(clean))
    throw new SetupError(`The removal list names "${listed}", which is outside the site.`);
  const places: [start: RegExp, folder: string][] = [
    [new RegExp(`^administrator/components/${name}/`), 'backend/'],
    [new RegExp(`^components/${name}/(?=(backend|frontend|language|media|cli|widgets|plugins)/)`), ''],
    [new RegExp(`^components/${name}/`), 'frontend/'],
    [new RegExp(`^media/${name}/`), 'media/'],
    [/^administrator\/language\//, 'language/backend/'],
    [/^language\//, 'language/frontend/'],
    [/^cli\//, 'cli/'],
  ];
  const [start, folder] = places.find(([pattern]) => pattern.test(clean)) ?? [];
  return start && clean.replace(start, folder ?? '');
}

function removeObsolete({ name, script }: Package, target: string, warn: Warn): void {
  const lists = [script.removeFilesAllVersions, ...(script.isPaid ? [] : [script.removeFilesFree])];
  for (const listed of lists.flatMap(({ files = [], folders = [] }) => [...files, ...folders])) {
    const own = ownPath(name, listed);
    const file = path.join(target, own ?? '');
    const holdsUserFile = [file, path.join(file, USER_FILE)].includes(path.join(target, 'backend', USER_FILE));
    if (own === undefined || holdsUserFile || !isInside(target, file))
      warn(`"${listed}" is not removed: it is not one of the package's own files.`);
    else rmSync(file, { recursive: true, force: true });
  }
}

/** Installs the widgets and plugins of the queue, and gives all that the component then has. */
function placeExtras({ root, script }: Package, target: string, earlier: Extra[], warn: Warn): Extra[] {
  const { installation_queue: queue, uninstallation_queue: obsolete } = script;
  const named = <T>(groups: Partial<Record<string, Record<string, T>>> = {}) =>
    Object.entries(groups).flatMap(([group, members = {}]) =>
      Object.entries(members).map(([member, value]) => [assertPlainName(`${group}/${member}`), value] as const),
    );
  const wanted: Extra[] = [
    ...named(queue.modules).map(([name, [position, published]]): Extra => ({
      kind: 'widget',
      name,
      enabled: Boolean(published),
      position,
    })),
    ...named(queue.plugins).map(([name, published]): Extra => ({ kind: 'plugin', name, enabled: Boolean(published) })),
  ];
  const extras = new Map(earlier.map((extra) => [path.join(extraFolders[extra.kind], extra.name), extra]));
  for (const extra of wanted) {
    const folder = within(root, extra.kind === 'widget' ? script.modulesSourcePath : script.pluginsSourcePath);
    const source = [extra.name, extra.name.replace('/', '/mod_')]
      .map((name) => path.join(folder, name))
      .find(existsSync);
    const place = path.join(extraFolders[extra.kind], extra.name);
    if (!source) warn(`The ${extra.kind} ${extra.name} is not in the package.`);
    copy(source, path.join(target, place));
    // Queued as unpublished, it is left as the site has it.
    if (source) extras.set(place, { ...extra, enabled: extra.enabled || (extras.get(place)?.enabled ?? false) });
  }
  for (const [kind, groups] of [
    ['widget', obsolete.modules],
    ['plugin', obsolete.plugins],
  ] as const) {
    for (const name of Object.entries(groups ?? {}).flatMap(([group, members]) =>
      members.map((member) => assertPlainName(`${group}/${member}`)),
    )) {
      rmSync(path.join(target, extraFolders[kind], name), { recursive: true, force: true });
      extras.delete(path.join(extraFolders[kind], name));
    }
  }
  return [...extras.values()];
}

/** Lays a package over what `target` holds, in our layout. As in Joomla, an old file stays unless a list removes it. */
export function placeFiles(source: Package, target: string, earlier: Extra[], warn: Warn): Extra[] {
  const { root, script, manifest, scriptFile } = source;
  copy(source.backend, path.join(target, 'backend'));
  copy(source.frontend, path.join(target, 'frontend'));
  copy(source.media, path.join(target, 'media'));
  copy(manifest.file, path.join(target, path.basename(manifest.file)));
  if (scriptFile) copy(scriptFile, path.join(target, path.relative(path.dirname(manifest.file), scriptFile)));
  if (existsSync(path.join(source.backend, USER_FILE)))
    warn(`The package's ${USER_FILE} is left out: that file is the site's own.`);
  for (const file of source.languageFiles) {
    const language = languageOfFile(source.name, path.relative(root, file));
    if (language) copy(file, path.join(target, 'language', language.side, language.tag, path.basename(file)));
  }
  const scripts = within(root, script.cliSourcePath);
  const isSite = source.backend === path.dirname(manifest.file) && root !== source.backend;
  for (const name of script.cliScriptFiles.length > 0 || isSite ? script.cliScriptFiles : filesIn(scripts)) {
    if (!existsSync(within(scripts, name))) warn(`The script ${name} is not in the package.`);
    copy(within(scripts, name), path.join(target, 'cli', path.basename(name)));
  }
  for (const library of [script.fofSourcePath, script.strapperSourcePath]) {
    if (library && existsSync(within(root, library)))
      warn(`${library}/ is left out: Backdesk takes the place of that library.`);
  }
  const extras = placeExtras(source, target, earlier, warn);
  removeObsolete(source, target, warn);
  return extras;
}
