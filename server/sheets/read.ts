import type { ImportOptions } from '../../shared/imports.ts';
import { textOf } from '../../shared/values.ts';
import { BackdeskError, BadRequestError } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { decodeText, readCsv } from './csv.ts';
import { readJson } from './json.ts';
import { findHeadings, isEmptyCell, type HeadingScore, type Sheet } from './sheet.ts';
import { readXlsx } from './xlsx.ts';

export interface SheetTable extends Sheet {
  headings: string[];
}

/** How much larger than the file a workbook's XML may be. */
const UNPACKED_RATIO = 3;
/** Spreadsheets pad a CSV with empty rows, up to their own limit. */
const MOST_LINES = 2 ** 20 + 1;

export const fileTooLarge = ({ importBytes }: Limits): BackdeskError =>
  new BackdeskError(413, 'limit', `A file to import has at most ${importBytes} bytes (importBytes). Split it.`);

async function readSheet(bytes: Buffer, options: ImportOptions, score: HeadingScore, limits: Limits): Promise<Sheet> {
  const signature = bytes.toString('hex', 0, 4);
  if (signature === '504b0304') return readXlsx(bytes, options.sheet, score, limits.importBytes * UNPACKED_RATIO);
  if (signature === 'd0cf11e0')
    throw new BadRequestError('This workbook is in the old XLS format, or has a password. Save it as XLSX or CSV.');
  const { text, notes } = decodeText(bytes, options.encoding);
  if (/^\s*(\[\s*[\]{]|\{\s*")/.test(text)) return { ...readJson(text), notes };
  const sheet = readCsv(text, score, MOST_LINES);
  if (sheet.rows.length === MOST_LINES) throw new BackdeskError(413, 'limit', 'The file has too many lines. Split it.');
  return { ...sheet, notes };
}

/** The headings and rows of a CSV, XLSX or JSON file, whose kind is told by its content. */
export async function readTable(
  bytes: Buffer,
  options: ImportOptions,
  score: HeadingScore,
  limits: Limits,
): Promise<SheetTable> {
  if (bytes.length > limits.importBytes) throw fileTooLarge(limits);
  const sheet = await readSheet(bytes, options, score, limits);
  const filled = sheet.rows.filter(({ cells }) => !cells.every(isEmptyCell));
  const { index } = findHeadings(filled, score);
  const [top, ...rows] = filled.slice(index);
  if (!top) throw new BadRequestError('The file is empty.');
  if (rows.length > limits.replyRows)
    throw new BackdeskError(413, 'limit', `A file has at most ${limits.replyRows} rows (replyRows). Split it.`);
  const skipped = index > 0 ? [`The headings are in row ${top.number}; what stands above them is left out.`] : [];
  const last = rows.at(-1);
  const isTotal = /^(grand )?(totals?|sum):?$/i.test(textOf(last?.cells.find((cell) => !isEmptyCell(cell))).trim());
  const total = isTotal
    ? [`Row ${last?.number} looks like a row of totals. It counts as a record unless you remove it.`]
    : [];
  const headings = top.cells.map((cell) => textOf(cell).trim());
  return { ...sheet, rows, headings, notes: [...sheet.notes, ...skipped, ...total] };
}
