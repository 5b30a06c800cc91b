import type { Json, ValueKind } from '../../shared/values.ts';
import { BadRequestError } from '../common/errors.ts';
import type { Export } from '../controller/export-data.ts';
import { PIECE_LENGTH, View } from '../controller/view.ts';
import { cellText } from './cell-text.ts';
import { opening, partsAround, sheetPart, styles } from './workbook-parts.ts';
import { zipOf, type ZipEntry } from './zip.ts';

// Excel's own limits.
const EXACT_DIGITS = 15;
const CELL_LENGTH = 32_767;
const SHEET_ROWS = 2 ** 20;
// Its calendar is wrong before this day.
const FIRST_DAY = '1900-03-01';
const DAY_ZERO = Date.UTC(1899, 11, 30);
const DAY_MILLISECONDS = 86_400_000;

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
const escape = (char: string) =>
  entities[char] ?? `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;

const lettersOf = (index: number): string =>
  (index < 26 ? '' : lettersOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

/** Inline text, which is never taken for a formula. What XML cannot hold is escaped in the format's own way. */
function textCell(attributes: string, text: string): string {
  if (text.length > CELL_LENGTH)
    throw new BadRequestError(`A cell of a workbook holds at most ${CELL_LENGTH} characters. Export as CSV.`);
  const escaped = text.replace(/[&<>]|_(?=x[\dA-F]{4}_)|(?![\t\n])[\p{Cc}\uFFFE\uFFFF]/giu, escape);
  return `<c ${attributes} t="inlineStr"><is><t${/^\s|\s$/.test(text) ? ' xml:space="preserve"' : ''}>${escaped}</t></is></c>`;
}

/** A number or a date where the spreadsheet would keep it exactly, and otherwise text. */
function cellOf(place: string, value: Json | undefined, kind: ValueKind | undefined): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'boolean') return `<c ${place} t="b"><v>${Number(value)}</v></c>`;
  const text = cellText(value);
  const isNumber = typeof value === 'number' || (kind === 'decimal' && /^-?\d+(\.\d+)?$/.test(text));
  if (isNumber && (kind === 'float' || text.replace(/^-?[0.]*|\./g, '').length <= EXACT_DIGITS))
    return `<c ${place}><v>${Number(text)}</v></c>`;
  if ((kind === 'date' || kind === 'datetime') && /^\d{4}-\d\d-\d\d(T[\d:]{8})?$/.test(text) && text >= FIRST_DAY) {
    const date = new Date(`${text.padEnd(19, 'T00:00:00')}Z`);
    const days = (date.getTime() - DAY_ZERO) / DAY_MILLISECONDS;
    if (days && date.toISOString().startsWith(text)) return `<c ${place} s="${styles[kind]}"><v>${days}</v></c>`;
  }
  return textCell(place, text);
}

function sheetStart(columns: string[]): string {
  const widths = columns.map(
    ({ length }, index) =>
      `<col min="${index + 1}" max="${index + 1}" width="${Math.min(Math.max(length + 2, 20), 60)}" customWidth="1"/>`,
  );
  return [
    opening('worksheet'),
    '<sheetViews><sheetView workbookViewId="0">',
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>',
    `<cols>${widths.join('')}</cols><sheetData><row r="1">`,
    ...columns.map((column, index) => textCell(`r="${lettersOf(index)}1" s="${styles.heading}"`, column)),
    '</row>',
  ].join('');
}

async function* partsOf({ columns, kinds, items }: Export): AsyncGenerator<ZipEntry> {
  const places = columns.map((column, index) => ({ column, letters: lettersOf(index), kind: kinds.get(column) }));
  const source = items[Symbol.asyncIterator]();
  let next = await source.next();
  async function* sheet() {
    let xml = sheetStart(columns);
    for (let row = 2; !next.done && row <= SHEET_ROWS; row += 1, next = await source.next()) {
      xml += `<row r="${row}">`;
      for (const { column, letters, kind } of places) xml += cellOf(`r="${letters}${row}"`, next.value[column], kind);
      xml += '</row>';
      if (xml.length < PIECE_LENGTH) continue;
      yield xml;
      xml = '';
    }
    yield `${xml}</sheetData></worksheet>`;
  }
  let sheets = 0;
  do yield [`xl/${sheetPart((sheets += 1))}`, sheet()];
  while (!next.done);
  yield* partsAround(sheets);
}

export class XlsxView extends View {
  static override contentType = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
  static override extension = 'xlsx';

  override render(data: Export): AsyncIterable<Uint8Array> {
    return zipOf(partsOf(data));
  }
}
