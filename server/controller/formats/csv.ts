import { stringify } from 'csv-stringify/sync';
import type { Json } from '../../../shared/values.ts';
import { guardFormula } from '../../sheets/csv.ts';
import { View, type Export } from '../view.ts';
import { cellText } from './cell-text.ts';

const line = (values: (Json | undefined)[]) =>
  stringify([values.map(cellText).map(guardFormula)], { record_delimiter: 'windows', quoted_match: /[\r\n;]/ });

export class CsvView extends View {
  static override contentType = 'text/csv; charset=utf-8';
  static override extension = 'csv';

  hasHeadings = true;

  override async *render({ columns, items }: Export): AsyncIterable<string> {
    // Without the byte-order mark, Excel reads UTF-8 as the local code page.
    yield `\uFEFF${this.hasHeadings ? line(columns) : ''}`;
    for await (const item of items) yield line(columns.map((column) => item[column]));
  }
}
