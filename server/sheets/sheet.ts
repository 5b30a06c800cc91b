import type { Json } from '../../shared/values.ts';

/** Absent where a JSON record lacks the key, or a row is short. */
export type Cell = Json | undefined;

/** A file's rows, before it is known which of them holds the headings. */
export interface Sheet {
  format: 'csv' | 'xlsx' | 'json';
  rows: { number: number; cells: Cell[] }[];
  /** Numbers in text follow no locale: the file is JSON, or commas separate its cells. */
  hasPlainNumbers: boolean;
  notes: string[];
  /** The names of a workbook's sheets. */
  names: string[];
}

/** How many of these cells are known as headings. */
export type HeadingScore = (cells: readonly Cell[]) => number;

const ROWS_ABOVE_HEADINGS = 30;

export const isEmptyCell = (cell: Cell): boolean =>
  cell === undefined || cell === null || (typeof cell === 'string' && cell.trim() === '');

/** The first row with the most known headings; where none is known, the first of the widest. Above it stand titles. */
export function findHeadings(rows: Sheet['rows'], score: HeadingScore): { index: number; rank: number } {
  const top = rows.slice(0, ROWS_ABOVE_HEADINGS).map(({ cells }) => cells);
  const widths = top.map((cells) => cells.filter((cell) => !isEmptyCell(cell)).length);
  const ranks = top.map((cells, index) => score(cells) * 100_000 + (widths[index] ?? 0));
  const rank = Math.max(0, ...ranks);
  return { index: Math.max(ranks.indexOf(rank), 0), rank };
}
