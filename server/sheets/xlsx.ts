import type { XmlElement } from '@rgrove/parse-xml';
import { BackdeskError, BadRequestError, messageOf } from '../common/errors.ts';
import { groupBy } from '../common/lists.ts';
import { quoted, suggest } from '../common/naming.ts';
import type { ByteFile } from '../common/spool.ts';
import {
  findHeadings,
  pastLimit,
  ROWS_ABOVE_HEADINGS,
  type Cell,
  type HeadingScore,
  type KeptRows,
  type Row,
  type Sheet,
} from './sheet.ts';
import { childrenOf, localName, richText, unescapeText, Workbook } from './workbook.ts';

/** The number that a spreadsheet gives 1 January 1970. */
const EPOCH_DAY = 25_569;
const DAYS_1900_TO_1904 = 1462;
const MOST_COLUMNS = 16_384;

interface Merge {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** A spreadsheet's dates have no zone, and its times of day lie on its day zero. */
function momentText(days: number, { countsFrom1904 }: Workbook): string {
  const shift = countsFrom1904 && days >= 1 ? DAYS_1900_TO_1904 : 0;
  const date = new Date(Math.round((days + shift - EPOCH_DAY) * 86_400) * 1000);
  if (Number.isNaN(date.getTime())) return '#DATE!';
  const [day = '', time = ''] = date.toISOString().split(/[T.]/);
  return day === '1899-12-30' ? time : time === '00:00:00' ? day : `${day} ${time}`;
}

/** A formula counts as its last result. */
function cellOf(cell: XmlElement, workbook: Workbook): Cell {
  const { t: type = 'n', s: style } = cell.attributes;
  if (type === 'inlineStr') return childrenOf(cell, 'is').map(richText).join('');
  const text = childrenOf(cell, 'v')[0]?.text ?? '';
  if (text === '') return '';
  if (type === 's') return workbook.strings[Number(text)] ?? '';
  if (type === 'b') return text === '1' || text === 'true';
  if (type !== 'n' || !Number.isFinite(Number(text))) return unescapeText(text);
  return workbook.isDateStyle[Number(style ?? 0)] ? momentText(Number(text), workbook) : Number(text);
}

/** `C7` is row 7, and the column at index 2. */
function placeOf(reference = ''): { row: number; column: number } | undefined {
  const [, letters, digits] = /^([A-Z]{1,3})(\d+)$/.exec(reference) ?? [];
  const column = letters?.split('').reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  return column && column <= MOST_COLUMNS ? { row: Number(digits), column: column - 1 } : undefined;
}

async function* rowsOf(workbook: Workbook, part: string, onMerge?: (merge: Merge) => void): AsyncGenerator<Row> {
  let number = 0;
  for await (const element of workbook.elements(part, 'row|mergeCell')) {
    if (localName(element) === 'mergeCell') {
      const [from, to] = (element.attributes.ref ?? '').split(':').map(placeOf);
      if (from && to) onMerge?.({ top: from.row, left: from.column, bottom: to.row, right: to.column });
      continue;
    }
    const cells: Cell[] = [];
    let column = -1;
    for (const cell of childrenOf(element, 'c')) {
      column = placeOf(cell.attributes.r)?.column ?? column + 1;
      const value = cellOf(cell, workbook);
      if (value !== '') cells[column] = value;
    }
    number = Number(element.attributes.r) || number + 1;
    if (cells.length > 0) yield { number, cells: Array.from(cells, (cell) => cell ?? '') };
  }
}

/** Every cell of a merged range says what its first one does. */
function spreading(merges: Merge[]): (row: Row) => Row {
  const byTop = groupBy(merges, ({ top }) => top);
  let open: (Merge & { value: Cell })[] = [];
  return ({ number, cells }) => {
    const starting = (byTop.get(number) ?? []).map((merge) => ({ ...merge, value: cells[merge.left] ?? '' }));
    open = [...open.filter(({ bottom }) => bottom >= number), ...starting].slice(0, MOST_COLUMNS);
    const width = Math.max(cells.length, ...open.map(({ right }) => right + 1));
    const spread = Array.from({ length: width }, (_, index): Cell => cells[index] ?? '');
    for (const { left, right, value } of open) spread.fill(value, left, right + 1);
    return { number, cells: spread };
  };
}

async function rankOf(workbook: Workbook, part: string, score: HeadingScore): Promise<number> {
  const top: Row[] = [];
  for await (const row of rowsOf(workbook, part)) if (top.push(row) === ROWS_ABOVE_HEADINGS) break;
  return findHeadings(top, score).rank;
}

/** The sheet of this name; else the first of those with the best row of headings. */
async function readWorkbook(workbook: Workbook, name: string | undefined, score: HeadingScore, rows: KeptRows) {
  const names = workbook.sheets.map((sheet) => sheet.name);
  const candidates = workbook.sheets.filter((sheet) => (name === undefined ? sheet.isVisible : sheet.name === name));
  const ranks: number[] = [];
  for (const { part } of candidates) ranks.push(await rankOf(workbook, part, score));
  const best = candidates[ranks.indexOf(Math.max(...ranks))];
  if (!best) throw new BadRequestError(`The workbook has no sheet ${quoted(name)}.${suggest(name ?? '', names)}`);
  const merges: Merge[] = [];
  const onMerge = (merge: Merge) => {
    if (merges.push(merge) > rows.limits.importRows) throw pastLimit('The sheet has too many merged cells.');
  };
  for await (const row of rowsOf(workbook, best.part, onMerge)) rows.keep(row);
  const notes = names.length > 1 && name === undefined ? [`Only the sheet ${quoted(best.name)} is read.`] : [];
  return { notes, names, ...(merges.length > 0 && { completion: () => spreading(merges) }) };
}

export async function readXlsx(
  file: ByteFile,
  name: string | undefined,
  score: HeadingScore,
  rows: KeptRows,
): Promise<Sheet> {
  try {
    const read = await readWorkbook(await Workbook.open(file, rows.limits), name, score, rows);
    return { format: 'xlsx', hasPlainNumbers: false, ...read };
  } catch (error) {
    if (error instanceof BackdeskError) throw error;
    throw new BadRequestError(`The workbook cannot be read: ${messageOf(error).replace(/\.?(\n.*)?$/s, '')}.`);
  }
}
