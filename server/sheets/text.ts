import { setImmediate } from 'node:timers/promises';
import iconv from 'iconv-lite';
import { markedEncoding } from '../config/text-file.ts';
import { BadRequestError } from '../common/errors.ts';
import { quoted } from '../common/naming.ts';
import type { ByteFile } from '../common/spool.ts';

const HEAD_BYTES = 256 * 1024;

export interface TextFile {
  /** Enough of its start to tell its layout by. */
  head: string;
  notes: string[];
  pieces(): AsyncIterable<string>;
}

/** Western text has single accented letters among plain ones. Other scripts, and damaged UTF-8, have runs of such bytes. */
function looksWestern(file: ByteFile): boolean {
  const foreign = /[\x80-\xff]{4}|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\x81\x8d\x8f\x90\x9d]/;
  let text = '';
  for (const piece of file.pieces()) if (foreign.test((text = text.slice(-3) + piece.toString('latin1')))) return false;
  return true;
}

function isUtf8(file: ByteFile): boolean {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for (const piece of file.pieces()) decoder.decode(piece, { stream: true });
    return decoder.decode() === '';
  } catch {
    return false;
  }
}

function* decoded(file: ByteFile, encoding: string): Generator<string> {
  const decoder = iconv.getDecoder(encoding);
  for (const piece of file.pieces()) yield decoder.write(piece);
  yield decoder.end() ?? '';
}

function lineOf(texts: Iterable<string>, wanted: string): number {
  let line = 1;
  for (const text of texts) {
    const [before = '', after] = text.split(wanted, 2);
    line += before.split('\n').length - 1;
    if (after !== undefined) break;
  }
  return line;
}

export function openText(file: ByteFile, asked: string | undefined): TextFile {
  const isKnown: boolean = asked === undefined || iconv.encodingExists(asked);
  if (!isKnown) throw new BadRequestError(`The encoding ${quoted(asked)} is not known.`);
  const [start, isValidUtf8] = [file.read(0, HEAD_BYTES), isUtf8(file)];
  const found = markedEncoding(start) ?? asked ?? (isValidUtf8 ? 'utf-8' : undefined);
  if (found === undefined && !looksWestern(file)) {
    throw new BadRequestError(
      `Line ${lineOf(decoded(file, 'utf-8'), '\uFFFD')} is not valid UTF-8. Name the file's encoding, or save it as UTF-8.`,
      'encoding',
    );
  }
  const encoding = found ?? 'windows-1252';
  const checked = (text: string) => {
    if (text.includes('\uFFFD') && !(encoding === 'utf-8' && isValidUtf8))
      throw new BadRequestError(
        `The file is not valid ${encoding}. Name its encoding, or save it as UTF-8.`,
        'encoding',
      );
    if (!text.includes('\0')) return text;
    const line = lineOf(decoded(file, encoding), '\0');
    throw new BadRequestError(`This is not CSV, XLSX or JSON: line ${line} holds a NUL character.`);
  };
  const note = 'The file is not UTF-8, and was read as Windows-1252. If letters look wrong, name its encoding.';
  return {
    head: iconv.decode(start, encoding),
    notes: found === undefined ? [note] : [],
    async *pieces() {
      let held = '';
      for (const text of decoded(file, encoding)) {
        // A piece never ends in half a character, nor in the Ctrl+Z with which DOS ends a file.
        const whole = held + checked(text);
        held = /[\uD800-\uDBFF]$/.test(whole.slice(-1)) || whole.endsWith('\x1a') ? whole.slice(-1) : '';
        yield whole.slice(0, whole.length - held.length);
        await setImmediate();
      }
    },
  };
}
