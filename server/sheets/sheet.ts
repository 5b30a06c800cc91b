import type { Json } from '../../shared/values.ts';
import { BackdeskError } from '../common/errors.ts';
import type { Limits } from '../common/limits.ts';
import { Spool } from '../common/spool.ts';

/** Absent where a JSON record lacks the key, or a row is short. */
export type Cell = Json | undefined;

export interface Row {
  number: number;
  cells: Cell[];
}

/** What is known of a file once its rows have been kept. */
export interface Sheet {
  format: 'csv' | 'xlsx' | 'json';
  /** Numbers in text follow no locale: the file is JSON, or commas separate its cells. */
  hasPlainNumbers: boolean;
  notes: string[];
  /** The names of a workbook's sheets. */
  names: string[];
  /** Where they are not one of the rows. */
  headings?: string[];
  /** Starts a pass over the kept rows, and gives what fills in cells that only the end of the file told of. */
  completion?: () => (row: Row) => Row;
}

/** How many of these cells are known as headings. */
export type HeadingScore = (cells: readonly Cell[]) => number;

export const ROWS_ABOVE_HEADINGS = 30;

export const isEmptyCell = (cell: Cell): boolean =>
  cell === undefined || cell === null || (typeof cell === 'string' && cell.trim() === '');

export const pastLimit = (message: string): BackdeskError => new BackdeskError(413, 'limit', message);

export const tooManyRows = ({ importRows }: Limits): BackdeskError =>
  pastLimit(`A file has at most ${importRows} rows (importRows). Split it.`);

/** One row is all that a reader must hold at a time, and it may be as large as a form's record. */
export const rowTooLong = ({ bodyBytes }: Limits): BackdeskError =>
  pastLimit(`A row has at most ${bodyBytes} characters (bodyBytes).`);

/** A file's rows, but for the empty ones. */
export class KeptRows extends Spool<Row> {
  readonly limits: Limits;

  constructor(limits: Limits) {
    super();
    this.limits = limits;
  }

  keep(row: Row, isEmpty = row.cells.every(isEmptyCell)): void {
    // Spreadsheets pad a CSV with empty rows, up to their own limit.
    if (row.number > Math.max(2 ** 20, this.limits.importRows * 2)) throw pastLimit('The file has too many lines.');
    if (!isEmpty) this.push(row);
    if (this.length > this.limits.importRows + ROWS_ABOVE_HEADINGS) throw tooManyRows(this.limits);
  }
}

/** The first row with the most known headings; where none is known, the first of the widest. Above it stand titles. */
export function findHeadings(rows: Pick<Row, 'cells'>[], score: HeadingScore): { index: number; rank: number } {
  const top = rows.slice(0, ROWS_ABOVE_HEADINGS).map(({ cells }) => cells);
  const widths = top.map((cells) => cells.filter((cell) => !isEmptyCell(cell)).length);
  const ranks = top.map((cells, index) => score(cells) * 100_000 + (widths[index] ?? 0));
  const rank = Math.max(0, ...ranks);
  return { index: Math.max(ranks.indexOf(rank), 0), rank };
}
