import { readFileSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import type { SourcePosition } from '../../shared/diagnostics.ts';
import { messageOf } from '../common/errors.ts';
import { FileError } from './diagnostics.ts';

const byteOrderMarks: [hex: string, encoding: string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** The encoding that the first bytes prove: by a byte-order mark, or by the zeros of UTF-16. */
export function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 4).toString('hex');
  const marked = byteOrderMarks.find(([mark]) => start.startsWith(mark))?.[1];
  if (marked !== undefined || bytes.length < 2) return marked;
  if (bytes[0] === 0) return 'utf-16be';
  return bytes[1] === 0 ? 'utf-16le' : undefined;
}

export function positionIn(file: string, text: string, offset: number): SourcePosition {
  const lines = text.slice(0, offset).split('\n');
  return { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

function encodingOf(bytes: Buffer): string {
  const declared = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  // A declaration that reads as single bytes is not in UTF-16, whatever it says. Files that claim
  // Latin-1 are as a rule written in its Windows superset.
  const legacy = declared
    ?.replace(/^utf-?(8|16|32).*|^(us-)?ascii$/i, 'utf-8')
    .replace(/^(iso-8859-1|latin1)$/i, 'cp1252');
  return markedEncoding(bytes) ?? legacy ?? 'utf-8';
}

function decode(file: string, bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  const isKnown: boolean = iconv.encodingExists(encoding);
  if (!isKnown) throw new FileError({ file, line: 1, column: 1 }, `The encoding "${encoding}" is not known.`);
  const text = iconv.decode(bytes, encoding).replace(/\r\n?/g, '\n');
  const damage = text.indexOf('\uFFFD');
  if (damage >= 0 && !bytes.includes(iconv.encode('\uFFFD', encoding.startsWith('utf') ? encoding : 'utf-8'))) {
    throw new FileError(positionIn(file, text, damage), `This is not valid ${encoding}. Save the file as UTF-8.`);
  }
  return text;
}

/** A file's text with plain line ends, however it was saved. */
export function readTextFile(file: string, maxBytes: number): string {
  let bytes: Buffer | undefined;
  try {
    bytes = statSync(file).size > maxBytes ? undefined : readFileSync(file);
  } catch (error) {
    throw new FileError({ file }, `The file cannot be read: ${messageOf(error)}.`);
  }
  if (!bytes) throw new FileError({ file }, `The file is larger than the limit of ${maxBytes} bytes (xmlBytes).`);
  return decode(file, bytes);
}

/** XML as a file that replaces these bytes would hold it: in their encoding, and with their line ends. */
export function encodedLike(bytes: Buffer, xml: string): Buffer {
  const encoding = encodingOf(bytes);
  const before = iconv.decode(bytes, encoding, { stripBOM: false });
  const fitting = xml.replace(/[^\0-\x7f]/gu, (char) =>
    iconv.decode(iconv.encode(char, encoding), encoding) === char ? char : `&#${char.codePointAt(0)};`,
  );
  const text = fitting.replaceAll('\n', /\r\n|\r/.exec(before)?.[0] ?? '\n');
  return iconv.encode(text, encoding, { addBOM: before.startsWith('\uFEFF') });
}
