import { finished } from 'node:stream/promises';
import type { Cell as ExcelCell, Worksheet } from 'exceljs';
import yauzl from 'yauzl';
import { BackdeskError, BadRequestError, messageOf } from '../errors.ts';
import { quoted, suggest } from '../naming.ts';
import { findHeadings, type Cell, type HeadingScore, type Sheet } from './sheet.ts';

/** The library holds a whole workbook in memory, so its size is known first. Reading through checks what entries declare. */
async function assertUnpacksWithin(bytes: Buffer, mostBytes: number): Promise<void> {
  const zip = await yauzl.fromBufferPromise(bytes);
  let total = 0;
  for await (const entry of zip.eachEntry()) {
    total += entry.uncompressedSize;
    if (total > mostBytes)
      throw new BackdeskError(413, 'limit', `The workbook unpacks to more than ${mostBytes} bytes. Save it as CSV.`);
    await finished((await zip.openReadStreamPromise(entry)).resume());
  }
}

/** A spreadsheet's dates have no zone, and its times of day lie on its day zero. */
function momentText(date: Date): string {
  if (Number.isNaN(date.getTime())) return '#DATE!';
  const [day = '', time = ''] = new Date(Math.round(date.getTime() / 1000) * 1000).toISOString().split(/[T.]/);
  return day === '1899-12-30' ? time : time === '00:00:00' ? day : `${day} ${time}`;
}

function cellOf(value: ExcelCell['value']): Cell {
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return momentText(value);
  if (typeof value !== 'object') return value;
  if ('richText' in value) return value.richText.map(({ text }) => text).join('');
  if ('hyperlink' in value) return cellOf(value.text);
  return 'error' in value ? value.error : cellOf(value.result);
}

function rowsOf(worksheet: Worksheet): Sheet['rows'] {
  const rows: Sheet['rows'] = [];
  worksheet.eachRow((row, number) => {
    const cells = Array.from({ length: row.cellCount }, (_, index) => {
      const cell = row.findCell(index + 1);
      // `value` drops a formula's result of 0 or false.
      return cell?.formula ? cellOf(cell.result) : cellOf(cell?.value);
    });
    rows.push({ number, cells });
  });
  return rows;
}

/** The sheet of this name; else the first of those with the best row of headings. */
export async function readXlsx(
  bytes: Buffer,
  name: string | undefined,
  score: HeadingScore,
  mostBytes: number,
): Promise<Sheet> {
  const workbook = new (await import('exceljs')).default.Workbook();
  try {
    await assertUnpacksWithin(bytes, mostBytes);
    await workbook.xlsx.load(new Uint8Array(bytes).buffer);
  } catch (error) {
    if (error instanceof BackdeskError) throw error;
    throw new BadRequestError(`The workbook cannot be read: ${messageOf(error).replace(/\.$/, '')}.`);
  }
  const names = workbook.worksheets.map((worksheet) => worksheet.name);
  const [best] = workbook.worksheets
    .filter((worksheet) => (name === undefined ? worksheet.state === 'visible' : worksheet.name === name))
    .map((worksheet) => ({ worksheet, rows: rowsOf(worksheet) }))
    .toSorted((one, other) => findHeadings(other.rows, score).rank - findHeadings(one.rows, score).rank);
  if (!best && name !== undefined)
    throw new BadRequestError(`The workbook has no sheet ${quoted(name)}.${suggest(name, names)}`);
  if (!best) throw new BadRequestError('This ZIP is not an XLSX workbook. Save it as XLSX or CSV.');
  const notes =
    names.length > 1 && name === undefined ? [`Only the sheet ${quoted(best.worksheet.name)} is read.`] : [];
  return { format: 'xlsx', rows: best.rows, hasPlainNumbers: false, notes, names };
}
