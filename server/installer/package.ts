import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { SetupError } from '../common/errors.ts';
import { filesUnder, isInside } from '../common/files.ts';
import { extendsClass } from '../component/class-files.ts';
import { InstallScript } from '../component/install-script.ts';
import { findManifest, textOfManifest, type Manifest } from '../component/manifest.ts';
import { FileError } from '../config/diagnostics.ts';
import { childOf, readXmlFile, type XmlElement, type XmlLimits } from '../config/xml.ts';
import type { Modules } from '../site/modules.ts';

/** A component as it comes: a package, or a copy of an installed Joomla site. */
export interface Package {
  name: string;
  root: string;
  manifest: Manifest;
  backend: string;
  frontend: string | undefined;
  media: string | undefined;
  languageFiles: string[];
  script: InstallScript;
  scriptFile: string | undefined;
}

/** A path that a manifest or a script gives, which may not lead out of the package. */
export function within(root: string, given: string, at?: XmlElement['at']): string {
  const resolved = path.resolve(root, given.replaceAll('\\', '/'));
  if (resolved === root || isInside(root, resolved)) return resolved;
  const message = `The path "${given}" leads outside the package.`;
  throw at ? new FileError(at, message) : new SetupError(message);
}

function assertNoLinks(root: string): void {
  const entries = readdirSync(root, { withFileTypes: true }).filter(
    ({ name }) => !name.startsWith('.') && name !== 'node_modules',
  );
  for (const entry of entries) {
    if (entry.isSymbolicLink())
      throw new SetupError(`${path.join(root, entry.name)} is a symbolic link. A package holds only its own files.`);
    if (entry.isDirectory()) assertNoLinks(path.join(root, entry.name));
  }
}

function nameOf(manifest: Manifest, backend: string, limits: XmlLimits): string {
  const accessFile = path.join(backend, 'access.xml');
  const cleaned = (textOfManifest(manifest, 'element') ?? textOfManifest(manifest, 'name') ?? '')
    .toLowerCase()
    .replace(/[^\w-]/g, '');
  const candidates = [
    existsSync(accessFile) ? readXmlFile(accessFile, limits).attributes.component : undefined,
    path.basename(backend),
    cleaned.replace(/^(com_)?/, 'com_'),
  ];
  const name = candidates.find((each) => /^com_[\w-]+$/.test(each ?? ''));
  if (name && name !== 'com_db') return name;
  throw new FileError({ file: manifest.file }, 'The manifest needs a <name>, and it cannot be com_db.');
}

export async function loadScript(folder: string, manifest: Manifest | undefined, modules: Modules) {
  const named = childOf(manifest?.root, 'scriptfile');
  const base = within(folder, named?.text || 'script.ts', named?.at).replace(/\.(php|m?[jt]s)$/, '');
  const file = ['ts', 'mts', 'js', 'mjs'].map((ending) => `${base}.${ending}`).find(existsSync);
  const Script = file ? await modules.load(file) : InstallScript;
  if (!extendsClass(Script, InstallScript))
    throw new FileError({ file }, 'This file must export a class that extends InstallScript.');
  return { script: new Script(), scriptFile: file };
}

export async function openPackage(folder: string, limits: XmlLimits, modules: Modules): Promise<Package> {
  assertNoLinks(folder);
  const manifest = findManifest(folder, limits, 4);
  if (!manifest)
    throw new SetupError('There is no manifest here: an XML file whose root is <extension type="component">.');
  const beside = path.dirname(manifest.file);
  const isInstalledSite =
    path.basename(path.dirname(beside)) === 'components' && isInside(folder, path.resolve(beside, '../..'));
  const root = isInstalledSite ? path.resolve(beside, '../../..') : beside;
  const folderOf = (element: XmlElement | undefined, ...usual: string[]) =>
    [isInstalledSite ? undefined : element?.attributes.folder, ...usual]
      .flatMap((each) => (each ? [within(root, each, element?.at)] : []))
      .find(existsSync);
  const backend = isInstalledSite
    ? beside
    : (folderOf(childOf(childOf(manifest.root, 'administration'), 'files'), 'backend', 'admin') ?? beside);
  const name = nameOf(manifest, backend, limits);
  const { script, scriptFile } = await loadScript(beside, manifest, modules);
  if (script.componentName && script.componentName !== name)
    throw new SetupError(`The install script is for ${script.componentName}, but the package is ${name}.`);
  return {
    name,
    root,
    manifest,
    backend,
    frontend: folderOf(childOf(manifest.root, 'files'), `components/${name}`, 'frontend', 'site'),
    media: folderOf(childOf(manifest.root, 'media'), `media/${name}`, ...(isInstalledSite ? [] : ['media'])),
    languageFiles: filesUnder(root, 4).filter((file) =>
      new RegExp(`(^|\\.)${name}(\\.sys)?\\.ini$`).test(path.basename(file)),
    ),
    script,
    scriptFile,
  };
}
