import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf, SetupError } from '../common/errors.ts';
import { encodedLike, readTextFile } from '../config/text-file.ts';
import type { FileChange } from './store.ts';

export const reversed = (changes: FileChange[]): FileChange[] =>
  changes.map(({ file, before, after }) => ({ file, before: after, after: before }));

export function isAsBefore(overrides: string, { file, before }: FileChange): boolean {
  const whole = path.join(overrides, file);
  return (existsSync(whole) ? readTextFile(whole, Infinity) : undefined) === before;
}

/** A reader finds the old text or the new, never half of it. */
function write(overrides: string, { file, after }: FileChange): void {
  const whole = path.join(overrides, file);
  if (after === undefined) return rmSync(whole, { force: true });
  mkdirSync(path.dirname(whole), { recursive: true });
  writeFileSync(`${whole}.new`, existsSync(whole) ? encodedLike(readFileSync(whole), after) : after);
  renameSync(`${whole}.new`, whole);
}

/** Writes the files, and puts them back unless `isKept` then says so. */
export async function withFilesChanged(
  overrides: string,
  changes: FileChange[],
  isKept: () => Promise<boolean>,
): Promise<boolean> {
  const written: FileChange[] = [];
  let keeps = false;
  try {
    for (const change of changes) {
      try {
        write(overrides, change);
      } catch (error) {
        throw new SetupError(`Cannot write ${change.file}: ${messageOf(error)}.`);
      }
      written.push(change);
    }
    return (keeps = await isKept());
  } finally {
    for (const change of keeps ? [] : reversed(written)) write(overrides, change);
  }
}

/** The lines that differ, with a few around them, each after its `+`, `-` or space. */
export async function differenceOf({ before = '', after = '' }: Omit<FileChange, 'file'>): Promise<string[]> {
  const { structuredPatch } = await import('diff');
  return structuredPatch('', '', before, after, '', '', { context: 2 }).hunks.flatMap(
    ({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${oldLines === 0 ? oldStart - 1 : oldStart},${oldLines} +${newLines === 0 ? newStart - 1 : newStart},${newLines} @@`,
      ...lines,
    ],
  );
}
