import { Readable } from 'node:stream';
import { CsvError, parse as createParser } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import { BadRequestError } from '../common/errors.ts';
import { at } from '../common/lists.ts';
import { unguardFormula } from './formulas.ts';
import {
  findHeadings,
  ROWS_ABOVE_HEADINGS,
  rowTooLong,
  type HeadingScore,
  type KeptRows,
  type Sheet,
} from './sheet.ts';
import type { TextFile } from './text.ts';

const delimiters = [',', ';', '\t', '|'];
const lenient = { relax_column_count: true, relax_quotes: true, record_delimiter: ['\r\n', '\n', '\r'] };

/** The delimiter is the one that makes the best row of headings, unless a first line such as `sep=;` names it. */
function layoutOf(head: string, score: HeadingScore) {
  const [hint = '', named] = /^"?sep=(.)"?\r?\n/.exec(head) ?? [];
  const layouts = (named ? [named] : delimiters).map((delimiter) => {
    const options = { ...lenient, delimiter, to: ROWS_ABOVE_HEADINGS, skip_records_with_error: true };
    const top = parse(head.slice(hint.length), options).map((cells) => ({ cells: cells.map(unguardFormula) }));
    const { index, rank } = findHeadings(top, score);
    // Typed files often have a space after every delimiter, which then is no part of the values.
    const [, ...later] = top[index]?.cells ?? [];
    return { delimiter, rank, ltrim: later.length > 0 && later.every((cell) => cell.startsWith(' ')) };
  });
  const ranks = layouts.map(({ rank }) => rank);
  return { ...at(layouts, ranks.indexOf(Math.max(...ranks))), hintLength: hint.length };
}

export async function readCsv(text: TextFile, score: HeadingScore, rows: KeptRows): Promise<Sheet> {
  const { delimiter, ltrim, hintLength } = layoutOf(text.head, score);
  const parser = createParser({ ...lenient, delimiter, ltrim });
  async function* source() {
    let [skipped, records, sinceRecord] = [hintLength, 0, 0];
    for await (const piece of text.pieces()) {
      yield piece.slice(skipped);
      sinceRecord = parser.info.records > records ? 0 : sinceRecord + piece.length;
      [skipped, records] = [0, parser.info.records];
      if (sinceRecord > rows.limits.bodyBytes) throw rowTooLong(rows.limits);
    }
  }
  const input = Readable.from(source(), { highWaterMark: 1 });
  let number = 0;
  try {
    const records: AsyncIterable<string[]> = input.on('error', (error) => parser.destroy(error)).pipe(parser);
    for await (const cells of records) rows.keep({ number: (number += 1), cells: cells.map(unguardFormula) });
    return { format: 'csv', hasPlainNumbers: delimiter === ',', names: [], notes: text.notes };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quote is opened and never closed' : error.message;
    throw new BadRequestError(`Row ${Number(error.records) + 1} cannot be read: ${cause}.`);
  } finally {
    input.destroy();
  }
}
