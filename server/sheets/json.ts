import { isJsonObject, type Json } from '../../shared/values.ts';
import { BadRequestError, messageOf } from '../errors.ts';
import type { Sheet } from './sheet.ts';

function parseRecords(text: string): Json {
  try {
    return JSON.parse(text);
  } catch (error) {
    try {
      return text.split('\n').flatMap((line): Json[] => (line.trim() ? [JSON.parse(line)] : []));
    } catch {
      throw new BadRequestError(`The file is not valid JSON: ${messageOf(error)}.`);
    }
  }
}

/** A list of objects, an object that holds one such list, or an object on each line. A missing key is an absent cell. */
export function readJson(text: string): Omit<Sheet, 'notes'> {
  const parsed = parseRecords(text);
  const lists = isJsonObject(parsed)
    ? Object.values(parsed).filter((value) => Array.isArray(value) && value.length > 0 && value.every(isJsonObject))
    : [];
  const records = [lists.length === 1 ? (lists[0] ?? []) : parsed].flat();
  if (!records.every(isJsonObject)) {
    const place = records.findIndex((record) => !isJsonObject(record)) + 1;
    throw new BadRequestError(`Entry ${place} of the JSON is not an object of fields.`);
  }
  const headings = [...new Set(records.flatMap(Object.keys))];
  const rows = records.map((record, index) => ({
    number: index + 1,
    cells: headings.map((heading) => (Object.hasOwn(record, heading) ? record[heading] : undefined)),
  }));
  return { format: 'json', rows: [{ number: 0, cells: headings }, ...rows], hasPlainNumbers: true, names: [] };
}
