import type { Json } from '../../shared/values.ts';
import { type Export, rowsOf } from '../controller/export-data.ts';
import { PIECE_LENGTH, View } from '../controller/view.ts';
import { guardFormula } from '../sheets/formulas.ts';
import { cellText } from './cell-text.ts';

/** Neither guarded nor quoted. Most text is, and one test tells. */
const harmless = /^\w[^",;\r\n]*$/;

function fieldOf(value: Json): string {
  if (typeof value !== 'object' && (typeof value !== 'string' || harmless.test(value))) return `${value}`;
  const text = value === null ? '' : guardFormula(cellText(value));
  // Semicolons too, since many spreadsheets split at them.
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function line(values: Json[]): string {
  let [text, separator] = ['', ''];
  for (const value of values) {
    text += separator + fieldOf(value);
    separator = ',';
  }
  return `${text}\r\n`;
}

export class CsvView extends View {
  static override contentType = 'text/csv; charset=utf-8';
  static override extension = 'csv';

  hasHeadings = true;

  override async *render({ columns, items }: Export): AsyncIterable<string> {
    // Without the byte-order mark, Excel reads UTF-8 as the local code page.
    let text = `\uFEFF${this.hasHeadings ? line(columns) : ''}`;
    for await (const rows of rowsOf({ columns, items })) {
      for (const row of rows) text += line(row);
      if (text.length < PIECE_LENGTH) continue;
      yield text;
      text = '';
    }
    yield text;
  }
}
