import { randomUUID } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const PIECE_BYTES = 64 * 1024;
/** A list this short never touches the disk. */
const MOST_HELD = 2000;
const ITEMS_PER_BLOCK = 200;

/** An open file that is read by position, as often as need be. */
export class ByteFile {
  readonly descriptor: number;
  size: number;

  private constructor(descriptor: number) {
    this.descriptor = descriptor;
    this.size = fstatSync(descriptor).size;
  }

  static open(file: string): ByteFile {
    return new ByteFile(openSync(file, 'r'));
  }

  /** It has no name, so nothing is left behind however the process ends. */
  static scratch(): ByteFile {
    const file = path.join(tmpdir(), `backdesk-${randomUUID()}`);
    const descriptor = openSync(file, 'ax+', 0o600);
    unlinkSync(file);
    return new ByteFile(descriptor);
  }

  append(bytes: Uint8Array): void {
    writeFileSync(this.descriptor, bytes);
    this.size += bytes.length;
  }

  read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, length, position));
  }

  *pieces(): Generator<Buffer> {
    for (let position = 0; position < this.size; position += PIECE_BYTES) yield this.read(position, PIECE_BYTES);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** A list of JSON values that moves to a scratch file as it grows. Close it when done. */
export class Spool<T> {
  #file: ByteFile | undefined;
  #blocks: { position: number; bytes: number }[] = [];
  #tail: T[] = [];

  get length(): number {
    return this.#blocks.length * ITEMS_PER_BLOCK + this.#tail.length;
  }

  push(item: T): void {
    this.#tail.push(item);
    if (!this.#file && this.#tail.length <= MOST_HELD) return;
    const file = (this.#file ??= ByteFile.scratch());
    while (this.#tail.length >= ITEMS_PER_BLOCK) {
      const bytes = Buffer.from(JSON.stringify(this.#tail.splice(0, ITEMS_PER_BLOCK)));
      this.#blocks.push({ position: file.size, bytes: bytes.length });
      file.append(bytes);
    }
  }

  /** Keeps the first so many items. */
  truncate(length: number): void {
    const [cut] = this.#blocks.splice(Math.floor(length / ITEMS_PER_BLOCK));
    if (cut) this.#tail = this.#read(cut);
    this.#tail = this.#tail.slice(0, length - this.#blocks.length * ITEMS_PER_BLOCK);
  }

  /** All the items in order, some at a time. */
  *blocks(): Generator<T[]> {
    for (const block of this.#blocks) yield this.#read(block);
    if (this.#tail.length > 0) yield this.#tail;
  }

  close(): void {
    this.#file?.close();
    [this.#file, this.#blocks, this.#tail] = [undefined, [], []];
  }

  #read({ position, bytes }: { position: number; bytes: number }): T[] {
    return JSON.parse(this.#file?.read(position, bytes).toString() ?? '[]');
  }
}
