import { dateOrders, decimalMarks, type ImportOptions, type ImportProblem } from '../../shared/imports.ts';
import { longNumbersIn } from '../../shared/json-numbers.ts';
import { isJsonObject, textOf, type Json, type ValueKind } from '../../shared/values.ts';
import { shiftWall, existsInCalendar } from '../database/moments.ts';
import { plainDigits } from '../database/numbers.ts';
import { wireKind } from '../database/schema.ts';
import { quoted, suggest } from '../common/naming.ts';
import type { SheetTable } from '../sheets/read.ts';
import { isEmptyCell, type Row } from '../sheets/sheet.ts';
import { dateReadings, numberReadings, Proof, readTime, type Readings } from '../sheets/spellings.ts';
import type { ImportField, MappedColumn } from './columns.ts';

/** What is wrong with one cell. */
export class CellError extends Error {
  readonly option: ImportProblem['option'];

  constructor(message: string, option?: ImportProblem['option']) {
    super(message);
    this.option = option;
  }
}

export interface Conventions extends Pick<ImportOptions, 'dateOrder' | 'decimal'> {
  /** Of an instant that names no zone. */
  timezone: string;
}

const SPREADSHEET_DIGITS = 15;
const numberKinds: ValueKind[] = ['integer', 'decimal', 'float'];
const dateKinds: ValueKind[] = ['date', 'datetime', 'instant'];

const kindOf = ({ column }: ImportField): ValueKind => (column ? wireKind(column.type) : 'text');

/** What the options say, or else what the file's own values prove. */
export async function conventionsOf(
  table: SheetTable,
  columns: MappedColumn[],
  options: ImportOptions,
  timezone: string,
): Promise<Conventions> {
  const textsOf = (rows: Row[], kinds: ValueKind[]) =>
    columns
      .filter(({ field }) => kinds.includes(kindOf(field)) && !field.relation)
      .flatMap(({ index }) => rows.map(({ cells }) => cells[index]).filter((cell) => typeof cell === 'string'));
  const [dates, numbers] = [new Proof(dateOrders), new Proof(decimalMarks)];
  let isPlain = table.hasPlainNumbers;
  for await (const rows of table.blocks()) {
    for (const text of textsOf(rows, dateKinds)) if (!/^\d{4}-/.test(text)) dates.add(dateReadings(text));
    for (const text of textsOf(rows, numberKinds)) {
      if (/[.,]/.test(text)) numbers.add(numberReadings(text));
      isPlain &&= !text.includes(',');
    }
  }
  return {
    timezone,
    dateOrder: options.dateOrder ?? dates.result,
    decimal: options.decimal ?? numbers.result ?? (isPlain ? 'point' : undefined),
  };
}

function chooseReading<Key extends string>(
  text: string,
  readings: Readings<Key>,
  chosen: Key | undefined,
  option: ImportProblem['option'],
): string | undefined {
  const [one, other] = new Set(Object.values<string | undefined>(readings).filter((each) => each !== undefined));
  if (chosen !== undefined || other === undefined) return chosen === undefined ? one : readings[chosen];
  const question = option === 'decimal' ? 'which mark is the decimal one' : 'whether the day or the month comes first';
  throw new CellError(`${quoted(text)} could be ${one} or ${other}. Say ${question}.`, option);
}

function readNumber(cell: Json, kind: ValueKind, { decimal }: Conventions): Json {
  // A spreadsheet's arithmetic leaves noise past its fifteenth digit.
  if (typeof cell === 'number')
    return kind === 'float' || Number.isInteger(cell) ? cell : Number(cell.toPrecision(SPREADSHEET_DIGITS));
  const text = textOf(cell);
  if (kind === 'integer' && /^\d{1,15}$/.test(text)) return Number(text);
  const readings = numberReadings(text);
  const [point, comma] = [readings.point, readings.comma].map((each) => plainDigits(each ?? ''));
  const isFractional = (digits: string | undefined) => kind === 'integer' && digits?.includes('.');
  // Only one reading of 1,234 is a whole number.
  const mark = decimal ?? (isFractional(comma) ? 'point' : isFractional(point) ? 'comma' : undefined);
  const digits = chooseReading(text, { point, comma }, mark, 'decimal') ?? (decimal ? undefined : (point ?? comma));
  if (digits === undefined) throw new CellError(`${quoted(text)} is not a number.`);
  if (kind === 'integer' && /e/i.test(text))
    throw new CellError(`${quoted(text)} has lost digits. Format the column as text, and save the file again.`);
  return kind === 'float' || (kind === 'integer' && Number.isSafeInteger(Number(digits))) ? Number(digits) : digits;
}

