import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '../common/errors.ts';
import { filesUnder } from '../common/files.ts';
import { FileError } from '../config/diagnostics.ts';
import { readTextFile } from '../config/text-file.ts';
import { childOf, readXmlFile, type XmlElement, type XmlLimits } from '../config/xml.ts';

export interface Manifest {
  file: string;
  root: XmlElement;
  /** Absent where it is a build token such as ##VERSION##. */
  version: string | undefined;
}

export interface Extra {
  kind: 'widget' | 'plugin';
  /** Its folder under widgets/ or plugins/: `admin/stats`, `system/audit`. */
  name: string;
  enabled: boolean;
  position?: string;
}

/** installed.json: what the installer must remember. Its shape only ever grows. */
export interface InstallRecord {
  format: 1;
  version?: string;
  title?: string;
  /** The least version of each component that it needs; empty for any. */
  needs: Record<string, string>;
  extras: Extra[];
  /** Those that its schema made. Only they are dropped with it. */
  tables: string[];
}

export const INSTALL_RECORD = 'installed.json';

export function textOfManifest({ root }: Manifest, name: string): string | undefined {
  const text = childOf(root, name)?.text;
  return text && !/^##.*##$/.test(text) ? text : undefined;
}

/** The shallowest file whose root is `<extension type="component">`; its name varies. */
export function findManifest(folder: string, limits: XmlLimits, depth = 3): Manifest | undefined {
  const candidates = filesUnder(folder, depth).filter(
    (file) => file.endsWith('.xml') && !/^(form\.|fof\.)/.test(path.basename(file)),
  );
  for (const file of candidates.toSorted((one, other) => one.split(path.sep).length - other.split(path.sep).length)) {
    if (!/<extension\s[^>]*type\s*=\s*["']component["']/.test(readTextFile(file, limits.xmlBytes))) continue;
    const manifest = { file, root: readXmlFile(file, limits), version: undefined };
    return { ...manifest, version: /^v?(\d\S*)/.exec(textOfManifest(manifest, 'version') ?? '')?.[1] };
  }
  return undefined;
}

export function readInstallRecord(root: string): InstallRecord | undefined {
  const file = path.join(root, INSTALL_RECORD);
  if (!existsSync(file)) return undefined;
  try {
    const record: Partial<InstallRecord> = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
    return { format: 1, needs: {}, extras: [], tables: [], ...record };
  } catch (error) {
    throw new FileError({ file }, `This file is not JSON: ${messageOf(error)}.`);
  }
}
