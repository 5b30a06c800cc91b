import { isUtf8 } from 'node:buffer';
import { CsvError, parse, type Options } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { textOf } from '../../shared/values.ts';
import { markedEncoding } from '../config/text-file.ts';
import { BadRequestError } from '../errors.ts';
import { quoted } from '../naming.ts';
import { findHeadings, type HeadingScore, type Sheet } from './sheet.ts';

const delimiters = [',', ';', '\t', '|'];
const formulaStart = /^'*[=+\-@\t\r\n＝＋－＠]/;
const negativeNumber = /^-\d+(\.\d+)?(e[+-]?\d+)?$/;

/** A spreadsheet would run text that starts like a formula. A leading apostrophe keeps it text. */
export const guardFormula = (text: string): string =>
  formulaStart.test(text) && !negativeNumber.test(text) ? `'${text}` : text;

const unguardFormula = (text: string) =>
  text.startsWith("'") && guardFormula(text.slice(1)) === text ? text.slice(1) : text;

/** Western text has single accented letters among plain ones. Other scripts, and damaged UTF-8, have runs of such bytes. */
const looksWestern = (bytes: Buffer) =>
  !/[\x80-\xff]{4}|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\x81\x8d\x8f\x90\x9d]/.test(
    bytes.toString('latin1'),
  );

const lineOf = (text: string, wanted: string) => text.slice(0, text.indexOf(wanted)).split('\n').length;

export function decodeText(bytes: Buffer, asked: string | undefined): { text: string; notes: string[] } {
  const isKnown: boolean = asked === undefined || iconv.encodingExists(asked);
  if (!isKnown) throw new BadRequestError(`The encoding ${quoted(asked)} is not known.`);
  const encoding = markedEncoding(bytes) ?? asked ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  if (encoding === undefined && !looksWestern(bytes)) {
    throw new BadRequestError(
      `Line ${lineOf(bytes.toString(), '\uFFFD')} is not valid UTF-8. Name the file's encoding, or save it as UTF-8.`,
      'encoding',
    );
  }
  const text = iconv.decode(bytes, encoding ?? 'windows-1252');
  if (text.includes('\uFFFD') && !(encoding === 'utf-8' && isUtf8(bytes)))
    throw new BadRequestError(`The file is not valid ${encoding}. Name its encoding, or save it as UTF-8.`, 'encoding');
  if (text.includes('\0'))
    throw new BadRequestError(`This is not CSV, XLSX or JSON: line ${lineOf(text, '\0')} holds a NUL character.`);
  const note = 'The file is not UTF-8, and was read as Windows-1252. If letters look wrong, name its encoding.';
  return { text, notes: encoding === undefined ? [note] : [] };
}

function rowsOf(text: string, options: Options): Sheet['rows'] {
  const lenient = { relax_column_count: true, relax_quotes: true, record_delimiter: ['\r\n', '\n', '\r'] };
  return parse(text, { ...lenient, ...options }).map((cells, index) => ({
    number: index + 1,
    cells: cells.map(unguardFormula),
  }));
}

/** The delimiter is the one that makes the best row of headings, unless a first line such as `sep=;` names it. */
export function readCsv(source: string, score: HeadingScore, mostRows: number): Omit<Sheet, 'notes'> {
  const [hint = '', named] = /^"?sep=(.)"?\r?\n/.exec(source) ?? [];
  // DOS ends a file with Ctrl+Z.
  const text = source.slice(hint.length, source.endsWith('\x1a') ? -1 : undefined);
  const ranks = delimiters.map(
    (delimiter) => findHeadings(rowsOf(text, { delimiter, to: 30, skip_records_with_error: true }), score).rank,
  );
  const delimiter = named ?? delimiters[ranks.indexOf(Math.max(...ranks))];
  try {
    // Typed files often have a space after every delimiter, which then is no part of the values.
    const top = rowsOf(text, { delimiter, to: 30, skip_records_with_error: true });
    const [, ...later] = top[findHeadings(top, score).index]?.cells ?? [];
    const ltrim = later.length > 0 && later.every((cell) => textOf(cell).startsWith(' '));
    const rows = rowsOf(text, { delimiter, to: mostRows, ltrim });
    return { format: 'csv', rows, hasPlainNumbers: delimiter === ',', names: [] };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quote is opened and never closed' : error.message;
    throw new BadRequestError(`Row ${Number(error.records) + 1} cannot be read: ${cause}.`);
  }
}