function readDate(cell: Json, kind: ValueKind, { dateOrder, timezone }: Conventions): Json {
  const text = textOf(cell);
  const isStandard =
    /^\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d$/.test(text) &&
    existsInCalendar({ wall: text.replace('T', ' '), dateOnly: false });
  const moment = isStandard ? text.replace(' ', 'T') : chooseReading(text, dateReadings(text), dateOrder, 'dateOrder');
  if (moment === undefined)
    throw new CellError(`${quoted(text)} is not a date. Write it as 2031-03-01, with the whole year.`);
  if (kind === 'date') return moment.replace(/T00:00:00(\.0+)?Z?$/, '');
  const full = moment.padEnd(19, 'T00:00:00');
  if (kind === 'datetime' || /(Z|[+-]\d\d:\d\d)$/.test(full)) return full;
  if (!/T([01]\d|2[0-3]):[0-5]\d:[0-5]\d/.test(full)) throw new CellError(`${quoted(text)} has no such time of day.`);
  return `${shiftWall(full, timezone, 'UTC').replace(' ', 'T')}Z`;
}

function readBoolean(cell: Json): Json {
  const word = textOf(cell).trim().toLowerCase();
  if (/^(true|t|yes|y|on|1)$/.test(word)) return true;
  if (/^(false|f|no|n|off|0)$/.test(word)) return false;
  throw new CellError(`${quoted(cell)} is neither yes nor no.`);
}

function readStructure(cell: Json): Json {
  const [long] = typeof cell === 'string' ? longNumbersIn(cell) : [];
  if (long) throw new CellError(`${long} has too many digits. Write it in quotes.`);
  try {
    return typeof cell === 'string' ? JSON.parse(cell) : cell;
  } catch {
    throw new CellError(`${quoted(cell)} is not valid JSON.`);
  }
}

/** An option by its value, or by its text in any letter case. */
function readOption(cell: Json, options: NonNullable<ImportField['schema']['oneOf']>): Json {
  const text = textOf(cell).trim();
  const isLike = (other: string | undefined) => other?.toLowerCase() === text.toLowerCase();
  const option =
    options.find((each) => textOf(each.const) === text) ??
    options.find((each) => isLike(each.title) || isLike(textOf(each.const)));
  if (option) return option.const;
  const titles = options.flatMap(({ title }) => title || []);
  throw new CellError(`${quoted(text)} is not one of the options.${suggest(text, titles)}`);
}

/** Whether the cell holds no value. Text is taken as it is; elsewhere, spaces and a dump's NULL count as none. */
export function isBlank(field: ImportField, cell: Json): boolean {
  if (kindOf(field) === 'text' && !field.relation) return cell === null || cell === '';
  return isEmptyCell(cell) || (typeof cell === 'string' && /^\s*(NULL|\\N)\s*$/.test(cell));
}

/** A list holds only the size of binary data, so that is all that an export of it holds. */
export const isOnlySize = (field: ImportField, cell: Json): boolean =>
  kindOf(field) === 'binary' && (isJsonObject(cell) ? '$size' in cell : textOf(cell).startsWith('{"$size"'));

/** A cell that is not blank, as the value that a form would send. */
export function readCell(field: ImportField, cell: Json, conventions: Conventions, isTyped: boolean): Json {
  const kind = kindOf(field);
  if (field.schema.oneOf && kind !== 'boolean') return readOption(cell, field.schema.oneOf);
  if (numberKinds.includes(kind)) return readNumber(cell, kind, conventions);
  if (dateKinds.includes(kind)) return readDate(cell, kind, conventions);
  if (kind === 'boolean') return readBoolean(cell);
  if (kind === 'time') return readTime(textOf(cell)) ?? textOf(cell).trim();
  const isStructure = ['json', 'array', 'binary'].includes(kind) || field.schema.type === 'array';
  if (isStructure) return isTyped ? cell : readStructure(cell);
  return kind === 'uuid' ? textOf(cell).trim() : textOf(cell);
}
