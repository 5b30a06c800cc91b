import { stringify } from 'csv-stringify/sync';
import { isJsonObject, textOf, type Json } from '../../../shared/values.ts';
import { View, type Export } from '../view.ts';

/** A spreadsheet would run text that starts like a formula. A leading apostrophe keeps it text. */
function cellText(value: Json | undefined): string {
  const text = textOf(isJsonObject(value) && '$label' in value ? value.$label : value);
  return /^'*[=+\-@\t\r\n＝＋－＠]/.test(text) && !/^-\d+(\.\d+)?(e[+-]?\d+)?$/.test(text) ? `'${text}` : text;
}

const line = (cells: string[]) => stringify([cells], { record_delimiter: 'windows', quoted_match: /[\r\n;]/ });

export class CsvView extends View {
  static override contentType = 'text/csv; charset=utf-8';
  static override extension = 'csv';

  hasHeadings = true;

  override async *render({ columns, items }: Export): AsyncIterable<string> {
    // Without the byte-order mark, Excel reads UTF-8 as the local code page.
    yield `\uFEFF${this.hasHeadings ? line(columns.map(cellText)) : ''}`;
    for await (const item of items) yield line(columns.map((column) => cellText(item[column])));
  }
}
