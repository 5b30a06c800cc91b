import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const parent = fileURLToPath(new URL('../..', import.meta.url));

/** The folder of package.json, whether this runs from the source or from dist/. */
export const packageRoot = existsSync(path.join(parent, 'package.json')) ? parent : path.dirname(parent);

const manifest: { version: string } = JSON.parse(readFileSync(path.join(packageRoot, 'package.json'), 'utf8'));

export const { version } = manifest;
