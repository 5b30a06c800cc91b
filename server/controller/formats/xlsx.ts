import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { CellValue } from 'exceljs';
import type { Json, ValueKind } from '../../../shared/values.ts';
import { BadRequestError } from '../../errors.ts';
import { View, type Export } from '../view.ts';
import { cellText } from './cell-text.ts';

// Excel's own limits.
const EXACT_DIGITS = 15;
const CELL_LENGTH = 32_767;
const SHEET_ROWS = 2 ** 20;
// Its calendar is wrong before this day.
const FIRST_DAY = '1900-03-01';

const ROWS_PER_TURN = 200;
const dateFormats: Partial<Record<ValueKind, string>> = { date: 'yyyy-mm-dd', datetime: 'yyyy-mm-dd hh:mm:ss' };

/** Inline text, which is never taken for a formula. What XML cannot hold is escaped in the format's own way. */
function textCell(text: string): CellValue {
  if (text.length > CELL_LENGTH)
    throw new BadRequestError(`A cell of a workbook holds at most ${CELL_LENGTH} characters. Export as CSV.`);
  const escape = (char: string) => `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  return { richText: [{ text: text.replace(/_(?=x[\dA-F]{4}_)|(?![\t\n])[\p{Cc}\uFFFE\uFFFF]/giu, escape) }] };
}

/** A number or a date where the spreadsheet would keep it exactly, and otherwise text. */
function cellOf(value: Json | undefined, kind: ValueKind | undefined): CellValue {
  if (value === null || value === undefined || typeof value === 'boolean') return value;
  const text = cellText(value);
  const isNumber = typeof value === 'number' || (kind === 'decimal' && /^-?\d+(\.\d+)?$/.test(text));
  if (isNumber && (kind === 'float' || text.replace(/^-?[0.]*|\./g, '').length <= EXACT_DIGITS)) return Number(text);
  const isDate = kind && dateFormats[kind] && /^\d{4}-\d\d-\d\d(T[\d:]{8})?$/.test(text) && text >= FIRST_DAY;
  const date = new Date(isDate ? `${text.padEnd(19, 'T00:00:00')}Z` : Number.NaN);
  return !Number.isNaN(date.getTime()) && date.toISOString().startsWith(text) ? date : textCell(text);
}

export class XlsxView extends View {
  static override contentType = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
  static override extension = 'xlsx';

  override async *render({ columns, kinds, items }: Export): AsyncIterable<Uint8Array> {
    const pieces: Uint8Array[] = [];
    const stream = new PassThrough().on('data', (piece: Buffer) => pieces.push(piece));
    const workbook = new (await import('exceljs')).default.stream.xlsx.WorkbookWriter({ stream, useStyles: true });
    const addSheet = () => {
      const sheet = workbook.addWorksheet(undefined, { views: [{ state: 'frozen', ySplit: 1 }] });
      sheet.columns = columns.map((column) => ({
        width: Math.min(Math.max(column.length + 2, 20), 60),
        style: { numFmt: dateFormats[kinds.get(column) ?? 'text'] },
      }));
      Object.assign(sheet.addRow(columns.map(textCell)), { font: { bold: true } }).commit();
      return sheet;
    };
    let [sheet, rows] = [addSheet(), 1];
    for await (const item of items) {
      if (rows === SHEET_ROWS) {
        sheet.commit();
        [sheet, rows] = [addSheet(), 1];
      }
      sheet.addRow(columns.map((column) => cellOf(item[column], kinds.get(column)))).commit();
      rows += 1;
      if (rows % ROWS_PER_TURN > 0) continue;
      // Lets the compressor catch up, so that rows do not pile up in front of it.
      await setImmediate();
      yield* pieces.splice(0);
    }
    await Promise.all([once(stream, 'end'), workbook.commit()]);
    yield* pieces;
  }
}
