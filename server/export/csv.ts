import type { Json } from '../../shared/values.ts';
import type { Export } from '../controller/export-data.ts';
import { PIECE_LENGTH, View } from '../controller/view.ts';
import { guardFormula } from '../sheets/formulas.ts';
import { cellText } from './cell-text.ts';

function fieldOf(value: Json | undefined): string {
  const text = guardFormula(cellText(value));
  // Semicolons too, since many spreadsheets split at them.
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const line = (values: (Json | undefined)[]) => `${values.map(fieldOf).join(',')}\r\n`;

export class CsvView extends View {
  static override contentType = 'text/csv; charset=utf-8';
  static override extension = 'csv';

  hasHeadings = true;

  override async *render({ columns, items }: Export): AsyncIterable<string> {
    // Without the byte-order mark, Excel reads UTF-8 as the local code page.
    let text = `\uFEFF${this.hasHeadings ? line(columns) : ''}`;
    for await (const item of items) {
      text += line(columns.map((column) => item[column]));
      if (text.length < PIECE_LENGTH) continue;
      yield text;
      text = '';
    }
    yield text;
  }
}
