import { setImmediate } from 'node:timers/promises';
import type { ImportOptions } from '../../shared/imports.ts';
import { textOf } from '../../shared/values.ts';
import { BadRequestError, type BackdeskError } from '../common/errors.ts';
import type { Limits } from '../common/limits.ts';
import type { ByteFile } from '../common/spool.ts';
import {
  findHeadings,
  isEmptyCell,
  KeptRows,
  pastLimit,
  ROWS_ABOVE_HEADINGS,
  tooManyRows,
  type HeadingScore,
  type Row,
  type Sheet,
} from './sheet.ts';

export interface SheetTable extends Omit<Sheet, 'completion'> {
  headings: string[];
  rowCount: number;
  /** The columns that hold anything, by index. */
  filled: Set<number>;
  firstRows: Row[];
  /** The rows below the headings, some at a time. It can be gone through again. */
  blocks(): AsyncIterable<Row[]>;
}

export const fileTooLarge = ({ importBytes }: Limits): BackdeskError =>
  pastLimit(`A file to import has at most ${importBytes} bytes (importBytes). Split it.`);

/** Each reader loads when it is first needed, so that it costs a start nothing. */
async function readSheet(file: ByteFile, options: ImportOptions, score: HeadingScore, rows: KeptRows): Promise<Sheet> {
  const signature = file.read(0, 4).toString('hex');
  if (signature === '504b0304') return (await import('./xlsx.ts')).readXlsx(file, options.sheet, score, rows);
  if (signature === 'd0cf11e0')
    throw new BadRequestError('This workbook is in the old XLS format, or has a password. Save it as XLSX or CSV.');
  const text = (await import('./text.ts')).openText(file, options.encoding);
  return /^\s*(\[\s*[\]{]|\{\s*")/.test(text.head)
    ? (await import('./json.ts')).readJson(text, rows)
    : (await import('./csv.ts')).readCsv(text, score, rows);
}

async function tableOf({ completion, ...sheet }: Sheet, rows: KeptRows, score: HeadingScore): Promise<SheetTable> {
  const startPass = completion ?? (() => (row: Row) => row);
  const [firstBlock = []] = rows.blocks();
  const top = firstBlock.slice(0, ROWS_ABOVE_HEADINGS).map(startPass());
  const index = sheet.headings ? -1 : findHeadings(top, score).index;
  const headings = (sheet.headings ?? top[index]?.cells ?? []).map((cell) => textOf(cell).trim());
  if (headings.length === 0) throw new BadRequestError('The file is empty.');
  const rowCount = rows.length - index - 1;
  if (rowCount > rows.limits.importRows) throw tooManyRows(rows.limits);

  async function* blocks() {
    const complete = startPass();
    let skipped = index + 1;
    for (const block of rows.blocks()) {
      yield block.map(complete).slice(skipped);
      skipped = 0;
      // Other requests get their turn.
      await setImmediate();
    }
  }
  const filled = new Set<number>();
  let firstRows: Row[] | undefined;
  let last: Row | undefined;
  for await (const block of blocks()) {
    for (const { cells } of block) cells.forEach((cell, column) => isEmptyCell(cell) || filled.add(column));
    firstRows ??= block.slice(0, ROWS_ABOVE_HEADINGS);
    last = block.at(-1) ?? last;
  }
  const isTotal = /^(grand )?(totals?|sum):?$/i.test(textOf(last?.cells.find((cell) => !isEmptyCell(cell))).trim());
  const notes = [
    ...sheet.notes,
    ...(index > 0 ? [`The headings are in row ${top[index]?.number}; what stands above them is left out.`] : []),
    ...(isTotal ? [`Row ${last?.number} looks like a row of totals. It counts as a record unless you remove it.`] : []),
  ];
  return { ...sheet, headings, notes, rowCount, filled, firstRows: firstRows ?? [], blocks };
}

/** Works on the headings and rows of a CSV, XLSX or JSON file, whose kind is told by its content. */
export async function withTable<T>(
  { file, options, score, limits }: { file: ByteFile; options: ImportOptions; score: HeadingScore; limits: Limits },
  work: (table: SheetTable) => Promise<T>,
): Promise<T> {
  if (file.size > limits.importBytes) throw fileTooLarge(limits);
  const rows = new KeptRows(limits);
  try {
    return await work(await tableOf(await readSheet(file, options, score, rows), rows, score));
  } finally {
    rows.close();
  }
}
