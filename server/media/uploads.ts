import { randomBytes } from 'node:crypto';
import { mkdir, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { FilesReply, UploadedFile } from '../../shared/replies.ts';
import { fileNameOf, UPLOADS } from '../../shared/uploads.ts';
import { NotFoundError, ValidationError } from '../common/errors.ts';
import { filesIn, foldersIn, isFile } from '../common/files.ts';

const NAME_LETTERS = 40;
const zipped = new Set(['docx', 'xlsx', 'pptx', 'odt', 'ods', 'odp']);

/** A name that any file system takes, and that cannot climb out of its folder or hide in it. */
const tame = (name: string) =>
  name
    .normalize('NFC')
    .replace(/[^\p{L}\p{M}\p{N}_-]+/gu, '-')
    .replace(/^-+|-+$/g, '');
const stepsOf = (folder: string) => folder.split('/').map(tame).filter(Boolean);
const endingOf = (name: string) => path.extname(name).slice(1).toLowerCase();

/** A file must be what its name says, where its kind can be told from its first bytes. */
async function assertContent(bytes: Buffer, ending: string): Promise<void> {
  const { fileTypeFromBuffer, supportedExtensions } = await import('file-type');
  const claimed = ending === 'jpeg' ? 'jpg' : ending;
  if (!supportedExtensions.has(claimed)) return;
  const found = await fileTypeFromBuffer(bytes).catch(() => undefined);
  const fits = [found?.ext, found?.ext === 'apng' && 'png', found?.mime === 'video/mp4' && 'mp4'].includes(claimed);
  if (!fits && !(found?.ext === 'zip' && zipped.has(claimed)))
    throw new ValidationError(`This is not a ${ending.toUpperCase()} file, whatever its name says.`);
}

/** The files that users have uploaded. None is ever overwritten, so history can point at an old one. */
export class Uploads {
  readonly #root: string;

  constructor(root: string) {
    this.#root = root;
  }

  /** The file behind a stored path. Only names that `add` could have made are looked for. */
  locate(stored: string): string | undefined {
    const steps = stored.slice(UPLOADS.length).split('/');
    const isTame = steps.every((step) => step.split('.').every((part) => part !== '' && tame(part) === part));
    return stored.startsWith(UPLOADS) && isTame ? path.join(this.#root, ...steps) : undefined;
  }

  async add(folder: string, name: string, bytes: Buffer, accept: string[]): Promise<UploadedFile> {
    const ending = endingOf(name);
    if (!accept.includes(ending))
      throw new ValidationError(`Choose a file of one of these kinds: ${accept.join(', ')}.`);
    if (bytes.length === 0) throw new ValidationError('This file is empty.');
    await assertContent(bytes, ending);
    const stem = tame(Array.from(path.parse(name).name).slice(0, NAME_LETTERS).join('')) || 'file';
    // The random part keeps a file from those who were never shown its path.
    const steps = [...stepsOf(folder), `${stem}.${randomBytes(8).toString('hex')}.${ending}`];
    await mkdir(path.join(this.#root, ...steps.slice(0, -1)), { recursive: true });
    await writeFile(path.join(this.#root, ...steps), bytes, { flag: 'wx' });
    return this.#describe(steps);
  }

  async list(folder: string, search: string, [start, limit]: [number, number]): Promise<FilesReply> {
    const steps = stepsOf(folder);
    const place = path.join(this.#root, ...steps);
    const names = filesIn(place).filter((name) => name.toLowerCase().includes(tame(search).toLowerCase()));
    const files = await Promise.all(names.map((name) => this.#describe([...steps, name])));
    const newestFirst = files.toSorted((one, other) => other.at.localeCompare(one.at));
    return { folders: foldersIn(place), files: newestFirst.slice(start, start + limit), total: files.length };
  }

  async remove(stored: string): Promise<void> {
    const file = this.locate(stored);
    if (file === undefined || !isFile(file)) throw new NotFoundError('There is no such file.');
    await rm(file);
  }

  async #describe(steps: string[]): Promise<UploadedFile> {
    const { size, mtime } = await stat(path.join(this.#root, ...steps));
    const stored = UPLOADS + steps.join('/');
    return { path: stored, name: fileNameOf(stored), bytes: size, at: mtime.toISOString() };
  }
}
